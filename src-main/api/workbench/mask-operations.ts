// The operations of the Masks view.
import { z } from 'zod';
import { checkpoint } from '../../jobs/checkpoint.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import { editKey } from '../../model/edit.ts';
import { InputError } from '../../model/errors.ts';
import type { Target } from '../../model/masks.ts';
import { renderMasks } from '../masks/render.ts';
import { solveTarget } from '../masks/solve.ts';
import { storeTemplates } from '../masks/templates.ts';
import { masksSubject } from '../writer/manifest.ts';
import { cellEdit, index, text } from './arguments.ts';
import { destination, outputFolder } from './exporting.ts';
import { givenFileSchema, sourceOf } from './given-files.ts';
import { liveTemplates, storedTemplates } from './live-templates.ts';
import { MaskRun } from './mask-run.ts';
import type { MaskSummary } from './mask-run.ts';
import { filesOf, layersOf, likelyLayers, likelyProcess, maskSource, targetIn } from './mask-sources.ts';
import { onLibrary } from './operation.ts';
import type { Scope } from './operation.ts';

const settings = z.record(text, z.union([z.number(), z.string(), z.boolean(), givenFileSchema]));
const window = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();

/** `settings` are by process, since the process may be left to choose. */
const request = z.object({
  source: maskSource,
  layer: text.optional(),
  process: text.optional(),
  settings: z.record(text, settings),
});

export type MaskSettings = z.output<typeof settings>;

interface Choice {
  layer: string;
  process?: string;
  /** Why this choice gives no masks. */
  error?: string;
}

export interface MaskAnswer extends Choice {
  summary?: MaskSummary;
  canStore?: boolean;
}

function causeOf(error: unknown): string {
  if (error instanceof InputError)
    return error.message.replace(/^--layer: (.)/, (_, first: string) => first.toUpperCase());
  throw error;
}

/** Without a layer, the first that some process takes. */
async function choose(
  { source, layer: given, process }: z.output<typeof request>,
  { library, session: { folder } }: Scope,
  context: JobContext,
): Promise<Choice & { target?: Target }> {
  let first: (Choice & { target?: Target }) | undefined;
  for (const layer of given === undefined ? likelyLayers(source, library, folder) : [given]) {
    await checkpoint(context, `Reading ${layer}`);
    try {
      const target = targetIn(source, layer, library, folder);
      const likely = process === undefined ? await likelyProcess(target) : { process, suits: true };
      if (likely.suits) return { layer, target, process: likely.process };
      first ??= { layer, target, process: likely.process };
    } catch (error) {
      first ??= { layer, process, error: causeOf(error) };
    }
  }
  if (!first) throw new InputError(undefined, 'No layer has any shapes.', 'Choose another source.');
  return first;
}

async function runMasks(args: z.output<typeof request>, scope: Scope, context: JobContext): Promise<MaskAnswer> {
  const { library, session } = scope;
  const { target, ...choice } = await choose(args, scope, context);
  if (!target) return choice;
  const { kind } = args.source;
  try {
    const given = Object.entries(args.settings[choice.process!] ?? {}).map(
      ([name, value]) =>
        [name, typeof value === 'object' ? library.note(sourceOf(value, session.folder)) : value] as const,
    );
    // One cell does not queue behind the library's jobs.
    const pool = kind === 'cell' ? session.pools.access : session.pools.batch;
    const solution = await library.withJobs(pool, context, kind === 'cells', (jobs) =>
      solveTarget(choice.process!, target, Object.fromEntries(given), jobs, context),
    );
    await checkpoint(context, 'Drawing');
    const top = args.source.kind === 'cell' ? args.source.cell : undefined;
    const subject = masksSubject(choice.process!, { ...choice, top }, filesOf(args.source, library, session.folder));
    const run = (session.using(library.file.path).masks = new MaskRun(solution, subject));
    return { ...choice, summary: run.summary(), canStore: kind === 'cells' && choice.process === 'dsa' };
  } catch (error) {
    return { ...choice, error: causeOf(error) };
  }
}

function runOf({ masks }: Scope, id: string): MaskRun {
  if (masks?.id !== id) throw new InputError(undefined, 'Other masks have been made since.', 'Make these again.');
  return masks;
}

export const maskOperations = {
  maskLayers: onLibrary({ source: maskSource }, ({ source }, { library, session }) =>
    layersOf(source, library, session.folder),
  ),
  runMasks: onLibrary(request.shape, runMasks),
  maskSheet: onLibrary({ id: text, sheet: index }, ({ id, sheet }, scope) => runOf(scope, id).view(sheet)),
  maskWindow: onLibrary({ id: text, sheet: index, window }, (args, scope) =>
    runOf(scope, args.id).within(args.sheet, args.window),
  ),
  exportMasks: onLibrary({ id: text, ...destination }, async (args, scope, context) => {
    const { solution, subject } = runOf(scope, args.id);
    const folder = outputFolder(scope, args, { kind: 'masks', subject });
    await checkpoint(context, 'Checking');
    const { files } = await renderMasks(solution);
    return { out: folder.path, ...(await folder.write(files, context)) };
  }),
  storeTemplates: onLibrary({ id: text }, ({ id }, scope) => {
    const { solution } = runOf(scope, id);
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
