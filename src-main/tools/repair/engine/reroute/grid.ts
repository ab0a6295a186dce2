// The lines on which wires of the pin layer may run. They are as uneven as the cell's own contacts and wires.
import { firstFrom } from '../../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../../base/units.ts';
import { around } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Outline } from '../limits.ts';
import type { DesignRules } from './design-rules.ts';
import { METAL, rectsAt } from './model.ts';
import type { Net } from './model.ts';

/** Node `i * ys.length + j` is a square of wire at (xs[i], ys[j]). Those of adjacent nodes overlap. */
export class Grid {
  readonly xs: number[];
  readonly ys: number[];
  readonly size: number;
  private readonly half: number;

  constructor(xs: number[], ys: number[], width: number) {
    [this.xs, this.ys, this.half] = [xs, ys, width / 2];
    this.size = xs.length * ys.length;
  }

  xOf(node: number): number {
    return this.xs[(node / this.ys.length) | 0];
  }

  yOf(node: number): number {
    return this.ys[node % this.ys.length];
  }

  squareAt(node: number): Rect {
    return around([this.xOf(node), this.yOf(node)], this.half);
  }

  /** Those whose centres are in the box. */
  nodesIn([x0, y0, x1, y1]: Rect): number[] {
    const { xs, ys } = this;
    const nodes: number[] = [];
    const lowest = firstFrom(ys, y0);
    for (let i = firstFrom(xs, x0); xs[i] <= x1; i++)
      for (let j = lowest; ys[j] <= y1; j++) nodes.push(i * ys.length + j);
    return nodes;
  }
}

/** Lines that are merely useful keep this share of a wire's width from the others. */
const LEAST_STEP = 0.45;

/** `random` picks among the useful lines, so that a second try has others. */
export function gridOf(nets: readonly Net[], outline: Outline, rules: DesignRules, random: () => number): Grid {
  const [xs, ys] = [0, 1].map((axis) => linesAlong(axis, nets, outline, rules, random));
  return new Grid(xs, ys, rules.width);
}

function linesAlong(
  axis: number,
  nets: readonly Net[],
  { forMetal: room, forMasks }: Outline,
  rules: DesignRules,
  random: () => number,
): number[] {
  const { width, spacing, tipToSide, grid, deck } = rules;
  const half = width / 2;
  const snap = (line: number): number => floorTo(line - half, grid) + half;
  const inset = (rect: Rect): number[] => [rect[axis] + half, rect[axis + 2] - half];
  const outset = (rect: Rect, gaps: readonly number[]): number[] =>
    gaps.flatMap((gap) => [floorTo(rect[axis] - gap, grid) - half, ceilTo(rect[axis + 2] + gap, grid) + half]);
  const gaps = [deck.pins.sameMaskSpacing, spacing];
  const straps = nets.flatMap(({ rail }) => rail?.straps ?? []);
  const wires = nets.flatMap(({ drawn }) => rectsAt(drawn, METAL)).filter((rect) => !straps.includes(rect));
  const cuts = nets.flatMap(({ terminals }) => terminals.flatMap((terminal) => terminal.cuts));
  const landings = nets.flatMap(({ terminals }) =>
    terminals.flatMap((own) => own.conductors.flatMap(({ rects }) => rects)),
  );
  const isThin = (rect: Rect): boolean => rect[axis + 2] - rect[axis] <= width;
  const middle = (rect: Rect): number => snap((rect[axis] + rect[axis + 2]) / 2);

  const needed = [
    ...(axis === rules.along ? [] : rules.frame.tracks),
    ...(axis === 1 ? straps.flatMap((strap) => [...inset(strap), ...outset(strap, gaps)]) : []),
    ...wires.filter(isThin).map(middle),
  ];
  const lines = [...new Set(needed.map(snap))].sort((a, b) => a - b);
  const add = (candidates: readonly number[], step: number): void => {
    const shuffled = candidates.map((line) => [random(), snap(line)]).sort((a, b) => a[0] - b[0]);
    for (const [, line] of shuffled) {
      const at = firstFrom(lines, line);
      const isFree = !(lines[at] - line < step) && !(line - lines[at - 1] < step);
      if (isFree && line >= room[axis] + half && line <= room[axis + 2] - half) lines.splice(at, 0, line);
    }
  };
  // A contact that is narrower than a wire suits any line whose wire covers it.
  for (const cut of cuts) {
    const [lo, hi] = inset(cut).sort((a, b) => a - b);
    if (!(lines[firstFrom(lines, lo)] <= hi)) lines.splice(firstFrom(lines, middle(cut)), 0, middle(cut));
  }
  const least = Math.max(grid, LEAST_STEP * width);
  add([ceilTo(room[axis], grid) + half, room[axis + 2] - half], grid);
  add([ceilTo(forMasks[axis], grid) + half, forMasks[axis + 2] - half], least / 2);
  add(landings.flatMap(inset), least);
  add(
    [...wires.filter(isThin), ...cuts].flatMap((rect) => outset(rect, gaps)),
    least,
  );
  add(
    wires.flatMap((rect) => [...inset(rect), ...outset(rect, [...gaps, tipToSide || spacing])]),
    least,
  );
  for (let i = 1; i < lines.length; i++)
    while (lines[i] - lines[i - 1] > Math.max(width - grid, 2 * grid))
      lines.splice(i, 0, snap((lines[i] + lines[i - 1]) / 2));
  return lines;
}
