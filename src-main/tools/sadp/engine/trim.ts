// The trim mask, the widenings that spare it a sliver, and where it leaves too little room for its overlay error.
import { ceilTo } from '../../../base/units.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import { boundsOf, grow, translate, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { SadpRules } from '../model.ts';
import { narrowGaps, narrowRuns, thickened } from '../../../solve/masks/width-and-space.ts';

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
  const pruned = (region: Rect[]): Rect[] => union(needed, subtract(region, narrowRuns(region, trimWidth)));
  const first = pruned(pruned(union(needed, subtract(free, beside(middle), corners))));
  const trim = union(first, intersect(free, thickened(narrowRuns(first, trimWidth), trimWidth, grid)));
  const gaps = narrowGaps(trim, trimSpace);
  const blockedIndex = new RectIndex(subtract(gaps, free));
  const fills = gaps.filter((gap) => blockedIndex.touching(grow(gap, -1)).length === 0);
  return pruned(union(trim, fills));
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

interface Trimmed {
  field: Rect;
  trim: readonly Rect[];
  /** What the trim mask removes, and what it leaves. */
  unwanted: readonly Rect[];
  metal: readonly Rect[];
  /** Just outside the edges that it defines. */
  exposed: readonly Rect[];
}

/** With the mask off along either axis: the opens, shorts and islands, and the other edges that move. */
export function overlayViolations({ field, trim, unwanted, metal, exposed }: Trimmed, overlay: number): Rect[] {
  if (overlay === 0) return [];
  const removed = [...trim, ...subtract([grow(field, overlay)], [field])];
  const [mayMove, isShortOrIsland] = [grown(exposed, overlay), notOnOneFeature(metal)];
  return [
    [overlay, 0],
    [-overlay, 0],
    [0, overlay],
    [0, -overlay],
  ].flatMap(([dx, dy]) => {
    const moved = removed.map((rect) => translate(rect, dx, dy));
    const [gained, lost] = [subtract(unwanted, moved), intersect(metal, moved)];
    const opens = touchingRects(lost).filter(notOnOneFeature([...subtract(metal, lost), ...gained]));
    return [
      ...[...touchingRects(gained).filter(isShortOrIsland), ...opens].map(boundsOf),
      ...subtract(union(gained, lost), mayMove),
    ];
  });
}

/** A test of whether a shape touches several features of the region, or none. */
function notOnOneFeature(region: readonly Rect[]): (shape: readonly Rect[]) => boolean {
  const index = new RectIndex(region);
  return (shape) => new Set(shape.flatMap((rect) => index.touching(rect).map((i) => index.featureOf[i]))).size !== 1;
}
