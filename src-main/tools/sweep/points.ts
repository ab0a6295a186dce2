// Analyses a library at each value of a rule, as `prepare` would under that deck.
import { sum } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { validHitPoints } from '../../db/access.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { PreparedCell } from '../../db/preparation.ts';
import type { Rules } from '../../db/rules.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { analyse } from '../prepare/index.ts';
import type { Figures, Range, Sweep, SweepPoint } from './model.ts';
import { deckWith, valueIn, valuesOf } from './values.ts';

interface SweptLibrary {
  rules: Rules;
  /** The library under the deck of this rules file. */
  load: (file: { name: string; text: string }) => Pick<LoadedLibrary, 'library' | 'deck'>;
  isChosen: (cell: string) => boolean;
}

const NAME = 'rules.json';

export async function sweepRule(range: Range, swept: SweptLibrary, jobs: Jobs, context: JobContext): Promise<Sweep> {
  const { rule } = range;
  const values = valuesOf(range);
  const points: SweepPoint[] = [];
  for (const [done, value] of values.entries()) {
    await checkpoint(context, `${rule} = ${value}`, { done, total: values.length });
    const loaded = loadedAt(swept, rule, value);
    if (typeof loaded === 'string') points.push({ value, error: loaded });
    else {
      const { cells } = await analyse(loaded, { isChosen: swept.isChosen, sadp: false }, jobs);
      const counted = cells.filter(({ imported }) => isStandardCell(imported) && swept.isChosen(imported.name));
      points.push({ value, ...figuresOf(counted) });
    }
  }
  if (points.every(({ error }) => error))
    throw new InputError('--from', `the deck can have none of these values. At ${values[0]}: ${points[0].error}`);
  return { rule, current: valueIn(swept.rules, rule), points };
}

/** Or why the deck cannot have that value. */
function loadedAt({ rules, load }: SweptLibrary, rule: string, value: number): ReturnType<typeof load> | string {
  try {
    const loaded = load({ name: NAME, text: deckWith(rules, rule, value) });
    const taken = valueIn(loaded.deck.rules, rule) ?? value;
    return taken === value ? loaded : `The LEF asks for at least ${taken}.`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The line of a file that the user never saw is no help.
    return error.message.split('\n')[0].replace(/^rules\.json(:\d+)?: /, '');
  }
}

function figuresOf(cells: readonly PreparedCell[]): Figures {
  const conflicts = cells.flatMap(({ coloring }) => coloring.value?.nativeConflicts ?? []);
  const access = cells.flatMap((cell) => cell.access?.value ?? []);
  return {
    cells: cells.length,
    nativeConflicts: sum(conflicts),
    conflictFree: conflicts.filter((count) => count === 0).length,
    withAccess: access.filter(({ valid }) => valid > 0).length,
    validHitPoints: sum(access.flatMap(({ pins }) => pins.map(validHitPoints))),
    notHandled: cells.filter((cell) => !cell.coloring.value || !cell.access?.value).length,
    inexact: access.filter(({ exact }) => !exact).length,
  };
}
