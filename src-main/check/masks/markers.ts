// Compares the violations in a layer's finished masks with the markers that the engine drew for them.
import { minBy, remember } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import type { MaskVerdict } from '../../db/masks.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, centreOf, contains, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';

/** `text` is a message that still lacks its place. */
export const violationAt = (rule: string, place: Rect, text: string): Violation => ({
  rule,
  where: [place],
  message: `${text}, at ${at(centreOf(place))}.`,
});

/** A check gives all the places of one rule as one violation, and a report lists each place. */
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
    const untaken = causes.filter((one) => !taken.has(keyOf(one)));
    const cause = minBy(untaken, ({ where }) => slackOf(marker, where)) ?? causes.at(0);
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
