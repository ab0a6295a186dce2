// What the methods with two masks are measured by, from the masks' rectangles alone. Lengths come out in nm.
import { groupBy, sum } from '../../../base/collections.ts';
import { setIndices } from '../../../base/disjoint-sets.ts';
import { toNm } from '../../../base/units.ts';
import type { MaskDistances } from '../../../db/patterning.ts';
import { TIP_WIDTHS } from '../../../db/rules.ts';
import { eachClosePair, eachNearPair } from '../../../geometry/near-pairs.ts';
import {
  between,
  intersectIntervals,
  mergeIntervals,
  overlaps,
  squaredDistance,
  subtractIntervals,
  transpose,
} from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingGroups, touchingRects } from '../../../geometry/rect-index.ts';
import { areaOf, union } from '../../../geometry/region.ts';

type Mask = readonly Rect[];

/** The distances, and the width of a wire. */
export type MaskTerms = MaskDistances & { width: number };

export function planningFigures(
  mandrels: Mask,
  trims: Mask,
  { spacer, forbiddenSpacing }: MaskDistances,
): Record<'protectedTrim' | 'exposedTrim' | 'forbiddenGaps', number> {
  let [guarded, all] = [0, 0];
  for (const frame of framesOf(mandrels, trims)) {
    for (const edge of verticalEdges(frame.trims)) {
      const facing = (rect: Rect): boolean => rect[edge.out > 0 ? 0 : 2] === edge.x + edge.out * spacer;
      const near = within(frame.mandrels, strip(edge, spacer, spacer + 1, spacer)).filter(facing);
      guarded += lengthOf(intersectIntervals([edge.span], spansOf(near, spacer)));
      all += lengthOf([edge.span]);
    }
  }
  const gaps = polygonGaps([mandrels, trims], forbiddenSpacing).filter(({ isOneMask }) => !isOneMask);
  return {
    protectedTrim: toNm(guarded),
    exposedTrim: toNm(all - guarded),
    forbiddenGaps: gaps.filter(({ squared }) => squared > spacer ** 2).length,
  };
}

/**
 * The sides of the trim wires that have no mandrel a spacer away, and no room for a dummy there. A dummy is at least a
 * wire's width each way, and keeps the same-mask spacing from the mandrels and a spacer from the trim wires.
 */
export function bareTrim(mandrels: Mask, trims: Mask, { spacer, sameMaskSpacing, width }: MaskTerms): number {
  let bare = 0;
  for (const frame of framesOf(mandrels, trims)) {
    const trimIndex = new RectIndex(frame.trims);
    for (const edge of verticalEdges(frame.trims)) {
      if (isLineEnd(edge, width)) continue;
      const dummy = strip(edge, spacer, spacer + width, width);
      const reach = strip(edge, spacer - sameMaskSpacing, spacer + width + sameMaskSpacing, width + sameMaskSpacing);
      const byMandrels = within(frame.mandrels, reach).flatMap((rect) => {
        const across = Math.max(0, rect[0] - dummy[2], dummy[0] - rect[2]);
        return spansOf([rect], Math.sqrt(sameMaskSpacing ** 2 - across ** 2));
      });
      const byTrims = spansOf(within(trimIndex, strip(edge, 0, 2 * spacer + width, width)));
      const free = subtractIntervals([[dummy[1], dummy[3]]], [...byMandrels, ...byTrims]);
      const assisted = spansOf(within(frame.mandrels, strip(edge, 0, spacer + 1, 0)));
      bare += lengthOf(subtractIntervals([edge.span], [...assisted, ...free.filter(([lo, hi]) => hi - lo >= width)]));
    }
  }
  return toNm(Math.round(bare));
}

export function leleFigures(
  first: Mask,
  second: Mask,
  { sameMaskSpacing, opcSpacing }: MaskDistances,
): Record<'stitches' | 'opcPairs', number> {
  const gaps = [first, second].flatMap((mask) => polygonGaps([mask], opcSpacing));
  return {
    stitches: contactsOf(first, second).length,
    opcPairs: gaps.filter(({ squared }) => squared >= sameMaskSpacing ** 2).length,
  };
}

/** From 0, where the masks have the same length of wire or none, to 1, where one has it all. */
export function imbalanceOf(first: Mask, second: Mask, width: number): number {
  const [a, b] = [first, second].map((mask) => centreLineLength(mask, width));
  return a + b > 0 ? Math.abs(a - b) / (a + b) : 0;
}

/** Of wires of this width, which run half of it past the ends of their centre lines. */
export const centreLineLength = (wires: Mask, width: number): number =>
  toNm(Math.round(sum(touchingRects(wires).map((polygon) => Math.max(0, areaOf(polygon) / width - width)))));

/** Each connected place where the two masks touch, as what pairs of their rectangles share. */
export function contactsOf(first: Mask, second: Mask): Rect[][] {
  const [rects, shared] = [first.concat(second), [] as Rect[]];
  eachNearPair(rects, 0, 0, (a, b) => {
    if (a < first.length && b >= first.length) shared.push(between(rects[a], rects[b]));
  });
  return touchingRects(shared);
}

/** The least distance between each two polygons that are less than `reach` apart. */
function polygonGaps(masks: readonly Mask[], reach: number): { squared: number; isOneMask: boolean }[] {
  const rects = masks.flat();
  const polygons: number[] = [];
  for (const mask of masks) {
    const first = polygons.length;
    for (const polygon of setIndices(touchingGroups(mask), mask.length)) polygons.push(first + polygon);
  }
  const gaps = new Map<number, { squared: number; isOneMask: boolean }>();
  eachClosePair(rects, reach, (i, j) => {
    const [a, b] = [polygons[i], polygons[j]];
    const [key, squared] = [Math.min(a, b) * rects.length + Math.max(a, b), squaredDistance(rects[i], rects[j])];
    if (a !== b && squared < (gaps.get(key)?.squared ?? Infinity))
      gaps.set(key, { squared, isOneMask: i < masks[0].length === j < masks[0].length });
  });
  return [...gaps.values()];
}

/** The masks as they are, and mirrored about the diagonal, so that only vertical edges need be looked at. */
const framesOf = (mandrels: Mask, trims: Mask): { mandrels: RectIndex; trims: Mask }[] => [
  { mandrels: new RectIndex(mandrels), trims },
  { mandrels: new RectIndex(mandrels.map(transpose)), trims: trims.map(transpose) },
];

interface Edge {
  x: number;
  span: Interval;
  /** The way out of its polygon, along x. */
  out: -1 | 1;
  polygon: Rect[];
}

function* verticalEdges(mask: Mask): Generator<Edge> {
  for (const rects of touchingRects(mask)) {
    const polygon = union(rects);
    for (const out of [-1, 1] as const)
      for (const [x, bands] of groupBy(polygon, (band) => band[out + 1]))
        for (const span of spansOf(bands)) yield { x, span, out, polygon };
  }
}

/** What lies between two distances in front of an edge, and up to `beyond` past its ends. */
const strip = ({ x, span: [lo, hi], out }: Edge, from: number, to: number, beyond: number): Rect =>
  out > 0 ? [x + from, lo - beyond, x + to, hi + beyond] : [x - to, lo - beyond, x - from, hi + beyond];

/** It is short, and between two convex corners. */
const isLineEnd = (edge: Edge, width: number): boolean =>
  lengthOf([edge.span]) < TIP_WIDTHS * width && !edge.polygon.some((rect) => overlaps(rect, strip(edge, 0, 1, 1)));

const within = (index: RectIndex, window: Rect): Rect[] => index.overlapping(window).map((i) => index.rects[i]);

const spansOf = (rects: Mask, margin = 0): Interval[] =>
  mergeIntervals(rects.map((rect) => [rect[1] - margin, rect[3] + margin]));

const lengthOf = (intervals: readonly Interval[]): number => sum(intervals.map(([lo, hi]) => hi - lo));
