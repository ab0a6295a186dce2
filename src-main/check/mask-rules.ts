// Width and space on one mask, and the sorting of faults by their markers.
import { minBy, remember } from '../base/collections.ts';
import { nm } from '../base/text.ts';
import type { MaskVerdict, Spot } from '../db/masks.ts';
import {
  between,
  boundsOf,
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
import { spotAt } from './finding.ts';

/** One kind of fault, and all its places. */
export interface Faults {
  kind: string;
  text: string;
  places: readonly Rect[];
}

export function widthAndSpaceFaults(name: string, shapes: readonly Rect[], width: number, space: number): Faults[] {
  const mask = union(shapes);
  if (mask.length === 0) return [];
  const turned = union(mask.map(transpose));
  const short = (runs: readonly Rect[], least: number): Rect[] => runs.filter((run) => widthOf(run) < least);
  const gaps = (runs: readonly Rect[]): Rect[] => short(subtract([grow(boundsOf(runs), space)], runs), space);
  return [
    {
      kind: `${name} width`,
      text: `The ${name} mask is narrower than ${nm(width)}`,
      places: [...short(mask, width), ...short(turned, width).map(transpose)],
    },
    {
      kind: `${name} space`,
      text: `The ${name} mask has a space of less than ${nm(space)}`,
      places: [...gaps(mask), ...gaps(turned).map(transpose), ...closeCorners(mask, space)],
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

export const spotsOf = (faults: readonly Faults[]): Spot[] =>
  faults.flatMap(({ kind, text, places }) => places.map((where) => spotAt(kind, where, text)));

/**
 * A marker excuses the faults that it touches, and is one marked problem, of the kind whose faults it fits best. One that
 * touches none is itself a fault. `optional` gives what a marker may mark, but what needs none.
 */
export function byMarkers(
  faults: readonly Faults[],
  markers: readonly Rect[],
  optional: (marker: Rect) => Faults[] = () => [],
): Omit<MaskVerdict, 'figures'> {
  const index = new RectIndex(markers);
  const touched = new Map<number, Map<string, Faults & { places: Rect[] }>>();
  const unmarked = faults.map((fault) => ({
    ...fault,
    places: fault.places.filter((place) => {
      const touching = index.touching(place);
      for (const marker of touching) {
        const kinds = remember(touched, marker, () => new Map<string, Faults & { places: Rect[] }>());
        remember(kinds, fault.kind, () => ({ ...fault, places: [] })).places.push(place);
      }
      return touching.length === 0;
    }),
  }));
  const [marked, violations]: Spot[][] = [[], spotsOf(unmarked)];
  // Faults of two kinds in one place have a marker each.
  const taken = new Set<string>();
  markers.forEach((marker, i) => {
    const causes = [...(touched.get(i)?.values() ?? []), ...optional(marker)];
    const keyOf = ({ text }: Faults): string => text + String(marker);
    const cause =
      minBy(
        causes.filter((one) => !taken.has(keyOf(one))),
        ({ places }) => slackOf(marker, places),
      ) ?? causes.at(0);
    if (!cause) return void violations.push(spotAt('marker', marker, 'A marker marks no fault'));
    taken.add(keyOf(cause));
    marked.push(spotAt(cause.kind, marker, cause.text));
  });
  return { marked, violations };
}

/** By how much a marker is larger than the box around the places in it. */
function slackOf(marker: Rect, places: readonly Rect[]): number {
  const inside = places.filter((place) => contains(marker, place));
  const box = inside.length > 0 ? boundsOf(inside) : undefined;
  return widthOf(marker) + heightOf(marker) - (box ? widthOf(box) + heightOf(box) : -1);
}
