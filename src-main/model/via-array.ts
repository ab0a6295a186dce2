// A via given by VIARULE parameters, which LEF and DEF spell alike.
import type { Shape } from './cell.ts';
import { range } from './collections.ts';
import { around, grow, translate } from './geometry.ts';
import type { Point, Rect } from './geometry.ts';

export const MAX_CUTS = 100_000;

export interface ViaArray {
  /** Bottom metal, cut, top metal. */
  layers: string[];
  size: Point;
  spacing: Point;
  /** Of the bottom and the top metal. */
  enclosures: Point[];
  offsets: Point[];
  origin: Point;
  rows: number;
  columns: number;
  pattern?: string;
}

export function arrayShapes(via: ViaArray): Shape[] {
  const { layers, size, spacing, enclosures, offsets, origin, rows, columns, pattern } = via;
  const [stepX, stepY] = [size[0] + spacing[0], size[1] + spacing[1]];
  const array = around(origin, (columns * stepX - spacing[0]) / 2, (rows * stepY - spacing[1]) / 2);
  const first: Rect = [array[0], array[1], array[0] + size[0], array[1] + size[1]];
  const metal = (layer: string, i: number): Shape => ({
    layer,
    rects: [translate(grow(array, ...enclosures[i]), ...offsets[i])],
  });
  const present = pattern === undefined ? [] : patternRows(pattern, rows);
  const cuts = range(rows).flatMap((row) =>
    range(columns)
      .filter((column) => present[row]?.[column] !== '0')
      .map((column) => ({ layer: layers[1], rects: [translate(first, column * stepX, row * stepY)] })),
  );
  return [metal(layers[0], 0), ...cuts, metal(layers[2], 1)];
}

/** A bit for each cut, from the bottom left. "2_F0_1_R2A" is two rows of F0 and one of AA. */
function patternRows(pattern: string, most: number): string[] {
  return [...pattern.matchAll(/([\da-f]+)_([\da-fr]+)/gi)].flatMap(([, times, row]) => {
    const digits = row.replace(/r(.)(.)/gi, (_, count: string, digit: string) => digit.repeat(parseInt(count, 16)));
    const bits = [...digits].map((digit) => parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
    return range(Math.min(most, parseInt(times, 16))).map(() => bits);
  });
}
