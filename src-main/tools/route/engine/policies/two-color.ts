// Method 3 (Ihara, Takahashi and Kodama): SADP without a trim mask. Red wires run on the even lines and blue ones on the
// odd, and a wire pays for each contact with the other colour, since the fill needs cut patterns where one ends.
import { touches } from '../../../../geometry/rect.ts';
import type { Ending } from '../detail/subnets.ts';
import type { Tile } from '../detail/tile.ts';
import { axisOf, isBentAt, isCut, pointAt } from '../items.ts';
import type { Item, WireItem } from '../items.ts';
import { lineAt } from '../lattice.ts';
import type { RoutingLayer } from '../layer.ts';
import { LatticeGrid } from './lattice-grid.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

/** In pitches: for the step from a pin that recolours its cell. Only a single layer needs it, since a via does as well. */
const RECOLOR = 30;

export function twoColor(tile: Tile): Policy {
  const { grid, job, rules } = tile;
  const { layers } = job.stack;
  const { pitch } = layers[0];
  const masks = new TwoMasks(tile);
  const points = new LatticeGrid(tile);
  const isPlanar = layers.length === 1;
  const contact = job.weights.contact * pitch;
  let pins = new Set<number>();

  const searching = masks.searching((before, from, to, _state, color) => {
    const isOnLine = (points.lineOf(from, to) & 1) === color;
    if (!isOnLine && !pins.has(from) && !pins.has(to)) return Infinity;
    const others = masks.shadows.of[1 - color];
    const isNewContact = others[to] > 0 && (others[from] === 0 || before < 0);
    return (isOnLine ? 0 : RECOLOR * pitch) + (isNewContact ? contact : 0);
  });

  /** A wire that ends at a via is lengthened to cells of its colour, over nodes that the path does not have. */
  function claimCost(node: number, color: number): number {
    const layer = grid.layerOf[node];
    if (!masks.isColored[layer] || isPlanar) return 0;
    const { along } = layers[layer];
    if ((points.lines[1 - along][node] & 1) !== color) return Infinity;
    const places = along === 0 ? grid.x : grid.y;
    const reach = rules.layers[layer].wirePiece[along + 2];
    let cost = 0;
    for (let sign = -1; sign <= 1; sign += 2) {
      const end = cellEnd(layers[layer], color, places[node] + sign * reach, sign);
      if (end === undefined) return Infinity;
      let last = node;
      while (grid.edges[last] & (sign < 0 ? 1 : 2) && sign * (end - places[last + sign]) >= reach) last += sign;
      if (last !== node) cost += masks.attempt.priceOf(grid.wireUse[last]) + masks.costAt(last, color);
    }
    return cost;
  }

  function adjust(items: Item[]): Item[] {
    const ports = items.filter(({ kind }) => kind === 'pin');
    return items.map((item) => {
      if (item.kind !== 'wire' || !item.mask || axisOf(item, layers[item.layer].along) !== layers[item.layer].along)
        return item;
      const [low, high] = [0, 1].map((end) => reachToCell(item, end, items, ports));
      return { ...item, reaches: [low, high], extensions: [low, high] };
    });
  }

  function reachToCell(wire: WireItem, end: number, items: readonly Item[], joints: readonly Item[]): number {
    const { layer, line, mask, reaches } = wire;
    const { along, lattice } = layers[layer];
    const [at, sign] = [line[along + 2 * end], 2 * end - 1];
    const place = pointAt(line[2 * end], line[2 * end + 1]);
    const isOnPin = joints.some((joint) => joint.layer === layer && touches(joint.line, place));
    const isOnLine = (lineAt(lattice!.lines[1 - along], line[1 - along]) & 1) === mask! - 1;
    if (isCut(at) || !isOnLine || (isOnPin && isPlanar) || isBentAt(wire, end, along, items)) return reaches[end];
    const cell = cellEnd(layers[layer], mask! - 1, at + sign * reaches[end], sign);
    return cell === undefined ? reaches[end] : sign * (cell - at);
  }

  const endCost = (ending: Ending, color: number): number =>
    searching.endCost!(ending, color) + ((ending.hitPoint?.via ?? -1) < 0 ? 0 : claimCost(ending.node, color));

  return {
    ...searching,
    begin: (attempt) => {
      masks.begin(attempt);
      const terminals = isPlanar ? attempt.subnet.terminalsOn(grid, job)! : [];
      pins = new Set(terminals.flatMap(({ endings }) => endings.map(({ node }) => node)));
    },
    stepCost: (before, from, to, state, next) => {
      const cost = searching.stepCost!(before, from, to, state, next);
      const isVia = cost < Infinity && grid.layerOf[from] !== grid.layerOf[to];
      return isVia ? cost + claimCost(from, state) + claimCost(to, next) : cost;
    },
    endCost,
    adjust,
    prices: { present: 4, history: 1 },
    polishes: 3,
    ...(isPlanar && { greed: 1, pushes: true }),
  };
}

/** The far side of the nearest cell of a colour that takes in a wire's end. Undefined beyond the lattice. */
function cellEnd(
  { lattice, along, width }: RoutingLayer,
  color: number,
  end: number,
  sign: number,
): number | undefined {
  const lines = lattice!.lines[along];
  const centre = end - (sign * width) / 2;
  let line = sign < 0 ? lineAt(lines, centre) : lineAt(lines, centre - 0.75) + 1;
  if ((line & 1) !== color) line += sign;
  return line >= 0 && line < lines.length ? lines[line] + (sign * width) / 2 : undefined;
}
