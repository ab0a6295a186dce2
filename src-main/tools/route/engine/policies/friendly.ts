// The SADP-aware router of Mirsaeedi's thesis. A trim wire pays for each side that no mandrel can protect, and a mandrel
// for each place at which it would keep a dummy from protecting one. Both are searched at once, as two states.
import { firstFrom } from '../../../../base/collections.ts';
import type { Tile } from '../detail/tile.ts';
import { BESIDE, MaskCounts } from './mask-counts.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

const [MANDREL, TRIM] = [0, 1];

export function friendly(tile: Tile): Policy {
  const { grid, job } = tile;
  const { bare, dummy, balance } = job.weights;
  const masks = new TwoMasks(tile);
  const on = new MaskCounts(tile, { reach: () => 1, counts: (along, across) => along < 0 && across < 0 }).of;
  const protective = new MaskCounts(tile, BESIDE).of[TRIM];
  const noMandrel = masks.shadows.of[MANDREL];
  const lengths = [0, 0];
  tile.watch(({ mask, isWire, isCut, axis, base }, sign) => {
    if (mask > 0 && isWire && !isCut) lengths[mask - 1] += sign * (base[axis + 2] - base[axis]);
  });

  /** By layer and position: how many nodes back, and how many on, a pitch is. */
  const hops = grid.layers.map(({ positions }, layer) =>
    [-1, 1].map((sign) =>
      positions.map((position, p) => firstFrom(positions, position + sign * job.stack.layers[layer].pitch) - p),
    ),
  );
  /** The node a pitch away, along the tracks or across them; or -1. */
  function beside(node: number, isAlong: boolean, sign: number): number {
    const layer = grid.layerOf[node];
    const { first, tracks, positions } = grid.layers[layer];
    const p = (node - first) % positions.length;
    const hop = isAlong ? hops[layer][(sign + 1) / 2][p] : sign * positions.length;
    const isInside = isAlong ? hop !== 0 && p + hop < positions.length : true;
    return isInside && node + hop >= first && node + hop < first + tracks.length * positions.length ? node + hop : -1;
  }

  function sideCost(place: number): number {
    if (place < 0) return dummy;
    if (on[MANDREL][place] > 0) return 0;
    if (noMandrel[place] > 0 || on[TRIM][place] > 0) return bare + dummy;
    return protective[place] > 0 ? 0 : dummy;
  }

  /** A place straight ahead may become the path itself, and those beside it were ahead of the step before. */
  function blockingCost(to: number, isAlong: boolean, sign: number): number {
    let cost = 0;
    for (let side = -1; side <= 1; side += 2) {
      const place = beside(to, !isAlong, side);
      const ahead = place < 0 ? -1 : beside(place, isAlong, sign);
      if (ahead >= 0 && protective[ahead] > 0 && noMandrel[ahead] === 0 && on[TRIM][ahead] === 0) cost += bare;
    }
    return cost;
  }

  const searching = masks.searching((_before, from, to, _state, type) => {
    const isAlong = Math.abs(to - from) === 1;
    const own =
      type === TRIM
        ? sideCost(beside(to, !isAlong, -1)) + sideCost(beside(to, !isAlong, 1))
        : protective[to] > 0
          ? 0
          : blockingCost(to, isAlong, Math.sign(to - from));
    return masks.lengthOf(from, to) * (own + (lengths[type] > lengths[1 - type] ? balance : 0));
  });
  return { ...searching, polishes: 2 };
}
