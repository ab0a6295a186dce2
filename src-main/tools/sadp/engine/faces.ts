// The conflict graph as it is drawn: a thin link across each conflict edge, and the faces that metal and links enclose.
import { range } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { between, boundsOf, centreOf, grow, heightOf, overlaps, rectOf, widthOf } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import type { Cut } from './cuts.ts';

/** The faces on the two sides of each cut that has a link. Of two links that cross, the longer cut's is drawn. */
export function facesOf(features: readonly Feature[], cuts: readonly Cut[]): Map<number, [number, number]> {
  const { rects: metal, owners } = flattened(features);
  const links = cuts.map(({ nearest }) => linkOf(...nearest));
  const [legs, legOwners] = [links.flat(), links.flatMap((link, i) => link.map(() => i))];
  const [metalIndex, legsIndex] = [new RectIndex(metal), new RectIndex(legs)];
  const drawn = new Set<number>();
  for (const i of range(cuts.length).sort(
    (a, b) => +cuts[b].tight - +cuts[a].tight || cuts[b].length - cuts[a].length,
  )) {
    const isEnd = (rect: number): boolean => owners[rect] === cuts[i].a || owners[rect] === cuts[i].b;
    // Links may meet at a feature's corner.
    const crosses = (leg: Rect): boolean =>
      legsIndex
        .touching(leg)
        .some((k) => drawn.has(legOwners[k]) && metalIndex.touching(between(leg, legs[k])).length === 0);
    if (links[i].every((leg) => metalIndex.touching(leg).every(isEnd) && !crosses(leg))) drawn.add(i);
  }

  const open = subtract(
    [grow(boundsOf(metal), 8)],
    metal,
    [...drawn].flatMap((i) => links[i]),
  );
  const faces = new DisjointSets(open.length);
  eachNearPair(open, 0, 0, (a, b) => {
    if (overlaps(grow(open[a], 0, 1), open[b])) faces.join(a, b);
  });
  const openIndex = new RectIndex(open);
  const sides = new Map<number, [number, number]>();
  for (const i of drawn) {
    const [leg] = links[i];
    const [[x, y], [dx, dy]] = [centreOf(leg), widthOf(leg) > heightOf(leg) ? [0, 2] : [2, 0]];
    const [a, b] = [1, -1].map((side) =>
      openIndex.touching([x + side * dx, y + side * dy, x + side * dx, y + side * dy]).at(0),
    );
    if (a !== undefined && b !== undefined) sides.set(i, [faces.rootOf(a), faces.rootOf(b)]);
  }
  return sides;
}

/** Straight between facing edges. Between corners it has three legs, and the first here is the middle one. */
function linkOf(a: Rect, b: Rect): Rect[] {
  const gap = between(a, b);
  const [x, y] = centreOf(gap).map(Math.floor);
  const line = (from: Point, to: Point): Rect => grow(rectOf(from, to), 1);
  if (a[0] < b[2] && b[0] < a[2]) return [line([x, gap[1]], [x, gap[3]])];
  if (a[1] < b[3] && b[1] < a[3]) return [line([gap[0], y], [gap[2], y])];
  const [p, q] = [a, b].map((rect): Point => [
    rect[2] <= gap[0] ? gap[0] : gap[2],
    rect[3] <= gap[1] ? gap[1] : gap[3],
  ]);
  return widthOf(gap) > heightOf(gap)
    ? [line([p[0], y], [q[0], y]), line(p, [p[0], y]), line(q, [q[0], y])]
    : [line([x, p[1]], [x, q[1]]), line(p, [x, p[1]]), line(q, [x, q[1]])];
}
