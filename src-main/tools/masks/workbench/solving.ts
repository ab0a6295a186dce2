// From what the Masks view asks for to a solution.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import type { Solution, TargetLayer } from '../../../db/masks.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { Pool } from '../../../runtime/jobs/pool.ts';
import { text } from '../../../runtime/workbench/arguments.ts';
import { Folder } from '../../../runtime/workbench/folder.ts';
import { givenFileSchema, sourceOf } from '../../../runtime/workbench/given-files.ts';
import { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import type { Sources } from '../../../report/sources.ts';
import type { Outputs } from '../../../runtime/outputs/move-in.ts';
import { checkedFiles } from '../files.ts';
import { maskJob, solveChecked } from '../solve.ts';
import { layerSourceIn, likelyLayers, likelyProcess, maskSource, targetIn } from './sources.ts';
import type { MaskSource } from './sources.ts';

const settings = z.record(text, z.union([z.number(), z.string(), z.boolean(), givenFileSchema]));

/** `settings` are by process, since the process may be left to choose. */
export const maskRequest = z.object({
  source: maskSource,
  layer: text.optional(),
  process: text.optional(),
  settings: z.record(text, settings),
});

export type MaskRequest = z.output<typeof maskRequest>;
export type MaskSettings = z.output<typeof settings>;

export interface Selection {
  layer: string;
  process?: string;
  /** Why this selection gives no masks. */
  error?: string;
}

function causeOf(error: unknown): string {
  if (error instanceof InputError)
    return error.message.replace(/^--layer: (.)/, (_, first: string) => first.toUpperCase());
  throw error;
}

/** Without a layer, the first that some process takes. */
async function choose(
  { source, layer: given, process }: MaskRequest,
  library: OpenLibrary,
  folder: Folder,
  context: JobContext,
): Promise<Selection & { target?: TargetLayer }> {
  let first: (Selection & { target?: TargetLayer }) | undefined;
  for (const layer of given === undefined ? likelyLayers(source, library, folder) : [given]) {
    await checkpoint(context, `Reading ${layer}`);
    try {
      const target = targetIn(source, layer, library, folder);
      const likely = process === undefined ? likelyProcess(target) : { process, suits: true };
      if (likely.suits) return { layer, target, process: likely.process };
      first ??= { layer, target, process: likely.process };
    } catch (error) {
      first ??= { layer, process, error: causeOf(error) };
    }
  }
  if (!first) throw new InputError(undefined, 'No layer has any shapes.', 'Choose another source.');
  return first;
}

type Solved = Selection & { solution?: Solution };

export async function solveMasks(
  request: MaskRequest,
  library: OpenLibrary,
  folder: Folder,
  pool: Pool,
  context: JobContext,
): Promise<Solved> {
  const { target, ...selection } = await choose(request, library, folder, context);
  if (!target) return selection;
  try {
    const given = Object.entries(request.settings[selection.process!] ?? {}).map(
      ([name, value]) => [name, typeof value === 'object' ? library.note(sourceOf(value, folder)) : value] as const,
    );
    const solution = await library.withJobs(pool, context, request.source.kind === 'cells', (jobs) =>
      solveChecked(maskJob(selection.process!, Object.fromEntries(given), target), jobs, context),
    );
    return { ...selection, solution };
  } catch (error) {
    return { ...selection, error: causeOf(error) };
  }
}

type ThreadInput = Pick<Folder, 'home' | 'root'> & { request: MaskRequest; library: string };

/** The same in a thread that has nothing open. */
export async function solveAlone(
  { request, library: path, home, root }: ThreadInput,
  context: JobContext,
): Promise<Solved> {
  const [library, pool] = [new OpenLibrary(path), new Pool()];
  try {
    return await solveMasks(request, library, new Folder(home, root), pool, context);
  } finally {
    await pool.close();
    library.close();
  }
}

type RenderInput = Omit<ThreadInput, 'request'> & { source: MaskSource; solution: Solution; sources: Sources };

/** The files of a solution, in such a thread too. A GDSII that is given alone is not read again. */
export function renderAlone({ source, solution, sources, library: path, home, root }: RenderInput): Outputs {
  const library = new OpenLibrary(path);
  try {
    const from = source.kind === 'layout' ? { gds: [] } : layerSourceIn(source, library, new Folder(home, root));
    return checkedFiles(solution, from, sources).files;
  } finally {
    library.close();
  }
}
