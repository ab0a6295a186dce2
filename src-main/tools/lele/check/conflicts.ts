// Shapes of one mask that are too close, and their markers.
import { remember, unique } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { clearanceOf } from '../../../check/layout/layer.ts';
import type { MaskVerdict } from '../../../db/masks.ts';
import { between, grow, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { Reach } from '../../../geometry/spacing.ts';
import { violationsAt } from './merged.ts';
import type { Merged } from './merged.ts';

interface Conflict {
  shapes: Rect[][];
  gaps: Rect[];
  message: string;
}

/** Each conflict needs a marker of its own, and each marker a conflict. */
export function judgeConflicts(
  masks: readonly Merged[],
  markers: readonly Rect[],
  reach: Reach,
): Omit<MaskVerdict, 'figures'> & { conflicts: number } {
  const conflicts = masks.flatMap((mask, i) => conflictsOn(mask, i + 1, reach));
  const index = new RectIndex(markers);
  const served = assign(conflicts.map((conflict) => markersFor(conflict, index, reach.distance)));
  const done = new Set(served.values());
  const marked = [...served].flatMap(([marker, i]) =>
    violationsAt('conflict', conflicts[i].message, [markers[marker]]),
  );
  const unmarked = conflicts.filter((_, i) => !done.has(i));
  const spare = markers.filter((_, i) => !served.has(i));
  const violations = [
    ...unmarked.flatMap(({ gaps, message }) => violationsAt('conflict', `${message} They have no marker.`, [gaps[0]])),
    ...violationsAt('marker', 'A marker has no conflict.', spare),
  ];
  return { marked, violations, conflicts: conflicts.length };
}

function conflictsOn(mask: Merged, number: number, { distance, clearance }: Reach): Conflict[] {
  const { rects, features: shapes, featureOf } = mask;
  const message = `Two shapes of mask ${number} are closer than ${nm(distance)}.`;
  const found = new Map<number, Conflict>();
  rects.forEach((rect, i) => {
    for (const j of mask.touching(grow(rect, distance))) {
      const [a, b] = [featureOf[i], featureOf[j]];
      if (a >= b || clearanceOf(rect, rects[j], clearance) >= distance) continue;
      const conflict = remember(found, a * shapes.length + b, () => ({
        shapes: [shapes[a], shapes[b]],
        gaps: [],
        message,
      }));
      conflict.gaps.push(between(rect, rects[j]));
    }
  });
  return [...found.values()];
}

/** Those that touch a gap, or both shapes near one. */
function markersFor({ shapes, gaps }: Conflict, markers: RectIndex, distance: number): number[] {
  return unique(gaps.flatMap((gap) => markers.touching(grow(gap, distance)))).filter((i) => {
    const reaches = (rects: Rect[]): boolean => rects.some((rect) => touches(rect, markers.rects[i]));
    return reaches(gaps) || shapes.every(reaches);
  });
}

/** A largest matching, by augmenting paths: the conflict that each marker serves. */
function assign(choices: readonly number[][]): Map<number, number> {
  const served = new Map<number, number>();
  const held = new Map<number, number>();
  for (const first of choices.keys()) {
    const wantedBy = new Map(choices[first].map((marker) => [marker, first]));
    let free: number | undefined;
    for (const marker of wantedBy.keys()) {
      const holder = served.get(marker);
      if (holder === undefined) {
        free = marker;
        break;
      }
      for (const other of choices[holder]) if (!wantedBy.has(other)) wantedBy.set(other, holder);
    }
    while (free !== undefined) {
      const conflict = wantedBy.get(free)!;
      const released = held.get(conflict);
      served.set(free, conflict);
      held.set(conflict, free);
      free = released;
    }
  }
  return served;
}
