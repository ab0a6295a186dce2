// A placed design as GDSII: one top cell that places the coloured masters, and holds the wiring.
import { compact, unique } from '../../base/collections.ts';
import { listOf } from '../../base/text.ts';
import { lefShapes } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { placing } from '../../db/design.ts';
import type { Design, Instance } from '../../db/design.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import type { SpacerMasks } from '../../db/patterning.ts';
import type { Wire } from '../../db/routing.ts';
import type { Rules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { compose, IDENTITY } from '../../geometry/transform.ts';
import type { Orientation, Transform } from '../../geometry/transform.ts';
import { writeLayerMap, writeLayerProperties } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import { fittingPreset, presetLayers } from '../rules/presets.ts';
import { layersUsedBy, wiringOf, WiringRects, withLayersOf } from './design-wiring.ts';
import { rectFigure } from './figure.ts';
import type { GdsFigure, GdsLayer } from './figure.ts';
import { viewOf } from './layouts.ts';
import type { Layouts } from './layouts.ts';
import { newLibrary } from './new-library.ts';
import { readGds, snameOf, targetsOf } from './read.ts';
import type { Structure } from './read.ts';
import { inUnits, RECORD, text } from './records.ts';
import { withSpacerNumbers } from './spacer-masks.ts';
import { plainCopies, referenceRecords, unusedName, writeGds } from './write.ts';
import type { NewStructure } from './write.ts';
import { visible } from './write-library.ts';

/** How the instances of a master refer to its structure. */
interface Master {
  sname: Buffer;
  toCell: Transform;
}

/** The records of two instances of one master and orientation differ only in their last point. */
interface Template {
  bytes: Buffer;
  dx: number;
  dy: number;
}

export interface DesignDrawing {
  /** The places to be marked, each on its layer or else on the pin layer. */
  markers: readonly Pick<Violation, 'layer' | 'where'>[];
  /** Shapes of the masters that have their masks only in this design. */
  masks?: readonly Wire[];
  spacer?: readonly SpacerMasks[];
}

export interface DesignGds {
  files: Record<string, Uint8Array | string>;
  map: LayerMap;
  notes: string[];
}

/** design.gds and its layer maps. `given` and `library` are coloured. Without GDSII, every master is drawn from its LEF. */
export function designGdsFiles(
  design: Design,
  library: Library,
  given: Layouts | undefined,
  rules: Rules,
  drawing: DesignDrawing,
): DesignGds {
  const base = given ?? noLayouts(design, library);
  const fromLef = given ? [] : unique(design.instances.map(({ master }) => library.cells[master])).flatMap(lefShapes);
  const printed = (drawing.spacer ?? []).map(({ layer }) => ({ layer, mask: 1 }));
  const used = layersUsedBy([fromLef, drawing.masks ?? [], printed, wiringOf(design)]);
  const map = withSpacerNumbers(
    withLayersOf(base, library.technology, used, rules.pins.layer),
    printed.map(({ layer }) => layer),
  );
  const spare = map.filter(({ name, origin }) => origin === 'unused number' && used.has(name));
  const files = {
    'design.gds': writeDesignGds(design, library.cells, { ...base, map }, rules.pins.layer, drawing),
    'layers.map': writeLayerMap(map),
    'layers.lyp': writeLayerProperties(map),
  };
  const notes = compact([
    !given &&
      'No GDSII is given, so the cells in design.gds are their LEF shapes, without devices. Add --gds for the real ones.',
    !!given &&
      spare.length > 0 &&
      `No GDSII number is known for ${listOf(spare.map(({ name }) => name))}, so design.gds has unused ones, as layers.map shows. Give the real ones with --layer-map.`,
    [...used.values()].some(({ slanted }) => slanted) && 'design.gds lacks the slanted shapes of the DEF.',
  ]);
  return { files, map, notes };
}

function noLayouts({ name, unit }: Design, library: Library): Layouts {
  const gds = readGds([{ name, bytes: newLibrary(name, unit, []) }]);
  const preset = fittingPreset(library.technology, rowSite(library).height);
  const map = preset ? presetLayers(preset) : [];
  return { gds, map, cells: new Map(), blocks: new Map(), missing: [], extra: [], mapNotes: [] };
}

/** A standard cell without GDSII is drawn from its LEF. */
function writeDesignGds(
  design: Design,
  cells: readonly Cell[],
  layouts: Layouts,
  pinLayer: string,
  { markers, masks = [], spacer = [] }: DesignDrawing,
): Uint8Array {
  const { gds, map } = layouts;
  const isTaken = (name: string): boolean => gds.structures.has(name);
  const needed = new Set<Structure>();
  const drawnFromLef: NewStructure[] = [];
  const masters = new Map<number, Master>();
  for (const master of new Set(design.instances.map((instance) => instance.master))) {
    const cell = cells[master];
    const view = viewOf(layouts, cell.name);
    if (view) {
      needed.add(view.structure);
      masters.set(master, { sname: snameOf(view.structure), toCell: view.toCell });
    } else if (cell.inRows || gds.structures.size === 0) {
      const name = unusedName(cell.name, isTaken);
      drawnFromLef.push({ name, figures: lefFigures(cell, layouts) });
      masters.set(master, { sname: text(RECORD.SNAME, name), toCell: IDENTITY });
    }
  }
  for (const structure of needed)
    for (const target of targetsOf(structure).filter(isTaken)) needed.add(gds.structures.get(target)!);

  const markerLayer = (layer?: string): GdsLayer | undefined => map.find(({ name }) => name === layer)?.conflicts;
  const wiring = new WiringRects(map, wiringOf(design), masks);
  for (const own of spacer) wiring.addSpacerMasks(map, own);
  const sizes = [...masters].flatMap(([i, { toCell }]) => [cells[i].width, cells[i].height, toCell[4], toCell[5]]);
  const top: NewStructure = {
    name: unusedName(design.name, isTaken),
    figures: markers.flatMap(({ layer, where }) =>
      where.map((rect) => rectFigure(markerLayer(layer) ?? markerLayer(pinLayer)!, visible(rect, design.unit))),
    ),
    lengths: [design.unit, wiring.grid, ...sizes],
    references: (unit) => Buffer.concat([references(design, cells, masters, unit), wiring.encoded(unit)]),
  };
  const kept = plainCopies(gds).filter(({ structure }) => needed.has(structure));
  return writeGds(gds, kept, [...drawnFromLef, top]);
}

function lefFigures(cell: Cell, { map }: Layouts): GdsFigure[] {
  return lefShapes(cell).flatMap(({ layer, mask, rects }) => {
    const entry = map.find(({ name }) => name === layer);
    const numbers = entry ? [entry.drawn, ...(mask ? entry.masks.slice(mask - 1, mask) : [])] : [];
    return numbers.flatMap((on) => rects.map((rect) => rectFigure(on, rect)));
  });
}

function references({ instances }: Design, cells: readonly Cell[], masters: Map<number, Master>, unit: number): Buffer {
  const templates = cells.map((): Partial<Record<Orientation, Template>> => ({}));
  const templateOf = ({ master, orientation }: Instance): Template =>
    (templates[master][orientation] ??= template(masters.get(master)!, placing(cells[master], orientation)));
  const placed = instances.filter(({ master, unplaced }) => masters.has(master) && !unplaced);
  const output = Buffer.allocUnsafe(placed.reduce((size, instance) => size + templateOf(instance).bytes.length, 0));
  let end = 0;
  for (const instance of placed) {
    const { bytes, dx, dy } = templateOf(instance);
    end += bytes.copy(output, end);
    output.writeInt32BE(inUnits(instance.x + dx, unit), end - 12);
    output.writeInt32BE(inUnits(instance.y + dy, unit), end - 8);
  }
  return output;
}

function template({ sname, toCell }: Master, turn: Transform): Template {
  const [xx, xy, yx, yy, dx, dy] = compose(turn, toCell);
  return { bytes: referenceRecords(sname, [xx, xy, yx, yy, 0, 0], 1), dx, dy };
}
