// The operations of the Masks view.
import { z } from 'zod';
import { remember, sum } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { editKey } from '../../../db/edit.ts';
import { Waivers } from '../../../formats/waivers.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { inThread, runInThread } from '../../../runtime/jobs/thread.ts';
import { cellEdit, flag, index, text } from '../../../runtime/workbench/arguments.ts';
import { checkSummary } from '../../../runtime/workbench/checked.ts';
import { destination, outputFolder } from '../../../runtime/workbench/exporting.ts';
import { formValues, optionsOf } from '../../../runtime/workbench/forms.ts';
import type { Snapshot } from '../../../runtime/workbench/open-library.ts';
import { onLibrary, operation } from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import type { Session } from '../../../runtime/workbench/session.ts';
import { CHECK_MASKS_FORM, settingFlags } from '../arguments.ts';
import { PROCESSES } from '../process-list.ts';
import type { MasksCheckReport } from '../report/json.ts';
import { storeTemplates } from '../templates.ts';
import { groundsOf } from '../text.ts';
import { liveTemplates, storedTemplates } from './live-templates.ts';
import { MaskRun } from './run.ts';
import type { MaskSummary } from './run.ts';
import { maskRequest, solveMasks } from './solving.ts';
import type { Address, Made, MaskRequest, Selection } from './solving.ts';
import { contentsOf, maskInput } from './sources.ts';
import type { MaskInput } from './sources.ts';
import { renderTask, solveTask } from './tasks.ts';
import { ViewerRuns } from './viewer-runs.ts';

const window = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();

export interface MaskAnswer extends Selection {
  summary?: MaskSummary;
  canStore?: boolean;
}

/** Masks that have been made. Those of a GDSII have no `of`. */
interface Held extends Made {
  run: MaskRun;
  of?: { input: MaskInput; library: WeakRef<Snapshot> };
}

type OpenScope = Partial<Scope> & Pick<Scope, 'session'>;

/** A GDSII may be open alone, so a call need name no library. */
const onSource = <Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: (args: z.output<z.ZodObject<Shape>>, scope: OpenScope, context: JobContext) => Result | Promise<Result>,
) =>
  operation({ ...shape, library: text.optional(), viewer: text.optional() }, (args, session, context) => {
    const { library, viewer, ...own } = args as { library?: string; viewer?: string };
    const scope = { session, viewer, library: library === undefined ? undefined : session.using(library, viewer) };
    return run(own as z.output<z.ZodObject<Shape>>, scope, context);
  });

const runsBySession = new WeakMap<Session, ViewerRuns<Held>>();
const runsOf = ({ session }: OpenScope): ViewerRuns<Held> => remember(runsBySession, session, () => new ViewerRuns());

const addressOf = ({ library, session }: OpenScope): Address => ({
  library: library?.file.path,
  folder: session.folder,
});

const AGAIN = 'Make the masks again.';

async function runMasks(request: MaskRequest, scope: OpenScope, context: JobContext): Promise<MaskAnswer> {
  const { library, session, viewer } = scope;
  const { source, layerMap } = request;
  const now = library?.now;
  // One cell follows the cell list, so it neither waits for a thread nor queues behind the library's jobs.
  const { made, ...selection } = await (source.kind === 'cell'
    ? solveMasks(request, { library, folder: session.folder }, session.pools.access, context)
    : inThread(solveTask, { request, ...addressOf(scope) }, library?.whileOpen(context) ?? context));
  if (!made) return selection;
  await checkpoint(context, 'Drawing');
  library?.noteOrigins(made.origins);
  const run = new MaskRun(made.solution);
  const summary = run.summary(new Waivers(...made.waivers));
  const of = source.kind === 'layout' ? undefined : { input: { source, layerMap }, library: new WeakRef(now!) };
  const shapes = sum(made.solution.target.sheets.map(({ rects }) => rects.length));
  runsOf(scope).hold({ viewer, id: run.id, shapes, run: { ...made, run, of } });
  return { ...selection, summary, canStore: source.kind === 'cells' && selection.process === 'dsa' };
}

function heldAs(id: string, scope: OpenScope): Held {
  const held = runsOf(scope).find(id);
  if (!held) throw new InputError(undefined, 'These masks have given way to newer ones.', AGAIN);
  return held;
}

/** For masks that are to be kept. */
function current(id: string, scope: OpenScope): Held {
  const held = heldAs(id, scope);
  if (held.of && (!scope.library || held.of.library.deref() !== scope.library.now))
    throw new InputError(undefined, 'The library has changed since these masks were made.', AGAIN);
  return held;
}

export const operations = {
  maskContents: onSource(maskInput.shape, (input, { library, session }) =>
    contentsOf(input, { library, folder: session.folder }),
  ),
  runMasks: onSource(maskRequest.shape, runMasks),
  holdsMasks: onSource({ id: text }, ({ id }, scope) => runsOf(scope).find(id) !== undefined),
  maskSheet: onSource({ id: text, sheet: index }, ({ id, sheet }, scope) => heldAs(id, scope).run.view(sheet)),
  maskWindow: onSource({ id: text, sheet: index, window }, (args, scope) =>
    heldAs(args.id, scope).run.within(args.sheet, args.window),
  ),
  exportMasks: onSource({ id: text, ...destination }, async (args, scope, context) => {
    const { solution, subject, sources, waivers, origins, of } = current(args.id, scope);
    const folder = outputFolder(scope, args, { kind: 'masks', subject, origins });
    await checkpoint(context, 'Checking');
    const files = await inThread(
      renderTask,
      { solution, sources, waivers, input: of?.input, ...addressOf(scope) },
      context,
    );
    return { out: folder.path, ...(await folder.write(files, context)) };
  }),
  checkMasks: operation({ form: formValues, replace: flag }, async ({ form, replace }, { folder }, context) => {
    const flags = { ...settingFlags(Object.keys(PROCESSES)), ...CHECK_MASKS_FORM };
    // Each process has switches of its own, and takes no other's.
    const options = Object.entries<unknown>(optionsOf(flags, form, folder)).filter(([, value]) => value !== false);
    const input: { out?: string; replace: boolean } = { ...Object.fromEntries(options), replace };
    const report = (await runInThread({ command: 'check --process', input }, context)) as MasksCheckReport;
    return checkSummary({ ...report, grounds: groundsOf(report) }, [...report.violations, ...report.marked], input.out);
  }),
  storeTemplates: onLibrary({ id: text }, ({ id }, scope) => {
    const { solution } = current(id, scope);
    if (!storeTemplates(scope.library.file, solution))
      throw new InputError(undefined, "Only the DSA templates of a library's cells can be stored.");
    return { cells: solution.results.length };
  }),
  cellTemplates: onLibrary({ cell: text, edit: cellEdit.optional() }, (args, { library, session }, context) => {
    const cell = library.draft(args.cell, args.edit);
    const isStored = !args.edit || editKey(args.edit) === editKey(library.now.edits.get(args.cell));
    const stored = isStored ? storedTemplates(library, cell) : [];
    if (stored.length > 0) return stored;
    return library.withJobs(session.pools.coloring, context, false, (jobs) => liveTemplates(library, cell, jobs));
  }),
};
