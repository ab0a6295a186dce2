// Two masks after Yang et al. (2010): conflicts fix the colours within each group, and groups are inverted for few
// stitches.
import { sum } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Sheet } from '../../../db/masks.ts';
import { conflictGraph, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import type { Decomposition, LeleRules, MaskShape } from '../model.ts';
import { solveEach } from './components.ts';
import { firstStitch, fragmentGraph, isBroken, shapesOn } from './fragment-graph.ts';
import { invertGroups } from './groups.ts';
import { splitFeatures } from './stitches.ts';

export function* decomposeByMinCut(sheet: Sheet, rules: LeleRules): Steps<Decomposition> {
  const { features, neighbours } = conflictGraph(featuresOfSheet(sheet), rules);
  const results = yield* solveEach(features, componentsOf(neighbours), (own) => solveComponent(own, rules));
  return {
    shapes: results.flatMap(({ shapes }) => shapes),
    optimal: results.every(({ added }) => added === 0),
    figures: { polygons: features.length },
  };
}

/** `added` is 0 if it has added neither a conflict nor a stitch. */
function solveComponent(features: Feature[], rules: LeleRules): { shapes: MaskShape[]; added: number } {
  const graph = fragmentGraph(features, splitFeatures(features, rules), rules);
  const allowed = graph.featureOf.map((feature) => (features[feature].mask ? [features[feature].mask - 1] : [0, 1]));
  const groups = new DisjointSets(graph.fragments.length, graph.conflicts);
  // A group with an odd cycle has a choice of colourings, and its own stitches decide among the best.
  const inner = graph.stitches.filter(([a, b]) => groups.rootOf(a) === groups.rootOf(b));
  const conflict = inner.length + 1;
  const edges = [
    ...graph.conflicts.map(([a, b]) => ({ a, b, weight: conflict })),
    ...inner.map(([a, b]) => ({ a, b, weight: 1, same: true })),
  ];
  // Where stitches break a notch, one of them is tied, and the groups are formed again.
  for (const ties: Edge[] = []; ;) {
    const together = ties.map(([a, b]) => ({ a, b, weight: conflict * edges.length, same: true }));
    const { colors: sides, cost } = colorGraph({ colors: 2, allowed, edges: [...edges, ...together] });
    invertGroups({ ...graph, conflicts: [...graph.conflicts, ...ties] }, sides);
    const known = new Set(ties.map(String));
    const more = graph.notches
      .filter((notch) => isBroken(notch, sides))
      .map((notch) => firstStitch(notch, sides))
      .filter((tie) => !known.has(String(tie)));
    for (const tie of more) ties.push(tie);
    if (more.length > 0) continue;
    const masks = sides.map((side) => side + 1);
    const stitches = sum(graph.stitches.map(([a, b]) => sides[a] ^ sides[b]));
    return { shapes: shapesOn(graph.fragments, masks), added: cost + stitches };
  }
}
