// The access rules between the wires and vias of two cells, in die coordinates.
import { boundsOf, centreOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import type { AccessRules } from '../../model/rules.ts';
import type { Wiring } from '../../model/wiring.ts';
import { gapSquared } from '../shapes.ts';
import { lineEndFaults, measure } from '../wiring.ts';

export function* wiringFaults(
  a: Wiring,
  b: Wiring,
  rules: AccessRules,
): Generator<[rule: string, cause: string, where: Rect]> {
  const { access, via } = rules;
  for (const p of a.wires) {
    const first = measure(p.rect, rules);
    for (const q of b.wires) {
      const second = measure(q.rect, rules);
      const apart = Math.abs(first.middle - second.middle);
      const [fault] = apart <= access.pitch ? lineEndFaults(first, second, apart <= access.width, rules) : [];
      if (fault) yield [fault[0], `${access.layer} wires ${fault[1]}`, boundsOf([p.rect, q.rect])];
    }
  }
  for (const [own, other] of [
    [a, b],
    [b, a],
  ]) {
    for (const { rect } of own.wires) {
      const near = other.obstacles.find((obstacle) => gapSquared(rect, obstacle) < (access.pitch - access.width) ** 2);
      if (near) yield ['access.pitch', `${access.layer} wire is too near an off-track shape`, boundsOf([rect, near])];
    }
  }
  for (const p of a.vias) {
    for (const q of b.vias) {
      const [[px, py], [qx, qy]] = [centreOf(p.rect), centreOf(q.rect)];
      const squared = (px - qx) ** 2 + (py - qy) ** 2;
      // Two rows may share a via on their rail.
      const rule =
        squared === 0
          ? p.mask !== q.mask && 'minDistance'
          : squared < via.minDistance ** 2
            ? 'minDistance'
            : p.mask === q.mask && squared < via.sameMaskDistance ** 2 && 'sameMaskDistance';
      if (rule) yield [`via.${rule}`, `${via.layer} vias are too close`, boundsOf([p.rect, q.rect])];
    }
  }
}
