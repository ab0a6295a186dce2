// Finding rectangles by place.
import Flatbush from 'flatbush';
import { unique } from '../base/collections.ts';
import { clusters, clustersBy, DisjointSets, setIndices } from '../base/disjoint-sets.ts';
import { eachNearPair } from './near-pairs.ts';
import { between, meets, overlaps, touches } from './rect.ts';
import type { Rect } from './rect.ts';

/** Up to this many items, comparing them all is quicker than sorting them by place. */
const FEW = 64;

/** An R-tree. A query gives indices into `rects`, in an order that is the same on every run. */
export class RectIndex {
  readonly rects: readonly Rect[];
  private readonly tree: Flatbush | undefined;
  private merged: { features: Rect[][]; featureOf: Int32Array } | undefined;

  constructor(rects: readonly Rect[]) {
    this.rects = rects;
    if (rects.length === 0) return;
    this.tree = new Flatbush(rects.length);
    for (const rect of rects) this.tree.add(rect[0], rect[1], rect[2], rect[3]);
    this.tree.finish();
  }

  touching(window: Rect): number[] {
    return this.tree?.search(window[0], window[1], window[2], window[3]) ?? [];
  }

  overlapping(window: Rect): number[] {
    return this.touching(window).filter((i) => overlaps(this.rects[i], window));
  }

  /** The rectangles of each feature, as they were drawn. */
  get features(): Rect[][] {
    return (this.merged ??= this.merge()).features;
  }

  /** For each rectangle, the index of its feature. */
  get featureOf(): Int32Array {
    return (this.merged ??= this.merge()).featureOf;
  }

  private merge(): NonNullable<RectIndex['merged']> {
    const groups = touchingGroups(this.rects);
    return {
      features: groups.map((group) => group.map((i) => this.rects[i])),
      featureOf: setIndices(groups, this.rects.length),
    };
  }

  /** The rectangles that overlap a window, clipped to it. */
  within(window: Rect): Rect[] {
    return this.overlapping(window).map((i) => between(this.rects[i], window));
  }
}

/** A function that gives the items whose boxes touch a window. */
export function finder<T>(items: readonly T[], boxOf: (item: T) => Rect): (window: Rect) => T[] {
  const index = new RectIndex(items.map((item) => boxOf(item)));
  return (window) => index.touching(window).map((i) => items[i]);
}

/** A function that gives, in their order, the items that overlap a region. */
export function overlapFinder<T extends { rects: readonly Rect[] }>(
  items: readonly T[],
): (region: readonly Rect[]) => T[] {
  if (items.length <= FEW) return (region) => items.filter(({ rects }) => meets(rects, region));
  const index = new RectIndex(items.flatMap((item) => item.rects));
  const owners = items.flatMap((item, i) => item.rects.map(() => i));
  return (region) =>
    unique(region.flatMap((rect) => index.overlapping(rect).map((i) => owners[i])))
      .sort((a, b) => a - b)
      .map((i) => items[i]);
}

/**
 * The indices of each feature's rectangles, ascending, and the features in the order of their first rectangles.
 * A shared corner is enough to join two.
 */
export function touchingGroups(rects: readonly Rect[]): number[][] {
  const sets = new DisjointSets(rects.length);
  if (rects.length > FEW) eachNearPair(rects, 0, 0, (a, b) => sets.join(a, b));
  else
    for (let b = 1; b < rects.length; b++) for (let a = 0; a < b; a++) if (touches(rects[a], rects[b])) sets.join(a, b);
  return sets.sets();
}

/** The rectangles of each feature, as they were drawn. */
export const touchingRects = (rects: readonly Rect[]): Rect[][] =>
  touchingGroups(rects).map((group) => group.map((i) => rects[i]));

/** The items of each feature, in the order that `clusters` gives. Messages name a feature by its first item. */
export function touchingItems<T extends { rect: Rect }>(items: readonly T[]): T[][] {
  if (items.length <= FEW) return clusters(items, (a, b) => touches(a.rect, b.rect));
  const index = new RectIndex(items.map(({ rect }) => rect));
  return clustersBy(items, (i) => index.touching(items[i].rect).filter((j) => j < i));
}
