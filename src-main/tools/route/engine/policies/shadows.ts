// Method 5 (Cho, Ban and Pan): the search sees only which masks the shadows still allow, and the path is coloured after.
import type { Tile } from '../detail/tile.ts';
import { allowedState, ForcedPieces, nearestMasks } from './nearest-mask.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

const FREE = -1;

export function shadows(tile: Tile): Policy {
  const { layerOf, size } = tile.grid;
  const masks = new TwoMasks(tile);
  /** By node: the mask that the path to it was last forced to on its layer. So a stitch costs across free nodes too. */
  const lastForced = new Int8Array(size);
  const given = new Map<number, number>();
  const deadCost = (node: number): number =>
    masks.isColored[layerOf[node]] ? Math.min(masks.costAt(node, 0), masks.costAt(node, 1)) : 0;
  const forcedAt = (node: number): number => given.get(node) ?? allowedState(masks, node) ?? FREE;
  const tree = new ForcedPieces(tile, (node) => given.get(node) ?? allowedState(masks, node));
  return {
    ...masks.unlabelled(given, deadCost),
    stepCost: (before, from, to) => {
      if (!masks.isColored[layerOf[to]]) return 0;
      if (layerOf[from] !== layerOf[to]) return deadCost(to);
      const [here, there] = [forcedAt(from), forcedAt(to)];
      if (before < 0) lastForced[from] = tree.at(from) ?? here;
      else lastForced[from] = here === FREE && layerOf[before] === layerOf[from] ? lastForced[before] : here;
      return deadCost(to) + (there !== FREE && lastForced[from] === 1 - there ? masks.stitchCost : 0);
    },
    stampPath: tree.stampPath,
    masksOf: (found) => nearestMasks(found, tile, masks),
  };
}
