// What counts as worse. Each regression is a violation, so a waiver can excuse it.
import { groupBy } from '../../../base/collections.ts';
import { count, plural } from '../../../base/text.ts';
import { validHitPoints } from '../../../db/access.ts';
import type { CellAccess } from '../../../db/access.ts';
import { isLimit } from '../../../db/violation.ts';
import type { CellViolation, Violation } from '../../../db/violation.ts';
import type { CellDiff, CellState, Pair } from '../model.ts';

/** An added cell may have native conflicts and other limits, as any cell may. `hasGds` is of the new release. */
export function regressionsOf(
  { name, old, new: now }: CellDiff,
  hasGds: boolean,
  isWaived: (conflict: Violation) => boolean,
): CellViolation[] {
  if (!now) return [{ cell: name, ...regression('removed', 'The cell is gone.') }];
  if (!old) return [...now.conflicts, ...now.violations].filter((one) => !one.native && !isLimit(one));
  const cell = { old, new: now };
  const found = [
    ...lostPins(cell),
    ...(hasGds ? lostLayout(cell) : []),
    ...lostAccess(cell),
    ...moreConflicts(cell, isWaived),
    ...moreViolations(cell),
  ];
  return found.map((violation) => ({ cell: name, ...violation }));
}

const regression = (rule: string, message: string): Violation => ({ rule, where: [], message });

const lostPins = ({ old, new: now }: Pair<CellState>): Violation[] =>
  old.pins
    .filter(({ name }) => !now.pins.some((pin) => pin.name === name))
    .map(({ name }) => regression('removed', `Pin ${name} is gone.`));

const lostLayout = ({ old, new: now }: Pair<CellState>): Violation[] =>
  (old.layout ?? old.digests) && !(now.layout ?? now.digests) ? [regression('removed', 'Its GDSII is gone.')] : [];

function lostAccess({ old, new: now }: Pair<CellState>): Violation[] {
  const before = old.access?.value;
  const after = now.access?.value;
  if (!before?.valid) return [];
  if (!after?.valid) {
    const cause = after?.blockedBy?.at(0)?.message ?? now.access?.error ?? '';
    return [regression('access', `It had pin access, and has none now. ${cause}`.trim())];
  }
  if (!before.exact || !after.exact) return [];
  const isRepaired = now.conflicts.length < old.conflicts.length;
  return lessAccess(before, after, isRepaired).map((message) => regression('access', message));
}

/** A cell that has been rid of conflicts may have paid with hit points, but not with the last of a pin. */
function lessAccess(before: CellAccess, after: CellAccess, isRepaired: boolean): string[] {
  const poorerPins = after.pins.flatMap((pin) => {
    const earlier = before.pins.find(({ name }) => name === pin.name);
    const had = earlier ? validHitPoints(earlier) : 0;
    const has = validHitPoints(pin);
    const isPoorer = has < had && (has === 0 || !isRepaired);
    return isPoorer ? [`Pin ${pin.name} has ${plural(has, 'valid hit point')}, and had ${had}.`] : [];
  });
  if (poorerPins.length > 0 || isRepaired) return poorerPins;
  // A promoted pin needs no via, so combinations are compared only over the same pins.
  const pinsOf = ({ pins }: CellAccess): string => String(pins.map(({ name }) => name).sort());
  if (pinsOf(before) !== pinsOf(after) || after.valid >= before.valid) return [];
  return [`It has ${plural(after.valid, 'valid combination')} of hit points, and had ${count(before.valid)}.`];
}

/** If each new one has a waiver of its own, they are given as they are, so that those excuse them. */
function moreConflicts({ old, new: now }: Pair<CellState>, isWaived: (conflict: Violation) => boolean): Violation[] {
  const had = old.conflicts.length;
  if (now.conflicts.length <= had) return [];
  const added = newAmong(now.conflicts, old.conflicts);
  if (added.every(isWaived)) return added;
  const message = `It has ${plural(now.conflicts.length, 'conflict')}, and had ${count(had)}.`;
  return [{ rule: 'conflicts', where: added.flatMap(({ where }) => where), message }];
}

/** A violation that has only moved is no regression, so they are counted for each rule and layer. */
function moreViolations({ old, new: now }: Pair<CellState>): Violation[] {
  const kindOf = ({ rule, layer }: Violation): string => `${rule} ${layer}`;
  const earlier = groupBy(old.violations, kindOf);
  return [...groupBy(now.violations, kindOf)].flatMap(([kind, violations]) => {
    const had = earlier.get(kind) ?? [];
    return violations.length > had.length ? newAmong(violations, had) : [];
  });
}

/** Of more violations than there were: those in new places, or else all. */
function newAmong(violations: Violation[], earlier: Violation[]): Violation[] {
  const places = new Set(earlier.map(({ where }) => String(where)));
  const added = violations.filter(({ where }) => !places.has(String(where)));
  return added.length > 0 ? added : violations;
}
