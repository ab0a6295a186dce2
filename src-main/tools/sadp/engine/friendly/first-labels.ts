// What both litho-friendly methods start from: each component of the conflict graph, coloured with the fewest conflicts.
import { range } from '../../../../base/collections.ts';
import type { ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import { breadthFirst, componentsOf } from '../../../../solve/graph/graph.ts';
import { leastSum } from '../../../../solve/network/least-sum.ts';
import type { Factor } from '../../../../solve/network/network.ts';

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
  for (const place of range(members.length)) labels[members[place]] ^= values[place];
}
