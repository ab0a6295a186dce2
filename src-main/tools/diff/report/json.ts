// The report.json of `diff`. Lengths are in nm.
import { compact, sum } from '../../../base/collections.ts';
import { plural } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import { validHitPoints } from '../../../db/access.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement } from '../../../db/verdict.ts';
import { violationJson } from '../../../db/violation.ts';
import type { CellViolation, ViolationJson } from '../../../db/violation.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import { both } from '../engine/compare.ts';
import type { AreaChange, CellDiff, CellState, Pair, Release } from '../model.ts';

const ASPECTS = ['properties', 'shapes', 'masks', 'access', 'conflicts', 'violations'] as const;

export interface CellFigures {
  conflicts: number;
  violations: number;
  /** `hitPoints` are each pin's valid ones. */
  access?: { valid: number; combinations: number; exact: boolean; hitPoints: Record<string, number> };
}

type AreaJson = Pick<AreaChange, 'layer' | 'of' | 'mask'> & Record<'added' | 'removed', number[][]>;

export interface ChangedCell extends Pair<CellFigures> {
  name: string;
  /** In what it differs. */
  changes: (typeof ASPECTS)[number][];
  worse: boolean;
  properties: string[];
  shapes: AreaJson[];
  masks: AreaJson[];
}

export interface DiffReport
  extends Judgement, Pair<{ name: string; cells: number; conflicts: number; violations: number }> {
  grounds: string;
  added: string[];
  removed: string[];
  changed: ChangedCell[];
  unchanged: number;
  /** The deck's keys that differ, with both values. */
  rules: string[];
  /** The definitions outside the macros that differ, such as `layer M1`. */
  technology: string[];
  /** All that got worse. */
  violations: (ViolationJson & { cell: string })[];
}

interface Comparison extends Pick<DiffReport, 'rules' | 'technology'> {
  releases: Pair<Release>;
  cells: CellDiff[];
  regressions: CellViolation[];
}

export function diffReport(comparison: Comparison, unchecked: string[], waivers: Waivers): DiffReport {
  const { releases, cells, rules, technology, regressions } = comparison;
  const worse = new Set(regressions.map(({ cell }) => cell));
  const added = cells.filter((cell) => !cell.old).map(({ name }) => name);
  const removed = cells.filter((cell) => !cell.new).map(({ name }) => name);
  const changed = cells.flatMap((cell) => changedCell(cell, worse.has(cell.name)));
  const differences = compact([
    added.length > 0 && `${plural(added.length, 'cell')} added`,
    removed.length > 0 && `${plural(removed.length, 'cell')} removed`,
    changed.length > 0 && `${plural(changed.length, 'cell')} changed`,
    rules.length > 0 && 'other rules',
    technology.length > 0 && 'another technology',
  ]);
  const outcome = worse.size > 0 ? `${plural(worse.size, 'cell')} got worse` : 'nothing got worse';
  return {
    ...waivers.judgement(verdictOf(regressions.length, differences.length), unchecked),
    grounds: differences.length + worse.size > 0 ? `${outcome}; ${differences.join(', ')}` : 'no difference',
    old: totalsOf(releases.old.name, cells, 'old'),
    new: totalsOf(releases.new.name, cells, 'new'),
    added,
    removed,
    changed,
    unchanged: cells.length - added.length - removed.length - changed.length,
    rules,
    technology,
    violations: regressions.map((violation) => ({ ...violationJson(violation), cell: violation.cell })),
  };
}

function totalsOf(name: string, cells: readonly CellDiff[], side: 'old' | 'new'): DiffReport['old'] {
  const states = cells.flatMap((cell) => cell[side] ?? []);
  const conflicts = sum(states.map((state) => state.conflicts.length));
  return { name, cells: states.length, conflicts, violations: sum(states.map((state) => state.violations.length)) };
}

function changedCell({ name, old, new: now, properties, shapes, masks }: CellDiff, worse: boolean): ChangedCell[] {
  if (!old || !now) return [];
  const figures = both({ old, new: now }, figuresOf);
  const lists = { properties, shapes: shapes.map(areaJson), masks: masks.map(areaJson) };
  const changes = ASPECTS.filter((aspect) =>
    aspect === 'access' || aspect === 'conflicts' || aspect === 'violations'
      ? JSON.stringify(figures.old[aspect]) !== JSON.stringify(figures.new[aspect])
      : lists[aspect].length > 0,
  );
  return changes.length > 0 || worse ? [{ name, changes, worse, ...figures, ...lists }] : [];
}

function figuresOf({ conflicts, violations, access }: CellState): CellFigures {
  const figures = { conflicts: conflicts.length, violations: violations.length };
  if (!access?.value) return figures;
  const { valid, combinations, exact, pins } = access.value;
  const byName = pins.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const hitPoints = Object.fromEntries(byName.map((pin) => [pin.name, validHitPoints(pin)]));
  return { ...figures, access: { valid, combinations, exact, hitPoints } };
}

const areaJson = ({ added, removed, ...place }: AreaChange): AreaJson => ({
  ...place,
  added: added.map((rect) => rect.map(toNm)),
  removed: removed.map((rect) => rect.map(toNm)),
});
