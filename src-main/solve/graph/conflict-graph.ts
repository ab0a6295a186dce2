// What every decomposition starts from: the features, and which of them are too close.
import { groupBy, remember } from '../../base/collections.ts';
import type { Sheet } from '../../db/masks.ts';
import { eachClosePair } from '../../geometry/near-pairs.ts';
import { hasArea, overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { touchingGroups } from '../../geometry/rect-index.ts';
import { featuresOf, subtract, union } from '../../geometry/region.ts';
import type { Reach } from '../../geometry/spacing.ts';
import { edgeEnds, graphOf } from './graph.ts';
import type { Graph } from './graph.ts';

/** Touching shapes; a shared corner is enough. */
export interface Feature {
  /** Disjoint. */
  rects: Rect[];
  /** The mask that the input gives it, from 1. Where it gives touching shapes several masks, they are several features. */
  mask?: number;
}

/** Two features that are too close for one mask, the lower index first. */
export interface ConflictEdge {
  a: number;
  b: number;
  /** Each rectangle of the one with each of the other that it is close to. */
  rects: (readonly [Rect, Rect])[];
}

export interface ConflictGraph {
  features: Feature[];
  conflicts: ConflictEdge[];
  /** For each feature, those that it has an edge to. */
  neighbours: Graph;
}

const isPlain = (rects: readonly Rect[]): boolean =>
  rects.length <= 6 && rects.every((a, i) => rects.every((b, j) => j <= i || !overlaps(a, b)));

/** With `asDrawn`, a few rectangles that do not overlap stay as they are, which is quicker than their union. */
export function featuresOfSheet({ rects, masks }: Pick<Sheet, 'rects' | 'masks'>, asDrawn = false): Feature[] {
  const drawn = [...rects.keys()].filter((i) => hasArea(rects[i]));
  return touchingGroups(drawn.map((i) => rects[i])).flatMap((group): Feature[] => {
    const members = group.map((i) => drawn[i]);
    const shapesOf = (some: readonly number[]): Rect[] => some.map((i) => rects[i]);
    const shapes = shapesOf(members);
    const all = shapes.length === 1 || (asDrawn && isPlain(shapes)) ? shapes : union(shapes);
    if (!masks) return [{ rects: all }];
    const colored = members.filter((i) => masks[i] > 0);
    const given = [...groupBy(colored, (i) => masks[i])];
    if (given.length < 2) return [{ rects: all, mask: given[0]?.[0] }];
    // What has no mask goes with the first.
    const bare = subtract(all, shapesOf(given.flatMap(([, own]) => own)));
    return given.flatMap(([mask, own], i) =>
      featuresOf([...shapesOf(own), ...(i === 0 ? bare : [])]).map((feature) => ({ rects: feature, mask })),
    );
  });
}

/** All their rectangles in one list, and the index of the feature that each is of. */
export const flattened = (features: readonly Pick<Feature, 'rects'>[]): { rects: Rect[]; owners: number[] } => ({
  rects: features.flatMap(({ rects }) => rects),
  owners: features.flatMap(({ rects }, i) => rects.map(() => i)),
});

/** The features with a pair of rectangles that is too close, and that `counts`. */
export function conflictEdges(
  features: readonly Feature[],
  distance: number | Reach,
  counts?: (a: Feature, b: Feature, ofA: Rect, ofB: Rect) => boolean,
): ConflictEdge[] {
  const { rects, owners } = flattened(features);
  const found = new Map<number, ConflictEdge>();
  eachClosePair(rects, distance, (i, j) => {
    const a = owners[i];
    const b = owners[j];
    if (a === b || (counts && !counts(features[a], features[b], rects[i], rects[j]))) return;
    remember(found, a * features.length + b, () => ({ a, b, rects: [] })).rects.push([rects[i], rects[j]]);
  });
  return [...found.values()];
}

export function conflictGraph(features: Feature[], distance: number | Reach): ConflictGraph {
  const conflicts = conflictEdges(features, distance);
  return { features, conflicts, neighbours: graphOf(features.length, edgeEnds(conflicts)) };
}
