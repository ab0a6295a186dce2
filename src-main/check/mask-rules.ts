// Width and space on one mask, and the sorting of violations by their markers.
import { minBy, remember } from '../base/collections.ts';
import { at, nm } from '../base/text.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../db/masks.ts';
import type { Violation } from '../db/violation.ts';
import {
  between,
  boundsOf,
  centreOf,
  contains,
  grow,
  heightOf,
  rectOf,
  squaredDistance,
  transpose,
  widthOf,
} from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import { RectIndex } from '../geometry/rect-index.ts';
import { subtract, union } from '../geometry/region.ts';

export function widthAndSpaceViolations(
  name: string,
  shapes: readonly Rect[],
  width: number,
  space: number,
): Violation[] {
  const mask = union(shapes);
  if (mask.length === 0) return [];
  const turned = union(mask.map(transpose));
  const short = (runs: readonly Rect[], least: number): Rect[] => runs.filter((run) => widthOf(run) < least);
  const gaps = (runs: readonly Rect[]): Rect[] => short(subtract([grow(boundsOf(runs), space)], runs), space);
  return [
    {
      rule: `${name} width`,
      message: `The ${name} mask is narrower than ${nm(width)}`,
      where: [...short(mask, width), ...short(turned, width).map(transpose)],
    },
    {
      rule: `${name} space`,
      message: `The ${name} mask has a space of less than ${nm(space)}`,
      where: [...gaps(mask), ...gaps(turned).map(transpose), ...closeCorners(mask, space)],
    },
  ];
}

/** The empty boxes between convex corners that face each other. */
function closeCorners(mask: readonly Rect[], space: number): Rect[] {
  const index = new RectIndex(mask);
  const isEmpty = (box: Rect): boolean => index.overlapping(box).length === 0;
  const cornersToward = (dx: number, dy: number): Rect[] =>
    mask.flatMap((rect): Rect[] => {
      const [x, y] = [rect[1 + dx], rect[2 + dy]];
      // Each rectangle is as wide as it can be, so only what lies above or below can hide its corner.
      return isEmpty(rectOf([x, y], [x - dx, y + dy])) ? [[x, y, x, y]] : [];
    });
  return [1, -1].flatMap((dx) => {
    const facing = new RectIndex(cornersToward(-dx, -1));
    return cornersToward(dx, 1).flatMap((corner) =>
      facing
        .touching(rectOf([corner[0], corner[1]], [corner[0] + dx * space, corner[1] + space]))
        .filter((other) => squaredDistance(corner, facing.rects[other]) < space ** 2)
        .map((other) => between(corner, facing.rects[other]))
        .filter(isEmpty),
    );
  });
}

/** For a self-aligned process, which has two kinds of feature. */
export function givenMaskViolation({ rects, masks }: Sheet, { mask1 = [], mask2 = [] }: MaskShapes): Violation {
  const given = (mask: number): Rect[] => rects.filter((_, i) => masks?.[i] === mask);
  const where = [...subtract(given(1), mask1), ...subtract(given(2), mask2), ...given(3), ...given(4)];
  return { rule: 'given mask', message: 'A shape has lost the mask that it was given', where };
}

/** `text` is a message that still lacks its place. */
export const violationAt = (rule: string, place: Rect, text: string): Violation => ({
  rule,
  where: [place],
  message: `${text}, at ${at(centreOf(place))}.`,
});

/** The checks of masks find all the places of one rule at once, and the reports list each. */
export const onePerPlace = (found: readonly Violation[]): Violation[] =>
  found.flatMap(({ rule, message, where }) => where.map((place) => violationAt(rule, place, message)));

/**
 * A marker excuses the violations that it touches, and counts as one of the rule whose places it fits best. A marker that
 * touches none is itself a violation. `optional` gives what a marker may mark, but what needs none.
 */
export function byMarkers(
  found: readonly Violation[],
  markers: readonly Rect[],
  optional: (marker: Rect) => Violation[] = () => [],
): Omit<MaskVerdict, 'figures'> {
  const index = new RectIndex(markers);
  const touched = new Map<number, Map<string, Violation & { where: Rect[] }>>();
  const unmarked = found.map(({ rule, message, where }) => ({
    rule,
    message,
    where: where.filter((place) => {
      const touching = index.touching(place);
      for (const marker of touching) {
        const byRule = remember(touched, marker, () => new Map<string, Violation & { where: Rect[] }>());
        remember(byRule, rule, () => ({ rule, message, where: [] })).where.push(place);
      }
      return touching.length === 0;
    }),
  }));
  const [marked, violations]: Violation[][] = [[], onePerPlace(unmarked)];
  // Violations of two rules in one place have a marker each.
  const taken = new Set<string>();
  markers.forEach((marker, i) => {
    const causes = [...(touched.get(i)?.values() ?? []), ...optional(marker)];
    const keyOf = ({ message }: Violation): string => message + String(marker);
    const cause =
      minBy(
        causes.filter((one) => !taken.has(keyOf(one))),
        ({ where }) => slackOf(marker, where),
      ) ?? causes.at(0);
    if (!cause) return void violations.push(violationAt('marker', marker, 'A marker marks no violation'));
    taken.add(keyOf(cause));
    marked.push(violationAt(cause.rule, marker, cause.message));
  });
  return { marked, violations };
}

/** By how much a marker is larger than the box around the places in it. */
function slackOf(marker: Rect, places: readonly Rect[]): number {
  const inside = places.filter((place) => contains(marker, place));
  const box = inside.length > 0 ? boundsOf(inside) : undefined;
  return widthOf(marker) + heightOf(marker) - (box ? widthOf(box) + heightOf(box) : -1);
}
