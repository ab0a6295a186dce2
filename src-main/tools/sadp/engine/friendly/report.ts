// The figures of a litho-friendly labelling, counted afresh, and the reason for each pair that it leaves alike.
import { at, listOf } from '../../../../base/text.ts';
import { toNm } from '../../../../base/units.ts';
import type { Violation } from '../../../../db/violation.ts';
import { between, boundsOf, centreOf } from '../../../../geometry/rect.ts';
import type { ConflictEdge, ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import { shortestPath } from '../../../../solve/graph/graph.ts';
import type { Labelling } from '../../model.ts';
import { isSensitive, lengthOf } from './fragments.ts';
import type { Fragment } from './fragments.ts';

/** How many features the search for one odd cycle may visit. */
const MOST_VISITS = 2000;

export function describeLabels(
  graph: ConflictGraph,
  fragments: readonly Fragment[],
  labels: number[],
  width: number,
): Omit<Labelling, 'optimal'> {
  const inNm = (some: readonly Fragment[]): number => Math.round(toNm(lengthOf(some) * width));
  const [boundary, atRisk] = [inNm(fragments), inNm(fragments.filter(({ interferers }) => interferers.length > 0))];
  const sensitive = inNm(fragments.filter((fragment) => isSensitive(fragment, labels)));
  // A share does not add up over cells, as figures must.
  const score: Violation = {
    rule: 'friendliness',
    where: [boundsOf(graph.features.flatMap(({ rects }) => rects))],
    message: `Friendliness score ${((100 * atRisk) / boundary).toFixed(1)}%: the share of the boundary that could be sensitive. Lower is better.`,
  };
  const alike = graph.conflicts.filter(({ a, b }) => labels[a] === labels[b]);
  const remarks = [...(boundary > 0 ? [score] : []), ...alike.map((conflict) => explain(graph, labels, conflict))];
  return { labels, figures: { sensitive, atRisk, boundary }, remarks };
}

function explain(graph: ConflictGraph, labels: readonly number[], { a, b, rects }: ConflictEdge): Violation {
  const unlike = (own: number): number[] => graph.neighbours[own].filter((other) => labels[other] !== labels[own]);
  const cycle = shortestPath(unlike, a, b, MOST_VISITS);
  const places = cycle?.map((feature) => at(centreOf(graph.features[feature].rects[0])));
  return {
    rule: cycle ? 'odd cycle' : 'like pair',
    where: [between(...rects[0])],
    message: places
      ? `These two features are alike, since an odd cycle of ${places.length} joins them: ${listOf(places, 6)}.`
      : 'These two features are alike, because of given masks or of odd cycles nearby.',
  };
}
