// The files that a user picks or drops: what each one is, and whether it can be read.
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { readGds } from '../../formats/gds/read.ts';
import { parseLef } from '../../formats/lef/parse.ts';
import { readLayerMap } from '../../formats/read-layer-map.ts';
import { parseRules } from '../../formats/rules/read.ts';
import { contentOf } from '../../formats/source.ts';
import type { Source } from '../../formats/source.ts';
import { readSource } from '../read-source.ts';
import type { Folder } from './folder.ts';

/** A browser knows a dropped file's bytes, but not where it lies. */
export const givenFileSchema = z.union([
  // A flag on a command line says what a file is, whatever its name.
  z.strictObject({
    path: z.string().min(1),
    kind: z.enum(['lef', 'gds', 'def', 'library', 'rules', 'layerMap']).optional(),
  }),
  z.strictObject({ name: z.string().min(1), base64: z.string() }),
]);

export type GivenFile = z.output<typeof givenFileSchema>;

const EXTENSIONS = {
  lef: /\.(t|tech)?lef$/,
  gds: /\.gds(2|ii)?$/,
  def: /\.def$/,
  library: /\.swlib$/,
  rules: /\.jsonc?$/,
  layerMap: /\.((layer)?map|lyp)$/,
};

export type FileKind = keyof typeof EXTENSIONS;

type GivenSource = Source & { kind?: FileKind };

/** How a file begins, for one whose name does not give its kind. */
const OPENINGS: [FileKind, RegExp][] = [
  ['library', /^SQLite format 3/],
  // eslint-disable-next-line no-control-regex -- GDSII's HEADER record
  ['gds', /^\x00\x06\x00\x02/],
  ['def', /^\s*DESIGN\s+\S+\s*;/m],
  ['lef', /^\s*(MACRO|LAYER|SITE)\s/m],
];

export function sourceOf(file: GivenFile, folder: Folder): GivenSource {
  if ('path' in file) return { ...readSource(folder.toRead(file.path)), name: basename(file.path), kind: file.kind };
  // Later calls name a design by this, and take no empty name nor a null character.
  const name = basename(file.name.replaceAll('\\', '/')).replace(/\p{Cc}/gu, '_') || 'unnamed';
  return { name, bytes: Buffer.from(file.base64, 'base64') };
}

export function kindOf(source: GivenSource): FileKind {
  if (source.kind) return source.kind;
  const name = source.name.toLowerCase().replace(/\.gz$/, '');
  const named = (Object.keys(EXTENSIONS) as FileKind[]).find((kind) => EXTENSIONS[kind].test(name));
  const opening = named ? '' : contentOf(source).toString('latin1', 0, 1 << 16);
  const kind = named ?? OPENINGS.find(([, start]) => start.test(opening))?.[0];
  if (kind) return kind;
  throw new InputError(
    source.name,
    'this is no file that Sidewall reads.',
    'It reads LEF, GDSII, DEF, .swlib libraries, rule decks (.json) and layer maps (.map, .lyp).',
  );
}

/** Reads as much of a file as can be read without the others, so that a broken one is named at once. */
export function inspect(source: Source): { name: string; kind: FileKind; size: number } {
  const kind = kindOf(source);
  if (kind === 'lef') parseLef(source);
  if (kind === 'gds') readGds([source]);
  if (kind === 'rules') parseRules(source);
  if (kind === 'layerMap') readLayerMap(source);
  return { name: source.name, kind, size: source.bytes.length };
}
