import type { AccessRules } from '../../../../db/rules.ts';
import type { Wiring } from '../../../../db/wiring.ts';
import type { Rect } from '../../../../geometry/rect.ts';

/** How many pairs of access wires or vias break a rule of the deck, with `b` at (dx, dy) from `a`. */
export function accessViolations(a: Wiring, b: Wiring, dx: number, dy: number, { via, access }: AccessRules): number {
  const u = access.direction === 'horizontal' ? 0 : 1;
  const [du, dv] = u === 0 ? [dx, dy] : [dy, dx];
  const badFacing = (overlap: number): boolean => overlap < access.offTrackOverlap && overlap > -access.offTrackSpace;
  const badOffset = (offset: number): boolean => offset !== 0 && Math.abs(offset) < access.offTrackOffset;
  const isTooNear = (p: Rect, q: Rect): boolean =>
    Math.max(0, p[0] - q[2] - dx, q[0] + dx - p[2]) ** 2 + Math.max(0, p[1] - q[3] - dy, q[1] + dy - p[3]) ** 2 <
    (access.pitch - access.width) ** 2;

  let violations = 0;
  for (const { rect: p } of a.wires) {
    for (const { rect: q } of b.wires) {
      const apart = Math.abs(q[1 - u] + dv - p[1 - u]);
      if (apart > access.pitch) continue;
      const lo = q[u] + du;
      const hi = q[u + 2] + du;
      if (apart <= access.width) violations += Number(Math.max(lo - p[u + 2], p[u] - hi) < access.onTrackSpace);
      else
        violations += Number(
          badFacing(p[u + 2] - lo) || badFacing(hi - p[u]) || badOffset(lo - p[u]) || badOffset(hi - p[u + 2]),
        );
    }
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
