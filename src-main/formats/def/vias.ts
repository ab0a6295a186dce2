// The VIAS of a DEF.
import type { Shape } from '../../db/cell.ts';
import { arrayError } from '../../db/via-array.ts';
import type { ViaArray } from '../../db/via-array.ts';
import type { Point } from '../../geometry/rect.ts';
import type { Drawing, ViaDefinition } from './drawing.ts';
import { passOption, PROPERTIES } from './options.ts';
import type { Scanner } from './scanner.ts';

export function readVia(scanner: Scanner, drawing: Drawing, name: string, start: number): ViaDefinition {
  const shapes: Shape[] = [];
  const pair = (): Point => [scanner.length(), scanner.length()];
  const sizes = (): Point => [scanner.size(), scanner.size()];
  const given: Partial<ViaArray> = {};
  const readers: Record<string, () => unknown> = {
    RECT: () => shapes.push(drawing.readShape(true)),
    POLYGON: () => shapes.push(drawing.readShape(false)),
    LAYERS: () => (given.layers = [drawing.readLayer(), drawing.readLayer(), drawing.readLayer()]),
    CUTSIZE: () => (given.size = sizes()),
    CUTSPACING: () => (given.spacing = sizes()),
    ENCLOSURE: () => (given.enclosures = [pair(), pair()]),
    OFFSET: () => (given.offsets = [pair(), pair()]),
    ORIGIN: () => (given.origin = pair()),
    ROWCOL: () => ([given.rows, given.columns] = [scanner.count(1), scanner.count(1)]),
    PATTERN: () => (given.pattern = scanner.name()),
  };
  const options = Object.keys(readers);
  while (scanner.accept('+')) {
    const option = options.find((word) => scanner.accept(word));
    if (option) readers[option]();
    else passOption(scanner, { ...PROPERTIES, VIARULE: 1, PATTERNNAME: 1 }, options);
  }
  scanner.expect(';');

  const refuse = (cause: string): never => scanner.fail(`via ${name} ${cause}.`, undefined, start);
  if (Object.keys(given).length === 0) return shapes.length > 0 ? { shapes } : refuse('has no shapes');
  const { layers, size, spacing, enclosures } = given;
  if (!(layers && size && spacing && enclosures) || shapes.length > 0)
    return refuse('is generated, so it needs CUTSIZE, LAYERS, CUTSPACING and ENCLOSURE, and no RECT or POLYGON');
  const zero: Point = [0, 0];
  const array = {
    origin: zero,
    offsets: [zero, zero],
    rows: 1,
    columns: 1,
    ...given,
    layers,
    size,
    spacing,
    enclosures,
  };
  const error = arrayError(array);
  return error ? refuse(error) : array;
}
