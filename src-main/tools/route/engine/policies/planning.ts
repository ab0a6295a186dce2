// Method 2 (Gao and Pan): each wire is routed as mandrel or as trim, and is rewarded where a spacer protects trim.
import { boundsOf, grow } from '../../../../geometry/rect.ts';
import { RectIndex } from '../../../../geometry/rect-index.ts';
import type { Subnet } from '../detail/subnets.ts';
import type { Tile } from '../detail/tile.ts';
import { BESIDE, MaskCounts, shapesIn } from './mask-counts.ts';
import type { Band } from './mask-counts.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

const FORBIDDEN: Band = {
  reach: ({ forbiddenSpacing }) => forbiddenSpacing,
  counts: (along, across, { spacer }) => Math.max(along, across) > spacer && Math.min(along, across) < 0,
};

export function planning(tile: Tile): Policy {
  const { weights, stack } = tile.job;
  const masks = new TwoMasks(tile);
  const [beside, forbidden] = [new MaskCounts(tile, BESIDE), new MaskCounts(tile, FORBIDDEN)];
  const ofType = [weights.mandrel, weights.trim];
  const searching = masks.searching((_before, from, to, _state, type) => {
    const protectedSides = Math.min(2, shapesIn(beside.of[1 - type][to]));
    const gaps = shapesIn(forbidden.of[1 - type][to]);
    return (
      masks.lengthOf(from, to) *
      (ofType[type] - protectedSides * stack.layers[tile.grid.layerOf[to]].sideReward + gaps * weights.forbidden)
    );
  });
  const margin = Math.max(
    ...stack.layers.map(({ distances, pitch }) => (distances ? distances.forbiddenSpacing + pitch : 0)),
  );
  return { ...searching, order: (subnets) => byNeighbourhood(subnets, margin), polishes: 2 };
}

/** Nets that lie near each other are routed one after the other, so that they can protect each other. */
function byNeighbourhood(subnets: readonly Subnet[], margin: number): Subnet[] {
  const index = new RectIndex(subnets.map(({ items }) => grow(boundsOf(items.map(({ line }) => line)), margin)));
  const ordered = new Set<number>();
  for (const start of subnets.keys()) {
    const queue = new Set(ordered.has(start) ? [] : [start]);
    for (const one of queue) {
      ordered.add(one);
      for (const other of index.touching(index.rects[one]).sort((a, b) => a - b)) queue.add(other);
    }
  }
  return [...ordered].map((i) => subnets[i]);
}
