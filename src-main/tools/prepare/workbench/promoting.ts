// Makes access patterns part of their cells, as one command.
import { InputError } from '../../../base/errors.ts';
import type { Outcome } from '../../../base/errors.ts';
import { plural } from '../../../base/text.ts';
import type { AccessPattern, AccessPick } from '../../../db/access.ts';
import type { Cell } from '../../../db/cell.ts';
import { boxesOf, editBetween, editBoxes } from '../../../db/edit.ts';
import type { CellEdit } from '../../../db/edit.ts';
import { lastCheckpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { requireUpToDate } from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import type { Update } from '../../../runtime/workbench/views.ts';
import { promote } from '../../promote/index.ts';
import type { Promotable } from '../../promote/index.ts';
import { resultsOf } from './results.ts';

/** With `picks`, the one cell takes a pattern through them; otherwise each takes its best. */
export async function promoteCells(
  scope: Scope,
  names: readonly string[],
  picks: AccessPick[] | undefined,
  context: JobContext,
): Promise<Update> {
  const { library } = scope;
  const results = resultsOf(scope);
  const { now } = library;
  const cells = names.map((name) => library.draft(name, undefined));
  const stored = picks ? undefined : await results.accessOf(cells, context);
  const patternsOf = async (cell: Cell): Promise<Outcome<AccessPattern[]>> => {
    const { value, error } = stored?.get(cell.name) ?? (await results.livePicks(cell, picks!, context));
    if (!value) return { error };
    const patterns = 'patterns' in value ? value.patterns : value.pattern ? [value.pattern] : [];
    return patterns.length > 0 ? { value: patterns } : { error: 'it has no valid pattern' };
  };

  const layers = [now.rules.via.layer, now.rules.access.layer];
  const edits = new Map<string, CellEdit>();
  const warnings: string[] = [];
  const promotable: Promotable[] = [];
  for (const cell of cells) {
    const { value: patterns, error } = await patternsOf(cell);
    if (patterns) promotable.push({ cell, patterns, picks });
    else warnings.push(`${cell.name}: ${error}.`);
  }
  for (const [i, { value, error }] of (await results.promotions(promotable, context)).entries()) {
    const { cell } = promotable[i];
    if (value)
      edits.set(cell.name, editBetween(boxesOf(cell, layers), boxesOf(promote(cell, value, now.rules), layers)));
    else warnings.push(`${cell.name}: ${error}.`);
  }
  await lastCheckpoint(context, 'Storing');
  requireUpToDate(scope);
  if (library.now !== now) throw new InputError(undefined, 'The library changed meanwhile.', 'Promote again.');
  const label = `Promote ${edits.size === 1 ? `a pattern of ${[...edits.keys()][0]}` : plural(edits.size, 'pattern')}`;
  const update = library.editCells(label, [...edits.keys()], (boxes, name) =>
    editBetween(boxes, editBoxes(boxes, edits.get(name)!)),
  );
  return { ...update, warnings };
}
