// Method 7 (Lin, Ban, Pan and Li), on a grid. Masks are provisional: the wires that constrain each other form a component,
// which may swap its masks as a whole. So a path pays only where one component forces it both ways. final-masks.ts ends it.
import { minBy, remember } from '../../../../base/collections.ts';
import { FIXED_USE } from '../detail/grid.ts';
import type { Shape } from '../detail/shape.ts';
import type { Tile } from '../detail/tile.ts';
import { MaskCounts } from './mask-counts.ts';
import type { Band } from './mask-counts.ts';
import { ForcedPieces, nearestMasks } from './nearest-mask.ts';
import type { Piece } from './nearest-mask.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

const OPC: Band = {
  reach: ({ opcSpacing }) => opcSpacing,
  counts: (along, across, { sameMaskSpacing }) =>
    Math.hypot(Math.max(0, along), Math.max(0, across)) >= sameMaskSpacing,
};

/** Its members swap their masks together. It keeps those that have been ripped up, since they may be put back. */
type Component = Shape[];

class Components {
  /** Of all that the tile may not recolour. */
  fixed: Component = [];
  private readonly tile: Tile;
  private readonly byShape = new Map<Shape, Component>();
  private readonly placed = new Set<Shape>();

  constructor(tile: Tile) {
    this.tile = tile;
    tile.watch((shape, sign) => (sign > 0 ? this.placed.add(shape) : this.placed.delete(shape)));
  }

  of(shape: Shape): Component {
    return shape.subnet < 0 || shape.isTrusted ? this.fixed : remember(this.byShape, shape, () => [shape]);
  }

  /** Without what has gone, so that components fall apart again. */
  rebuild(): void {
    this.byShape.clear();
    this.fixed = [];
    for (const { shapes } of this.tile.subnets) this.add(shapes);
  }

  add(shapes: readonly Shape[]): void {
    const { index, rules, job } = this.tile;
    for (const a of shapes) {
      const least = job.stack.layers[a.layer].distances?.sameMaskSpacing;
      if (a.isCut || !least || a.mask === 0) continue;
      // A line end may still be moved.
      const reach =
        least +
        (a.item?.kind === 'wire' && a.item.minLength > a.base[a.axis + 2] - a.base[a.axis] ? a.item.minLength / 2 : 0);
      for (const b of index.near(a.layer, false, a.rect, reach - least))
        if (b.mask > 0 && rules.lef.isWithin(a.rect, b.rect, reach)) this.join(this.of(a), this.of(b));
    }
  }

  swap(component: Component): void {
    for (const shape of component) {
      const isPlaced = this.placed.has(shape);
      if (isPlaced) this.tile.grid.stamp(shape, -1);
      shape.mask = 3 - shape.mask;
      if (isPlaced) this.tile.grid.stamp(shape, 1);
    }
  }

  private join(a: Component, b: Component): void {
    if (a === b) return;
    const [kept, gone] = a === this.fixed || (b !== this.fixed && a.length >= b.length) ? [a, b] : [b, a];
    for (const shape of gone) this.byShape.set(shape, kept);
    kept.push(...gone);
  }
}

export function doppler(tile: Tile): Policy {
  const { grid, job } = tile;
  const { layerOf, size } = grid;
  const opc = job.weights.opc * job.stack.layers[0].pitch;
  const masks = new TwoMasks(tile);
  const components = new Components(tile);
  const [shadows, bands] = [masks.shadows, new MaskCounts(tile, OPC)];

  /** For a count: the component of the latest shape that it has for a mask at a node. */
  function ownersOf(counts: MaskCounts): (state: number, node: number) => Component | undefined {
    const latest = [0, 1].map(() => new Array<Shape | undefined>(size).fill(undefined));
    tile.watch((shape, sign) => {
      const own = latest[shape.mask - 1];
      if (sign > 0 && own && !shape.isCut) counts.eachNode(shape.layer, shape.base, (node) => (own[node] = shape));
    });
    return (state, node) => {
      const [count, shape] = [counts.of[state][node], latest[state][node]];
      return count === 0 ? undefined : count >= FIXED_USE || !shape ? components.fixed : components.of(shape);
    };
  }
  const [shadowOwner, bandOwner] = [ownersOf(shadows), ownersOf(bands)];

  /** By node: the component that last forced the path to it on its layer, and the state that it forced. */
  const forcedBy = new Array<Component | undefined>(size).fill(undefined);
  const forcedTo = new Uint8Array(size);
  const given = new Map<number, number>();
  const forcing = (state: number, node: number): Component | undefined =>
    given.get(node) === state ? components.fixed : shadowOwner(1 - state, node);

  /** Of a node at which one component allows neither mask. */
  function oddCycleCost(node: number): number {
    if (!masks.isColored[layerOf[node]]) return 0;
    const cost = Math.min(masks.costAt(node, 0), masks.costAt(node, 1));
    return cost > 0 && forcing(0, node) === forcing(1, node) ? cost : masks.historyAt(node);
  }

  const tree = new ForcedPieces(tile, (node) => {
    const state = forcing(0, node) ? 0 : 1;
    return forcing(state, node) && { component: forcing(state, node), state };
  });

  function carry(before: number, node: number): void {
    const isOnward = layerOf[before] === layerOf[node];
    const inherited = before < 0 ? tree.at(node) : undefined;
    forcedBy[node] = isOnward ? forcedBy[before] : inherited?.component;
    forcedTo[node] = isOnward ? forcedTo[before] : (inherited?.state ?? 0);
    for (let state = 0; state < 2; state++) {
      const own = forcing(state, node);
      // Of two components, the larger is the likelier to be met again.
      const last = forcedBy[node];
      if (!own || (last && own !== components.fixed && (last === components.fixed || own.length < last.length)))
        continue;
      forcedBy[node] = own;
      forcedTo[node] = state;
    }
  }

  function stepCost(before: number, from: number, to: number): number {
    if (!masks.isColored[layerOf[to]] || layerOf[from] !== layerOf[to]) return oddCycleCost(to);
    carry(before, from);
    const [component, state] = [forcedBy[from], forcedTo[from]];
    const isOdd = component && forcing(1 - state, to) === component;
    const isPair = component && bandOwner(state, to) === component && bandOwner(state, from) !== component;
    // A conflict must stay dearer than a pair, or negotiation would not end.
    return oddCycleCost(to) + (isOdd ? masks.stitchCost : 0) + (isPair ? Math.min(opc, masks.attempt.present / 2) : 0);
  }

  /** Swaps the components around a piece so that as many as can ask the same mask of it. */
  function align({ nodes, given: joined }: Piece): void {
    const votes = new Map<Component, number>();
    for (const node of nodes) {
      for (let state = 0; state < 2; state++) {
        const component = joined.get(node) === state ? components.fixed : shadowOwner(1 - state, node);
        if (component) votes.set(component, (votes.get(component) ?? 0) + 2 * state - 1);
      }
    }
    const leader = minBy(votes.keys(), (component) => (component === components.fixed ? -Infinity : -component.length));
    for (const [component, vote] of votes) if (vote * votes.get(leader!)! < 0) components.swap(component);
  }

  return {
    ...masks.unlabelled(given, oddCycleCost),
    stepCost,
    stampPath: tree.stampPath,
    masksOf: (found) => nearestMasks(found, tile, masks, align),
    commit: ({ shapes }) => components.add(shapes),
    beforeRound: () => components.rebuild(),
  };
}
