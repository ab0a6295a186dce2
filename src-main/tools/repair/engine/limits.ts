// What a spread must not harm: the cell's pin access, and the room of any neighbour beyond its outline.
import { once } from '../../../base/collections.ts';
import { validHitPoints } from '../../../db/access.ts';
import type { CellAccess } from '../../../db/access.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import { applyEdit, editBetween } from '../../../db/edit.ts';
import type { Box } from '../../../db/edit.ts';
import { TIP_WIDTHS } from '../../../db/rules.ts';
import type { Layer } from '../../../db/technology.ts';
import { edgeLength } from '../../../formats/rules/derive/tips.ts';
import { boundsOf, contains, grow } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { subtract } from '../../../geometry/region.ts';
import { keepBack, marginsOn } from '../../../solve/clearance/margins.ts';
import { EVERY_SIDE } from '../../../solve/clearance/metal.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';
import { analyseAccess, problemOf } from '../../access/index.ts';
import type { Effort } from '../../access/index.ts';
import type { RepairInput } from '../model.ts';

/** Counting access is the slow part of a repair. After this many counts, only moves that keep every hit point are made. */
const MAX_COUNTS = 8;
/** A hit point is called valid only with a combination that shows it, so a small sample is safe. */
const SMALL_SAMPLE: Effort = { alwaysExact: 500, maxSteps: 2000, samples: { native: 40, milp: 0 } };

export const sampledAccess = (cell: CellGeometry, { rules, method }: RepairInput): CellAccess =>
  analyseAccess({ ...cell, layout: undefined }, rules, { method, engine: 'native', effort: SMALL_SAMPLE });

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

/** Where new metal may lie, where it leaves the masks of any neighbour free, and where a new tip may point outward. */
export type Outline = Record<'forMetal' | 'forMasks' | 'forTips', Rect>;

export function outlineOf({ cell, rules: { pins }, technology, margins }: RepairInput, layer: Layer): Outline {
  const { tipToSide = 0, tipToTip = 0, sameMaskSpacing } = pins;
  const [x, y] = marginsOn(margins, layer.name) ?? [];
  const within = (toSides: number, toRows: number): Rect =>
    grow([0, 0, cell.width, cell.height], -keepBack(toSides, x), -keepBack(toRows, y));
  // The edge spacing table is made afterwards, and covers the masks and the LEF's rules side by side. Nothing separates two rows.
  const toRows = Math.max(sameMaskSpacing, new Spacing(technology).reachOf(layer.name), tipToSide);
  return {
    forMetal: within(Math.max(layer.spacing ?? pins.spacer, tipToSide), toRows),
    forMasks: grow([0, 0, cell.width, cell.height], -sameMaskSpacing / 2),
    forTips: within(Math.max(tipToSide, tipToTip), Math.max(tipToSide, tipToTip)),
  };
}

/** A test of whether wires may move so near to their cell's outline. `after` has a wire for each of `before`. */
export function outlineTest(
  input: RepairInput,
  layer: Layer,
): (before: readonly Rect[], after: readonly Rect[]) => boolean {
  const { forMetal, forMasks, forTips } = outlineOf(input, layer);
  const tipLength = TIP_WIDTHS * (layer.width ?? input.rules.pins.spacer);
  const beyond = (rect: Rect, side: number): number => (side < 2 ? -1 : 1) * (rect[side] - forTips[side]);
  const tipBeyond = (rect: Rect, side: number): number =>
    edgeLength(rect, side) <= tipLength ? Math.max(0, beyond(rect, side)) : 0;
  return (before, after) => {
    const room = boundsOf([forMasks, ...before]);
    return (
      subtract(after, before).every((rect) => contains(room, rect) && contains(forMetal, rect)) &&
      after.every((rect, i) => EVERY_SIDE.every((side) => tipBeyond(rect, side) <= tipBeyond(before[i], side)))
    );
  };
}
