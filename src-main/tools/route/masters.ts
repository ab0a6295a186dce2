// The library that a design is routed with: coloured, written and checked, with the pin access of the masters in use.
import { groupBy, unique } from '../../base/collections.ts';
import { isOwnFault } from '../../base/errors.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import type { AccessMethod, CellAccess } from '../../db/access.ts';
import { lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { RailPolicy } from '../../db/coloring.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Def } from '../../formats/def/def.ts';
import { writeLef } from '../../formats/lef/write.ts';
import { subtract } from '../../geometry/region.ts';
import { Jobs } from '../../runtime/jobs/jobs.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { libraryAccess } from '../access/index.ts';
import {
  colorMasters,
  mastersIn,
  ofMastersInUse,
  renderLibrary,
  verifyCells,
  verifyOutputs,
} from '../prepare/index.ts';
import type { MasterVerdict } from '../prepare/index.ts';

export interface RoutingMasters extends Pick<LoadedLibrary, 'library' | 'layouts'> {
  files: Record<'tech.lef' | 'cells.lef', string | Uint8Array>;
  /** Of those in use. */
  verdict: MasterVerdict;
  /** By master. */
  access: (CellAccess | undefined)[];
}

export interface MasterSettings {
  accessMethod: AccessMethod;
  railPolicy?: RailPolicy;
  recolor: boolean;
}

export async function routingMasters(
  loaded: LoadedLibrary,
  def: Def,
  settings: MasterSettings,
  jobs: Jobs,
): Promise<RoutingMasters> {
  const { library, layouts, verdict, ...rest } = await (isColored(loaded, def, settings) ? asGiven : colored)(
    loaded,
    def,
    settings,
    jobs,
  );
  const own = ofMastersInUse(withEditViolations(verdict, loaded), def.design, library.cells, loaded.deck.rules);
  return { ...rest, library, layouts, verdict: own };
}

type Masters = Omit<RoutingMasters, 'verdict'> & { verdict: LibraryVerdict };

/** Whether the masters in use fix their masks in each view, as those of an export do, and no flag asks for others. */
function isColored(
  { library, deck }: LoadedLibrary,
  { design }: Def,
  { railPolicy, recolor }: MasterSettings,
): boolean {
  const { layer, masks } = deck.rules.pins;
  const hasItsMasks = (cell: Cell): boolean => {
    const drawn = groupBy(onLayer(cell.layout ?? [], layer), ({ mask }) => !mask);
    const bare = subtract(rectsOf(drawn.get(true) ?? []), rectsOf(drawn.get(false) ?? []));
    return (
      !!cell.fixedMask && !cell.edited && onLayer(lefShapes(cell), layer).every(({ mask }) => mask) && bare.length === 0
    );
  };
  const used = unique(design.instances.map(({ master }) => library.cells[master])).filter(({ inRows }) => inRows);
  const hasCount = (masks ?? 2) === layerNamed(library.technology, layer)!.masks;
  return !railPolicy && !recolor && hasCount && used.every(hasItsMasks);
}

async function asGiven(
  loaded: LoadedLibrary,
  def: Def,
  { accessMethod: method }: MasterSettings,
  jobs: Jobs,
): Promise<Masters> {
  const { lef, library, layouts, deck } = loaded;
  const used = mastersIn(def, library);
  const cells = library.cells.filter(({ name }) => used.has(name));
  const found = await libraryAccess(cells, deck.rules, { ...DEFAULT_ACCESS, method }, jobs);
  const failed = [...found].find(([, { error }]) => error && isOwnFault(error));
  if (failed) throw new Error(`${failed[0]} meets ${failed[1].error}`);
  const written = writeLef(lef, library);
  const access = library.cells.map(({ name }) => found.get(name)?.value);
  return {
    library,
    layouts,
    access,
    files: { 'tech.lef': written.tech, 'cells.lef': written.cells },
    verdict: verifyCells(loaded, used),
  };
}

async function colored(
  loaded: LoadedLibrary,
  def: Def,
  { accessMethod, railPolicy, recolor }: MasterSettings,
  jobs: Jobs,
): Promise<Masters> {
  const preparation = await colorMasters(loaded, def, { railPolicy, recolor, access: accessMethod }, jobs);
  const written = renderLibrary(loaded, preparation);
  const { library, layouts, verdict } = verifyOutputs(written, preparation, mastersIn(def, loaded.library));
  const access = preparation.cells.map((cell) => cell.access?.value);
  return {
    library,
    layouts,
    verdict,
    access,
    files: { 'tech.lef': written['tech.lef'], 'cells.lef': written['cells.lef'] },
  };
}
