// The yield of wires in each bin of the die, and the width and space that would serve it best.
import { minBy, range, remember, sum } from '../../../base/collections.ts';
import { around, cornersOf } from '../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../geometry/rect.ts';
import { capacitancePerCm, delayPerMm, parasitics } from './electrical.ts';
import type { Misalignment } from './electrical.ts';
import type { OverlayModel } from './model.ts';

const NM_PER_MM = 1e6;
const STEPS = 32;
/** Gaps are rounded down to this share of the nominal space, and count as at most two spaces. */
const GAP_STEP = 1 / 32;

/** Edges that face each other at one distance, and their length. */
export interface Gap {
  gap: number;
  length: number;
}

interface Bin {
  /** In the die, in mm. */
  centre: Point;
  misalignment: Misalignment;
}

function binsOf(model: OverlayModel): Bin[] {
  const { overlay, fieldOrigin, dieOrigin, die, bins } = model;
  const perMm = ([wafer, field]: Point): Point => [
    (overlay * wafer) / model.waferRadius,
    (overlay * field) / model.fieldHalfSize,
  ];
  const [scale, turn] = [perMm(model.magnification), perMm(model.rotation)];
  const [magnification, rotation] = [sum(scale), sum(turn)];
  const ofField = scale[0] * fieldOrigin[0] - turn[0] * fieldOrigin[1];
  return range(bins[0] * bins[1]).map((i) => {
    const centre: Point = [
      (((i % bins[0]) + 0.5) * die[0]) / bins[0],
      ((Math.floor(i / bins[0]) + 0.5) * die[1]) / bins[1],
    ];
    const systematic = ofField + magnification * (dieOrigin[0] + centre[0]) - rotation * (dieOrigin[1] + centre[1]);
    const shift = systematic + overlay * model.translation;
    return {
      centre,
      misalignment: { systematic, shift, magnification: magnification / NM_PER_MM, rotation: rotation / NM_PER_MM },
    };
  });
}

export const feasibleIn =
  (model: OverlayModel, { misalignment }: Bin): Feasible =>
  (width, space) => {
    const wire = width + space <= 2 * model.maxHalfPitch && parasitics(model, width, space, misalignment);
    return (
      !!wire &&
      wire.leastWidth >= model.minWidth &&
      wire.leastGap >= model.minSpace &&
      Math.abs(wire.resistanceChange) <= model.maxResistanceChange &&
      capacitancePerCm(wire, model) <= model.maxCapacitance &&
      delayPerMm(wire, model) <= model.maxDelay
    );
  };

/** The tolerance box spans six sigma of the random overlay, so a bin's shift leaves that out. */
const searchOf = ({ overlay, random, distribution }: OverlayModel, reach: number): ReturnType<typeof boxSearch> =>
  boxSearch({ tolerance: 2 * random * overlay, distribution, steps: STEPS, reach });

export function binYields(model: OverlayModel): (Bin & { drawn: YieldBox; best: YieldBox })[] {
  const [fixed, free] = [searchOf(model, 0), searchOf(model, STEPS / 2)];
  const start: Point = [model.width, model.space];
  return binsOf(model).map((bin) => {
    const feasible = feasibleIn(model, bin);
    return { ...bin, drawn: fixed(feasible, start), best: free(feasible, start) };
  });
}

/**
 * A function that estimates the yield of wires beside these gaps, in per cent: the mean over the bins and over the
 * length. It is undefined if there is no length.
 */
export function yieldEstimator(model: OverlayModel): (gaps: readonly Gap[]) => number | undefined {
  const [bins, search] = [binsOf(model), searchOf(model, 0)];
  const known = new Map<number, number>();
  const yieldAt = (gap: number): number => {
    const space = Math.min(2, Math.floor(gap / model.space / GAP_STEP) * GAP_STEP) * model.space;
    return remember(known, space, () => {
      // A gap that was drawn wider does not break the limit on size.
      const roomy = { ...model, maxHalfPitch: model.maxHalfPitch + Math.max(0, space - model.space) / 2 };
      return sum(bins.map((bin) => search(feasibleIn(roomy, bin), [model.width, space]).yield)) / bins.length;
    });
  };
  return (gaps) => {
    const total = sum(gaps.map(({ length }) => length));
    const good = sum(gaps.map(({ gap, length }) => length * yieldAt(gap)));
    return total > 0 ? Number(((100 * good) / total).toFixed(2)) : undefined;
  };
}

// The most probable box of widths and spaces that lies within a feasible region. Its probability bounds the yield from
// below.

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

interface YieldBox {
  yield: number;
  /** Width and space. */
  nominal: Point;
  box?: Rect;
}

/** Each of its limits is monotonic in width and in space, so a box is feasible if its corners are. */
type Feasible = (width: number, space: number) => boolean;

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
