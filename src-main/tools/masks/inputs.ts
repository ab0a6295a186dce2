// From a command's arguments to its process, that process's settings, and the files that have the layer.
import { InputError } from '../../base/errors.ts';
import { readLef } from '../../formats/lef/read.ts';
import type { Source } from '../../formats/source.ts';
import type { Flags } from '../../runtime/flags.ts';
import { layerMapAt } from '../../runtime/library/inputs.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import { readSource, readTextSource } from '../../runtime/read-source.ts';
import type { Inputs } from '../../store/library-file.ts';
import type { MasksOptions } from './arguments.ts';
import { PROCESSES, processesOf } from './process-list.ts';
import { validSettings } from './solve.ts';
import type { Given } from './solve.ts';
import type { Cells, LayerSource } from './target/target.ts';

export function processKey(command: string, name: string | undefined): string {
  const keys = processesOf(command);
  const hasFlag = keys.length > 1;
  const found = keys.find((key) =>
    name === undefined ? !hasFlag || PROCESSES[key].isDefault : hasFlag && key === name,
  );
  if (found) return found;
  const cause = name === undefined ? 'this is required.' : `${command} has no process "${name}".`;
  throw new InputError('--process', cause, hasFlag ? `Give ${keys.join(' or ')}.` : 'Leave it out.');
}

/** The arguments that are not among the command's `flags`: as given, and with each file read in place of its path. */
export function readSettings(
  process: string,
  args: object,
  flags: Flags,
): { given: Given; settings: Given; paths: string[] } {
  const given = Object.fromEntries(
    Object.entries(args).filter(([name]) => name !== 'process' && !Object.hasOwn(flags, name)),
  );
  const files = Object.entries(PROCESSES[process].settings).flatMap(([name, { type }]): [string, Source][] =>
    type === 'file' && typeof given[name] === 'string' ? [[name, readTextSource(given[name])]] : [],
  );
  const settings = validSettings(process, { ...given, ...Object.fromEntries(files) });
  return { given, settings, paths: files.map(([, { name }]) => name) };
}

export function layerSourceOf(args: MasksOptions, inputs: Inputs | undefined): LayerSource {
  const def = args.def === undefined ? undefined : readSource(args.def);
  if (inputs) return { loaded: cellsOf(inputs), def, layerMap: inputs.layerMap };
  if (def) throw new InputError(def.name, 'a design needs its library.', 'Add --lef TECH.lef CELLS.lef, or --library.');
  if (args.gds.length === 0)
    throw new InputError(
      undefined,
      'No input is given.',
      'Give --lef TECH.lef CELLS.lef, with or without --def; or --gds LAYOUT.gds, or --library FILE, or try --demo.',
    );
  return { gds: args.gds.map(readSource), layerMap: layerMapAt(args.layerMap) };
}

/** Only GDSII and edits need a deck of pin rules, which not every technology can give. */
export function cellsOf(inputs: Inputs): Cells {
  if (inputs.gds.length > 0 || inputs.edits?.size || inputs.rules !== 'auto') return loadLibrary(inputs);
  const lef = readLef(inputs.lef);
  return { lef, library: { technology: lef.technology, cells: lef.macros.map(({ cell }) => cell) } };
}
