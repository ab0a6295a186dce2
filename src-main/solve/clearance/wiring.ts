// The deck's rules between the coloured wires and vias of two cells.
import type { AccessRules } from '../../db/rules.ts';
import { acrossAxis } from '../../db/wiring.ts';
import type { Wiring } from '../../db/wiring.ts';
import { centreOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Metal } from './metal.ts';

export function wiringClashes(a: Metal, b: Metal, rules: AccessRules): boolean {
  if (a.layer !== b.layer) return false;
  const [[ax, ay], [bx, by]] = [centreOf(a.rect), centreOf(b.rect)];
  const apart = Math.abs(acrossAxis(rules) ? ay - by : ax - bx);
  if (a.layer === rules.access.layer) return wiresClash(a.rect, b.rect, 0, apart, rules);
  const { minDistance, sameMaskDistance } = rules.via;
  return Math.hypot(ax - bx, ay - by) < Math.max(minDistance, a.mask === b.mask ? sameMaskDistance : 0);
}

/** For wires on tracks that are `apart`, with `q` moved along its track by `shift`. */
function wiresClash(p: Rect, q: Rect, shift: number, apart: number, { access }: AccessRules): boolean {
  if (apart > access.pitch) return false;
  const u = access.direction === 'horizontal' ? 0 : 1;
  const lo = q[u] + shift;
  const hi = q[u + 2] + shift;
  if (apart <= access.width) return Math.max(lo - p[u + 2], p[u] - hi) < access.onTrackSpace;
  const badFacing = (overlap: number): boolean => overlap < access.offTrackOverlap && overlap > -access.offTrackSpace;
  const badOffset = (offset: number): boolean => offset !== 0 && Math.abs(offset) < access.offTrackOffset;
  return badFacing(p[u + 2] - lo) || badFacing(hi - p[u]) || badOffset(lo - p[u]) || badOffset(hi - p[u + 2]);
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

/** How many pairs of access wires or vias break a rule of the deck, with `b` at (dx, dy) from `a`. */
export function accessViolations(a: Wiring, b: Wiring, dx: number, dy: number, rules: AccessRules): number {
  const { via, access } = rules;
  const v = acrossAxis(rules);
  const [du, dv] = v === 1 ? [dx, dy] : [dy, dx];
  const isTooNear = (p: Rect, q: Rect): boolean =>
    Math.max(0, p[0] - q[2] - dx, q[0] + dx - p[2]) ** 2 + Math.max(0, p[1] - q[3] - dy, q[1] + dy - p[3]) ** 2 <
    (access.pitch - access.width) ** 2;

  let violations = 0;
  for (const { rect: p } of a.wires) {
    for (const { rect: q } of b.wires) violations += Number(wiresClash(p, q, du, Math.abs(q[v] + dv - p[v]), rules));
    for (const q of b.obstacles) violations += Number(isTooNear(p, q));
  }
  for (const p of a.obstacles) for (const { rect: q } of b.wires) violations += Number(isTooNear(p, q));
  for (const { rect: p, mask } of a.vias) {
    for (const { rect: q, mask: other } of b.vias) {
      const squared = ((q[0] + q[2] - p[0] - p[2]) / 2 + dx) ** 2 + ((q[1] + q[3] - p[1] - p[3]) / 2 + dy) ** 2;
      // Two rows may share a via on their rail.
      if (squared === 0) violations += Number(mask !== other);
      else
        violations += Number(squared < via.minDistance ** 2 || (mask === other && squared < via.sameMaskDistance ** 2));
    }
  }
  return violations;
}
