// What is wrong with a drawing of the mandrels: where it breaks the core mask's rules, and where it leaves the trim mask
// no way to keep its own.
import { ceilTo, floorTo } from '../../../base/units.ts';
import { boundsOf, grow, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import { bothWays, closeCorners, narrowNecks, narrowRows } from '../../../solve/masks/width-and-space.ts';
import type { SadpRules } from '../model.ts';
import { closed, mandrelSizes, thinSides } from './core.ts';
import type { Drawn } from './core.ts';

type Region = readonly Rect[];

export interface Flaw {
  rect: Rect;
  /** Along which it is too short. */
  axis: number;
  kind: 'core width' | 'core space' | 'trim width' | 'trim space';
}

function flawsOf(kind: Flaw['kind'], region: Region, rows: (region: Region) => Rect[]): Flaw[] {
  return [
    ...rows(region).map((rect) => ({ rect, axis: 0, kind })),
    ...rows(region.map(transpose)).map((rect) => ({ rect: transpose(rect), axis: 1, kind })),
  ];
}

const onBothAxes = (kind: Flaw['kind'], boxes: Region): Flaw[] =>
  boxes.flatMap((rect) => [0, 1].map((axis) => ({ rect, axis, kind })));

const gapsUnder =
  (size: number) =>
  (region: Region): Rect[] =>
    region.length === 0 ? [] : subtract([grow(boundsOf(region), size)], region).filter((gap) => widthOf(gap) < size);

/** `mandrels` is canonical. */
export function coreFlaws(mandrels: Region, rules: SadpRules): Flaw[] {
  const { width, space } = mandrelSizes(rules);
  return [
    ...flawsOf('core width', mandrels, (own) => narrowRows(own, width)),
    ...flawsOf('core space', mandrels, gapsUnder(space)),
    ...onBothAxes('core space', closeCorners(mandrels, space)),
    ...onBothAxes('core width', narrowNecks(mandrels, width)),
  ];
}

/** What would fill with metal, and must not. */
export const unwantedOf = (mandrels: Region, { field, main, secondary }: Drawn, { spacer }: SadpRules): Rect[] =>
  union(subtract([field], grown(mandrels, spacer), secondary), subtract(mandrels, main));

/** Strips one unit thick, just outside the edges that the trim mask defines, so that their area is their length. */
export const exposedOf = (unwanted: Region, target: Region): Rect[] => [
  ...intersect(grown(target, 1, 0), unwanted),
  ...intersect(grown(target, 0, 1), unwanted),
];

type Bounds = Record<'kept' | 'removed', Rect[]>;

/** What the overlay error reaches, along either axis. */
const beside = (region: Region, by: number): Rect[] => [...grown(region, by, 0), ...grown(region, 0, by)];

/** What the trim mask must leave and must remove, so that no edge of the spacer's moves when it is off. */
export function trimBounds(unwanted: Region, target: Region, { overlay, grid }: SadpRules): Bounds {
  // Next to an exposed edge, the metal may move anyway.
  const mayMove = exposedOf(unwanted, target).map((strip): Rect => {
    const [x0, y0, x1, y1] = grow(strip, overlay);
    return [ceilTo(x0, grid), ceilTo(y0, grid), floorTo(x1, grid), floorTo(y1, grid)];
  });
  const kept = union(target, subtract(beside(subtract(target, mayMove), overlay), unwanted));
  // Left bare beside an exposed edge, a sliver would print as an island.
  const slivers = bothWays([unwanted], (own) => grown(narrowRows(own, overlay + 1), overlay, 0));
  const margins = [...beside(subtract(unwanted, mayMove), overlay), ...slivers];
  return { kept, removed: union(unwanted, subtract(margins, kept)) };
}

export const trimFlaws = (unwanted: Region, { main, secondary }: Drawn, rules: SadpRules): Flaw[] =>
  forcedFlaws(trimBounds(unwanted, [...main, ...secondary], rules), rules);

/** In a gap that is less than twice its least width, the trim covers the middle wherever it lies. */
const withMiddles = ({ kept, removed }: Bounds, { trimWidth }: SadpRules): Rect[] =>
  union(
    removed,
    bothWays([kept, removed], (own, pieces) => {
      const gaps = gapsUnder(2 * trimWidth)(own).filter((gap) => widthOf(gap) >= trimWidth);
      const index = new RectIndex(gaps.length > 0 ? pieces : []);
      return gaps.flatMap((gap) =>
        index.within(gap).map(([, y0, , y1]): Rect => [gap[2] - trimWidth, y0, gap[0] + trimWidth, y1]),
      );
    }),
  );

/** No trim mask within the bounds avoids these. */
export function forcedFlaws(bounds: Bounds, rules: SadpRules): Flaw[] {
  const [kept, removed] = [bounds.kept, withMiddles(bounds, rules)];
  const over = (flaws: Flaw[], region: Region): Flaw[] => {
    const index = new RectIndex(flaws.length > 0 ? region : []);
    return flaws.filter(({ rect }) => index.overlapping(rect).length > 0);
  };
  return [
    ...over(flawsOf('trim space', removed, gapsUnder(rules.trimSpace)), kept),
    ...over(onBothAxes('trim space', closeCorners(removed, rules.trimSpace)), kept),
    ...over(flawsOf('trim width', kept, gapsUnder(rules.trimWidth)), removed),
    ...over(onBothAxes('trim width', closeCorners(kept, rules.trimWidth)), removed),
  ];
}

/** The flaws that stay with a spacer wherever an assist could put one, unless it spoiled a thin mandrel. */
export function hopelessFlaws(drawn: Drawn, rules: SadpRules): Flaw[] {
  const { field, main, secondary } = drawn;
  const { width, space } = mandrelSizes(rules);
  const barred = grown(secondary, rules.spacer);
  const merged = closed(union(main), barred, space);
  const guarded = thinSides(main, rules.trimSpace - rules.spacer + rules.overlay, space);
  const room = union(merged, subtract([field], barred, guarded));
  const narrow = flawsOf('core width', room, (own) => narrowRows(own, width)).map(({ rect }) => rect);
  const reached = grown([...merged, ...subtract(room, narrow)], rules.spacer);
  return trimFlaws(union(subtract([field], reached, secondary), subtract(merged, main)), drawn, rules);
}
