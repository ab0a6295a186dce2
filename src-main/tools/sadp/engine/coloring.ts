// Ban and Pan's colouring: each merge lies where two features face each other least.
import { groupBy, sum } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { boundsOf, heightOf, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { edgeEnds } from '../../../solve/graph/graph.ts';
import { colorGraph } from '../../../solve/graph/k-coloring.ts';
import type { ColorEdge } from '../../../solve/graph/k-coloring.ts';
import type { Labelling, SadpRules } from '../model.ts';
import { tightPrice } from './cuts.ts';
import type { Cut } from './cuts.ts';
import type { Layout } from './masks.ts';
import { oriented } from './matching.ts';

/** For each unit of facing length. The paper gives no values. */
const WEIGHTS = { dummy: 1, plain: 10, selfConflict: 40 };
const MOST_DUMMIES = 2;

export function weightedColoring({ graph: { features }, cuts }: Layout, rules: SadpRules): Labelling {
  const shares = (cut: Cut, { a, b }: Cut): boolean => [a, b].some((end) => end === cut.a || end === cut.b);
  const real = cuts.map((cut): ColorEdge => {
    const { a, b, tight, length, clashes } = cut;
    if (tight) return { a, b, weight: WEIGHTS.selfConflict * tightPrice(cut), same: true };
    const isSelfConflict = clashes.some((i) => shares(cut, cuts[i]));
    return { a, b, weight: (length / 2) * (isSelfConflict ? WEIGHTS.selfConflict : WEIGHTS.plain) };
  });
  const edges = summed([
    ...real,
    ...acrossDummies(features, rules, (rect) => rect),
    ...acrossDummies(features, rules, transpose),
  ]);
  const allowed = features.map(({ mask }) => (mask ? [mask - 1] : [0, 1]));
  const { colors, cost, lowerBound } = colorGraph({ colors: 2, allowed, edges });
  const sets = new DisjointSets(features.length, edgeEnds(edges));
  return { labels: oriented(features, sets.sets(), colors), optimal: cost <= lowerBound, figures: {} };
}

/** Dummy wires on the vacant tracks between two edges alternate, so their number says whether the two should be alike. */
function acrossDummies(
  features: readonly Feature[],
  { width, space }: SadpRules,
  turn: (rect: Rect) => Rect,
): ColorEdge[] {
  const { rects, owners } = flattened(features);
  const metal = rects.map(turn);
  const index = new RectIndex(metal);
  return subtract([boundsOf(metal)], metal).flatMap((gap) => {
    const dummies = Math.floor((widthOf(gap) - space) / (width + space));
    if (dummies < 1 || dummies > MOST_DUMMIES) return [];
    const [a, b] = [gap[0] - 1, gap[2] + 1].map((x) =>
      owners.at(index.touching([x, gap[1] + 1, x, gap[1] + 1]).at(0) ?? Infinity),
    );
    if (a === undefined || b === undefined || a === b) return [];
    return [{ a: Math.min(a, b), b: Math.max(a, b), weight: WEIGHTS.dummy * heightOf(gap), same: dummies % 2 === 1 }];
  });
}

/** One edge for each pair. */
function summed(edges: readonly ColorEdge[]): ColorEdge[] {
  return [...groupBy(edges, ({ a, b }) => `${a} ${b}`).values()].map((group) => {
    const weight = sum(group.map((edge) => (edge.same ? -edge.weight : edge.weight)));
    return { ...group[0], weight: Math.abs(weight), same: weight < 0 };
  });
}
