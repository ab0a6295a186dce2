// The most probable box of widths and spaces that lies within a feasible region. Its probability bounds the yield from
// below.
import { minBy, range } from '../../../base/collections.ts';
import { around, cornersOf } from '../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../geometry/rect.ts';

const NOISE = 1e-12;
const STRIDE = 4;

interface Spread {
  /** The side of the box about the nominal point within which width and space vary. */
  tolerance: number;
  distribution: Point;
  /** The search divides the side into so many, an even number. */
  steps: number;
  /** By how many steps the nominal point may move. */
  reach: number;
}

export interface YieldBox {
  yield: number;
  /** Width and space. */
  nominal: Point;
  box?: Rect;
}

/** Each of its limits is monotonic in width and in space, so a box is feasible if its corners are. */
export type Feasible = (width: number, space: number) => boolean;

const kumaraswamy = (z: number, [a, b]: Point): number => 1 - (1 - Math.min(1, Math.max(0, z)) ** a) ** b;

/** A function that finds the best box and nominal point; of equal ones, the nearest to `start`. */
export function boxSearch(spread: Spread): (feasible: Feasible, start: Point) => YieldBox {
  const { tolerance, steps, reach } = spread;
  const lattice = range(steps + 2 * reach + 1);
  const centring = centrings(spread);
  const step = tolerance / steps;
  return (feasible, [width, space]) => {
    const all = around([width, space], tolerance / 2);
    if (cornersOf(all).every((corner) => feasible(...corner))) return { yield: 1, nominal: [width, space], box: all };
    const at = (centre: number, i: number): number => centre + (i - reach - steps / 2) * step;
    const columns = lattice.map((i) => runOf(lattice.length - 1, (j) => feasible(at(width, i), at(space, j))));
    let best: YieldBox = { yield: 0, nominal: [width, space] };
    let nearest = 0;
    for (const first of lattice) {
      let [lo, hi] = columns[first];
      for (let last = first + 1; last < lattice.length; last++) {
        lo = Math.max(lo, columns[last][0]);
        hi = Math.min(hi, columns[last][1]);
        if (lo >= hi) break;
        const across = centring(first, last);
        const up = centring(lo, hi);
        const mass = across.mass * up.mass;
        const moved = across.shift ** 2 + up.shift ** 2;
        if (mass < best.yield - NOISE || (mass <= best.yield + NOISE && moved >= nearest)) continue;
        const box: Rect = [at(width, first), at(space, lo), at(width, last), at(space, hi)];
        best = { yield: mass, nominal: [width + across.shift * step, space + up.shift * step], box };
        nearest = moved;
      }
    }
    return best;
  };
}

interface Centring {
  /** Of the nominal value, in steps. */
  shift: number;
  mass: number;
}

/** For an interval of the lattice, the nominal value that gives it the most probability. */
function centrings({ distribution, steps, reach }: Spread): (lo: number, hi: number) => Centring {
  const table = range(steps + 1).map((i) => kumaraswamy(i / steps, distribution));
  const below = (i: number): number => table[Math.min(steps, Math.max(0, i - reach))];
  const shifts = range(2 * reach + 1).map((i) => (i % 2 ? (i + 1) / 2 : 0 - i / 2));
  const find = (lo: number, hi: number): Centring => {
    const massAt = (shift: number): number => below(hi - shift) - below(lo - shift);
    const shift = minBy(shifts, (some) => -massAt(some))!;
    return { shift, mass: massAt(shift) };
  };
  const size = steps + 2 * reach + 1;
  const known = new Array<Centring | undefined>(size * size);
  return (lo, hi) => (known[lo * size + hi] ??= find(lo, hi));
}

/** The interval up to `last` in which something holds. One shorter than a stride may be missed, and has little mass. */
function runOf(last: number, holds: (i: number) => boolean): Interval {
  let inside = last;
  while (inside >= 0 && !holds(inside)) inside -= STRIDE;
  if (inside < 0) return [0, 0];
  const edge = (good: number, bad: number): number => {
    while (Math.abs(good - bad) > 1) {
      const middle = (good + bad) >> 1;
      if (holds(middle)) good = middle;
      else bad = middle;
    }
    return good;
  };
  return [edge(inside, -1), edge(inside, Math.min(last + 1, inside + STRIDE))];
}
