// What both litho-friendly methods share: the first labels, which colour each component with the fewest conflicts, and
// the figures and remarks of the final ones.
import { at, listOf } from '../../../../base/text.ts';
import { toNm } from '../../../../base/units.ts';
import type { Violation } from '../../../../db/violation.ts';
import { between, boundsOf, centreOf } from '../../../../geometry/rect.ts';
import type { ConflictEdge, ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import { breadthFirst, componentsOf, shortestPath } from '../../../../solve/graph/graph.ts';
import { leastSum } from '../../../../solve/network/least-sum.ts';
import type { Factor } from '../../../../solve/network/network.ts';
import type { Labelling } from '../../model.ts';
import { isSensitive, lengthOf } from './fragments.ts';
import type { Fragment } from './fragments.ts';

export interface Component {
  members: number[];
  /** It has no conflict, so its only other good labelling is the opposite one. */
  rigid: boolean;
  /** One of its features has a given mask. */
  held: boolean;
}

export function firstLabels(graph: ConflictGraph): { labels: number[]; components: Component[] } {
  const { features, neighbours } = graph;
  const labels = features.map(({ mask }) => (mask === undefined ? -1 : mask - 1));
  const components = componentsOf(graph.neighbours).map((members): Component => {
    const given = members.filter((member) => labels[member] >= 0);
    const seeds = given.length > 0 ? given : [members[0]];
    if (given.length === 0) labels[members[0]] = 0;
    for (const [member, parent] of breadthFirst((node) => neighbours[node], seeds)) {
      if (member !== parent) labels[member] = 1 - labels[parent];
    }
    const rigid = members.every((member) => neighbours[member].every((other) => labels[other] !== labels[member]));
    if (!rigid) lessenConflicts(graph, members, labels);
    return { members, rigid, held: given.length > 0 };
  });
  return { labels, components };
}

function lessenConflicts({ features, neighbours }: ConflictGraph, members: readonly number[], labels: number[]): void {
  const places = new Map(members.map((member, place) => [member, place]));
  // Each variable says whether its feature flips.
  const factors = members.flatMap((member, a) =>
    neighbours[member].flatMap((other): Factor[] => {
      const [b, differ] = [places.get(other)!, labels[member] ^ labels[other]];
      return a < b ? [{ scope: [a, b], cost: (flips) => 1 - (differ ^ flips[a] ^ flips[b]) }] : [];
    }),
  );
  const sizes = members.map((member) => (features[member].mask === undefined ? 2 : 1));
  const { values } = leastSum({ sizes, factors }, () => new Int32Array(members.length));
  members.forEach((member, place) => (labels[member] ^= values[place]));
}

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
