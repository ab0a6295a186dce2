// Which of a component's two colours are the main mandrels.
import { sum } from '../../../base/collections.ts';
import { heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { MAIN } from '../model.ts';

/**
 * The colour that agrees with most of the given masks, which are then kept; or else the one with more edge, since the
 * spacer bounds a main mandrel all round.
 */
export function oriented(
  features: readonly Feature[],
  components: readonly number[][],
  colors: ArrayLike<number>,
): number[] {
  const labels = Array.from(colors);
  const edgeOf = (i: number): number => sum(features[i].rects.map((rect) => widthOf(rect) + heightOf(rect)));
  for (const members of components) {
    const given = members.filter((i) => features[i].mask);
    const votes =
      given.length > 0
        ? given.map((i) => (colors[i] === features[i].mask! - 1 ? 1 : -1))
        : members.map((i) => (colors[i] === MAIN ? edgeOf(i) : -edgeOf(i)));
    if (sum(votes) < 0) for (const i of members) labels[i] ^= 1;
    for (const i of given) labels[i] = features[i].mask! - 1;
  }
  return labels;
}
