// What the steps have in common. Each makes files from files, so the library can keep its result for the next run.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Deck } from '../../db/rules.ts';
import type { Source } from '../../formats/source.ts';
import type { Waivers } from '../../formats/waivers.ts';
import type { Sources } from '../../report/sources.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { reportFiles } from '../../runtime/library/sources.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import { sha256 } from '../../store/rows.ts';

export interface Flow {
  jobs: Jobs;
  context: JobContext;
  deck: Deck;
  sources: Sources;
  /** A fresh list for each judge, since it remembers what it has excused. */
  waivers: () => Waivers;
}

export interface Step<Report> {
  report: Report;
  files: Outputs;
}

const bytesOf = (content: Outputs[string]): Uint8Array =>
  typeof content === 'string' ? Buffer.from(content) : content;

const mapFiles = <From, To>(files: Record<string, From>, change: (content: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [name, change(content)]));

export const hashesOf = (files: Outputs): Record<string, string> =>
  mapFiles(files, (content) => sha256(bytesOf(content)));

/** `input` must hold all that the step depends on, beyond the deck, the waivers and the names of the sources. */
export async function stored<Report>(
  { jobs, deck, sources, waivers }: Flow,
  name: string,
  input: unknown,
  compute: () => Promise<Step<Report>>,
): Promise<Step<Report>> {
  const packed = await jobs.remembered(`flow.${name}`, [deck, sources, waivers().all, input], async () => {
    const { report, files } = await compute();
    return { report, files: mapFiles(files, (own) => deflateRawSync(bytesOf(own), { level: 1 }).toString('base64')) };
  });
  return { report: packed.report, files: mapFiles(packed.files, (own) => inflateRawSync(Buffer.from(own, 'base64'))) };
}

/** A tool's files, as its own command would write them. */
export const filesOf = ({ report, page, outputs }: Rendered<object>, { sources }: Flow): Outputs => ({
  ...outputs,
  ...reportFiles(report, page, sources),
});

export const inFolder = (folder: string, files: Outputs): Outputs =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

export const folderIn = (files: Outputs, folder: string): Outputs =>
  Object.fromEntries(
    Object.entries(files).flatMap(([name, content]) =>
      name.startsWith(`${folder}/`) ? [[name.slice(folder.length + 1), content]] : [],
    ),
  );

export const sourceIn = (files: Outputs, name: string): Source => ({ name, bytes: bytesOf(files[name]) });

/** The library that a step has written, with its GDSII of this name. */
export function libraryIn(files: Outputs, gds: string, { deck }: Flow): LoadedLibrary {
  const sources = (...names: string[]): Source[] =>
    names.flatMap((name) => (name in files ? sourceIn(files, name) : []));
  const [layerMap] = sources('layers.map');
  return loadLibrary({ lef: sources('tech.lef', 'cells.lef'), gds: sources(gds), layerMap, rules: 'auto' }, deck);
}

/** Its progress says which step it is of. */
export function during(flow: Flow, title: string): Flow {
  const { onProgress } = flow.context;
  const named: typeof onProgress = (progress) => onProgress?.({ ...progress, stage: `${title}: ${progress.stage}` });
  return { ...flow, context: { ...flow.context, onProgress: named } };
}
