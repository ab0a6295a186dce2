// How a cell fares under tried rules, in all that the library's verdict depends on.
import { groupBy, unique } from '../../../src-main/base/collections.ts';
import { count } from '../../../src-main/base/text.ts';
import type { CellViolation } from '../../../src-main/db/violation.ts';
import { hedge } from '../../../src-main/report/library/access-text.ts';
import type { CellResults } from '../../../src-main/tools/prepare/workbench/results.ts';
import type { ResultOf } from '../../app/backend.ts';
import type { Entry } from '../../app/library.svelte.ts';

type Judgement = ResultOf<'judge'>;
type Results = Partial<CellResults>;
type Change = [figure: string, now: string, then: string, isWorse?: boolean];

export interface Difference {
  entry: Entry;
  then: CellResults;
  /** The gravest first. */
  changes: Change[];
  /** A violation that the cell does not have now. */
  brought?: CellViolation;
}

export const valid = ({ access }: Results): number => access?.value?.valid ?? 0;
export const conflicts = ({ coloring }: Results): number => coloring?.value?.nativeConflicts ?? 0;

const CHECKED: Record<string, (judgement: Judgement) => CellViolation[]> = {
  Violations: ({ violations }) => violations,
  // The count of valid combinations shows a cell without access.
  Limits: ({ limits }) => limits.filter(({ rule }) => rule !== 'access'),
  'Conflicts among vias': ({ nativeConflicts }) => nativeConflicts.filter(({ rule }) => rule.startsWith('via.')),
};

/** The cells that change, with the most changed first. `verdicts` are those of now and of then, once both are there. */
export function differencesOf(
  entries: readonly Entry[],
  tried: readonly CellResults[],
  verdicts: Judgement[] = [],
): Difference[] {
  const checked = Object.entries(CHECKED).map(([figure, of]) => ({
    figure,
    byCell: verdicts.map((verdict) => groupBy(of(verdict), ({ cell }) => cell)),
  }));
  const differences = entries.map((entry): Difference => {
    const then = tried[entry.index];
    const found = checked.map(({ figure, byCell }) => {
      const [before = [], after = []] = byCell.map((own) => own.get(entry.name));
      return { figure, before, after };
    });
    const changes = found.map(({ figure, before, after }): Change => {
      const isWorse = after.length === before.length ? undefined : after.length > before.length;
      return [figure, counted(before), counted(after), isWorse];
    });
    const [{ before, after }] = found;
    return {
      entry,
      then,
      changes: [...changes, ...figureChanges(entry, then)].filter(([, a, b]) => a !== b),
      brought: after.find(({ rule }) => !before.some((other) => other.rule === rule)),
    };
  });
  return differences.filter(({ changes }) => changes.length > 0).sort((a, b) => weight(b) - weight(a));
}

function counted(violations: readonly CellViolation[]): string {
  const rules = unique(violations.map(({ rule }) => rule)).sort();
  return violations.length === 0 ? '0' : `${count(violations.length)} (${rules.join(', ')})`;
}

function figureChanges(now: Results, then: Results): Change[] {
  const patterns =
    (key: 'valid' | 'conventional' | 'combinations') =>
    ({ access }: Results) =>
      access?.value ? hedge(access.value) + count(access.value[key]) : 'not handled';
  const figures: [string, (results: Results) => string, boolean?][] = [
    ['Valid', patterns('valid'), valid(then) < valid(now)],
    [
      'Native conflicts',
      ({ coloring }) => String(coloring?.value?.nativeConflicts ?? 'not handled'),
      !then.coloring?.value || conflicts(then) > conflicts(now),
    ],
    ['PG type', ({ coloring }) => coloring?.value?.pgType ?? '–'],
    ['Abut', ({ coloring }) => (coloring?.value ? `${coloring.value.left}, ${coloring.value.right}` : '–')],
    ['Combinations', patterns('combinations')],
    ['Unoptimised', patterns('conventional')],
  ];
  return figures.map(([name, text, isWorse]) => [name, text(now), text(then), isWorse]);
}

const weight = ({ entry, then, brought }: Difference): number =>
  (brought ? 1000 : 0) +
  Math.abs(conflicts(then) - conflicts(entry)) +
  (4 * Math.abs(valid(then) - valid(entry))) / Math.max(1, valid(then), valid(entry));
