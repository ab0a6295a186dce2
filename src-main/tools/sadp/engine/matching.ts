// Gao, Yu and Pan's merge and cut: the cheapest merges that leave no odd face, and three ways to space their cuts.
// The matching is exact only where no two merges cross and no mask is given.
import { groupBy, range, remember, sum } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import {
  around,
  between,
  boundsOf,
  centreOf,
  grow,
  heightOf,
  overlaps,
  rectOf,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import { flattened } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf, edgeEnds, graphOf } from '../../../solve/graph/graph.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';
import { blocksOf } from '../../../solve/graph/reductions.ts';
import { leastJoin } from '../../../solve/graph/t-join.ts';
import { MAIN } from '../model.ts';
import type { Labelling } from '../model.ts';
import { costOfCuts, mergesOf, opticalAmong, tightPrice } from './cuts.ts';
import type { Cut } from './cuts.ts';
import type { Layout } from './masks.ts';

const MAX_ROUNDS = 12;

/** Matches once, as if every cut could go on the trim mask. */
export const assignAfterwards = (layout: Layout): Labelling => repriced(layout, () => []);

/** Both of two cuts that clash cost their shots from then on. */
export const reprice = (layout: Layout): Labelling =>
  repriced(layout, (chosen) => [...chosen].filter((i) => layout.cuts[i].clashes.some((j) => chosen.has(j))));

/** Of the cuts that clash, as many as fit stay candidates, and the others would be conflicts. */
export const withoutEbeam = (layout: Layout): Labelling =>
  repriced(layout, (chosen) => {
    const kept = opticalAmong(layout.cuts, [...chosen]);
    return [...chosen].filter((i) => !kept.has(i));
  });

/** Matches until `barred` takes none of the chosen cuts from the trim mask. The best round is the result. */
function repriced(layout: Layout, barred: (chosen: Set<number>) => number[]): Labelling {
  const { cuts } = layout;
  const match = matcherOf(layout);
  const offTrim = cuts.map(({ narrow }) => narrow);
  let best = { labels: [] as number[], cost: Infinity };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const labels = match(cuts.map((cut, i) => (cut.tight ? tightPrice(cut) : offTrim[i] ? cut.price : cut.length)));
    const merges = mergesOf(cuts, labels);
    const cost = costOfCuts(cuts, labels, opticalAmong(cuts, merges));
    if (cost < best.cost) best = { labels, cost };
    const more = barred(new Set(merges.filter((i) => !offTrim[i])));
    if (more.length === 0) break;
    for (const i of more) offTrim[i] = true;
  }
  return { labels: best.labels, optimal: best.cost === 0, figures: {} };
}

/** A function from the price of going against each conflict edge to labels. A conflict edge that crosses another comes last. */
function matcherOf({ graph, cuts }: Layout): (prices: number[]) => number[] {
  const { features } = graph;
  const sides = facesOf(features, cuts);
  const blocks = linksByBlock(features.length, cuts, [...sides.keys()]);
  const components = componentsOf(graph.neighbours);
  const known = blocks.map(() => new Map<string, number[]>());

  const joinOf = (block: readonly number[], prices: readonly number[]): number[] => {
    const odd = new Set<number>();
    for (const face of block.flatMap((i) => (cuts[i].tight ? [] : sides.get(i)!))) if (!odd.delete(face)) odd.add(face);
    if (odd.size === 0) return [];
    return leastJoin(
      block.map((i) => [...sides.get(i)!, prices[i]]),
      (face) => odd.has(face),
    ).map((i) => block[i]);
  };
  return (prices) => {
    const against = new Set(
      blocks.flatMap((block, i) => remember(known[i], block.map((j) => prices[j]).join(), () => joinOf(block, prices))),
    );
    const sets = new ParitySets(features.length);
    const crossing = range(cuts.length)
      .filter((i) => !sides.has(i))
      .sort((a, b) => prices[b] - prices[a]);
    for (const i of [...[...sides.keys()].sort((a, b) => a - b), ...crossing]) {
      sets.join(cuts[i].a, cuts[i].b, Number(cuts[i].tight === against.has(i)));
    }
    const colors = features.map((_, i) => sets.parityOf(i));
    return oriented(features, components, colors);
  };
}

/** An edge is in the later of the blocks that first hold its two ends. */
function linksByBlock(size: number, cuts: readonly Cut[], links: readonly number[]): number[][] {
  const homes = new Int32Array(size).fill(-1);
  const blocks = blocksOf(graphOf(size, edgeEnds(links.map((i) => cuts[i]))));
  blocks.forEach((block, i) => block.slice(1).forEach((node) => (homes[node] = i)));
  const byBlock = groupBy(links, (i) => Math.max(homes[cuts[i].a], homes[cuts[i].b]));
  return [...byBlock.values()].filter(({ length }) => length > 1);
}

/**
 * Labels for two-coloured components. The mandrel is the colour that agrees with most of the given masks, which are
 * then kept; or else the one with more edge, since the spacer bounds a main mandrel all round.
 */
export function oriented(
  features: readonly Feature[],
  components: readonly number[][],
  colors: ArrayLike<number>,
): number[] {
  const labels = Array.from(colors);
  const edgeOf = (i: number): number => sum(features[i].rects.map((rect) => widthOf(rect) + heightOf(rect)));
  for (const members of components) {
    const given = members.filter((i) => features[i].mask);
    const votes =
      given.length > 0
        ? given.map((i) => (colors[i] === features[i].mask! - 1 ? 1 : -1))
        : members.map((i) => (colors[i] === MAIN ? edgeOf(i) : -edgeOf(i)));
    if (sum(votes) < 0) for (const i of members) labels[i] ^= 1;
    for (const i of given) labels[i] = features[i].mask! - 1;
  }
  return labels;
}

// The conflict graph as it is drawn: a thin link across each conflict edge, and the faces that metal and links enclose.

/** The faces on the two sides of each cut that has a link. Of two links that cross, the longer cut's is drawn. */
export function facesOf(features: readonly Feature[], cuts: readonly Cut[]): Map<number, [number, number]> {
  const { rects: metal, owners } = flattened(features);
  const links = cuts.map(({ nearest }) => linkOf(...nearest));
  const [legs, legOwners] = [links.flat(), links.flatMap((link, i) => link.map(() => i))];
  const [metalIndex, legsIndex] = [new RectIndex(metal), new RectIndex(legs)];
  const drawn = new Set<number>();
  const order = range(cuts.length).sort((a, b) => +cuts[b].tight - +cuts[a].tight || cuts[b].length - cuts[a].length);
  for (const i of order) {
    const isEnd = (rect: number): boolean => owners[rect] === cuts[i].a || owners[rect] === cuts[i].b;
    // Links may meet at a feature's corner.
    const crosses = (leg: Rect): boolean =>
      legsIndex
        .touching(leg)
        .some((k) => drawn.has(legOwners[k]) && metalIndex.touching(between(leg, legs[k])).length === 0);
    if (links[i].every((leg) => metalIndex.touching(leg).every(isEnd) && !crosses(leg))) drawn.add(i);
  }

  const drawnLegs = [...drawn].flatMap((i) => links[i]);
  const open = subtract([grow(boundsOf(metal), 8)], metal, drawnLegs);
  const faces = new DisjointSets(open.length);
  eachNearPair(open, 0, 0, (a, b) => {
    if (overlaps(grow(open[a], 0, 1), open[b])) faces.join(a, b);
  });
  const openIndex = new RectIndex(open);
  const sides = new Map<number, [number, number]>();
  for (const i of drawn) {
    const [leg] = links[i];
    const [[x, y], [dx, dy]] = [centreOf(leg), widthOf(leg) > heightOf(leg) ? [0, 2] : [2, 0]];
    const [a, b] = [1, -1].map((side) => openIndex.touching(around([x + side * dx, y + side * dy], 0)).at(0));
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
