// The "+ OPTION" clauses of a statement. One that is misspelt could be metal or a constraint, so none is passed unseen.
import { closestWord } from '../../base/text.ts';
import type { Scanner } from './scanner.ts';

/** For each option that is only carried, what follows it: so many words, any words, or words and points. */
export type Carried = Record<string, number | 'words' | 'points' | undefined>;

export const PROPERTIES: Carried = { PROPERTY: 'words' };

/** Passes over the option that follows a "+". `interpreted` are those which the caller has tried. */
export function passOption(scanner: Scanner, carried: Carried, interpreted: readonly string[] = []): void {
  if (scanner.accept('BEGINEXT')) return scanner.skipPast('ENDEXT');
  let follows: Carried[string];
  for (const option in carried) if (follows === undefined && scanner.accept(option)) follows = carried[option];
  if (follows === undefined) {
    const { start } = scanner;
    const option = scanner.keyword().slice(0, 40);
    const meant = closestWord(option, [...interpreted, ...Object.keys(carried)]);
    scanner.fail(`"+ ${option}" is no DEF option in ${scanner.inside}.`, meant && `Did you mean ${meant}?`, start);
  }
  for (let words = 0; !scanner.atOptionEnd; words++) {
    if (!scanner.is('-') && !scanner.is('END') && (words === follows || (follows !== 'points' && scanner.is('('))))
      scanner.unexpected('"+" or ";"');
    scanner.skipInside();
  }
}

/** Passes over the options that end a statement, and its ";". */
export function passOptions(scanner: Scanner, carried: Carried): void {
  while (scanner.accept('+')) passOption(scanner, carried);
  scanner.expect(';');
}

export const PLACEMENT_STATES = ['PLACED', 'FIXED', 'COVER'];
export const WIRING_STATES = ['ROUTED', 'FIXED', 'COVER', 'NOSHIELD'];

const IN_ANY_NET: Carried = {
  ...PROPERTIES,
  ...{ USE: 1, SOURCE: 1, FIXEDBUMP: 0, ORIGINAL: 1, PATTERN: 1, ESTCAP: 1, WEIGHT: 1, STYLE: 1 },
};
const IN_NETS: Carried = { ...IN_ANY_NET, NONDEFAULTRULE: 1, SHIELDNET: 1, XTALK: 1, FREQUENCY: 1, VPIN: 'points' };
const IN_SPECIAL_NETS: Carried = { ...IN_ANY_NET, VOLTAGE: 1, SHAPE: 1, WIDTH: 2, SPACING: 'words' };

const NET_WIRING = [...WIRING_STATES, 'SUBNET'];
const SPECIAL_WIRING = [...WIRING_STATES, 'SHIELD', 'RECT', 'POLYGON', 'VIA', 'MASK'];

export const atWiring = (scanner: Scanner): boolean => WIRING_STATES.some((state) => scanner.is(state));

export const atFixedWiring = (scanner: Scanner): boolean => scanner.is('FIXED') || scanner.is('COVER');

export const passNetOption = (scanner: Scanner): void => passOption(scanner, IN_NETS, NET_WIRING);

export const passSpecialNetOption = (scanner: Scanner): void => passOption(scanner, IN_SPECIAL_NETS, SPECIAL_WIRING);

/** The digits of a MASK. Only what follows them tells whether they are a shape's or a via's. */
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
