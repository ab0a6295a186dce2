// The masks of `panels` and `directed`. Their fill runs along the tracks, but where a switch turns it across them.
import { range } from '../../../../base/collections.ts';
import { floorTo } from '../../../../base/units.ts';
import type { SpacerMasks } from '../../../../db/patterning.ts';
import type { MaskRules } from '../../../../db/spacer-rules.ts';
import { boundsOf, centreOf, grow, hasArea, heightOf, transpose, widthOf } from '../../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../../geometry/rect.ts';
import { subtract } from '../../../../geometry/region.ts';
import type { Lines } from './lines.ts';
import type { LatticeSheet } from './sheet.ts';
import { trimAround } from './trim.ts';

interface Fill {
  /** Of the mandrels, in lines. A switch lies midway between two of them. */
  period: number;
  /** The index of a mandrel. */
  first: number;
  /** Its two edges, each as a line counted from that index, and the side of a wire on that line. */
  edges: [line: number, side: number][];
  /** What a switch draws when it is horizontal: on each line, from one crossing line to another. All count from it. */
  spans: [line: number, from: number, to: number][];
}

// prettier-ignore
const FILLS = {
  'sadp-panels': { period: 2, first: 0, edges: [[0, 1], [1, -1]], spans: [[0, 0, 1], [1, 0, 1]] },
  'saqp-panels': { period: 4, first: 0, edges: [[0, -1], [1, 1]], spans: [[-1, 0, 1], [0, -1, 2], [1, -1, 2], [2, 0, 1]] },
  directed: { period: 4, first: 2, edges: [[-1, 1], [1, -1]], spans: [[-1, -1, 1], [0, -2, 2], [1, -1, 1]] },
} satisfies Record<string, Fill>;

export function switchedMasks(
  sheet: LatticeSheet,
  scheme: keyof typeof FILLS,
  rules: MaskRules,
): Omit<SpacerMasks, 'layer'> {
  const { xs, ys, width, pitch, field } = sheet;
  const fill: Fill = FILLS[scheme];
  const metal = sheet.metal.map(({ rect }) => rect);
  const along = metal.filter((rect) => heightOf(rect) === width && ys.isTrack(centreOf(rect)[1]));
  const alongSet = new Set(along);
  const across = metal.filter((rect) => !alongSet.has(rect));
  const turned = turnedSwitches(sheet, fill, along, across);

  const [columns, rows] = [mandrelsOver(xs, field[0], field[2], fill), mandrelsOver(ys, field[1], field[3], fill)];
  const core = mandrels(sheet, fill, turned, columns, rows);
  const lines = filledLines(sheet, fill, turned);
  const room = scheme === 'directed' ? roomForDummy(sheet, metal) : [];
  const unwanted = subtract(lines, metal, room);
  const kept = [
    ...along.map((rect) => toMiddles(rect, ys, sheet.grid)),
    ...across.map((rect) => transpose(toMiddles(transpose(rect), xs, sheet.grid))),
  ];
  const frame = grow(boundsOf(core), 2 * pitch);
  const draft = subtract([...kept, ...room], unwanted);
  const trim = trimAround(draft, { metal, unwanted, frame, grid: sheet.grid }, rules);
  return { core, trim, dummy: room.length > 0 ? subtract(lines, metal, trim) : [] };
}

/** The cells of the field that are more than one cell from all metal. There the fill stays. */
function roomForDummy({ xs, ys, width, field, taken, grid }: LatticeSheet, metal: readonly Rect[]): Rect[] {
  const cellsOver = (rect: Rect, margin: number): Rect => {
    const line = grow(rect, -width / 2);
    const [[i0, i1], [j0, j1]] = [xs.around(line[0], line[2]), ys.around(line[1], line[3])];
    return [
      middleAbove(xs, i0 - margin - 1, grid),
      middleAbove(ys, j0 - margin - 1, grid),
      middleAbove(xs, i1 + margin, grid),
      middleAbove(ys, j1 + margin, grid),
    ];
  };
  const inner = cellsOver(field, -2);
  const near = [...metal, ...taken].map((rect) => cellsOver(rect, 1));
  return hasArea(inner) ? subtract([inner], near) : [];
}

const middleAbove = (lines: Lines, line: number, grid: number): number =>
  lines.at(line) + floorTo((lines.at(line + 1) - lines.at(line)) / 2, grid);

/** A horizontal wire, widened to midway between the lines: there the trim's edge has most room to be off. */
function toMiddles(rect: Rect, lines: Lines, grid: number): Rect {
  const line = lines.floor(centreOf(rect)[1]);
  return [rect[0], middleAbove(lines, line - 1, grid), rect[2], middleAbove(lines, line, grid)];
}

/** A wire sets the switches that it runs over. A free one goes the way of the wires beside it, to leave them no stub. */
function turnedSwitches({ xs, ys, width }: LatticeSheet, fill: Fill, along: Rect[], across: Rect[]): Point[] {
  const [SET, STRIDE] = [2 ** 20, 2 ** 26];
  const offsets = switchOffsets(fill);
  const votes = new Map<number, { at: Point; forAcross: number }>();
  /** For the edge from line `from` to the next, on line `on`. */
  const vote = (isVertical: boolean, from: number, on: number, weight: number): void => {
    const offset = offsets[from & 3][on & 3];
    const a = isVertical ? on + offset[1] : from + offset[0];
    const b = isVertical ? from + offset[0] : on + offset[1];
    const known = votes.get(a * STRIDE + b);
    if (known) known.forAcross += weight;
    else if (weight > 0) votes.set(a * STRIDE + b, { at: [a, b], forAcross: weight });
  };
  const voteAlong = (rect: Rect, isVertical: boolean): void => {
    const [crossing, own, sign] = isVertical ? [ys, xs, 1] : [xs, ys, -1];
    const on = own.floor(centreOf(rect)[1]);
    const [first, last] = crossing.around(rect[0] + width / 2, rect[2] - width / 2);
    for (let i = first; i < last; i++) vote(isVertical, i, on, sign * SET);
    if (widthOf(rect) <= width) return;
    for (let i = crossing.ceil(rect[0] - width / 2); crossing.at(i) <= rect[2] + width / 2; i++)
      for (const step of [-1, 0]) {
        vote(isVertical, i + step, on, sign);
        vote(!isVertical, on + step, i, sign);
      }
  };
  for (const rect of across) voteAlong(transpose(rect), true);
  if (votes.size > 0) for (const rect of along) voteAlong(rect, false);
  return [...votes.values()].filter(({ forAcross }) => forAcross > 0).map(({ at }) => at);
}

/** From a horizontal edge to its switch, by the edge's two indices modulo 4. */
function switchOffsets({ period, spans }: Fill): Point[][] {
  const offsets = range(4).map((): Point[] => []);
  const half = period / 2;
  for (let a = 0; a < 4; a += half)
    for (let b = (a + half) % period; b < 4; b += period)
      for (const [line, from, to] of spans)
        for (let i = from; i < to; i++) offsets[(a + i) & 3][(b + line) & 3] = [-i, -line];
  return offsets;
}

/** The first and the last mandrel that the lines from `lo` to `hi` and their switches need. */
function mandrelsOver(lines: Lines, lo: number, hi: number, { period, first }: Fill): Interval {
  const [from, to] = lines.around(lo, hi);
  return [first + floorTo(from - 2 - first, period), first + floorTo(to + period - first, period)];
}

function mandrels(sheet: LatticeSheet, fill: Fill, turned: Point[], columns: Interval, rows: Interval): Rect[] {
  const { xs, ys, width } = sheet;
  const { period, first, edges } = fill;
  const [low, high] = edges.map(
    ([line, side]) =>
      (lines: Lines, index: number): number =>
        lines.at(index + line) + (side * width) / 2,
  );
  const half = period / 2;
  const stripes = range((rows[1] - rows[0]) / period + 1).map((k): Rect => {
    const row = rows[0] + k * period;
    return [low(xs, columns[0]), low(ys, row), high(xs, columns[1]), high(ys, row)];
  });
  const [gaps, links]: Rect[][] = [[], []];
  for (const [a, b] of turned)
    if ((b - first) % period === 0) gaps.push([high(xs, a - half), low(ys, b), low(xs, a + half), high(ys, b)]);
    else links.push([low(xs, a), high(ys, b - half), high(xs, a), low(ys, b + half)]);
  return [...subtract(stripes, gaps), ...links];
}

/** All the metal that there is before the trim, within the field. */
function filledLines({ xs, ys, width, field }: LatticeSheet, { spans }: Fill, turned: Point[]): Rect[] {
  const half = width / 2;
  const [first, last] = ys.around(field[1], field[3]);
  const [left, right] = xs.around(field[0], field[2]).map((i) => xs.at(i));
  const tracks = range(last - first + 1).map((i) => grow([left, ys.at(first + i), right, ys.at(first + i)], half));
  const [gaps, links]: Rect[][] = [[], []];
  for (const [a, b] of turned)
    for (const [line, from, to] of spans) {
      gaps.push(grow([xs.at(a + from), ys.at(b + line), xs.at(a + to), ys.at(b + line)], -half, half));
      links.push(grow([xs.at(a + line), ys.at(b + from), xs.at(a + line), ys.at(b + to)], half));
    }
  return [...subtract(tracks, gaps), ...links];
}
