// Why a conflict of a best colouring is native. The close pairs that the colouring separates, together with the
// conflict, cannot be coloured: a colouring that separated them all would be a better one.
import { pairs, range } from '../../../base/collections.ts';
import type { CellFeatures, ClosePair, Conflict } from '../../../db/coloring.ts';
import { bestColoring } from '../../../solve/graph/best-coloring.ts';
import { breadthFirst, edgeEnds, graphOf, shortestPath } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';

type Colored = Pick<CellFeatures, 'maskCount' | 'features' | 'close'>;
type Cause = Pick<Conflict, 'cycle' | 'subgraph' | 'throughRails'>;

const separatedBy = ({ close }: Colored, masks: readonly number[]): Edge[] =>
  edgeEnds(close.filter(({ a, b }) => masks[a] !== masks[b]));

const railTies = ({ features }: Colored): Edge[] => [
  ...pairs(range(features.length).filter((i) => features[i].rail !== undefined)),
];

/** On two masks the ends of the conflict are joined by a path on which the masks alternate, and it closes an odd cycle. */
export function oddCycleOf(graph: Colored, masks: readonly number[], { a, b }: ClosePair): Cause {
  const pathAlong = (edges: readonly Edge[]): number[] | undefined => {
    const neighbours = graphOf(masks.length, edges);
    return shortestPath((node) => neighbours[node], a, b);
  };
  const alternating = separatedBy(graph, masks);
  const cycle = pathAlong(alternating);
  return cycle ? { cycle } : { cycle: pathAlong([...alternating, ...railTies(graph)]), throughRails: true };
}

/** On more masks: features that cannot be coloured, of which none can be left out. The farthest are left out first. */
export function uncolorableSubgraphOf(graph: Colored, masks: readonly number[], { a, b }: ClosePair): Cause {
  const edges: Edge[] = [...separatedBy(graph, masks), [a, b]];
  const railColors = graph.features.map(({ rail }, i) => (rail ? masks[i] - 1 : undefined));
  const isUncolorable = (members: readonly number[], withRails: boolean): boolean =>
    bestColoring({
      colors: graph.maskCount,
      fixed: withRails ? railColors : masks.map(() => undefined),
      edges: edges.filter((ends) => ends.every((end) => members.includes(end))),
    }).conflicts > 0;
  const neighbours = graphOf(masks.length, edges);
  const nearestFirst = [...breadthFirst((node) => neighbours[node], [a, b]).keys()];
  // A rail is near to all of a cell, so a search from the conflict does not go on from one until it must.
  const local = breadthFirst((node) => (graph.features[node].rail ? [] : neighbours[node]), [a, b]);
  let members = [...local.keys(), ...nearestFirst.filter((node) => !local.has(node))];
  for (const node of members.slice(2).reverse()) {
    const others = members.filter((member) => member !== node);
    if (isUncolorable(others, true)) members = others;
  }
  return { subgraph: members, ...(!isUncolorable(members, false) && { throughRails: true }) };
}
