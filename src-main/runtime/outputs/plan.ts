// What a new set of outputs would do to the files that a folder holds, and whether it may.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../../base/collections.ts';
import { InputError, unlessThrown } from '../../base/errors.ts';
import { Question } from '../../base/question.ts';
import { listOf } from '../../base/text.ts';
import { MARKER_DATABASE } from '../../formats/marker-database.ts';
import type { Source } from '../../formats/source.ts';
import { isTaken } from '../../store/drafts.ts';
import { fingerprint, LibraryFile } from '../../store/library-file.ts';
import type { Origin } from '../../store/origins.ts';
import { sha256 } from '../../store/rows.ts';
import { statsOf } from '../files.ts';
import type { ImportedFiles } from './imported.ts';
import { isSameSubject, KINDS, parseManifest, reportedKind, titleOf } from './manifest.ts';
import type { Manifest, OutputKind, Subject } from './manifest.ts';
import { foldersOf } from './move-in.ts';

/** Where a run keeps its results for the next, unless a library is given. */
export const DEFAULT_LIBRARY = 'library.swlib';

export interface Destination {
  out: string;
  kind: OutputKind;
  /** Whether the folder's other outputs, and files that merely have an output's name, may go. */
  replace: boolean;
  /** Whether even the outputs of the same command need `replace`. */
  asksAlways?: boolean;
  /** The paths that the run reads. */
  inputs: readonly string[];
  /** The files that its library has taken in. */
  origins: readonly Origin[];
  subject?: Subject;
  hasGds?: boolean;
  /** A rules.json that the user has given as the run's deck stays as it is. */
  deck?: Source;
  /** The files and rules of a run that keeps them in the folder's own library, as a fingerprint. */
  stores?: string;
}

export interface Plan {
  /** For the new manifest. */
  files: Manifest['files'];
  /** Outputs that are not written, since an imported file is there that already says the same. */
  kept: string[];
  /** Files of the earlier run that are to go. */
  stale: string[];
}

/** The new files' hashes by name. Before the work they are not known. */
export type Hashes = ReadonlyMap<string, string | undefined>;

/** Throws unless the set may be written. */
export function planFor(
  destination: Destination,
  imported: ImportedFiles,
  manifestText: string | undefined,
  hashes: Hashes,
): Plan {
  const { out, kind, subject, deck, replace, asksAlways } = destination;
  const at = (name: string): string => join(out, name);
  const manifest = parseManifest(manifestText);
  const earlier = manifest ? Object.keys(manifest.files) : unlistedOutputs(out);
  const isRerun = manifest?.kind === kind && isSameSubject(manifest.subject, subject);
  const written = (name: string): Manifest['files'][string] | undefined => {
    const entry = manifest?.files[name];
    return entry && entry.sha256 === imported.hashOf(at(name)) ? entry : undefined;
  };
  const isImported = (name: string): boolean => imported.has(at(name), written(name));
  const isGivenDeck = (name: string): boolean =>
    name === 'rules.json' && !!deck && imported.hashOf(at(name)) === sha256(deck.bytes) && isImported(name);
  // A rerun may turn out to write an imported output of its own just as it is.
  const isEarly = [...hashes.values()].includes(undefined);
  const isUnchanged = (name: string): boolean =>
    isRerun && !!written(name) && (isEarly || hashes.get(name) === written(name)!.sha256);

  const names = unique([...hashes.keys(), ...earlier]).filter((name) => !isGivenDeck(name));
  // A link would lead the outputs out of the folder.
  const blocked = unique(names.flatMap(foldersOf).reverse()).find(
    (name) => isTaken(at(name)) && !lstatSync(at(name)).isDirectory(),
  );
  if (blocked)
    throw new InputError(
      at(blocked),
      'a file or a link stands where a folder of the outputs goes.',
      'Move it, or choose another folder.',
    );
  const present = names.filter((name) => isTaken(at(name)));
  const folder = present.find((name) => statsOf(at(name))?.isDirectory());
  if (folder)
    throw new InputError(at(folder), 'a folder stands where this output goes.', 'Move it, or choose another folder.');
  const kept = names.filter(isImported);
  const threatened = kept.find((name) => !isUnchanged(name));
  if (threatened) throw imported.refusal(at(threatened));

  if (!replace && manifest && (!isRerun || asksAlways) && earlier.some((name) => present.includes(name)))
    throw occupied(out, `it holds ${titleOf(manifest)}.`, present);
  const foreign = present.filter((name) => !written(name));
  if (!replace && foreign.length > 0) throw occupied(out, unrecorded(foreign), present);

  const files = [...hashes].flatMap(([name, hash]) => {
    if (hash === undefined || isGivenDeck(name)) return [];
    const isCopy = imported.hasContent(hash) && !kept.includes(name);
    return [[name, { sha256: hash, ...(isCopy && { copy: true as const }) }] as const];
  });
  return {
    files: Object.fromEntries(files),
    kept: [...kept, ...[...hashes.keys()].filter(isGivenDeck)],
    stale: [...present.filter((name) => !hashes.has(name)), ...staleLibrary(destination, imported)],
  };
}

const unrecorded = (names: readonly string[]): string =>
  `it holds ${listOf(names)}, which Sidewall has no record of writing as ${names.length > 1 ? 'they are' : 'it is'}.`;

/** An earlier run's library goes with its outputs. One of the user's is not taken for a cache without `replace`. */
function staleLibrary(destination: Destination, imported: ImportedFiles): string[] {
  const { out, stores, replace } = destination;
  const library = spareLibrary(destination, imported);
  if (stores === undefined) return library?.isCache ? [DEFAULT_LIBRARY] : [];
  if (library && !library.isCache && library.inputs !== stores && !replace)
    throw occupied(out, unrecorded([DEFAULT_LIBRARY]), [DEFAULT_LIBRARY]);
  return [];
}

const occupied = (folder: string, cause: string, files: readonly string[]): Question =>
  new Question(folder, cause, `Choose another --out, or add --replace to replace or remove ${listOf(files, 20)}.`, {
    text: `${folder}: ${cause}\nTo be replaced or removed: ${listOf(files, 20)}.`,
    action: 'Replace',
  });

/** The names that outputs without a manifest may have. */
function unlistedOutputs(folder: string): string[] {
  const kind = reportedKind(folder);
  return kind ? [...KINDS[kind].always, ...KINDS[kind].withGds, ...KINDS[kind].sometimes, MARKER_DATABASE] : [];
}

/** The folder's own library, unless it has been worked in. Its `inputs` are a fingerprint. */
function spareLibrary({ out }: Destination, imported: ImportedFiles): { inputs: string; isCache: boolean } | undefined {
  const path = join(out, DEFAULT_LIBRARY);
  if (!isTaken(path) || imported.isInput(path)) return undefined;
  return unlessThrown([InputError], () => {
    using library = new LibraryFile(path);
    const inputs = library.hasWork() ? undefined : library.inputs();
    return inputs && { inputs: fingerprint(inputs), isCache: library.isCache() };
  });
}
