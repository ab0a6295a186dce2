// A component too large to take whole is solved in tiles, and then mended along their seams.
import { minBy, range, remember } from '../../../base/collections.ts';
import type { ViaRules } from '../model.ts';
import { solveAround } from './exact.ts';
import { subgraph, viasOf } from './graph.ts';
import type { Placement, ViaGraph } from './graph.ts';
import { assign, assignmentsOf, isHotspot, lifted, pairCost, restricted, runOf } from './solution.ts';
import type { Assignment } from './solution.ts';

export const LARGEST_TILE = 1200;
const BINS = 1024;
const WINDOW = 12;

/**
 * Straight cuts, each near the middle and through the fewest spacing edges. A tile holds any group's vias in one
 * stretch, so the optima of the tiles add up to a lower bound.
 */
export function tilesOf(graph: ViaGraph, all: readonly number[], largest: number): (readonly number[])[] {
  const atEach = (value: (via: number) => number): Float64Array => {
    const values = new Float64Array(graph.length);
    for (const via of all) values[via] = value(via);
    return values;
  };
  const centres = [0, 1].map((axis) => atEach((via) => graph[via].box[axis] + graph[via].box[axis + 2]));
  const reaches = centres.map((centre) =>
    atEach((via) => graph[via].close.reduce((far, v) => Math.max(far, centre[v]), centre[via])),
  );
  const split = (vias: readonly number[]): (readonly number[])[] => {
    if (vias.length <= largest) return [vias];
    const cuts = [0, 1].flatMap((axis) => cutsAcross(vias, centres[axis], reaches[axis]));
    const cut = minBy(cuts, ({ cost }) => cost);
    if (!cut) return [vias];
    return [...split(vias.filter(cut.isBefore)), ...split(vias.filter((via) => !cut.isBefore(via)))];
  };
  return split(all);
}

/** A cut costs the vias with a neighbour beyond it, for each via on its smaller side. */
function cutsAcross(
  vias: readonly number[],
  centre: Float64Array,
  reach: Float64Array,
): { cost: number; isBefore: (via: number) => boolean }[] {
  const from = vias.reduce((least, via) => Math.min(least, centre[via]), Infinity);
  const to = vias.reduce((most, via) => Math.max(most, centre[via]), -Infinity);
  const binOf = (position: number): number => Math.min(BINS, Math.floor((BINS * (position - from)) / (to + 1 - from)));
  const [starts, ends] = [new Int32Array(BINS + 1), new Int32Array(BINS + 1)];
  for (const via of vias) {
    starts[binOf(centre[via])]++;
    ends[binOf(reach[via])]++;
  }
  let [before, settled] = [0, 0];
  return range(BINS).flatMap((bin) => {
    [before, settled] = [before + starts[bin], settled + ends[bin]];
    const smaller = Math.min(before, vias.length - before);
    const isBefore = (via: number): boolean => binOf(centre[via]) <= bin;
    return smaller > 0 ? { cost: (before - settled + 1) / smaller, isBefore } : [];
  });
}

/** Solves a window around each violation between two tiles again, with all else held. */
export function mendSeams(
  graph: ViaGraph,
  tiles: readonly (readonly number[])[],
  assigned: Assignment[],
  rules: ViaRules,
): void {
  const tileOf = new Int32Array(graph.length);
  tiles.forEach((tile, number) => tile.forEach((via) => (tileOf[via] = number)));
  const seams: [number, number][] = [];
  const placementsAt = new Map<number, Placement[]>();
  const straddling: Placement[] = [];
  for (const a of tiles.flat()) {
    for (const b of graph[a].close) if (tileOf[a] < tileOf[b]) seams.push([a, b]);
    for (const placement of graph[a].placements) {
      for (const via of viasOf(placement)) remember(placementsAt, via, () => []).push(placement);
      if (viasOf(placement).some((via) => tileOf[via] !== tileOf[a])) straddling.push(placement);
    }
  }
  const costOf = ([a, b]: [number, number]): number => pairCost(a, assigned[a], b, assigned[b], rules);
  for (const seam of seams) {
    if (costOf(seam) < Infinity) continue;
    for (const via of seam.flatMap((end) => assigned[end].run.vias)) {
      assigned[via] = { run: runOf(graph, [via]), mask: assigned[via].mask };
    }
  }

  const withGroups = (vias: readonly number[]): Set<number> => new Set(vias.flatMap((via) => assigned[via].run.vias));
  const mend = (seeds: readonly number[]): void => {
    const near = new Set(seeds);
    for (const via of near) for (const other of graph[via].close) if (near.size < WINDOW) near.add(other);
    const free = withGroups([...near]);
    const seen = [...free].flatMap((via) => [
      via,
      ...graph[via].close,
      ...(placementsAt.get(via) ?? []).flatMap(viasOf),
    ]);
    const vias = [...withGroups(seen)].sort((a, b) => a - b);
    const window = subgraph(graph, vias);
    const before = restricted(assigned, vias);
    const held = assignmentsOf(window, before).map((assignment, i) => (free.has(vias[i]) ? undefined : assignment));
    const { groups } = solveAround(window, rules, () => before, held);
    assign(graph, assigned, lifted(groups, vias));
  };
  for (const seam of seams) if (costOf(seam) > 0) mend(seam);
  for (const placement of straddling) if (isHotspot(placement, assigned)) mend(viasOf(placement));
}
