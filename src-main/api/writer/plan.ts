// What a new set of outputs would do to the files that a folder holds, and whether it may.
import { join } from 'node:path';
import { unique } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';
import { Question } from '../../model/question.ts';
import { listOf } from '../../model/text.ts';
import { isTaken } from '../../store/drafts.ts';
import { fingerprint, LibraryFile } from '../../store/library-file.ts';
import { sha256 } from '../../store/rows.ts';
import { statsOf } from '../files.ts';
import type { Destination } from '../outputs.ts';
import type { ImportedFiles } from './imported.ts';
import { isSameSubject, KINDS, parseManifest, reportedKind, titleOf } from './manifest.ts';
import type { Manifest } from './manifest.ts';

/** Where a run keeps its results for the next, unless a library is given. */
export const DEFAULT_LIBRARY = 'library.swlib';

export interface Plan {
  /** For the new manifest. */
  files: Manifest['files'];
  /** Outputs that are not written, since an imported file is there that already says the same. */
  kept: string[];
  /** Files of the earlier run that are to go. */
  stale: string[];
}

/** `hashes` has the new files' by name, or none before they are made. Throws unless the set may be written. */
export function planFor(
  destination: Destination,
  imported: ImportedFiles,
  manifestText: string | undefined,
  hashes: ReadonlyMap<string, string | undefined>,
): Plan {
  const { out, kind, subject, deck, replace, stores } = destination;
  const at = (name: string): string => join(out, name);
  const manifest = parseManifest(manifestText);
  const earlier = manifest ? Object.keys(manifest.files) : unlistedOutputs(out);
  const written = (name: string): Manifest['files'][string] | undefined => {
    const entry = manifest?.files[name];
    return entry && entry.sha256 === imported.hashOf(at(name)) ? entry : undefined;
  };
  const isImported = (name: string): boolean => imported.has(at(name), written(name));
  const keepsDeck = deck && imported.hashOf(at('rules.json')) === sha256(deck.bytes) && isImported('rules.json');
  const isRerun = manifest?.kind === kind && isSameSubject(manifest.subject, subject);

  const plan: Plan = { files: {}, kept: keepsDeck ? ['rules.json'] : [], stale: [] };
  const present = unique([...hashes.keys(), ...earlier]).filter(
    (name) => isTaken(at(name)) && !plan.kept.includes(name),
  );
  const given = [...hashes.keys()].find((name) => !isTaken(at(name)) && imported.isInput(at(name)));
  if (given) throw imported.refusal(at(given));
  const isEarly = [...hashes.values()].includes(undefined);
  for (const name of present) {
    if (statsOf(at(name))?.isDirectory())
      throw new InputError(at(name), 'a folder stands where this output goes.', 'Move it, or choose another folder.');
    // A rerun may turn out to write an imported output of its own just as it is.
    const isUnchanged = isRerun && written(name) && (isEarly || hashes.get(name) === written(name)!.sha256);
    if (!isImported(name)) plan.stale.push(...(hashes.has(name) ? [] : [name]));
    else if (isUnchanged) plan.kept.push(name);
    else throw imported.refusal(at(name));
  }

  const library = spareLibrary(destination, imported);
  const foreign = present.filter((name) => !written(name));
  if (library && !library.isCache && stores !== undefined && library.inputs !== stores) foreign.push(DEFAULT_LIBRARY);
  const isOther = manifest && (!isRerun || destination.asksAlways) && earlier.some((name) => present.includes(name));
  if (!replace && isOther) throw occupied(out, `it holds ${titleOf(manifest)}.`, present);
  if (!replace && foreign.length > 0) {
    const cause = `it holds ${listOf(foreign)}, which Sidewall has no record of writing as ${foreign.length > 1 ? 'they are' : 'it is'}.`;
    throw occupied(out, cause, unique([...present, ...foreign]));
  }
  if (library?.isCache && stores === undefined) plan.stale.push(DEFAULT_LIBRARY);

  for (const [name, hash] of hashes) {
    if (hash === undefined || (keepsDeck && name === 'rules.json')) continue;
    const isCopy = imported.hasContent(hash) && !plan.kept.includes(name);
    plan.files[name] = { sha256: hash, ...(isCopy && { copy: true }) };
  }
  return plan;
}

const occupied = (folder: string, cause: string, files: readonly string[]): Question =>
  new Question(folder, cause, `Choose another --out, or add --replace to replace or remove ${listOf(files, 20)}.`, {
    text: `${folder}: ${cause}\nTo be replaced or removed: ${listOf(files, 20)}.`,
    action: 'Replace',
  });

/** The names that outputs without a manifest may have. */
function unlistedOutputs(folder: string): string[] {
  const kind = reportedKind(folder);
  return kind ? [...KINDS[kind].always, ...KINDS[kind].withGds, ...KINDS[kind].sometimes] : [];
}

/** The folder's own library, unless it has been worked in. Its `inputs` are a fingerprint. */
function spareLibrary({ out }: Destination, imported: ImportedFiles): { inputs: string; isCache: boolean } | undefined {
  const path = join(out, DEFAULT_LIBRARY);
  if (!isTaken(path) || imported.isInput(path)) return undefined;
  let library: LibraryFile | undefined;
  try {
    library = new LibraryFile(path);
    const inputs = library.hasWork() ? undefined : library.inputs();
    return inputs && { inputs: fingerprint(inputs), isCache: library.isCache() };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    library?.close();
  }
}
