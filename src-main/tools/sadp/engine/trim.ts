// The trim mask, and the widenings that spare it a sliver.
import { ceilTo } from '../../../base/units.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import { grow, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { SadpRules } from '../model.ts';
import { narrowGaps, narrowParts, thickened } from './violations.ts';

/** It covers `unwanted`, which would fill with metal, and none of `spared`. Its other edges run along the spacer's middle. */
export function trimOf(
  unwanted: readonly Rect[],
  spared: readonly Rect[],
  spacer: readonly Rect[],
  rules: SadpRules,
): Rect[] {
  const { overlay, trimWidth, trimSpace, grid } = rules;
  const beside = (by: number): Rect[] => [...grown(spared, by, 0), ...grown(spared, 0, by)];
  const middle = Math.max(overlay, ceilTo(rules.spacer / 2, grid));
  const corners = subtract(grown(spared, middle), grown(unwanted, rules.spacer - middle));
  // The spacer that the trim may cover.
  const free = subtract(spacer, beside(overlay), subtract(grown(spared, overlay), grown(unwanted, overlay)));
  const needed = union(unwanted, intersect(free, grown(unwanted, overlay)));
  const pruned = (region: Rect[]): Rect[] => union(needed, subtract(region, narrowParts(region, trimWidth)));
  const first = pruned(pruned(union(needed, subtract(free, beside(middle), corners))));
  const trim = union(first, intersect(free, thickened(narrowParts(first, trimWidth), trimWidth, grid)));
  const gaps = narrowGaps(trim, trimSpace);
  const blockedIndex = new RectIndex(subtract(gaps, free));
  return pruned(
    union(
      trim,
      gaps.filter((gap) => blockedIndex.touching(grow(gap, -1)).length === 0),
    ),
  );
}

/** The slivers of `unwanted` between a feature and the spacer that are within the cap, and leave the least space. */
export function wideningsOf(
  unwanted: readonly Rect[],
  features: readonly Feature[],
  spacer: readonly Rect[],
  rules: SadpRules,
): Rect[] {
  if (rules.maxWidening === 0) return [];
  const { rects: metal, owners } = flattened(features);
  const slivers = (turn: (rect: Rect) => Rect): Rect[] => {
    const [wires, walls] = [metal, spacer].map((region) => region.map(turn));
    const runs = union(unwanted.map(turn)).filter((run) => widthOf(run) <= rules.maxWidening);
    return intersect(intersect(runs, grown(wires, rules.maxWidening, 0)), grown(walls, rules.maxWidening, 0)).map(turn);
  };
  const found = [...slivers((rect) => rect), ...slivers(transpose)];
  const index = new RectIndex(metal);
  const all = [...owners, ...found.map((sliver) => owners[index.touching(sliver)[0]])];
  const crowded = new Set<number>();
  eachClosePair([...metal, ...found], rules.space, (i, j) => {
    if (all[i] !== all[j]) crowded.add(j - metal.length);
  });
  return found.filter((_, i) => all[metal.length + i] !== undefined && !crowded.has(i));
}
