// The operations of the Library view and the cell editor.
import { z } from 'zod';
import { ACCESS_ENGINES, ACCESS_METHODS } from '../../../db/access.ts';
import { deviceLayers } from '../../../formats/gds/devices.ts';
import { inThread } from '../../../runtime/jobs/thread.ts';
import { cellEdit, index, label, rect, text } from '../../../runtime/workbench/arguments.ts';
import { changingLibrary, onLibrary } from '../../../runtime/workbench/operation.ts';
import { judgeTask } from '../tasks.ts';
import { promoteCells } from './promoting.ts';
import { resultsOf } from './results.ts';

const picks = z.array(z.strictObject({ pin: z.string(), hitPoint: index, direction: z.enum(['low', 'high']) }));
const accessOptions = { method: z.enum(ACCESS_METHODS), engine: z.enum(ACCESS_ENGINES) };
const draft = { cell: text, edit: cellEdit.optional() };

export const operations = {
  analyse: onLibrary({}, (_, scope, context) => resultsOf(scope).analyse(scope.library.now, context)),
  judge: onLibrary({}, (_, { library }, context) => inThread(judgeTask, library.file.path, library.whileOpen(context))),
  run: onLibrary({ cells: z.array(text), ...accessOptions }, ({ cells, method, engine }, scope, context) =>
    resultsOf(scope).run(cells, { method, engine }, context),
  ),
  devices: onLibrary({ cell: text }, ({ cell }, scope) => {
    resultsOf(scope).warmUp();
    const { layouts, rules } = scope.library.now;
    return deviceLayers(layouts(), rules.pins.layer, cell);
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
