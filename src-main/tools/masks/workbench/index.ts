// The operations of the Masks view.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { editKey } from '../../../db/edit.ts';
import type { Sources } from '../../../report/sources.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { inThread } from '../../../runtime/jobs/thread.ts';
import { sourcesOf } from '../../../runtime/library/sources.ts';
import { masksSubject } from '../../../runtime/outputs/manifest.ts';
import { cellEdit, index, text } from '../../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../../runtime/workbench/exporting.ts';
import type { Snapshot } from '../../../runtime/workbench/open-library.ts';
import { onLibrary, perLibrary } from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import { storeTemplates } from '../templates.ts';
import { liveTemplates, storedTemplates } from './live-templates.ts';
import { MaskRun } from './run.ts';
import type { MaskSummary } from './run.ts';
import { maskRequest, solveMasks } from './solving.ts';
import type { Selection, MaskRequest } from './solving.ts';
import { filesOf, layersOf, maskSource } from './sources.ts';
import { renderTask, solveTask } from './tasks.ts';

export type { MaskSettings } from './solving.ts';

const window = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();

export interface MaskAnswer extends Selection {
  summary?: MaskSummary;
  canStore?: boolean;
}

/** The last masks that were made, and the cells that they are of, unless they are of a GDSII. */
const stateOf = perLibrary(
  (): { masks?: { run: MaskRun; source: MaskRequest['source']; sources: Sources; of?: Snapshot } } => ({}),
);

const AGAIN = 'Make the masks again.';

async function runMasks(request: MaskRequest, scope: Scope, context: JobContext): Promise<MaskAnswer> {
  const { library, session } = scope;
  const { source } = request;
  const { folder } = session;
  const [files, { now }] = [filesOf(source, library, folder), library];
  // One cell follows the cell list, so it neither waits for a thread nor queues behind the library's jobs.
  const { solution, ...selection } = await (source.kind === 'cell'
    ? solveMasks(request, library, folder, session.pools.access, context)
    : inThread(solveTask, { request, library: library.file.path, ...folder }, library.whileOpen(context)));
  if (!solution) return selection;
  await checkpoint(context, 'Drawing');
  const top = source.kind === 'cell' ? source.cell : undefined;
  const subject = masksSubject(selection.process!, { ...selection, top, library: library.file.path }, files);
  const run = new MaskRun(solution, subject);
  const settings = Object.values(request.settings[selection.process!] ?? {}).flatMap((value) =>
    typeof value === 'object' ? ['path' in value ? value.path : value.name] : [],
  );
  const read =
    source.kind === 'layout'
      ? { gds: files }
      : { ...library.file.inputs(), def: source.kind === 'design' ? files : [] };
  const sources = sourcesOf(read, { settings });
  const of = source.kind === 'layout' ? undefined : now;
  stateOf({ session, library: session.using(library.file.path) }).masks = { run, source, sources, of };
  return { ...selection, summary: run.summary(), canStore: source.kind === 'cells' && selection.process === 'dsa' };
}

function runOf(scope: Scope, id: string): MaskRun {
  const { masks } = stateOf(scope);
  if (masks?.run.id !== id) throw new InputError(undefined, 'Other masks have been made since.', AGAIN);
  return masks.run;
}

/** For masks that are to be kept. */
function currentRun(scope: Scope, id: string): MaskRun {
  const [run, { masks }] = [runOf(scope, id), stateOf(scope)];
  if (masks!.of && masks!.of !== scope.library.now)
    throw new InputError(undefined, 'The library has changed since these masks were made.', AGAIN);
  return run;
}

export const operations = {
  maskLayers: onLibrary({ source: maskSource }, ({ source }, { library, session }) =>
    layersOf(source, library, session.folder),
  ),
  runMasks: onLibrary(maskRequest.shape, runMasks),
  maskSheet: onLibrary({ id: text, sheet: index }, ({ id, sheet }, scope) => runOf(scope, id).view(sheet)),
  maskWindow: onLibrary({ id: text, sheet: index, window }, (args, scope) =>
    runOf(scope, args.id).within(args.sheet, args.window),
  ),
  exportMasks: onLibrary({ id: text, ...destination }, async (args, scope, context) => {
    const { solution, subject } = currentRun(scope, args.id);
    const folder = outputFolder(scope, args, { kind: 'masks', subject });
    await checkpoint(context, 'Checking');
    const { source, sources } = stateOf(scope).masks!;
    const place = { library: scope.library.file.path, ...scope.session.folder };
    const files = await inThread(renderTask, { solution, source, sources, ...place }, context);
    return { out: folder.path, ...(await folder.write(files, context)) };
  }),
  storeTemplates: onLibrary({ id: text }, ({ id }, scope) => {
    const { solution } = currentRun(scope, id);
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
