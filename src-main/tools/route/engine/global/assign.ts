// Track assignment: each straight run of a global tree gets a track of its panel, and becomes an open wire.
import { groupBy, minBy, range } from '../../../../base/collections.ts';
import type { Point } from '../../../../geometry/rect.ts';
import { pointAt } from '../items.ts';
import type { Item } from '../items.ts';
import type { GlobalGrid } from './grid.ts';

/** For each border at which a track is taken, against each pitch by which the track misses a pin. */
const TAKEN = 30;
const BLOCKED = 100;

export interface PlannedNet {
  /** Of its global tree. */
  edges: number[];
  /** Where the tree meets its terminals. */
  anchors: Point[];
}

interface Run {
  net: number;
  layer: number;
  panel: number;
  /** Its first and last cell along the panel. */
  from: number;
  to: number;
}

/** By net: its open wires, with a link in each cell where one of them ends or meets something. */
export function assignTracks(grid: GlobalGrid, nets: readonly PlannedNet[]): Item[][] {
  const { stack, tracks, counts, blocked } = grid;
  const taken = blocked.map(({ length }) => new Uint8Array(length));
  const items: Item[][] = nets.map(() => []);
  const anchors = nets.map((net) => groupBy(net.anchors, ([x, y]) => grid.cellAt(x, y)));
  const runs = nets.flatMap(({ edges }, net) => runsOf(edges, net, grid));
  const cellsOf = ({ layer, panel, from, to }: Run): number[] =>
    range(to - from + 1).map((i) =>
      stack.layers[layer].along === 0 ? panel * counts[0] + from + i : (from + i) * counts[0] + panel,
    );
  const visits = nets.map(() => new Map<number, number>());
  for (const run of runs)
    for (const cell of cellsOf(run)) visits[run.net].set(cell, (visits[run.net].get(cell) ?? 0) + 1);

  // The long runs have the least choice.
  for (const run of runs.sort((a, b) => b.to - b.from - (a.to - a.from))) {
    const { net, layer, panel, from, to } = run;
    const { along, pitch, width, sideReward } = stack.layers[layer];
    const cells = cellsOf(run);
    const wanted = cells.flatMap((cell) => anchors[net].get(cell) ?? []).map((point) => point[1 - along]);
    const [first, end] = grid.panel(layer, panel);
    const costOf = (track: number): number => {
      let cost = 0;
      for (let i = track * counts[along] + from; i < track * counts[along] + to; i++) {
        const sides = Number(taken[layer][i - counts[along]] > 0) + Number(taken[layer][i + counts[along]] > 0);
        cost += TAKEN * taken[layer][i] + BLOCKED * blocked[layer][i] - (sides * sideReward * grid.size) / pitch;
      }
      for (const position of wanted) cost += Math.abs(tracks[layer][track] - position) / pitch;
      return cost;
    };
    const track = minBy(
      range(end - first).map((i) => first + i),
      costOf,
    );
    // Only a net that has no other way runs where there is no track. It stays open.
    if (track === undefined) continue;
    for (let i = track * counts[along] + from; i < track * counts[along] + to; i++) taken[layer][i]++;
    const placeIn = (index: number): Point =>
      along === 0 ? [grid.middleOf(0, index), tracks[layer][track]] : [tracks[layer][track], grid.middleOf(1, index)];
    items[net].push({
      kind: 'wire',
      layer,
      line: [...placeIn(from), ...placeIn(to)],
      width,
      extensions: [0, 0],
      reaches: [0, 0],
      minLength: 0,
      state: 'open',
    });
    cells.forEach((id, i) => {
      if (anchors[net].has(id) || visits[net].get(id)! > 1)
        items[net].push({ kind: 'link', id, layer, line: pointAt(...placeIn(from + i)), state: 'open' });
    });
  }
  return items;
}

function runsOf(edges: readonly number[], net: number, { cells, counts, stack }: GlobalGrid): Run[] {
  const all = new Set(edges);
  return [...all].flatMap((edge) => {
    const layer = Math.floor(edge / cells);
    const { along } = stack.layers[layer];
    const step = along === 0 ? 1 : counts[0];
    const place = [edge % counts[0], Math.floor((edge % cells) / counts[0])];
    if (place[along] > 0 && all.has(edge - step)) return [];
    let length = 1;
    while (all.has(edge + length * step)) length++;
    return { net, layer, panel: place[1 - along], from: place[along], to: place[along] + length };
  });
}
