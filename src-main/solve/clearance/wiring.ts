// The deck's rules between the coloured wires and vias of two cells.
import type { AccessRules } from '../../db/rules.ts';
import { centreOf, transpose } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Metal } from './metal.ts';

export function wiringClashes(a: Metal, b: Metal, rules: AccessRules): boolean {
  if (a.layer !== b.layer) return false;
  if (a.layer === rules.access.layer) return wiresClash(a.rect, b.rect, rules);
  const [[ax, ay], [bx, by]] = [centreOf(a.rect), centreOf(b.rect)];
  const { minDistance, sameMaskDistance } = rules.via;
  return Math.hypot(ax - bx, ay - by) < Math.max(minDistance, a.mask === b.mask ? sameMaskDistance : 0);
}

function wiresClash(first: Rect, second: Rect, { access }: AccessRules): boolean {
  const [a, b] = access.direction === 'horizontal' ? [first, second] : [transpose(first), transpose(second)];
  const apart = Math.abs(centreOf(a)[1] - centreOf(b)[1]);
  const overlaps = [a[2] - b[0], b[2] - a[0]];
  if (apart > access.pitch) return false;
  if (apart <= access.width) return -Math.min(...overlaps) < access.onTrackSpace;
  return (
    overlaps.some((overlap) => -access.offTrackSpace < overlap && overlap < access.offTrackOverlap) ||
    [0, 2].some((end) => a[end] !== b[end] && Math.abs(a[end] - b[end]) < access.offTrackOffset)
  );
}

/** How far apart two cells' wires and vias can be and still break a rule. */
export const wiringReach = ({ via, access }: AccessRules): number =>
  Math.max(
    via.minDistance,
    via.sameMaskDistance,
    access.pitch,
    access.onTrackSpace,
    access.offTrackSpace,
    access.offTrackOffset,
  );
