// The overlay figures of LELE results.
import { groupBy, minBy, sum } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import type { MaskShapes } from '../../../db/masks.ts';
import { yieldEstimator } from './bins.ts';
import { measure } from './measure.ts';
import type { Gap, OverlayModel } from './model.ts';

const lengthOf = (gaps: readonly Gap[]): number => sum(gaps.map(({ length }) => length));

/** For each sheet. The usual gap is that of all together. Gaps wider than `reach` do not count. */
export function overlayFigures(
  sheets: readonly MaskShapes[],
  model: OverlayModel,
  reach: number,
): Record<string, number>[] {
  const measured = sheets.map(({ mask1 = [], mask2 = [], mask3 = [], mask4 = [] }) => {
    const { facing, leastGap, leastOverlap } = measure([mask1, mask2, mask3, mask4], reach);
    const gaps = [...facing].map(([gap, length]) => ({ gap: toNm(gap), length: toNm(length) }));
    return { gaps, leastGap: toNm(leastGap), leastOverlap: toNm(leastOverlap) };
  });
  const byGap = groupBy(
    measured.flatMap(({ gaps }) => gaps),
    ({ gap }) => gap,
  );
  const usualGap = minBy(byGap, ([, gaps]) => -lengthOf(gaps))?.[0];
  const estimate = yieldEstimator(model);
  const { overlay } = model;
  return measured.map(({ gaps, leastGap, leastOverlap }) => {
    const closest = minBy(gaps, ({ gap }) => gap)?.gap ?? 0;
    const figures = {
      facingLength: lengthOf(gaps),
      usualGap,
      lengthAtUsualGap: lengthOf(gaps.filter(({ gap }) => gap === usualGap)),
      leastGap,
      leastGapShifted: leastGap - overlay,
      leastOverlapShifted: leastOverlap - overlay,
      // A gap that closes is a short, and has no capacitance.
      couplingRise: closest > overlay ? (100 * overlay) / (closest - overlay) : undefined,
      yieldEstimate: estimate(gaps),
    };
    return Object.fromEntries(
      Object.entries(figures).flatMap(([name, value = NaN]) =>
        Number.isFinite(value) ? [[name, Number(value.toFixed(2))]] : [],
      ),
    );
  });
}
