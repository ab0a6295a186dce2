// The MASK of a shape or a via, and the other options that come before its points.
import type { Scanner } from './scanner.ts';

/** Its digits, and their place in the file. What follows tells whether they are a shape's or a via's. */
export type MaskWord = { digits: string; position: number } | undefined;

export function readMask(scanner: Scanner): MaskWord {
  const position = scanner.start;
  const digits = scanner.name();
  if (!/^[\da-f]{1,3}$/i.test(digits)) scanner.fail(`"${digits}" is no mask number.`, undefined, position);
  return { digits, position };
}

/** 0 for none. */
export function shapeMask(scanner: Scanner, word: MaskWord): number {
  if (word && !/^\d+$/.test(word.digits)) scanner.fail(`"${word.digits}" is no mask number.`, undefined, word.position);
  return Number(word?.digits ?? 0);
}

/** The options that may come between a shape's layer, or a via's name, and the points. */
export function readShapeOptions(scanner: Scanner, mask?: MaskWord): MaskWord {
  for (;;) {
    const isOption = scanner.accept('+');
    if (scanner.accept('MASK')) mask = readMask(scanner);
    else if (scanner.accept('SPACING') || scanner.accept('DESIGNRULEWIDTH')) scanner.passOwnSpacing();
    else if (scanner.accept('SHAPE')) scanner.name();
    else if (!scanner.accept('OPC')) return isOption ? scanner.unexpected('MASK or a point') : mask;
  }
}
