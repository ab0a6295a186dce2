// A placed design as GDSII: one top cell that places the coloured masters. Wiring is not part of it.
import { lefShapes } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { placing } from '../../db/design.ts';
import type { Design, Instance } from '../../db/design.ts';
import type { Rect } from '../../geometry/rect.ts';
import { compose, IDENTITY } from '../../geometry/transform.ts';
import type { Orientation, Transform } from '../../geometry/transform.ts';
import { rectFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { viewOf } from './layouts.ts';
import type { Layouts } from './layouts.ts';
import { snameOf, targetsOf } from './read.ts';
import type { Structure } from './read.ts';
import { inUnits, RECORD, text } from './records.ts';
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

/** `layouts` and `cells` are those of the coloured library. A standard cell without GDSII is drawn from its LEF. */
export function writeDesignGds(
  design: Design,
  cells: readonly Cell[],
  layouts: Layouts,
  layer: string,
  conflicts: readonly Rect[],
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
    } else if (cell.inRows) {
      const name = unusedName(cell.name, isTaken);
      drawnFromLef.push({ name, figures: lefFigures(cell, layouts) });
      masters.set(master, { sname: text(RECORD.SNAME, name), toCell: IDENTITY });
    }
  }
  for (const structure of needed)
    for (const target of targetsOf(structure).filter(isTaken)) needed.add(gds.structures.get(target)!);

  const markerLayer = map.find(({ name }) => name === layer)!.conflicts!;
  const sizes = [...masters].flatMap(([i, { toCell }]) => [cells[i].width, cells[i].height, toCell[4], toCell[5]]);
  const top: NewStructure = {
    name: unusedName(design.name, isTaken),
    figures: conflicts.map((rect) => rectFigure(markerLayer, visible(rect, design.unit))),
    lengths: [design.unit, ...sizes],
    references: (unit) => references(design, cells, masters, unit),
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
