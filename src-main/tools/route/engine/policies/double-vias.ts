// Method 6 (Yuan, Lu and Pan): the search chooses masks, and keeps a place beside each via for a second one.
import { around } from '../../../../geometry/rect.ts';
import type { Shape } from '../detail/shape.ts';
import type { Subnet } from '../detail/subnets.ts';
import type { Tile } from '../detail/tile.ts';
import { maskUnder } from '../items.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

/** A place for a second via, by its lower node, and what it costs to take it. */
interface Spare {
  node: number;
  states: [lower: number, upper: number];
  cost: number;
}

export function doubleVias(tile: Tile): Policy {
  const { grid, job } = tile;
  const { layerOf, up, down, edges } = grid;
  const { pitch } = job.stack.layers[0];
  const masks = new TwoMasks(tile);
  const harm = [new Float32Array(grid.size), new Float32Array(grid.size)];
  const spares = new Map<Shape, Spare[]>();

  /** The next node along a track at which a via between the same two layers may stand, or -1. */
  function nextSite(node: number, sign: number, other: Int32Array): number {
    while (edges[node] & (sign < 0 ? 1 : 2)) if (other[(node += sign)] >= 0) return node;
    return -1;
  }

  const isFree = (node: number, state: number): boolean =>
    grid.wireUse[node] === 0 && masks.shadows.of[state][node] === 0;

  /** Those beside a via that would need no stitch and make no conflict. */
  function candidatesOf(node: number, lower: number, upper: number): number[] {
    const above = [-1, 1].map((sign) => nextSite(up[node], sign, down));
    return [nextSite(node, -1, up), nextSite(node, 1, up), ...above.map((own) => (own < 0 ? -1 : down[own]))].filter(
      (site) => site >= 0 && grid.viaUse[site] === 0 && isFree(site, lower) && isFree(up[site], upper),
    );
  }

  function addHarm({ node, states, cost }: Spare, sign: number): void {
    [node, up[node]].forEach((own, i) => {
      const { width } = job.stack.layers[layerOf[own]];
      harm[1 - states[i]][own] += sign * cost;
      const metal = around([grid.x[own], grid.y[own]], width / 2);
      if (!masks.isColored[layerOf[own]]) harm[0][own] += sign * cost;
      else masks.shadows.eachNode(layerOf[own], metal, (near) => (harm[states[i]][near] += sign * cost));
    });
  }

  /** The spares of a subnet's vias, among the other nets as they now lie. */
  function commit({ shapes, items }: Subnet): void {
    const cuts = shapes.filter(({ isCut, isReserved, layer }) => isCut && !isReserved && layer > 0);
    if (cuts.length === 0) return;
    for (const shape of shapes) grid.stamp(shape, -1);
    for (const cut of cuts) {
      const { item, layer } = cut;
      if (item?.kind !== 'via') continue;
      const [lower, upper] = [layer - 1, layer].map((on) => Math.max(0, maskUnder(item, on, items) - 1));
      const sites: number[] = [];
      grid.eachNode(layer - 1, ...around([item.line[0], item.line[1]], 1), (node) => {
        if (up[node] >= 0) sites.push(...candidatesOf(node, lower, upper));
      });
      const cost = (job.weights.harm * pitch) / sites.length;
      spares.set(
        cut,
        sites.map((node): Spare => ({ node, states: [lower, upper], cost })),
      );
    }
    for (const shape of shapes) grid.stamp(shape, 1);
  }

  tile.watch((shape, sign) => spares.get(shape)?.forEach((spare) => addHarm(spare, sign)));

  const searching = masks.searching(() => 0, job.weights.stitch * pitch);
  return {
    ...searching,
    stepCost: (before, from, to, state, next) => {
      const cost = searching.stepCost!(before, from, to, state, next);
      if (cost === Infinity) return cost;
      const isDead =
        layerOf[from] !== layerOf[to] &&
        (from < to ? candidatesOf(from, state, next) : candidatesOf(to, next, state)).length === 0;
      // A conflict must stay dearer than a via without a spare, or negotiation would not end.
      const most = masks.attempt.present / 2;
      return cost + Math.min(most, Math.max(0, harm[next][to]) + (isDead ? job.weights.deadVia * pitch : 0));
    },
    commit,
    beforeRound: () => tile.subnets.forEach(commit),
    polishes: 2,
  };
}
