// The die's tracks on the access layer.
import { coreRight } from '../../../../db/design.ts';
import type { Design } from '../../../../db/design.ts';
import { rotateMask } from '../../../../db/mask-shift.ts';
import type { Tracks } from '../../../../db/routing.ts';
import { trackPositions } from '../../../../db/rules.ts';
import type { AccessRules } from '../../../../db/rules.ts';
import { acrossAxis } from '../../../../db/wiring.ts';
import { centreOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';

/** Whether a wire lies on one of the design's TRACKS. Without any, the cells' own tracks are the die's. */
export function trackTest({ tracks, rows }: Design, rules: AccessRules): (wire: Rect) => boolean {
  const axis = acrossAxis(rules);
  const own = tracks.filter(({ layer, across }) => layer === rules.access.layer && across === axis);
  // Vertical tracks grow with the rows.
  const right = axis === 0 ? coreRight(rows) : Infinity;
  return (wire) => {
    const position = centreOf(wire)[axis];
    return (
      own.length === 0 ||
      own.some(({ start, step, count }) => {
        const index = position === start ? 0 : (position - start) / step;
        return Number.isInteger(index) && index >= 0 && (index < count || position > right);
      })
    );
  };
}

/**
 * A function that gives the mask of the die's track under a wire, or undefined off the tracks. A track that the DEF
 * colours has that mask. The others repeat from the core's corner, and alternate in step with those, or else from
 * mask 1. A gap that is wider than the pitch is taken to hold one more track, such as a rail.
 */
export function trackMasker(
  { rows, tracks: dieTracks }: Design,
  rules: AccessRules,
  maskCount = 2,
): (wire: Rect) => number | undefined {
  const across = acrossAxis(rules);
  const origin = rows.reduce((least, row) => Math.min(least, across ? row.y : row.x), Infinity);
  const { layer, pitch, tracks } = rules.access;
  const positions = trackPositions(rules, 2 * tracks.period + 1);
  const masks = new Map<number, number>();
  let mask = 2;
  positions.forEach((position, i) => {
    if (i === 0 || position - positions[i - 1] <= pitch) mask = 3 - mask;
    masks.set(position, mask);
  });
  const [first] = positions;
  const swapsInPeriod = Number(masks.get(first + tracks.period) !== masks.get(first));
  const stepsFrom = ({ start }: Tracks): number => (origin + first - start) / pitch;
  // Tracks that are all on one mask say nothing of how masks alternate.
  const given = dieTracks.find(
    (track) =>
      track.layer === layer &&
      track.across === across &&
      track.mask &&
      !(track.sameMask && track.step === pitch) &&
      Number.isInteger(stepsFrom(track)),
  );
  const swaps = given ? given.mask! + stepsFrom(given) + 1 : 0;
  const colored = dieTracks.filter((track) => track.layer === layer && track.across === across && track.mask);
  return (wire) => {
    const position = centreOf(wire)[across];
    for (const { start, step, count, mask, sameMask } of colored) {
      const i = position === start ? 0 : (position - start) / step;
      if (Number.isInteger(i) && i >= 0 && i < count)
        return rotateMask(mask!, sameMask ? 0 : i, Math.max(2, maskCount));
    }
    const offset = position - origin;
    const periods = Math.floor((offset - first) / tracks.period);
    const found = periods >= 0 ? masks.get(offset - periods * tracks.period) : undefined;
    return found && (swaps + periods * swapsInPeriod) % 2 !== 0 ? 3 - found : found;
  };
}
