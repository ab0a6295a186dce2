// From what the Masks view asks for to a solution.
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import type { Solution, TargetLayer } from '../../../db/masks.ts';
import type { Waiver } from '../../../db/verdict.ts';
import type { Source } from '../../../formats/source.ts';
import { readWaivers, Waivers } from '../../../formats/waivers.ts';
import type { Sources } from '../../../report/sources.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { Jobs } from '../../../runtime/jobs/jobs.ts';
import { Pool } from '../../../runtime/jobs/pool.ts';
import { sourcesOf } from '../../../runtime/library/sources.ts';
import { masksSubject } from '../../../runtime/outputs/manifest.ts';
import type { Subject } from '../../../runtime/outputs/manifest.ts';
import type { Outputs } from '../../../runtime/outputs/move-in.ts';
import { waiversFile } from '../../../runtime/waivers.ts';
import { flag, text } from '../../../runtime/workbench/arguments.ts';
import { Folder } from '../../../runtime/workbench/folder.ts';
import { givenFileSchema, sourceOf } from '../../../runtime/workbench/given-files.ts';
import { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import { originOf } from '../../../store/origins.ts';
import type { Origin } from '../../../store/origins.ts';
import { checkedFiles } from '../files.ts';
import { maskJob, solveChecked } from '../solve.ts';
import type { LayerSource } from '../target/target.ts';
import { layerSourceIn, likelyLayers, likelyProcess, maskInput, targetIn } from './sources.ts';
import type { MaskInput, Place } from './sources.ts';

const settings = z.record(text, z.union([z.number(), z.string(), z.boolean(), givenFileSchema]));

/** Each field is the flag of its name. A layer or a process that is left out is chosen to suit the source. */
export const maskRequest = maskInput.extend({
  top: text.optional(),
  cells: z.array(text).default([]),
  recolor: flag,
  waivers: givenFileSchema.optional(),
  layer: text.optional(),
  process: text.optional(),
  settings,
});

export type MaskRequest = z.output<typeof maskRequest>;

export interface Selection {
  layer: string;
  process?: string;
  /** Why this selection gives no masks. */
  error?: string;
}

/** A solution, and what it was made from. */
export interface Made {
  solution: Solution;
  subject: Subject;
  sources: Sources;
  /** Those of the request's file, and those that the library stores. */
  waivers: [given: Waiver[], stored: Waiver[]];
  /** Of the files that the request names, which no output may replace. */
  origins: Origin[];
}

type Chosen = Selection & { target?: TargetLayer };
type Solved = Selection & { made?: Made };

function causeOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

/** Without a layer, the first that some process takes. */
async function choose(request: MaskRequest, from: LayerSource, place: Place, context: JobContext): Promise<Chosen> {
  const { source, layer: given, process, top } = request;
  let first: Chosen | undefined;
  for (const layer of given === undefined ? likelyLayers(request, place, top) : [given]) {
    await checkpoint(context, `Reading ${layer}`);
    try {
      const target = targetIn(source, from, { ...request, layer }, place);
      const likely = process === undefined ? likelyProcess(target) : { process, suits: true };
      if (likely.suits) return { layer, target, process: likely.process };
      if (!first?.target) first = { layer, target, process: likely.process };
    } catch (error) {
      first ??= { layer, process, error: causeOf(error) };
    }
  }
  if (!first) throw new InputError(undefined, 'No layer has any shapes.', 'Choose another source.');
  return first;
}

export async function solveMasks(request: MaskRequest, place: Place, pool: Pool, context: JobContext): Promise<Solved> {
  const { library, folder } = place;
  const from = layerSourceIn(request, place);
  const { target, ...selection } = await choose(request, from, place, context);
  if (!target) return selection;
  try {
    const files = Object.entries(request.settings).flatMap(([name, value]) =>
      typeof value === 'object' ? [[name, sourceOf(value, folder)] as const] : [],
    );
    const waivers = request.waivers && sourceOf(request.waivers, folder);
    const lists: Made['waivers'] = [waivers ? readWaivers(waivers) : [], 'gds' in from ? [] : library!.waivers];
    const job = maskJob(selection.process!, { ...request.settings, ...Object.fromEntries(files) }, target);
    const solve = (jobs: Jobs): Promise<Solution> => solveChecked(job, jobs, context);
    const solution = await (library?.withJobs(pool, context, request.source.kind === 'cells', solve) ??
      solve(new Jobs({ ...context, pool })));
    const read = files.map(([, file]) => file);
    return {
      ...selection,
      made: {
        solution,
        waivers: lists,
        ...provenance(request, selection, { ...from, settings: read, waivers }, place),
      },
    };
  } catch (error) {
    return { ...selection, error: causeOf(error) };
  }
}

function provenance(
  { source, top }: MaskRequest,
  { layer, process }: Selection,
  from: LayerSource & { settings: Source[]; waivers?: Source },
  { library }: Place,
): Pick<Made, 'subject' | 'sources' | 'origins'> {
  const { layerMap, settings, waivers } = from;
  const stored = 'gds' in from ? undefined : library!.file.inputs()!;
  const [gds, def] = 'gds' in from ? [from.gds, undefined] : [[], from.def];
  const named = { layer, top: source.kind === 'cell' ? source.cell : top, library: library?.file.path };
  return {
    subject: masksSubject(process!, named, def ? [def] : (stored?.lef ?? gds)),
    sources: sourcesOf({ gds }, stored, { def, layerMap, settings, waivers }),
    origins: [...gds, ...settings, layerMap, waivers].flatMap((file) => (file ? originOf(file) : [])),
  };
}

/** A `Place`, for a thread that has nothing open. */
export interface Address {
  library?: string;
  folder: Pick<Folder, 'home' | 'root' | 'named'>;
}

function opened({ library, folder: { home, root, named } }: Address): Place & Disposable {
  const open = library === undefined ? undefined : new OpenLibrary(library);
  return { library: open, folder: new Folder(home, root, named), [Symbol.dispose]: () => open?.close() };
}

export async function solveAlone(input: Address & { request: MaskRequest }, context: JobContext): Promise<Solved> {
  using place = opened(input);
  const pool = new Pool();
  try {
    return await solveMasks(input.request, place, pool, context);
  } finally {
    await pool.close();
  }
}

/** The files of a solution. Without `input`, it is of a GDSII, which is not read again. */
export function renderAlone(
  given: Address & Pick<Made, 'solution' | 'sources' | 'waivers'> & { input?: MaskInput },
): Outputs {
  const { input, solution, sources, waivers } = given;
  using place = opened(given);
  const from = input ? layerSourceIn(input, place) : { gds: [] };
  const { files } = checkedFiles(solution, from, sources, new Waivers(...waivers));
  return { ...files, ...waiversFile({ storedWaivers: waivers[1] }) };
}
