// The operations of the Library view and the cell editor.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import type { Outcome } from '../../../base/errors.ts';
import { plural } from '../../../base/text.ts';
import { ACCESS_ENGINES, ACCESS_METHODS } from '../../../db/access.ts';
import type { AccessPattern, AccessPick } from '../../../db/access.ts';
import type { Cell } from '../../../db/cell.ts';
import { boxesOf, editBetween, editBoxes } from '../../../db/edit.ts';
import type { CellEdit } from '../../../db/edit.ts';
import { MASK_RANGE } from '../../../db/rules.ts';
import { devicesFinder } from '../../../formats/gds/cell-devices.ts';
import { deviceLayers } from '../../../formats/gds/devices.ts';
import { lastCheckpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { inThread } from '../../../runtime/jobs/thread.ts';
import { cellEdit, index, label, rect, rulesFile, text } from '../../../runtime/workbench/arguments.ts';
import { changingLibrary, onLibrary, requireUpToDate } from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import type { Update } from '../../../runtime/workbench/views.ts';
import { promote } from '../../promote/index.ts';
import type { Promotable } from '../../promote/index.ts';
import { CURE_KINDS } from '../../repair/index.ts';
import { judgeTask } from '../tasks.ts';
import { adoptScenario, showRepairs, tryScenario } from './repairs.ts';
import { resultsOf } from './results.ts';

const picks = z.array(z.strictObject({ pin: z.string(), hitPoint: index, direction: z.enum(['low', 'high']) }));
const accessOptions = { method: z.enum(ACCESS_METHODS), engine: z.enum(ACCESS_ENGINES) };
const kinds = z.array(z.enum(CURE_KINDS));
const scenario = { masks: z.int().min(MASK_RANGE[0]).max(MASK_RANGE[1]), kinds };
const draft = { cell: text, edit: cellEdit.optional() };

export const operations = {
  analyse: onLibrary({}, (_, scope, context) => resultsOf(scope).analyse(scope.library.now, context)),
  judge: onLibrary({ rules: rulesFile.optional() }, ({ rules }, { library }, context) =>
    inThread(judgeTask, { path: library.file.path, rules }, library.whileOpen(context)),
  ),
  run: onLibrary({ cells: z.array(text), ...accessOptions }, ({ cells, method, engine }, scope, context) =>
    resultsOf(scope).run(cells, { method, engine }, context),
  ),
  /** Of the cell as imported. */
  devices: onLibrary({ cell: text }, ({ cell }, scope) => {
    resultsOf(scope).warmUp();
    const { imported, layouts, rules } = scope.library.now;
    const { technology, cells } = imported.library;
    return {
      layers: deviceLayers(layouts(), rules.pins.layer, cell),
      circuit: devicesFinder(layouts(), technology, rules)(cells[scope.library.indexOf(cell)]),
    };
  }),
  access: onLibrary(draft, ({ cell, edit }, scope, context) =>
    resultsOf(scope).liveAccess(scope.library.draft(cell, edit), context),
  ),
  coloring: onLibrary(draft, ({ cell, edit }, scope, context) =>
    resultsOf(scope).liveColoring(scope.library.draft(cell, edit), context),
  ),
  cures: onLibrary({ ...draft, around: z.array(rect) }, ({ cell, edit, around }, scope, context) =>
    resultsOf(scope).liveCures(scope.library.draft(cell, edit), around, context),
  ),
  repairs: onLibrary({ cells: z.array(text), kinds }, (args, { library }, context) =>
    showRepairs(library, args.cells, args.kinds, context),
  ),
  tryScenario: onLibrary(scenario, (args, { library }, context) => tryScenario(library, args, context)),
  adoptScenario: changingLibrary(scenario, (args, scope, context) => adoptScenario(scope, args, context)),
  solve: onLibrary({ ...draft, picks }, (args, scope, context) =>
    resultsOf(scope).livePicks(scope.library.draft(args.cell, args.edit), args.picks, context),
  ),
  edit: changingLibrary({ label, edits: z.array(z.tuple([text, cellEdit])) }, (args, { library }) => {
    const edits = new Map(args.edits);
    return library.editCells(args.label, [...edits.keys()], (_, name) => edits.get(name)!);
  }),
  promote: changingLibrary({ cells: z.array(text), picks: picks.optional() }, (args, opened, context) =>
    promoteCells(opened, args.cells, args.picks, context),
  ),
};

/** One command for all the cells. With `picks`, the one cell takes a pattern through them; otherwise each its best. */
async function promoteCells(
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
