// What the published ILPs share: a continuous extension for each wire end, and rules on edges that binaries can lift.
import { range, sum } from '../../../base/collections.ts';
import { floorTo } from '../../../base/units.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { Milp } from '../../../solve/milp/milp.ts';
import type { Terms } from '../../../solve/milp/milp.ts';
import type { Lines, Wire } from '../model.ts';
import { onTrack } from './lines.ts';

/** It lies at `at`, plus `sign` times the extension that `variable` gives in grid steps, which is at most `room`. */
export interface Edge {
  at: number;
  sign: 1 | -1;
  variable: number;
  room: number;
}

/** Something that lies along the tracks. */
export interface Span {
  lo: Edge;
  hi: Edge;
}

/** A wire's end, which spans its cut. */
export interface End extends Span {
  track: number;
  tip: Edge;
  /** Whether there is space for the cut at all. */
  fits: boolean;
  /** The other end of its gap. */
  facing?: End;
}

/** A binary variable, or with `not`, its opposite. */
export type Literal = number;
export const not = (literal: Literal): Literal => ~literal;

export const leastOf = ({ at, sign, room }: Edge): number => (sign > 0 ? at : at - room);
export const mostOf = ({ at, sign, room }: Edge): number => (sign > 0 ? at + room : at);
const shifted = (edge: Edge, by: number): Edge => ({ ...edge, at: edge.at + by });

export class EndModel {
  readonly milp = new Milp();
  /** Two for each wire, the lower first. */
  readonly ends: End[] = [];
  /** The wires' allowances. They seldom bind, but would chain the whole layer into one component. */
  readonly lazy: Milp['rows'] = [];
  readonly grid: number;

  /** `shortestCut` is what an extension must leave of a gap. */
  constructor({ wires, limits }: Lines, grid: number, cutLength: number, shortestCut = cutLength) {
    this.grid = grid;
    const faces = (a?: Wire, b?: Wire): boolean =>
      a !== undefined && a.track === b?.track && (a.walls?.[1] ?? Infinity) > b.lo;
    wires.forEach((wire, i) => {
      const { track, lo, hi, allowance, walls = [-Infinity, Infinity] } = wire;
      const end = (at: number, sign: 1 | -1, limit: number, wall: number, next?: number): End => {
        const spare = next === undefined ? sign * (wall - at) - cutLength : sign * (next - at) - shortestCut;
        const room = Math.max(0, floorTo(Math.min(allowance, spare, sign * (limit - at)), grid));
        const tip = { at, sign, room, variable: this.milp.variable(0, room / grid) };
        this.milp.objective.push([1, tip.variable]);
        const far = shifted(tip, sign * cutLength);
        return { track, tip, fits: spare >= 0, lo: sign > 0 ? tip : far, hi: sign > 0 ? far : tip };
      };
      const [before, after] = [faces(wires[i - 1], wire), faces(wire, wires[i + 1])];
      const low = end(lo, -1, limits[0], walls[0], before ? wires[i - 1].hi : undefined);
      const high = end(hi, 1, limits[1], walls[1], after ? wires[i + 1].lo : undefined);
      const terms: Terms = [low, high].map(({ tip }) => [-1, tip.variable]);
      this.lazy.push({ terms, least: -Math.floor(allowance / grid) });
      if (before) {
        const facing = this.ends.at(-1)!;
        [low.facing, facing.facing] = [facing, low];
        if (low.fits) this.apart(facing.tip, low.tip, shortestCut);
      }
      this.ends.push(low, high);
    });
  }

  /** A binary that costs as much as this extension. */
  priced(cost: number): number {
    const variable = this.milp.binary();
    this.milp.objective.push([cost / this.grid, variable]);
    return variable;
  }

  anyOf(literals: readonly Literal[]): void {
    this.lifted([], 1, 1, literals);
  }

  /** `b` lies at least `least` beyond `a`, unless one of the literals holds. */
  apart(a: Edge, b: Edge, least: number, unless: readonly Literal[] = []): void {
    const shortfall = Math.ceil((least - leastOf(b) + mostOf(a)) / this.grid);
    if (shortfall <= 0) return;
    const terms: Terms = [
      [b.sign, b.variable],
      [-a.sign, a.variable],
    ];
    this.lifted(terms, Math.ceil((least - b.at + a.at) / this.grid), shortfall, unless);
  }

  /** `b` lies exactly `offset` beyond `a` if the binary is set. */
  tie(a: Edge, b: Edge, offset: number, binary: number): void {
    this.apart(a, b, offset, [not(binary)]);
    this.apart(b, a, -offset, [not(binary)]);
  }

  /** The two keep this space in either order, unless one of the literals holds. */
  spaced(a: Span, b: Span, space: number, unless: readonly Literal[]): void {
    if (!canMeet(a, b, space)) return;
    const orders = [
      [a.hi, b.lo],
      [b.hi, a.lo],
    ].filter(([first, second]) => mostOf(second) - leastOf(first) >= space);
    if (orders.length === 0) return this.anyOf(unless);
    const order = orders.length === 2 ? this.milp.binary() : undefined;
    orders.forEach(([first, second], i) =>
      this.apart(first, second, space, order === undefined ? unless : [...unless, i ? not(order) : order]),
    );
  }

  /** Where a span on a track lies in a solution, or without one, as drawn. */
  rectOf({ lo, hi, track }: Span & { track: number }, breadth: number, values?: Float64Array): Rect {
    return onTrack(track, breadth, this.position(lo, values), this.position(hi, values));
  }

  private position({ at, sign, variable }: Edge, values?: Float64Array): number {
    return values ? at + sign * values[variable] * this.grid : at;
  }

  /** The wires as extended, and by how much in all. */
  wiresAt(values: Float64Array): { ends: Interval[]; extension: number } {
    const tips = this.ends.map(({ tip }) => this.position(tip, values));
    return {
      ends: range(tips.length / 2).map((wire) => [tips[2 * wire], tips[2 * wire + 1]]),
      extension: sum(this.ends.map(({ tip }) => values[tip.variable])) * this.grid,
    };
  }

  /** terms >= least, where each literal that holds adds `big`. */
  private lifted(terms: Terms, least: number, big: number, literals: readonly Literal[]): void {
    const row = new Map<number, number>();
    const add = (coefficient: number, variable: number): unknown =>
      row.set(variable, (row.get(variable) ?? 0) + coefficient);
    for (const [coefficient, variable] of terms) add(coefficient, variable);
    for (const literal of literals) {
      if (literal >= 0) add(big, literal);
      else {
        add(-big, not(literal));
        least -= big;
      }
    }
    const merged: Terms = [...row].flatMap(([variable, coefficient]) => (coefficient ? [[coefficient, variable]] : []));
    this.milp.atLeast(merged, least);
  }
}

/** Whether their ranges of movement let the two come closer than `space`. */
export const canMeet = (a: Span, b: Span, space: number): boolean =>
  leastOf(b.lo) - mostOf(a.hi) < space && leastOf(a.lo) - mostOf(b.hi) < space;

/** For a plan to fall back on: which of the rectangles can stay where they are, taking each that is clear of those taken. */
export function firstFit(
  rects: readonly Rect[],
  near: (rect: Rect) => Rect,
  clash: (a: Rect, b: Rect) => boolean,
): boolean[] {
  const index = new RectIndex(rects);
  const taken: boolean[] = [];
  for (const rect of rects)
    taken.push(!index.touching(near(rect)).some((other) => taken[other] && clash(rect, rects[other])));
  return taken;
}
