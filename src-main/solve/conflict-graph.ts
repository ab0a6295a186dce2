// What every decomposition starts from: the polygons, which of them are too close, and the parts that are independent.
import { groupBy, remember } from '../base/collections.ts';
import type { ConflictGraph, Contact, Polygon } from '../db/decomposition.ts';
import type { Sheet } from '../db/masks.ts';
import { eachClosePair } from '../geometry/near-pairs.ts';
import { hasArea, overlaps, translate } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';
import { touchingGroups } from '../geometry/rect-index.ts';
import { featuresOf, subtract, union } from '../geometry/region.ts';
import type { Reach } from '../geometry/spacing.ts';
import { adjacencyOf } from './graph.ts';

const isPlain = (rects: readonly Rect[]): boolean =>
  rects.length <= 6 && rects.every((a, i) => rects.every((b, j) => j <= i || !overlaps(a, b)));

/** With `asDrawn`, a few rectangles that do not overlap stay as they are, which is quicker than their union. */
export function polygonsOf({ rects, masks }: Pick<Sheet, 'rects' | 'masks'>, asDrawn = false): Polygon[] {
  const drawn = [...rects.keys()].filter((i) => hasArea(rects[i]));
  return touchingGroups(drawn.map((i) => rects[i])).flatMap((group): Polygon[] => {
    const members = group.map((i) => drawn[i]);
    const shapesOf = (some: readonly number[]): Rect[] => some.map((i) => rects[i]);
    const shapes = shapesOf(members);
    const all = shapes.length === 1 || (asDrawn && isPlain(shapes)) ? shapes : union(shapes);
    if (!masks) return [{ rects: all }];
    const given = [
      ...groupBy(
        members.filter((i) => masks[i] > 0),
        (i) => masks[i],
      ),
    ];
    if (given.length < 2) return [{ rects: all, mask: given[0]?.[0] }];
    // What has no mask goes with the first.
    const bare = subtract(all, shapesOf(given.flatMap(([, own]) => own)));
    return given.flatMap(([mask, own], i) =>
      featuresOf([...shapesOf(own), ...(i === 0 ? bare : [])]).map((part) => ({ rects: part, mask })),
    );
  });
}

/** All their rectangles in one list, and the index of the polygon that each is of. */
export const flattened = (polygons: readonly Pick<Polygon, 'rects'>[]): { rects: Rect[]; owners: number[] } => ({
  rects: polygons.flatMap(({ rects }) => rects),
  owners: polygons.flatMap(({ rects }, i) => rects.map(() => i)),
});

/** The polygons with a pair of rectangles that is too close, and that `counts`. */
export function contactsAmong(
  polygons: readonly Polygon[],
  distance: number | Reach,
  counts?: (a: Polygon, b: Polygon, ofA: Rect, ofB: Rect) => boolean,
): Contact[] {
  const { rects, owners } = flattened(polygons);
  const found = new Map<number, Contact>();
  eachClosePair(rects, distance, (i, j) => {
    const a = owners[i];
    const b = owners[j];
    if (a === b || (counts && !counts(polygons[a], polygons[b], rects[i], rects[j]))) return;
    remember(found, a * polygons.length + b, () => ({ a, b, rects: [] })).rects.push([rects[i], rects[j]]);
  });
  return [...found.values()];
}

export function conflictGraph(polygons: Polygon[], distance: number | Reach): ConflictGraph {
  const contacts = contactsAmong(polygons, distance);
  return {
    polygons,
    contacts,
    neighbours: adjacencyOf(
      polygons.length,
      contacts.map(({ a, b }) => [a, b]),
    ),
  };
}

/** The connected components among the polygons that `counts`, each ascending. */
export function componentsAmong(
  { neighbours }: ConflictGraph,
  counts: (polygon: number) => boolean = () => true,
): number[][] {
  const seen = new Uint8Array(neighbours.length);
  const components: number[][] = [];
  for (let first = 0; first < seen.length; first++) {
    if (seen[first] || !counts(first)) continue;
    const members = [first];
    seen[first] = 1;
    for (const member of members) {
      for (const other of neighbours[member]) {
        if (seen[other] || !counts(other)) continue;
        seen[other] = 1;
        members.push(other);
      }
    }
    components.push(members.sort((a, b) => a - b));
  }
  return components;
}

export interface Placed<Result> {
  /** For `order`'s polygons, less `offset`. */
  result: Result;
  /** The indices of the polygons in the order in which they were solved. */
  order: number[];
  offset: Point;
}

/** A function that solves some polygons, moved to the origin, and only once for all sets that are equal but for a shift. */
export function onceForEqual<Result>(
  solve: (polygons: Polygon[]) => Result,
): (polygons: readonly Polygon[], members: readonly number[]) => Placed<Result> {
  const known = new Map<string, Result>();
  return (polygons, members) => {
    const order = members.toSorted(
      (a, b) => polygons[a].rects[0][0] - polygons[b].rects[0][0] || polygons[a].rects[0][1] - polygons[b].rects[0][1],
    );
    const [x, y] = polygons[order[0]].rects[0];
    const moved = order.map((i) => ({
      rects: polygons[i].rects.map((rect) => translate(rect, -x, -y)),
      mask: polygons[i].mask,
    }));
    return { result: remember(known, JSON.stringify(moved), () => solve(moved)), order, offset: [x, y] };
  };
}
