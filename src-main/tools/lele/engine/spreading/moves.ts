// Small moves of a wire away from a neighbour. Each is legal on its own, against the layout as drawn.
import { remember } from '../../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../../base/units.ts';
import {
  between,
  boundsOf,
  contains,
  grow,
  heightOf,
  meets,
  overlaps,
  squaredDistance,
  translate,
  transpose,
  widthOf,
} from '../../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../../geometry/rect.ts';
import { RectIndex } from '../../../../geometry/rect-index.ts';
import { areaOf, runsOf, spansCovering, subtract, union } from '../../../../geometry/region.ts';
import { inReach, reachAlong } from '../../../../geometry/spacing.ts';
import type { Reach } from '../../../../geometry/spacing.ts';
import { flattened } from '../../../../solve/graph/conflict-graph.ts';
import type { ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import type { LeleRules } from '../../model.ts';

/** A feature makes at most one move, and pushes no other. One of more rectangles is a mesh of rails, or the like, and stays. */
const MOST_RECTS = 64;

export interface MoveRules extends Reach, Pick<LeleRules, 'grid' | 'width' | 'space'> {
  minArea?: number;
  /** The longest shift. */
  maxMove: number;
}

export interface Move {
  feature: number;
  /** The feature afterwards. */
  rects: Rect[];
  /** What it then covers, and did not before. */
  added: Rect[];
  /** What is shifted, where it was. */
  segment: Rect;
  shift: Point;
}

type Shift = Pick<Move, 'segment' | 'shift'> & { reshape: () => Rect[] | undefined };

export const lengthOf = ({ shift }: Pick<Move, 'shift'>): number => Math.abs(shift[0] + shift[1]);

export const isWithin = (a: readonly Rect[], b: readonly Rect[], reach: Reach): boolean =>
  a.some((one) => b.some((other) => inReach(one, other, reach)));

/**
 * A function that gives the moves of a feature away from another, shortest first. Each takes one wire, or the whole
 * feature, out of the other's reach; another wire of it may still be close. A feature that has a mask stays.
 */
export function moveFinder(
  { features, neighbours }: ConflictGraph,
  { bounds, fixed = [] }: { bounds: Rect; fixed?: readonly Rect[] },
  rules: MoveRules,
): (feature: number, from: number) => Move[] {
  const { distance, space, minArea = 0 } = rules;
  const { rects: all, owners } = flattened(features);
  const [index, fixedIndex] = [new RectIndex(all), new RectIndex(fixed)];
  const inner = grow(bounds, -distance / 2);
  const wires = new Map<number, Rect[]>();

  const isClear = (feature: number, rect: Rect): boolean =>
    index.touching(grow(rect, Math.max(distance, space))).every((i) => {
      const least = neighbours[feature].includes(owners[i]) ? space : Math.max(distance, space);
      return owners[i] === feature || !inReach(rect, all[i], { distance: least, clearance: rules.clearance });
    });

  const legal = (feature: number, { segment, shift, reshape }: Shift): Move[] => {
    const moved = translate(segment, ...shift);
    // Metal near the border comes no nearer to it, for the sake of whatever abuts there.
    if (!contains(bounds, segment) || !contains(boundsOf([inner, segment]), moved)) return [];
    if (fixedIndex.overlapping(segment).length > 0) return [];
    const [before, rects] = [features[feature].rects, reshape()];
    const added = rects ? subtract(rects, before) : [];
    if (!rects || !added.every((rect) => isClear(feature, rect))) return [];
    const swept = fixedIndex.touching(boundsOf([segment, moved])).map((i) => fixed[i]);
    if (swept.length > 0 && meets(subtract(before, rects), swept)) return [];
    if (minArea > 0 && areaOf(rects) < Math.min(minArea, areaOf(before))) return [];
    return keepsRules(before, rects, rules) ? [{ feature, rects, added, segment, shift }] : [];
  };

  return (feature, from) => {
    const { rects, mask } = features[feature];
    if (mask || rects.length > MOST_RECTS) return [];
    const runs = remember(wires, feature, () => runsOf(rects));
    const area = grow(boundsOf(rects), distance + rules.maxMove);
    const others = features[from].rects.filter((rect) => overlaps(rect, area));
    const sideways = shiftsOf(rects.map(transpose), runs.map(transpose), others.map(transpose), rules).map(turned);
    return [...shiftsOf(rects, runs, others, rules), ...sideways]
      .flatMap((shift) => legal(feature, shift))
      .sort((a, b) => lengthOf(a) - lengthOf(b));
  };
}

/** What was drawn too narrow may stay so, but not move or grow. */
function keepsRules(before: readonly Rect[], after: readonly Rect[], { width, space }: MoveRules): boolean {
  const places = tightPlaces(after, width, space);
  const old = places.length > 0 ? tightPlaces(before, width, space) : [];
  return places.every((place) => old.includes(place));
}

const turned = ({ segment, shift, reshape }: Shift): Shift => ({
  segment: transpose(segment),
  shift: [shift[1], shift[0]],
  reshape: () => reshape()?.map(transpose),
});

/** Up and down: of the whole feature, of each horizontal wire, and of just the stretch of it that is too close. */
function shiftsOf(rects: readonly Rect[], runs: readonly Rect[], others: readonly Rect[], rules: MoveRules): Shift[] {
  const { distance, grid } = rules;
  const whole = escapes(rects, others, rules).map((dy): Shift => ({
    segment: boundsOf(rects),
    shift: [0, dy],
    reshape: () => rects.map((r) => translate(r, 0, dy)),
  }));
  const ofWires = runs.flatMap((wire) => {
    const [x0, y0, x1, y1] = wire;
    const close = others.filter((other) => inReach(wire, other, rules));
    if (close.length === 0 || widthOf(wire) <= heightOf(wire)) return [];
    const [left, , right] = grow(boundsOf(close), distance + heightOf(wire));
    const stretch: Interval = [
      left > x0 + heightOf(wire) ? floorTo(left, grid) : x0,
      right < x1 - heightOf(wire) ? ceilTo(right, grid) : x1,
    ];
    const stretches: Interval[] = [];
    if (runs.length > 1) stretches.push([x0, x1]);
    if (stretch[0] > x0 || stretch[1] < x1) stretches.push(stretch);
    return escapes([wire], close, rules).flatMap((dy) =>
      stretches.map((some): Shift => ({
        segment: [some[0], y0, some[1], y1],
        shift: [0, dy],
        reshape: () => shifted(rects, wire, some, dy),
      })),
    );
  });
  return [...whole, ...ofWires];
}

/** The least shift up, and the least down, that takes the shapes out of reach of the others. */
function escapes(rects: readonly Rect[], others: readonly Rect[], rules: MoveRules): number[] {
  const { grid, maxMove } = rules;
  let [up, down] = [0, 0];
  for (const rect of rects)
    for (const other of others) {
      if (!inReach(rect, other, rules)) continue;
      const dx = Math.max(0, rect[0] - other[2], other[0] - rect[2]);
      const gap = reachAlong(dx, rules);
      up = Math.max(up, other[3] + gap - rect[1]);
      down = Math.max(down, rect[3] + gap - other[1]);
    }
  return [ceilTo(up, grid), -ceilTo(down, grid)].filter((dy) => dy !== 0 && Math.abs(dy) <= maxMove);
}

/**
 * The feature with a stretch of a horizontal wire shifted up, or down if `dy` is negative. The legs behind it grow, those
 * ahead shrink, and a jog joins it to the rest of the wire. Undefined if it would swallow a leg.
 */
function shifted(rects: readonly Rect[], wire: Rect, [from, to]: Interval, dy: number): Rect[] | undefined {
  if (dy < 0) return shifted(rects.map(mirror), mirror(wire), [from, to], -dy)?.map(mirror);
  const [x0, y0, x1, y1] = wire;
  const within = (band: Interval): Interval[] =>
    spansCovering(rects, band)
      .map(([lo, hi]): Interval => [Math.max(lo, from), Math.min(hi, to)])
      .filter(([lo, hi]) => lo < hi);
  if (within([y1, y1 + 1]).join() !== within([y1, y1 + dy + 1]).join()) return undefined;
  const legs = within([y0 - 1, y0]);
  if (from > x0) legs.push([from, from + y1 - y0]);
  if (to < x1) legs.push([to - (y1 - y0), to]);
  return union([
    ...subtract(rects, [[from, y0, to, y0 + dy]]),
    translate([from, y0, to, y1], 0, dy),
    ...legs.map(([lo, hi]): Rect => [lo, y0, hi, y0 + dy]),
  ]);
}

const mirror = ([x0, y0, x1, y1]: Rect): Rect => [x0, 0 - y1, x1, 0 - y0];

/** The necks narrower than `width` and the notches narrower than `space`, each by its place. */
function tightPlaces(rects: readonly Rect[], width: number, space: number): string[] {
  return [rects, rects.map(transpose)].flatMap((region, axis) => {
    const slabs = union(region);
    const rights = slabs.map(([, y0, x1, y1]): Rect => [x1, y0, x1, y1]);
    return slabs.flatMap(([x0, y0, , y1]) => {
      const left: Rect = [x0, y0, x0, y1];
      return rights
        .filter((right) => squaredDistance(left, right) < (x0 <= right[0] ? width : space) ** 2)
        .map((right) => `${axis} ${between(left, right).join()}`);
    });
  });
}
