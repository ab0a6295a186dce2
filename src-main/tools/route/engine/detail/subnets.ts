// A subnet is a piece of a net that is joined inside the tile. Its pins and its crossings of the border must stay joined.
import { firstFrom, indexIn, range, unique } from '../../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../../base/units.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { componentsOf, pointAt } from '../items.ts';
import type { Item, WireItem } from '../items.ts';
import type { HitPoint } from '../pins.ts';
import type { TileGrid } from './grid.ts';
import type { TileJob, TileNet, TilePin } from './job.ts';
import type { Shape } from './shape.ts';

/** A node at which a route may end, and the way on from there: to a place on a hit point, or out of the tile. */
export interface Ending {
  node: number;
  /** Along the node's track; for a wire that crosses the border the wrong way, across it. */
  at: number;
  hitPoint?: HitPoint;
  isWrongWay?: boolean;
  /** In track pitches. Violations there raise it. */
  cost: number;
}

export interface TileTerminal {
  endings: Ending[];
  /** Around their nodes, and their lowest and highest layer. */
  box: Rect;
  layers: [number, number];
  pin?: TilePin;
}

export class Subnet {
  readonly index: number;
  readonly net: number;
  readonly widths?: number[];
  items: Item[];
  shapes: Shape[] = [];
  readonly guide: Item[];
  isChanged = false;
  private readonly source: TileNet;
  private found?: TileTerminal[] | null;

  constructor(index: number, source: TileNet, items: Item[]) {
    [this.index, this.net, this.widths, this.source, this.items] = [index, source.net, source.widths, source, items];
    this.guide = source.guide;
  }

  /** Null if it cannot be routed in this tile: it leaves it, or meets a pin, off the grid. */
  terminalsOn(grid: TileGrid, job: TileJob): TileTerminal[] | null {
    if (this.found !== undefined) return this.found;
    const ids = unique(this.items.flatMap((item) => (item.kind === 'pin' ? item.id : [])));
    const pins = ids.map((id) => this.source.pins.find((pin) => pin.id === id)!);
    const all = [
      ...this.items
        .flatMap((item) => (item.kind === 'wire' ? crossingsOf(item, grid, job) : []))
        .map((ending) => ({ endings: ending ? [ending] : [] })),
      ...pins.map((pin) => ({ pin, endings: endingsOn(pin, grid, job) })),
    ];
    const terminals = all.map((own): TileTerminal => {
      const layers = own.endings.map(({ node }) => grid.layerOf[node]);
      return {
        ...own,
        box: boundsOf(own.endings.map(({ node }) => pointAt(grid.x[node], grid.y[node]))),
        layers: [Math.min(...layers), Math.max(...layers)],
      };
    });
    return (this.found = all.every(({ endings }) => endings.length > 0) ? terminals : null);
  }
}

export function subnetsOf({ nets }: TileJob): Subnet[] {
  let count = 0;
  return nets.flatMap((net) => componentsOf(net.items).map((items) => new Subnet(count++, net, items)));
}

/** For each end of the wire that lies on the border, the first node inside. */
export function crossingsOf(
  { layer, line }: WireItem,
  grid: TileGrid,
  { window, stack }: TileJob,
): (Ending | undefined)[] {
  return [0, 1, 2, 3].flatMap((side) => {
    if (line[side] !== window[side]) return [];
    if (layer < 0) return [undefined];
    const { first, tracks, positions } = grid.layers[layer];
    const isWrongWay = side % 2 !== stack.layers[layer].along;
    const [fixed, running] = isWrongWay ? [positions, tracks] : [tracks, positions];
    const [i, j] = [indexIn(fixed, line[1 - (side % 2)]), side < 2 ? 0 : running.length - 1];
    const node = first + (isWrongWay ? j * positions.length + i : i * positions.length + j);
    return [i < 0 || running.length === 0 ? undefined : { node, at: line[side], isWrongWay, cost: 0 }];
  });
}

/** Away from the pattern that was chosen for the cell, a hit point costs this much more. */
const OFF_PATTERN = 0.5;

/** From each node on or next to a hit point, its nearest place; and from those next to the chosen place, that. */
function endingsOn({ hitPoints, chosen }: TilePin, grid: TileGrid, { window, stack }: TileJob): Ending[] {
  return hitPoints.flatMap((hitPoint, index) => {
    const { layer, track } = hitPoint;
    if (layer >= grid.layers.length) return [];
    const { first, tracks, positions } = grid.layers[layer];
    const { along, width } = stack.layers[layer];
    const t = indexIn(tracks, track);
    const [lo, hi] = [
      Math.max(hitPoint.lo, ceilTo(window[along], stack.grid)),
      Math.min(hitPoint.hi, floorTo(window[along + 2], stack.grid)),
    ];
    if (t < 0 || lo > hi) return [];
    const isChosen = chosen?.hitPoint === index;
    const endings: Ending[] = [];
    const add = (p: number, at: number): void => {
      const node = first + t * positions.length + p;
      if (
        p < 0 ||
        p >= positions.length ||
        at < lo ||
        at > hi ||
        endings.some((own) => own.node === node && own.at === at)
      )
        return;
      endings.push({ node, at, hitPoint, cost: hitPoint.cost + (isChosen ? 0 : OFF_PATTERN) });
    };
    // The search does not see the wire from a node to a place beside it, which might make a bend.
    const on = range(firstFrom(positions, hi + 0.25) - firstFrom(positions, lo)).map(
      (i) => firstFrom(positions, lo) + i,
    );
    if (hitPoint.cover && on.length > 0) {
      for (const p of on) add(p, positions[p]);
      return endings;
    }
    const ends = hi - lo >= width / 2 && hitPoint.via >= 0 ? [lo, hi] : [];
    for (const at of [...(isChosen ? [chosen.at] : []), ...ends]) {
      const p = firstFrom(positions, at);
      add(p, at);
      if (positions[p] !== at) add(p - 1, at);
    }
    const [start, end] = [firstFrom(positions, lo + 0.25) - 1, firstFrom(positions, hi)];
    for (let p = start; p <= end; p++) add(p, Math.min(hi, Math.max(lo, positions[p])));
    return endings;
  });
}
