// The circuits of a library's drawn cells.
import { minBy, remember } from '../../../base/collections.ts';
import { InputError, UnsupportedCell } from '../../../base/errors.ts';
import type { Outcome } from '../../../base/errors.ts';
import { nm } from '../../../base/text.ts';
import { isStandardCell, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Drawing, NetLabel } from '../../../db/circuit.ts';
import { rowSite } from '../../../db/library.ts';
import type { Library } from '../../../db/library.ts';
import type { Site } from '../../../db/technology.ts';
import { findDevices } from '../../../formats/gds/device-stack.ts';
import type { Devices } from '../../../formats/gds/device-stack.ts';
import { drawingOf, emptyLayers, wiredPins } from '../../../formats/gds/drawing.ts';
import type { Layouts } from '../../../formats/gds/layouts.ts';
import { centreOf, widthOf } from '../../../geometry/rect.ts';
import type { LoadedLibrary } from '../../../runtime/library/loaded.ts';
import { layerError } from './device-layers.ts';
import { extract } from './extract.ts';
import type { Extraction } from './extract.ts';

export type DrawnCell = Extraction & { drawing: Drawing };

export interface DrawnLibrary {
  devices: Devices;
  site: Site;
  /** Every cell of the library, by name. */
  cells: Map<string, Outcome<DrawnCell>>;
}

const known = new WeakMap<Library, DrawnLibrary>();

export function drawnLibrary({ library, layouts }: Pick<LoadedLibrary, 'library' | 'layouts'>): DrawnLibrary {
  if (!layouts) {
    throw new InputError(
      undefined,
      'Migration needs GDSII: the transistors are on the layers nwell, active, poly and contact, which a LEF does not hold.',
      'Add --gds CELLS.gds, or import it into the library.',
    );
  }
  return remember(known, library, () => readCells(library, layouts));
}

function readCells(library: Library, layouts: Layouts): DrawnLibrary {
  const [devices, site] = [findDevices(layouts, library.technology), rowSite(library)];
  const drawings = new Map<Cell, Drawing>();
  const drawn = (cell: Cell): Drawing => {
    if (!isStandardCell(cell)) throw new UnsupportedCell(`it is of class ${cell.class[0]}, and no standard cell`);
    if (cell.height !== site.height)
      throw new UnsupportedCell(
        `it is ${nm(cell.height)} high, and only cells of one row (${nm(site.height)}) migrate`,
      );
    if (layouts.cells.has(cell.name)) return remember(drawings, cell, () => drawingOf(cell, layouts, devices));
    const kind = physicalKind(cell);
    if (!kind) throw new UnsupportedCell('it has no GDSII, so its transistors are not known');
    return drawingFromLef(cell, devices, kind === 'tap');
  };
  const read = (cell: Cell): Outcome<DrawnCell> => {
    try {
      const drawing = drawn(cell);
      return { value: { drawing, ...extract(drawing, devices.stack, wiredPins(cell, devices)) } };
    } catch (error) {
      if (error instanceof UnsupportedCell) return { error: error.message };
      throw error;
    }
  };
  const cells = new Map(library.cells.map((cell) => [cell.name, read(cell)]));

  const logic = [...drawings].filter(([{ pins }]) => pins.some(({ use }) => use === 'signal'));
  const readings = logic.map(([{ name }, drawing]) => {
    const { value, error } = cells.get(name)!;
    return { name, drawing, circuit: value?.circuit, error };
  });
  const error = layerError(readings, devices);
  if (error) throw error;
  return { devices, site, cells };
}

/** A decoupling capacitor has a filler's pins and often its class, but transistors too. */
function physicalKind({ name, class: words, pins }: Cell): 'filler' | 'tap' | undefined {
  if (pins.some(({ use }) => use === 'signal') || /de?cap/i.test(name)) return undefined;
  if (words.includes('WELLTAP') || /tap/i.test(name)) return 'tap';
  return words.includes('SPACER') || /fill/i.test(name) ? 'filler' : undefined;
}

/** A filler or a tap from its LEF alone: the rails, and in a tap, diffusion with a contact under each. */
function drawingFromLef(cell: Cell, devices: Devices, isTap: boolean): Drawing {
  const { stack, metals } = devices;
  const layers = emptyLayers(devices);
  const labels = wiredPins(cell, devices).flatMap(({ name, use, shapes }): NetLabel[] => {
    const rail = minBy(rectsOf(shapes), (rect) => -widthOf(rect));
    if (!rail) return [];
    if (isTap && use === 'power') layers[stack.well].push(rail);
    for (let layer = isTap ? stack.active : metals[0]; ; layer = stack.links.find(([from]) => from === layer)![1]) {
      layers[layer].push(rail);
      if (layer === metals[0]) return [{ text: name, layer, at: centreOf(rail) }];
    }
  });
  return { width: cell.width, height: cell.height, layers, labels };
}
