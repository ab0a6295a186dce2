// The die's tracks on the access layer.
import { coreRight } from '../../model/design.ts';
import type { Design } from '../../model/design.ts';
import { centreOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import type { AccessRules } from '../../model/rules.ts';
import { acrossAxis } from '../../model/wiring.ts';

/** Whether a wire lies on one of the design's TRACKS. Without any, the cells' own tracks are the die's. */
export function trackTest({ tracks, rows }: Design, rules: AccessRules): (wire: Rect) => boolean {
  const axis = acrossAxis(rules);
  const own = tracks.filter(({ layer, across }) => layer === rules.access.layer && across === axis);
  // Vertical tracks grow with the rows.
  const right = axis === 0 ? coreRight(rows) : Infinity;
  return (wire) => {
    const position = centreOf(wire)[axis];
    return (
      own.length === 0 ||
      own.some(({ start, step, count }) => {
        const index = position === start ? 0 : (position - start) / step;
        return Number.isInteger(index) && index >= 0 && (index < count || position > right);
      })
    );
  };
}
