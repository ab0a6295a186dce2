// The VIAS of a DEF, and what a placed via puts on the chosen layers.
import type { Shape } from '../../model/cell.ts';
import { minBy } from '../../model/collections.ts';
import { around, boundsOf, rectOf } from '../../model/geometry.ts';
import type { Point } from '../../model/geometry.ts';
import { crossesItself, polygonRects } from '../../model/region.ts';
import { shiftMask } from '../../model/sheet.ts';
import type { Layer, Via } from '../../model/technology.ts';
import { arrayShapes, MAX_CUTS } from '../../model/via-array.ts';
import type { ViaArray } from '../../model/via-array.ts';
import { maskDigits } from '../lef/geometry.ts';
import type { Scanner } from './scanner.ts';

/** The points of a RECT or a POLYGON. */
export function readArea(scanner: Scanner, layer: string, mask: number): Shape {
  const points = scanner.points();
  if (points.length < 2) scanner.unexpected('a second corner');
  if (points.length === 2) return { layer, mask, rects: [rectOf(points[0], points[1])] };
  const rects = polygonRects(points);
  if (!rects) return { layer, rects: [boundsOf(points.map((point) => around(point, 0)))], slanted: true };
  return { layer, mask, rects, ...(crossesItself(points, rects) && { crossed: true }) };
}

/** The options that may come between a shape's layer and its points. Gives the digits of its MASK. */
export function readShapeOptions(scanner: Scanner, mask = ''): string {
  for (;;) {
    const isOption = scanner.accept('+');
    if (scanner.accept('MASK')) mask = readMask(scanner);
    else if (['SPACING', 'DESIGNRULEWIDTH', 'SHAPE'].some((word) => scanner.accept(word))) scanner.skip();
    else if (!scanner.accept('OPC')) return isOption ? scanner.unexpected('MASK or a point') : mask;
  }
}

export function readMask(scanner: Scanner): string {
  const { start } = scanner;
  const digits = scanner.name();
  return /^[\da-f]{1,3}$/i.test(digits) ? digits : scanner.fail(`"${digits}" is no mask number.`, undefined, start);
}

export function readVia(scanner: Scanner, readLayer: () => string): Via {
  const { start } = scanner;
  const name = scanner.name();
  const shapes: Shape[] = [];
  const pair = (): Point => [scanner.length(), scanner.length()];
  const zero: Point = [0, 0];
  const array: Partial<ViaArray> = { origin: zero, offsets: [zero, zero], rows: 1, columns: 1 };
  let isGenerated = false;
  while (scanner.accept('+')) {
    const option = scanner.keyword();
    if (option === 'RECT' || option === 'POLYGON')
      shapes.push(readArea(scanner, readLayer(), Number(readShapeOptions(scanner))));
    else if (option === 'LAYERS') array.layers = [readLayer(), readLayer(), readLayer()];
    else if (option === 'CUTSIZE') array.size = pair();
    else if (option === 'CUTSPACING') array.spacing = pair();
    else if (option === 'ENCLOSURE') array.enclosures = [pair(), pair()];
    else if (option === 'OFFSET') array.offsets = [pair(), pair()];
    else if (option === 'ORIGIN') array.origin = pair();
    else if (option === 'ROWCOL') [array.rows, array.columns] = [scanner.number(), scanner.number()];
    else if (option === 'PATTERN') array.pattern = scanner.name();
    else if (option === 'VIARULE' || option === 'PATTERNNAME') scanner.skipOption();
    else scanner.fail(`via ${name} has "+ ${option}", which is no DEF option.`, undefined, start);
    isGenerated ||= option === 'VIARULE';
  }
  scanner.expect(';');
  if (!isGenerated) return { name, shapes };
  if (!(array.layers && array.size && array.spacing && array.enclosures))
    scanner.fail(`via ${name} has a VIARULE, so it needs CUTSIZE, LAYERS, CUTSPACING and ENCLOSURE.`, undefined, start);
  if (!(array.rows! >= 1 && array.columns! >= 1 && array.rows! * array.columns! <= MAX_CUTS))
    scanner.fail(`the ROWCOL of via ${name} is out of range.`, undefined, start);
  return { name, shapes: arrayShapes(array as ViaArray) };
}

/** A digit is the mask of the bottom left shape on its layer. The others keep their relation to it, if they have one. */
export function maskedShapes(via: Via, masks: string, layers: Map<string, Layer>): Shape[] {
  const digits = maskDigits(via, layers);
  return via.shapes.map((shape, i) => {
    const mask = parseInt(masks.padStart(3, '0')[digits[i]], 16);
    if (!mask) return shape;
    const own = via.shapes.filter(({ layer }) => layer === shape.layer);
    const bottom = minBy(own, ({ rects }) => boundsOf(rects)[1])!;
    const lowest = own.filter(({ rects }) => boundsOf(rects)[1] === boundsOf(bottom.rects)[1]);
    const first = minBy(lowest, ({ rects }) => boundsOf(rects)[0])!;
    const { masks: count = 2, type } = layers.get(shape.layer)!;
    if (shape.mask && first.mask)
      return { ...shape, mask: shiftMask(shape.mask, mask - first.mask, Math.max(count, mask, shape.mask)) };
    return shape === first || type !== 'cut' ? { ...shape, mask } : shape;
  });
}
