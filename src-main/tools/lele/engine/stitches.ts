// Where a feature may be stitched: across a wire, just after one neighbour falls behind and before another comes near.
import { groupBy, range, unique } from '../../../base/collections.ts';
import { DisjointSets, setIndices } from '../../../base/disjoint-sets.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { grow, overlaps, touches, transpose } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { subtract, union } from '../../../geometry/region.ts';
import { inReach, reachAlong } from '../../../geometry/spacing.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { graphOf } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';
import { blocksOf } from '../../../solve/graph/reductions.ts';
import type { LeleRules } from '../model.ts';

/** A feature cut at its stitch candidates. */
export interface Split {
  /** Each with the overlaps beside it, so they are just its shapes if every stitch is used. */
  fragments: Rect[][];
  /** Between fragments. They form a tree. */
  stitches: Edge[];
}

interface Neighbour {
  rect: Rect;
  feature: number;
}

/** In wire widths: a broader shape is no wire to cut across. */
const BROADEST = 4;

export const whole = ({ rects }: Feature): Split => ({ fragments: [rects], stitches: [] });

/** A feature that has a mask stays whole. */
export function splitFeatures(features: readonly Feature[], rules: LeleRules): Split[] {
  if (!rules.stitches) return features.map(whole);
  const all = features.flatMap(({ rects }, feature) => rects.map((rect) => ({ rect, feature })));
  const find = finder(all, ({ rect }) => rect);
  return features.map((own, feature) => {
    const near = (rects: readonly Rect[]): Neighbour[] =>
      rects.flatMap((rect) =>
        find(grow(rect, rules.distance)).filter(
          (other) => other.feature !== feature && inReach(rect, other.rect, rules),
        ),
      );
    const sites = own.mask ? [] : stitchSites(own.rects, near, rules);
    return sites.length === 0 ? whole(own) : withoutUseless(cutAt(own.rects, sites, rules), near);
  });
}

function stitchSites(rects: readonly Rect[], near: (rects: Rect[]) => Neighbour[], rules: LeleRules): Rect[] {
  const across = (turn: (rect: Rect) => Rect): Rect[] => {
    const runs = union(rects.map(turn));
    return runs.flatMap((run) => {
      const neighbours = near([turn(run)]).map(({ rect }) => turn(rect));
      return sitesOn(run, runs, neighbours, rules).map(turn);
    });
  };
  const sites = across((rect) => rect);
  return [...sites, ...across(transpose).filter((site) => !sites.some((other) => touches(site, other)))];
}

/** The overlaps of horizontal cuts through one of a feature's widest rectangles. */
function sitesOn(run: Rect, runs: readonly Rect[], neighbours: readonly Rect[], rules: LeleRules): Rect[] {
  const { grid, width } = rules;
  const [x0, y0, x1, y1] = run;
  // Without an overlap, a sliver still stands in for it.
  const overlap = Math.max(rules.overlap, grid);
  if (x1 - x0 > BROADEST * width) return [];
  // No fragment at a wire's end is shorter than the wire is wide.
  const margin = (y: number): number =>
    runs.some((other) => overlaps(other, [x0, y - 1, x1, y + 1]) && other !== run) ? grid : width;
  const [first, last] = [ceilTo(y0 + margin(y0), grid), floorTo(y1 - margin(y1) - overlap, grid)];
  if (first > last) return [];

  // By where the overlap starts: from `left` on, the upper fragment is clear of a neighbour; up to `met`, the lower one is.
  const events = neighbours.flatMap((other): [at: number, isMet: number][] => {
    const reach = reachAlong(Math.max(0, other[0] - x1, x0 - other[2]), rules);
    const [left, met] = [ceilTo(other[3] + reach, grid), floorTo(other[1] - reach - overlap, grid)];
    return [
      [left, 0],
      [met, 1],
    ];
  });
  const inside = events
    .filter(([at]) => first <= at && at <= last)
    .concat([
      [first, 0],
      [last, 1],
    ])
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const sites: Rect[] = [];
  inside.slice(1).forEach(([to, isMet], i) => {
    const [from, wasMet] = inside[i];
    const y = floorTo((from + to) / 2, grid);
    if (isMet && !wasMet && y > (sites.at(-1)?.[3] ?? -Infinity)) sites.push([x0, y, x1, y + overlap]);
  });
  return sites;
}

function cutAt(rects: readonly Rect[], sites: readonly Rect[], { overlap }: LeleRules): Split {
  const left = subtract(rects, sites);
  const touching = new DisjointSets(left.length);
  const beside = sites.map((): number[] => []);
  eachNearPair([...left, ...sites], 0, 0, (a, b) => {
    if (b < left.length) touching.join(a, b);
    else if (a < left.length) beside[b - left.length].push(a);
  });
  const groups = touching.sets();
  const fragmentOf = setIndices(groups, left.length);
  const fragments = groups.map((group) => group.map((i) => left[i]));
  const stitches = sites.map((site, i): Edge => {
    const sides = unique(beside[i].map((rect) => fragmentOf[rect])).sort((a, b) => a - b);
    for (const side of overlap > 0 ? sides : sides.slice(0, 1)) fragments[side].push(site);
    return [sides[0], sides.at(-1)!];
  });
  // One cut does not split a ring.
  const rings = blocksOf(graphOf(fragments.length, stitches)).filter((block) => block.length > 2);
  const doubled = [...groupBy(stitches, String).values()].flatMap((same) => same.slice(1));
  return joined({ fragments, stitches }, [
    ...doubled,
    ...rings.flatMap((ring) => ring.map((fragment): Edge => [ring[0], fragment])),
  ]);
}

/**
 * A fragment with at most two stitches joins the next one if that has all its neighbours, since a stitch gains nothing.
 */
function withoutUseless(split: Split, near: (rects: Rect[]) => Neighbour[]): Split {
  const seen = split.fragments.map((rects) => new Set(near(rects).map(({ feature }) => feature)));
  const next = graphOf(seen.length, split.stitches).map((own) => new Set(own));
  const joins: Edge[] = [];
  const queue = range(seen.length);
  for (const fragment of queue) {
    const others = [...next[fragment]];
    if (others.length > 2) continue;
    const into = others.find((other) => [...seen[fragment]].every((feature) => seen[other].has(feature)));
    if (into === undefined) continue;
    joins.push([fragment, into]);
    next[fragment].clear();
    for (const other of others) {
      next[other].delete(fragment);
      if (other === into) continue;
      next[other].add(into);
      next[into].add(other);
    }
    queue.push(...others);
  }
  return joined(split, joins);
}

/** With these pairs of fragments as one. */
export function joined({ fragments, stitches }: Split, joins: readonly Edge[]): Split {
  const groups = new DisjointSets(fragments.length, joins).sets();
  const groupOf = setIndices(groups, fragments.length);
  return {
    fragments: groups.map((group) => unique(group.flatMap((fragment) => fragments[fragment]))),
    stitches: stitches.map(([a, b]): Edge => [groupOf[a], groupOf[b]]).filter(([a, b]) => a !== b),
  };
}
