// A via given by VIARULE parameters, which LEF and DEF spell alike.
import { range, sum } from '../base/collections.ts';
import { count } from '../base/text.ts';
import { around, grow, translate } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';
import type { Shape } from './cell.ts';

const MAX_CUTS = 100_000;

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

/** What is wrong with it, if anything, in words that follow its name. */
export function arrayError({ size, rows, columns, pattern }: ViaArray): string | undefined {
  if (rows * columns > MAX_CUTS) return `has more than ${count(MAX_CUTS)} cuts, which is the limit`;
  if (!(size[0] > 0 && size[1] > 0)) return 'has cuts of no size';
  if (!pattern) return undefined;
  const runs = /^[\da-f]+_(r[\da-f]{2}|[\da-f])+(_[\da-f]+_(r[\da-f]{2}|[\da-f])+)*(_m[rc])?$/i.test(pattern)
    ? patternRuns(pattern)
    : [];
  const fits = sum(runs.map(({ times }) => times)) === rows && runs.every(({ bits }) => bits.length >= columns);
  return fits ? undefined : `has a PATTERN that does not give ${rows} by ${columns} cuts`;
}

export function arrayShapes(via: ViaArray, withCuts = true): Shape[] {
  const { layers, size, spacing, enclosures, offsets, origin, rows, columns, pattern } = via;
  const [stepX, stepY] = [size[0] + spacing[0], size[1] + spacing[1]];
  const array = around(origin, (columns * stepX - spacing[0]) / 2, (rows * stepY - spacing[1]) / 2);
  const first: Rect = [array[0], array[1], array[0] + size[0], array[1] + size[1]];
  const metal = (layer: string, i: number): Shape => ({
    layer,
    rects: [translate(grow(array, ...enclosures[i]), ...offsets[i])],
  });
  const present: string[] = [];
  for (const { times, bits } of withCuts ? patternRuns(pattern ?? '') : [])
    for (let i = 0; i < times && present.length < rows; i++) present.push(bits);
  const cuts = range(withCuts ? rows : 0).flatMap((row) =>
    range(columns)
      .filter((column) => present[row]?.[column] !== '0')
      .map((column) => ({ layer: layers[1], rects: [translate(first, column * stepX, row * stepY)] })),
  );
  return [metal(layers[0], 0), ...cuts, metal(layers[2], 1)];
}

/** A bit for each cut, from the bottom left. "2_F0_1_R2A" is two rows of F0 and one of AA. */
function patternRuns(pattern: string): { times: number; bits: string }[] {
  return [...pattern.matchAll(/(?:^|_)([\da-f]+)_([\da-fr]+)/gi)].map(([, times, row]) => {
    const digits = row.replace(/r(.)(.)/gi, (_, repeats: string, digit: string) => digit.repeat(parseInt(repeats, 16)));
    const bits = [...digits].map((digit) => parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
    return { times: parseInt(times, 16), bits };
  });
}
