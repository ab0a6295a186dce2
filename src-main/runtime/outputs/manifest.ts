// The hidden file in which a folder of outputs records what Sidewall has written there.
import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { unlessThrown } from '../../base/errors.ts';
import type { Source } from '../../formats/source.ts';
import { sha256 } from '../../store/rows.ts';
import { attempt, statsOf } from '../files.ts';

export const MANIFEST = '.sidewall.outputs';

const REPORTS = ['report.json', 'report.html'];
const LAYERS = ['layers.map', 'layers.lyp'];
const LEF = ['tech.lef', 'cells.lef', 'rules.json'];

/** The files that each kind of output always has, those that come with GDSII, and those of some runs. */
export const KINDS = {
  library: {
    title: 'an exported library',
    always: [...LEF, 'access.json', 'abutment.json', 'dont_use.tcl', 'dont_use.txt', ...REPORTS],
    withGds: ['cells.gds', ...LAYERS],
    sometimes: ['templates.json'],
  },
  design: {
    title: 'an exported design',
    always: [...LEF, 'design.def', ...REPORTS],
    withGds: ['design.gds', ...LAYERS],
    sometimes: ['access.json'],
  },
  routing: {
    title: 'a routed design',
    always: [...LEF, 'design.def', 'design.gds', ...LAYERS, ...REPORTS],
    withGds: [],
    sometimes: [],
  },
  migration: {
    title: 'a migrated library',
    always: [...LEF, 'cells.gds', 'cells.cdl', ...LAYERS, ...REPORTS],
    withGds: [],
    sometimes: [],
  },
  masks: {
    title: 'masks',
    always: ['masks.gds', ...LAYERS, ...REPORTS],
    withGds: [],
    sometimes: ['overlay.json', 'tech.lef', 'cells.lef', 'design.def'],
  },
  flow: {
    title: 'the outputs of a flow',
    always: [
      ...['library', 'design'].flatMap((folder) => [...LEF, ...REPORTS].map((name) => `${folder}/${name}`)),
      'design/design.def',
      'design/design.gds',
      ...REPORTS,
    ],
    withGds: ['library/cells.gds'],
    sometimes: [],
  },
  sweep: { title: 'a sweep', always: ['sweep.csv', ...REPORTS], withGds: [], sometimes: [] },
  check: { title: 'the report of a check', always: REPORTS, withGds: [], sometimes: [] },
} satisfies Record<string, { title: string } & Record<'always' | 'withGds' | 'sometimes', string[]>>;

export type OutputKind = keyof typeof KINDS;

/** `place` is a hash of the file's path, so that a folder that is handed on gives no path away. */
const sourceSchema = z.object({ name: z.string(), sha256: z.string(), place: z.string().optional() });

const manifestSchema = z.object({
  kind: z.enum(Object.keys(KINDS) as OutputKind[]),
  /** What masks are of. */
  subject: z.object({ title: z.string(), sources: z.array(sourceSchema) }).optional(),
  /** A `copy` was written equal to an imported file that lay elsewhere. */
  files: z.record(
    z.string().regex(/^\w[\w.-]*(\/\w[\w.-]*)*$/),
    z.object({ sha256: z.string(), copy: z.literal(true).optional() }),
  ),
});

export type Manifest = z.output<typeof manifestSchema>;
export type Subject = NonNullable<Manifest['subject']>;

export const textIn = (folder: string, name: string): string | undefined => {
  const path = join(folder, name);
  if (!statsOf(path)?.isFile()) return undefined;
  return attempt(path, 'read it', 'Check its permissions.', () => readFileSync(path, 'utf8'));
};

/** A damaged one counts as none: nothing in the folder is then known to be Sidewall's. */
export const parseManifest = (text: string | undefined): Manifest | undefined =>
  manifestSchema.safeParse(jsonOf(text)).data;

export const titleOf = ({ kind, subject }: Pick<Manifest, 'kind' | 'subject'>): string =>
  subject
    ? `${KINDS[kind].title} (${subject.title}, from ${subject.sources.map(({ name }) => name).join(', ')})`
    : KINDS[kind].title;

/** What tells one set of masks from another: the process, the layer, and the files that have its shapes. */
export const masksSubject = (
  process: string,
  { layer, top, library }: { layer: string; top?: string; library?: string },
  sources: readonly Source[],
): Subject => ({
  title: `${process} of ${layer}${top === undefined ? '' : ` in ${top}`}`,
  sources: sources.map(({ name, bytes, path = library && resolve(library, name) }) => ({
    name: basename(name),
    sha256: sha256(bytes),
    place: path && sha256(Buffer.from(path)),
  })),
});

/** A source is still the same one when it has been changed in place, or moved unchanged. */
export function isSameSubject(a: Subject | undefined, b: Subject | undefined): boolean {
  if (!a || !b) return a === b;
  const isKnown = ({ sha256, place }: Subject['sources'][number]): boolean =>
    b.sources.some((other) => other.sha256 === sha256 || (place !== undefined && other.place === place));
  return a.title === b.title && a.sources.length === b.sources.length && a.sources.every(isKnown);
}

/** The kind of outputs that have lost their manifest, or never had one, as their reports show it. */
export function reportedKind(folder: string): OutputKind | undefined {
  if (!textIn(folder, 'report.html')?.includes(' · Sidewall</title>')) return undefined;
  const report = Object(jsonOf(textIn(folder, 'report.json'))) as object;
  const fields = {
    passed: 'check',
    steps: 'flow',
    points: 'sweep',
    // A routed design has a process too.
    routingLayers: 'routing',
    process: 'masks',
    areaGrowth: 'design',
    totals: 'migration',
    summary: 'library',
  };
  return Object.entries(fields).find(([field]) => field in report)?.[1] as OutputKind | undefined;
}

const jsonOf = (text = ''): unknown => unlessThrown([SyntaxError], (): unknown => JSON.parse(text));
