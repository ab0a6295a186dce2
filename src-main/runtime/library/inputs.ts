// From a command's arguments to the files that make its library.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { closestWord } from '../../base/text.ts';
import { PRESETS, resource } from '../../formats/rules/presets.ts';
import type { Source } from '../../formats/source.ts';
import { LibraryFile } from '../../store/library-file.ts';
import type { Inputs } from '../../store/library-file.ts';
import { readOrigins } from '../../store/origins.ts';
import type { InputOptions, REPORT } from '../arguments.ts';
import type { OptionsOf } from '../flags.ts';
import { OutputFolder } from '../outputs/folder.ts';
import { readSource, readTextSource } from '../read-source.ts';

/** Where a library comes from. `add` joins the files to the stored ones. */
export type LibraryArguments = Partial<InputOptions> & { masks?: number; add?: boolean };

/** The files on the command line, and for whatever it leaves out, what `library` has stored. */
export function gatherInputs(args: LibraryArguments, library: LibraryFile | undefined): Inputs {
  const { lef: lefPaths = [], gds: gdsPaths = [] } = args;
  const stored = library?.inputs();
  if (args.demo && lefPaths.length + gdsPaths.length > 0)
    throw new InputError(undefined, '--demo brings its own LEF and GDSII.', 'Leave out --lef and --gds, or --demo.');
  const lef = args.demo ? ['demo/tech.lef', 'demo/cells.lef'].map(resource) : lefPaths.map(readTextSource);
  const gds = args.demo ? [resource('demo/cells.gds')] : gdsPaths.map(readSource);
  if (lef.length === 0 && !stored) throw noLibrary(library?.path);
  const merged = (old: Source[] = [], given: Source[]): Source[] => (args.add ? addedTo(old, given) : given);
  // New LEF starts the library afresh; GDSII alone is joined to the stored LEF.
  const afresh = lef.length > 0 && !args.add;
  return {
    lef: lef.length > 0 ? merged(stored?.lef, lef) : stored!.lef,
    gds: afresh || gds.length > 0 ? merged(stored?.gds, gds) : stored!.gds,
    rules: args.rules === undefined ? (stored?.rules ?? 'auto') : rulesNamed(args.rules),
    masks: args.masks ?? (args.rules === undefined ? stored?.masks : undefined),
    layerMap: args.layerMap === undefined ? stored?.layerMap : layerMapAt(args.layerMap),
    edits: stored?.edits,
    storedWaivers: stored?.storedWaivers,
  };
}

function noLibrary(path: string | undefined): InputError {
  if (path === undefined)
    return new InputError(
      undefined,
      'No library is given.',
      'Give --lef TECH.lef CELLS.lef, or --library FILE, or try --demo.',
    );
  const cause = existsSync(path) ? 'the file is empty (0 bytes).' : 'cannot read it: there is no such file.';
  return new InputError(path, cause, `Make it first: sidewall import --lef TECH.lef CELLS.lef --library ${path}`);
}

export const layerMapAt = (path: string | undefined): Source | undefined =>
  path === undefined || path === 'auto' ? undefined : readTextSource(path);

function rulesNamed(name: string | Source): string | Source {
  if (typeof name !== 'string') return name;
  const names = ['auto', ...PRESETS];
  if (names.includes(name.toLowerCase())) return name.toLowerCase();
  if (/[./\\]/.test(name) || existsSync(name)) return readTextSource(name);
  const meant = closestWord(name, names);
  throw new InputError(
    name,
    'there is no such preset or rules file.',
    meant ? `Did you mean "${meant}"?` : `Give ${names.join(', ')} or a file.`,
  );
}

/** A given file takes the place of a stored one of its name. */
export const addedTo = (stored: readonly Source[] = [], given: readonly Source[] = []): Source[] => [
  ...stored.filter(({ name }) => !given.some((source) => basename(source.name) === name)),
  ...given,
];

export const withoutFolder = (source: Source): Source => ({ ...source, name: basename(source.name) });

/** A library names its files without their folders. */
export function forStorage({ lef, gds, rules, masks, layerMap }: Inputs): Inputs {
  return {
    lef: lef.map(withoutFolder),
    gds: gds.map(withoutFolder),
    rules: typeof rules === 'string' ? rules : withoutFolder(rules),
    masks,
    layerMap: layerMap && withoutFolder(layerMap),
  };
}

/** The paths that a command reads, and so must not write. */
export function inputPaths(
  args: LibraryArguments & { def?: string; cdl?: string[]; waivers?: string; target?: string },
): string[] {
  const { lef = [], gds = [], cdl = [], def, rules, layerMap, library, waivers, target } = args;
  return [...lef, ...gds, ...cdl, def, rules, layerMap, library, waivers, target].filter(
    (path) => typeof path === 'string',
  );
}

/** The inputs of a command that stores nothing. */
export function readInputs(args: LibraryArguments): Inputs {
  using library = args.library === undefined ? undefined : new LibraryFile(args.library);
  return gatherInputs(args, library);
}

/** The folder for the reports of a check, if it is given one. `more` are further files that it reads, and `other` a second library. */
export function reportFolder(
  args: LibraryArguments & OptionsOf<typeof REPORT>,
  more: string[] = [],
  other: LibraryArguments = {},
): OutputFolder | undefined {
  const { out, replace } = args;
  if (out === undefined) return undefined;
  const read = [args, other];
  const origins = read.flatMap(({ library }) => {
    using store = library === undefined ? undefined : new LibraryFile(library);
    return store ? readOrigins(store) : [];
  });
  return new OutputFolder({ out, replace, kind: 'check', inputs: [...read.flatMap(inputPaths), ...more], origins });
}
