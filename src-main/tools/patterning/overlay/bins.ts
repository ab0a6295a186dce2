// The yield of wires in each bin of the die, and the width and space that would serve it best.
import { range, remember, sum } from '../../../base/collections.ts';
import type { Point } from '../../../geometry/rect.ts';
import { capacitancePerCm, delayPerMm, parasitics } from './electrical.ts';
import type { Misalignment } from './electrical.ts';
import type { OverlayModel } from './model.ts';
import { boxSearch } from './yield-box.ts';
import type { Feasible, YieldBox } from './yield-box.ts';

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
