// Evens out the masks' areas: at no cost where that is enough, and else with stitches. It adds no conflict.
import { minBy, pairs, range, sum } from '../../../base/collections.ts';
import { PER_NM } from '../../../base/units.ts';
import type { Sheet } from '../../../db/masks.ts';
import { touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { areaOf } from '../../../geometry/region.ts';
import { conflictEdges, conflictGraph } from '../../../solve/graph/conflict-graph.ts';
import type { ConflictEdge, ConflictGraph } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf } from '../../../solve/graph/graph.ts';
import { EBEAM } from '../model.ts';
import type { Decomposition, LeleRules, MaskShape } from '../model.ts';
import { fragmentGraph, shapesOn } from './fragment-graph.ts';
import { invertGroups } from './groups.ts';
import { mergedOn } from './result.ts';
import { splitFeatures, whole } from './stitches.ts';

/** A merged shape of one mask. */
interface Shape extends MaskShape {
  area: number;
  isGiven: boolean;
}

type Pair = readonly [number, number];

const MOST_ROUNDS = 12;
const CHAINS_TO_ENUMERATE = 8;

/** `tolerance` is the most that two masks may differ by, as a share of the area on all. */
export function balanced(
  decomposition: Decomposition,
  sheet: Sheet,
  rules: LeleRules,
  tolerance: number,
): Decomposition {
  const masks = range(rules.masks).map((i) => i + 1);
  const given = sheet.rects.filter((_, i) => sheet.masks?.[i]);
  const index = new RectIndex(given);
  const overlapsGiven = (rect: Rect): boolean => index.overlapping(rect).length > 0;
  const merge = (shapes: readonly MaskShape[]): Shape[] =>
    masks
      .flatMap((mask) => mergedOn(mask, shapes))
      .map((shape) => ({ ...shape, area: areaOf(shape.rects), isGiven: shape.rects.some(overlapsGiven) }));
  let merged = merge(decomposition.shapes);
  const areas = (): number[] => masks.map((mask) => sum(merged.map((shape) => (shape.mask === mask ? shape.area : 0))));
  const spread = (): number => Math.max(...areas()) - Math.min(...areas());
  const most = (): number => tolerance * sum(areas());
  const imbalance = ([a, b]: Pair): number => areas()[a - 1] - areas()[b - 1];
  /** Takes the pairs of masks in turn, the most unequal first, for as long as that helps. */
  const even = (step: (pair: Pair) => void): void => {
    for (let round = 0, last = Infinity; round < MOST_ROUNDS && spread() > most() && spread() < last; round++) {
      last = spread();
      for (const pair of [...pairs(masks)].sort((p, q) => Math.abs(imbalance(q)) - Math.abs(imbalance(p))))
        if (spread() > most()) step(pair);
    }
  };

  if (spread() > most()) {
    const graph = conflictGraph(merged, rules);
    even((pair) => swapChains(graph, merged, pair, imbalance(pair)));
  }
  const free = merged;
  if (rules.stitches) even((pair) => (merged = merge(restitched(merged, pair, imbalance(pair), most(), rules))));
  const isMet = spread() <= most();
  // Stitches that do not reach the goal are not worth their cost.
  if (!isMet) merged = free;
  const message = `No balance within ${percent(tolerance)} was found: the masks differ by ${percent(spread() / sum(areas()))} of their area.`;
  return {
    ...decomposition,
    shapes: [...decomposition.shapes.filter(({ mask }) => mask === EBEAM), ...merged],
    optimal: decomposition.optimal && merged === free,
    figures: {
      ...decomposition.figures,
      ...Object.fromEntries(areas().map((area, i) => [`mask${i + 1}Area`, area / PER_NM ** 2])),
      unbalanced: Number(!isMet),
    },
    remarks: [
      ...(decomposition.remarks ?? []),
      ...(isMet ? [] : [{ rule: 'unbalanced', where: [sheet.bounds], message }]),
    ],
  };
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

/**
 * The shapes of two masks fall into chains that are clear of each other, and each may swap its masks at no cost. The
 * heaviest chains are tried both ways, and the others swap where that helps.
 */
function swapChains(graph: ConflictGraph, merged: readonly Shape[], [a, b]: Pair, imbalance: number): void {
  const chains = componentsOf(graph.neighbours, (i) => merged[i].mask === a || merged[i].mask === b)
    .map((members) => members.map((i) => merged[i]))
    .filter((chain) => chain.every(({ isGiven }) => !isGiven))
    .map((chain) => ({ chain, shift: 2 * sum(chain.map(({ mask, area }) => (mask === a ? -area : area))) }))
    .sort((p, q) => Math.abs(q.shift) - Math.abs(p.shift));
  const tried = Math.min(chains.length, CHAINS_TO_ENUMERATE);
  const follow = (bits: number, swap?: (chain: Shape[]) => void): number =>
    chains.reduce((left, { chain, shift }, i) => {
      if (i < tried ? !((bits >> i) & 1) : Math.abs(left + shift) >= Math.abs(left)) return left;
      swap?.(chain);
      return left + shift;
    }, imbalance);
  const best = minBy(range(2 ** tried), (bits) => Math.abs(follow(bits)))!;
  follow(best, (chain) => chain.forEach((shape) => (shape.mask = a + b - shape.mask)));
}

/** Cuts the shapes of two masks at their stitch candidates, and inverts groups. Those in a conflict or a stitch stay whole. */
function restitched(
  merged: readonly Shape[],
  pair: Pair,
  by: number,
  most: number,
  rules: LeleRules,
): readonly MaskShape[] {
  const isTied = ({ a, b, rects }: ConflictEdge): boolean =>
    merged[a].mask === merged[b].mask || rects.some((close) => touches(...close));
  const tied = new Set(
    conflictEdges(merged, rules).flatMap((edge) => (isTied(edge) ? [merged[edge.a], merged[edge.b]] : [])),
  );
  const own = merged.filter(({ mask }) => pair.includes(mask));
  const features = own.map(({ rects, mask, isGiven }) => ({ rects, mask: isGiven ? mask : undefined }));
  const splits = splitFeatures(features, rules).map((split, i) => (tied.has(own[i]) ? whole(own[i]) : split));
  const graph = fragmentGraph(features, splits, rules);
  // A notch is tied into one group, so that no stitch can set its feature against itself.
  const ties = graph.notches.flatMap(([first, ...rest]) => rest.map((fragment) => [first, fragment] as const));
  const sides = graph.featureOf.map((feature) => pair.indexOf(own[feature].mask));
  invertGroups({ ...graph, conflicts: [...graph.conflicts, ...ties], notches: [] }, sides, { by, most });
  const masks = sides.map((side) => pair[side]);
  return [...merged.filter(({ mask }) => !pair.includes(mask)), ...shapesOn(graph.fragments, masks)];
}
