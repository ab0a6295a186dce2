// Labels for the fewest mask errors, as they are estimated.
import { trackParities } from '../../../solve/masks/track-parity.ts';
import { leastAtOnce } from '../../../solve/network/by-components.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { Labelling, SadpRules } from '../model.ts';
import { estimateOf } from './estimate.ts';
import type { Layout } from './masks.ts';

/** Features with a given mask keep it. The others change only where that promises fewer errors. */
export function relabelled(layout: Layout, start: Labelling, crowded: boolean, rules: SadpRules): Labelling {
  const { features } = layout.graph;
  if (features.every(({ mask }) => mask)) return start;
  const { factors, isClean } = estimateOf(layout, start.labels, crowded, rules);
  const values = Int32Array.from(start.labels);
  if (features.every(({ mask }) => !mask)) {
    const byTrack = trackParities(features, rules.spacer);
    if (byTrack && isClean(byTrack)) {
      const isSame = byTrack.every((label, i) => label === (start.labels[i] ^ start.labels[0]));
      return isSame ? start : { ...start, labels: byTrack, optimal: false };
    }
    if (isClean(values)) return start;
  }
  const before = costOf(factors, values);
  leastAtOnce({ sizes: features.map(() => 2), factors }, values);
  return costOf(factors, values) < before ? { ...start, labels: [...values], optimal: false } : start;
}
