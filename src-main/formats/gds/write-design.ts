// A placed design as GDSII: one top cell that places the coloured masters. Wiring is not part of it.
import { lefShapes, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { placing } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Rect } from '../../geometry/rect.ts';
import { compose, IDENTITY } from '../../geometry/transform.ts';
import type { Orientation, Transform } from '../../geometry/transform.ts';
import { isReference } from './element.ts';
import { rectFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { viewOf } from './layouts.ts';
import type { Layouts } from './layouts.ts';
import { nameBytesOf } from './read.ts';
import type { Structure } from './read.ts';
import { inUnits, RECORD, record, text } from './records.ts';
import { referenceRecords, writeGds } from './write.ts';
import type { NewStructure } from './write.ts';
import { visible } from './write-library.ts';

interface Master {
  /** The record that names its structure. */
  sname: Buffer;
  toCell: Transform;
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
  const needed = new Set<Structure>();
  const drawnFromLef: NewStructure[] = [];
  const masters = new Map<number, Master>();
  for (const master of new Set(design.instances.map((instance) => instance.master))) {
    const cell = cells[master];
    const layout = viewOf(layouts, cell.name);
    const structure = layout?.structure;
    if (structure) needed.add(structure);
    else if (cell.inRows)
      drawnFromLef.push({ name: unusedName(cell.name, layouts), figures: lefFigures(cell, layouts) });
    else continue;
    const sname = structure
      ? record(RECORD.SNAME, nameBytesOf(structure))
      : text(RECORD.SNAME, drawnFromLef.at(-1)!.name);
    masters.set(master, { sname, toCell: layout?.toCell ?? IDENTITY });
  }
  for (const { elements } of needed)
    for (const { target } of elements.filter(isReference))
      if (gds.structures.has(target)) needed.add(gds.structures.get(target)!);

  const markerLayer = map.find(({ name }) => name === layer)!.conflicts!;
  const top: NewStructure = {
    name: unusedName(design.name, layouts),
    figures: conflicts.map((rect) => rectFigure(markerLayer, visible(rect, design.unit))),
    lengths: [
      design.unit,
      ...new Set(
        [...masters].flatMap(([master, { toCell }]) => [
          cells[master].width,
          cells[master].height,
          toCell[4],
          toCell[5],
        ]),
      ),
    ],
    references: (unit) => references(design, cells, masters, unit),
  };
  return writeGds(
    gds,
    [...gds.structures.values()].filter((structure) => needed.has(structure)).map((structure) => ({ structure })),
    [...drawnFromLef, top],
  );
}

function unusedName(name: string, { gds }: Layouts): string {
  while (gds.structures.has(name)) name += '_';
  return name;
}

function lefFigures(cell: Cell, { map }: Layouts): GdsFigure[] {
  return lefShapes(cell).flatMap((shape) => {
    const entry = map.find(({ name }) => name === shape.layer);
    const targets = entry ? [entry.drawn, ...(shape.mask ? entry.masks.slice(shape.mask - 1, shape.mask) : [])] : [];
    return targets.flatMap((target) => rectsOf([shape]).map((rect) => rectFigure(target, rect)));
  });
}

function references({ instances }: Design, cells: readonly Cell[], masters: Map<number, Master>, unit: number): Buffer {
  // The records of two instances of one master and orientation differ only in their last point.
  const templates = cells.map((): Partial<Record<Orientation, { bytes: Buffer; dx: number; dy: number }>> => ({}));
  const placed = instances.filter(({ master, unplaced }) => masters.has(master) && !unplaced);
  const templateOf = ({
    master,
    orientation,
  }: Design['instances'][number]): { bytes: Buffer; dx: number; dy: number } =>
    (templates[master][orientation] ??= template(
      masters.get(master)!.sname,
      compose(placing(cells[master], orientation), masters.get(master)!.toCell),
    ));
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

function template(sname: Buffer, [xx, xy, yx, yy, dx, dy]: Transform): { bytes: Buffer; dx: number; dy: number } {
  return { bytes: referenceRecords(sname, [xx, xy, yx, yy, 0, 0], 1), dx, dy };
}
