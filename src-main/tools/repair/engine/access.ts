// A repair must not cost a cell its pin access.
import { once } from '../../../base/collections.ts';
import { validHitPoints } from '../../../db/access.ts';
import type { CellAccess } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import { applyEdit, editBetween } from '../../../db/edit.ts';
import type { Box } from '../../../db/edit.ts';
import { analyseAccess, problemOf } from '../../access/index.ts';
import type { Effort } from '../../access/index.ts';
import type { RepairInput } from '../model.ts';

/** Counting access is the slow part of a repair. After this many counts, only moves that keep every hit point are made. */
const MAX_COUNTS = 8;
/** A hit point is called valid only with a combination that shows it, so a small sample is safe. */
const SMALL_SAMPLE: Effort = { alwaysExact: 500, maxSteps: 2000, samples: { native: 40, milp: 0 } };

/** A test of the cell's new boxes: it still has access if it had, and so has each pin that had a valid hit point. */
export function accessTest(
  { cell, rules, method }: RepairInput,
  given: readonly Box[],
): (boxes: readonly Box[]) => boolean {
  const lef = { ...cell, layout: undefined };
  const count = (geometry: CellGeometry, effort?: Effort): CellAccess =>
    analyseAccess(geometry, rules, { method, engine: 'native', effort });
  const hitPointsOf = (geometry: CellGeometry): string =>
    JSON.stringify(
      problemOf(geometry, rules).pins.map(({ hitPoints }) => hitPoints.map(({ v, lo, hi }) => [v, lo, hi])),
    );
  const before = once(() => count(lef));
  const verdicts = new Map<string, boolean>();
  const original = once(() => hitPointsOf(lef));
  return (boxes) => {
    const edited = applyEdit(lef, editBetween(given, boxes));
    const key = hitPointsOf(edited);
    if (key === original()) return true;
    if (!verdicts.has(key) && verdicts.size < MAX_COUNTS) {
      const after = count(edited, SMALL_SAMPLE);
      verdicts.set(key, after.pins.every((pin) => validHitPoints(pin) > 0) || isKept(before(), after));
    }
    return verdicts.get(key) ?? false;
  };
}

const isKept = (before: CellAccess, after: CellAccess): boolean =>
  (before.valid === 0 || after.valid > 0) &&
  before.pins.every(
    (pin, i) =>
      (pin.hitPoints.length === 0 || after.pins[i].hitPoints.length > 0) &&
      (validHitPoints(pin) === 0 || validHitPoints(after.pins[i]) > 0),
  );
