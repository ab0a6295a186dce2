// The library of a design: its masters coloured, and the violations of those in use.
import { unique } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import type { AccessMethod } from '../../db/access.ts';
import type { Cell } from '../../db/cell.ts';
import type { RailPolicy } from '../../db/coloring.ts';
import type { Design } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { Preparation } from '../../db/preparation.ts';
import type { Rules } from '../../db/rules.ts';
import { withoutOwnEdgeTypes, withPinMasks } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import type { Def } from '../../formats/def/def.ts';
import { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { checkAccess } from '../access/index.ts';
import { analyse } from './analyse.ts';

/** The masters as they are exported, with the edge spacing table that goes with their types. */
export const coloredLibrary = ({ technology }: Library, { cells, edgeSpacing, deck }: Preparation): Library => ({
  technology: {
    ...withPinMasks(technology, deck.rules.pins),
    edgeSpacing: [...withoutOwnEdgeTypes(technology).edgeSpacing, ...edgeSpacing],
  },
  cells: cells.map(({ exported }) => exported),
});

export const mastersIn = ({ design }: Def, { cells }: Library): Set<string> =>
  new Set(design.instances.map(({ master }) => cells[master].name));

/** With `access`, the masters that the design uses also get their access patterns, by that method. */
export async function colorMasters(
  loaded: LoadedLibrary,
  def: Def,
  { access, ...coloring }: { railPolicy?: RailPolicy; recolor: boolean; access?: AccessMethod },
  jobs: Jobs,
): Promise<Preparation> {
  const used = mastersIn(def, loaded.library);
  const settings = access
    ? { ...coloring, isChosen: (name: string) => used.has(name), access: { ...DEFAULT_ACCESS, method: access } }
    : coloring;
  const preparation = await analyse(loaded, settings, jobs);
  requireColors(preparation, def);
  return preparation;
}

/** No conflict could be seen beside a master without masks, so the result would wrongly look clean. */
export function requireColors({ cells }: Preparation, { name, design }: Def): void {
  const instance = design.instances.find(
    ({ master }) => cells[master].imported.inRows && !cells[master].coloring.value,
  );
  if (!instance) return;
  const { imported, coloring } = cells[instance.master];
  throw new InputError(
    name,
    `${instance.name} is a ${imported.name}, which cannot be coloured: ${coloring.error}.`,
    'Repair the cell, or take it out of the design.',
  );
}

export type MasterVerdict = Pick<LibraryVerdict, 'violations' | 'nativeConflicts'>;

/** The violations within the masters in use. Those between two masters are left to the design's own check. */
export function ofMastersInUse(
  verdict: LibraryVerdict,
  { instances }: Design,
  cells: readonly Cell[],
  rules: Rules,
): MasterVerdict {
  const used = unique(instances.map(({ master }) => cells[master]));
  const names = new Set(used.map(({ name }) => name));
  const counts = ({ cell, other }: CellViolation): boolean => names.has(cell) && other === undefined;
  return {
    violations: [...verdict.violations.filter(counts), ...checkAccess(used, rules)],
    nativeConflicts: verdict.nativeConflicts.filter(counts),
  };
}
