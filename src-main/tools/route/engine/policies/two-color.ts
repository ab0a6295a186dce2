// Method 3 (Ihara, Takahashi and Kodama): SADP without a trim mask. Red wires run on the even lines and blue ones on the
// odd, and a wire pays for each contact with the other colour, since the fill needs cut patterns where one ends.
import type { Tile } from '../detail/tile.ts';
import { isPlanar } from '../stack.ts';
import { LatticeGrid } from './lattice-grid.ts';
import { MaskCounts, SHADOW } from './mask-counts.ts';
import type { Policy } from './policy.ts';
import { TwoMasks } from './two-masks.ts';

/** In pitches: for the step from a pin that recolours its cell. Only a single layer needs it, since a via does as well. */
const RECOLOR = 30;

export function twoColor(tile: Tile): Policy {
  const { grid, job } = tile;
  const { layers } = job.stack;
  const { pitch } = layers[0];
  const inLine = new MaskCounts(tile, {
    ...SHADOW,
    isOf: ({ isWire, axis, layer }) => isWire && axis === layers[layer].along && layers[layer].mayCutInLine,
    counts: (_along, across) => across < 0,
  });
  const masks = new TwoMasks(tile, inLine);
  const points = new LatticeGrid(tile);
  const contact = job.weights.contact * pitch;
  let pins = new Set<number>();

  const searching = masks.searching((before, from, to, _state, color) => {
    const isOnLine = (points.lineOf(from, to) & 1) === color;
    if (!isOnLine && !pins.has(from) && !pins.has(to)) return Infinity;
    const others = masks.shadows.of[1 - color];
    const isNewContact = others[to] > 0 && (others[from] === 0 || before < 0);
    const ends = Math.abs(to - from) > 1 ? inLine.of[color][from] + inLine.of[color][to] : 0;
    return (isOnLine ? 0 : RECOLOR * pitch) + (isNewContact ? capped(contact) : 0) + masks.attempt.priceOf(ends);
  });

  /** Where there are vias, a conflict must stay dearer than a cut, or negotiation would not end. */
  const capped = (cost: number): number => (isPlanar(job.stack) ? cost : Math.min(cost, masks.attempt.present / 2));

  /** A via's metal lies along its track, and needs a cut pattern if a wire in line is near. */
  function padCost(node: number, color: number): number {
    const layer = grid.layerOf[node];
    if (!masks.isColored[layer]) return 0;
    if ((points.lines[1 - layers[layer].along][node] & 1) !== color) return Infinity;
    return inLine.of[color][node] > 0 ? capped(contact) : 0;
  }

  return {
    ...searching,
    begin: (attempt) => {
      masks.begin(attempt);
      const terminals = isPlanar(job.stack) ? attempt.subnet.terminalsOn(grid, job)! : [];
      pins = new Set(terminals.flatMap(({ endings }) => endings.map(({ node }) => node)));
    },
    stepCost: (before, from, to, state, next) => {
      const cost = searching.stepCost!(before, from, to, state, next);
      const isVia = cost < Infinity && grid.layerOf[from] !== grid.layerOf[to];
      return isVia ? cost + padCost(from, state) + padCost(to, next) : cost;
    },
    endCost: (ending, color) =>
      searching.endCost!(ending, color) + ((ending.hitPoint?.via ?? -1) < 0 ? 0 : padCost(ending.node, color)),
    polishes: 3,
    ...(isPlanar(job.stack) && { prices: { present: 4, history: 1 }, greed: 1, pushes: true }),
  };
}
