// The DEF or LEF that a layer came from, with the extensions, moves and masks that were made for it.
import { maxOf } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { Library } from '../../../db/library.ts';
import type { Solution } from '../../../db/masks.ts';
import { layerNamed } from '../../../db/technology.ts';
import type { Layer } from '../../../db/technology.ts';
import { editLef } from '../../../formats/lef/edit.ts';
import { readLef } from '../../../formats/lef/read.ts';
import { writeLef } from '../../../formats/lef/write.ts';
import type { Outputs } from '../../../runtime/outputs/move-in.ts';
import type { Cells, LayerSource } from '../target/target.ts';
import { printedCell } from './cells.ts';
import { printedDef } from './design.ts';
import { Printed } from './printed.ts';

export interface WrittenBack {
  /** tech.lef and cells.lef, and for a design design.def. None for a GDSII that is given alone. */
  files: Outputs;
  notes: string[];
}

export function writtenBack({ target, results }: Solution, from: LayerSource): WrittenBack {
  const { layer, sheets, gds = [] } = target;
  if (!('loaded' in from) || !layer) return { files: {}, notes: [] };
  if (gds.length > 1)
    return { files: {}, notes: ['The masks of joined layers are not written back into the LEF or the DEF.'] };
  const printed = sheets.map((sheet, i) => new Printed(sheet, results[i].shapes));
  const masks = maxOf(printed, (own) => own.masks);
  const { lef, library } = from.loaded;
  if (from.def) {
    const own = withMasks(library, layer, masks);
    try {
      const { bytes, notes } = printedDef(
        from.def,
        own,
        layerNamed(own.technology, layer.name)!,
        sheets[0],
        printed[0],
      );
      return { files: bytes ? { 'design.def': bytes, ...lefFiles(lef, layer, masks) } : {}, notes };
    } catch (error) {
      // The masks need only this layer of the DEF, but writing it needs all of it.
      if (!(error instanceof InputError)) throw error;
      return { files: {}, notes: [`design.def is not written. ${error.message}`] };
    }
  }
  const byName = new Map(lef.macros.map(({ cell }) => [cell.name, cell]));
  const cells = sheets.map(({ name }, i) => [name, printedCell(byName.get(name)!, layer.name, printed[i])] as const);
  return { files: lefFiles(readLef(editLef(lef, new Map(cells))), layer, masks), notes: [] };
}

/** With at least so many on the layer. */
function withMasks(library: Library, { name }: Layer, masks: number): Library {
  const layers = library.technology.layers.map((own) =>
    own.name === name && masks > 0 ? { ...own, masks: Math.max(2, masks, own.masks ?? 0) } : own,
  );
  return { ...library, technology: { ...library.technology, layers } };
}

function lefFiles(lef: Cells['lef'], layer: Layer, masks: number): Outputs {
  const library = { technology: lef.technology, cells: lef.macros.map(({ cell }) => cell) };
  const { tech, cells } = writeLef(lef, withMasks(library, layer, masks));
  return { 'tech.lef': tech, 'cells.lef': cells };
}
