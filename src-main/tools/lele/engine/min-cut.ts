// Two masks after Yang et al. (2010): conflicts fix the colours within each group, and groups are inverted for few stitches.
import { sum } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Sheet } from '../../../db/masks.ts';
import { translate } from '../../../geometry/rect.ts';
import { conflictGraph, featuresOfSheet, onceForEqual } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import type { LeleRules, Printed, Printing } from '../model.ts';
import { invertGroups } from './groups.ts';
import { firstStitch, isBroken, partsOf, pieceGraph } from './piece-graph.ts';
import { splitFeatures } from './stitches.ts';

export function* decomposeByMinCut(sheet: Pick<Sheet, 'rects' | 'masks'>, rules: LeleRules): Steps<Printing> {
  const graph = conflictGraph(featuresOfSheet(sheet), rules);
  const solve = onceForEqual((features) => solveComponent(features, rules));
  const components = componentsOf(graph.neighbours);
  const parts: Printed[] = [];
  let added = 0;
  for (const [done, members] of components.entries()) {
    yield { stage: 'Decomposing', done, total: components.length };
    const { result, offset } = solve(graph.features, members);
    for (const { rects, mask } of result.parts)
      parts.push({ rects: rects.map((rect) => translate(rect, ...offset)), mask });
    added += result.added;
  }
  return { parts, optimal: added === 0, figures: { polygons: graph.features.length } };
}

/** `added` is 0 if it has added neither a conflict nor a stitch. */
function solveComponent(features: Feature[], rules: LeleRules): { parts: Printed[]; added: number } {
  const graph = pieceGraph(features, splitFeatures(features, rules), rules);
  const allowed = graph.featureOf.map((feature) => (features[feature].mask ? [features[feature].mask - 1] : [0, 1]));
  const groups = new DisjointSets(graph.pieces.length, graph.conflicts);
  // A group with an odd cycle has a choice of colourings, and its own stitches decide among the best.
  const inner = graph.stitches.filter(([a, b]) => groups.rootOf(a) === groups.rootOf(b));
  const conflict = inner.length + 1;
  const edges = [
    ...graph.conflicts.map(([a, b]) => ({ a, b, weight: conflict })),
    ...inner.map(([a, b]) => ({ a, b, weight: 1, same: true })),
  ];
  // Where stitches set a feature against itself, one of them is tied, and the groups are formed again.
  for (const ties: Edge[] = []; ;) {
    const together = ties.map(([a, b]) => ({ a, b, weight: conflict * edges.length, same: true }));
    const { colors: sides, cost } = colorGraph({ colors: 2, allowed, edges: [...edges, ...together] });
    invertGroups({ ...graph, conflicts: [...graph.conflicts, ...ties] }, sides);
    const known = new Set(ties.map(String));
    const more = graph.notches
      .filter((notch) => isBroken(notch, (piece) => sides[piece]))
      .map((notch) => firstStitch(notch, sides))
      .filter((tie) => !known.has(String(tie)));
    for (const tie of more) ties.push(tie);
    if (more.length > 0) continue;
    return {
      parts: partsOf(
        graph,
        sides.map((side) => side + 1),
      ).flat(),
      added: cost + sum(graph.stitches.map(([a, b]) => sides[a] ^ sides[b])),
    };
  }
}
