// Reads one side of a comparison: an export as it is, or a library as it would be exported now.
import { basename, join, resolve } from 'node:path';
import { groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import type { Cell } from '../../db/cell.ts';
import type { CellViolation } from '../../db/violation.ts';
import { deviceLayers } from '../../formats/gds/devices.ts';
import { readWaivers } from '../../formats/waivers.ts';
import { statsOf } from '../../runtime/files.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import { gatherInputs } from '../../runtime/library/inputs.ts';
import type { LibraryArguments } from '../../runtime/library/inputs.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import type { Run } from '../../runtime/library/run.ts';
import { verifyLibrary } from '../../runtime/library/verify.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { WAIVERS_FILE } from '../../runtime/waivers.ts';
import { EditLog } from '../../store/edit-log.ts';
import type { Inputs } from '../../store/library-file.ts';
import { readWaiverEdits } from '../../store/waivers.ts';
import { analyse, mayStitch, renderLibrary, verifyOutputs } from '../prepare/index.ts';
import { blockDigests, labelsOf } from './gds-content.ts';
import type { CellState, Release } from './model.ts';
import { macroStatements, technologyStatements } from './statements.ts';

const EXPECTED = 'Give a library file, or a folder that "sidewall prepare" or "sidewall export" has written.';

export const RELEASE_FILES = ['tech.lef', 'cells.lef', 'cells.gds', 'layers.map', 'rules.json', WAIVERS_FILE];

/** The files of a release. `rules` stands in for its own deck. */
export function filesOf(path: string, rules: LibraryArguments['rules']): LibraryArguments {
  const stats = statsOf(path);
  if (!stats) throw new InputError(path, 'there is no such file or folder.', EXPECTED);
  if (!stats.isDirectory()) return { library: path, rules };
  const present = (...names: string[]): string[] => names.map((name) => join(path, name)).filter(statsOf);
  const lef = present('tech.lef', 'cells.lef');
  if (lef.length < 2) throw new InputError(path, 'it is no export: it lacks tech.lef or cells.lef.', EXPECTED);
  const [[layerMap], [deck]] = [present('layers.map'), present('rules.json')];
  return { lef, gds: present('cells.gds'), layerMap, rules: rules ?? deck };
}

export async function readRelease(path: string, files: LibraryArguments, { store, jobs }: Run): Promise<Release> {
  const loaded = loadLibrary(gatherInputs(files, store));
  const name = basename(resolve(path));
  if (!store) return releaseOf(name, loaded, verifyLibrary(loaded, { mayStitch }));
  const preparation = await analyse(loaded, {}, jobs);
  const exported = verifyOutputs(renderLibrary(loaded, preparation), preparation);
  return releaseOf(name, exported, withEditViolations(exported.verdict, loaded));
}

/** Those that a library has stored, or that were exported with it. */
export function waiversIn(path: string, { store }: Run): Pick<Inputs, 'storedWaivers'> {
  const file = join(path, WAIVERS_FILE);
  if (store) return { storedWaivers: readWaiverEdits(new EditLog(store)) };
  return { storedWaivers: statsOf(file) && readWaivers(readTextSource(file)) };
}

const isConflict = ({ rule, native }: CellViolation): boolean => native === true || rule === 'pins.sameMaskSpacing';

function releaseOf(name: string, { lef, library, deck, layouts }: LoadedLibrary, verdict: LibraryVerdict): Release {
  const { rules } = deck;
  const byCell = groupBy([...verdict.violations, ...verdict.nativeConflicts], ({ cell }) => cell);
  const stateOf = (cell: Cell, index: number): CellState => {
    const found = byCell.get(cell.name) ?? [];
    return {
      ...cell,
      statements: macroStatements(lef.macros[index].block),
      labels: layouts ? labelsOf(layouts, cell.name) : {},
      digests: layouts && blockDigests(layouts, cell.name),
      devices: deviceLayers(layouts, rules.pins.layer, cell.name).map(({ name, key, rects }) => ({
        layer: name,
        key,
        rects,
      })),
      conflicts: found.filter(isConflict),
      violations: found.filter((violation) => !isConflict(violation)),
    };
  };
  return {
    ...library,
    name,
    rules,
    hasGds: !!layouts,
    statements: technologyStatements(lef),
    cells: library.cells.map(stateOf),
    unchecked: verdict.unchecked,
  };
}
