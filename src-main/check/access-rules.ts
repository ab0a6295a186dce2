// The deck's rules between two coloured wires of the access layer, or two coloured vias, of any owners.
import { nm } from '../base/text.ts';
import type { AccessRules } from '../db/rules.ts';
import type { Violation } from '../db/violation.ts';
import { centreOf } from '../geometry/rect.ts';
import { lineEndViolations, measure } from './wiring.ts';
import type { Placed } from './wiring.ts';

type Broken = Pick<Violation, 'rule' | 'message'> | undefined;

/** No rule binds two wires or vias whose edges are this far apart. */
export function accessReach({ via, access }: AccessRules): number {
  const { pitch, onTrackSpace, offTrackSpace } = access;
  return Math.max(via.minDistance, via.sameMaskDistance, pitch, onTrackSpace, offTrackSpace);
}

export function wireViolation(a: Placed, b: Placed, rules: AccessRules): Broken {
  const { layer, pitch, width } = rules.access;
  const [first, second] = [measure(a.rect, rules), measure(b.rect, rules)];
  const apart = Math.abs(first.middle - second.middle);
  const [broken] = apart <= pitch ? lineEndViolations(first, second, apart <= width, rules) : [];
  return broken && { rule: broken[0], message: `${layer} wires ${broken[1]}` };
}

export function viaViolation(a: Placed, b: Placed, { via }: AccessRules): Broken {
  const [[ax, ay], [bx, by]] = [centreOf(a.rect), centreOf(b.rect)];
  const distance = Math.hypot(ax - bx, ay - by);
  const broken = (key: 'minDistance' | 'sameMaskDistance', how: string): Broken => ({
    rule: `via.${key}`,
    message: `${via.layer} vias ${how} ${nm(distance)} apart; the rule is ${nm(via[key])}`,
  });
  // Two rows may share a via on their rail.
  if (distance === 0 && a.mask === b.mask) return undefined;
  if (distance < via.minDistance) return broken('minDistance', 'are');
  return a.mask === b.mask && distance < via.sameMaskDistance
    ? broken('sameMaskDistance', 'on one mask are')
    : undefined;
}
