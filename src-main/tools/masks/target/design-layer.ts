// Flattens some layers of a design onto a sheet: what its DEF draws, and the shapes of each instance.
import { remember } from '../../../base/collections.ts';
import { listOf, plural } from '../../../base/text.ts';
import type { Cell } from '../../../db/cell.ts';
import { placing, shiftOn } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import { shiftMask } from '../../../db/mask-shift.ts';
import type { Layer } from '../../../db/technology.ts';
import { componentSpan } from '../../../formats/def/def.ts';
import type { DefFile } from '../../../formats/def/def.ts';
import { dieBounds } from '../../../formats/def/floorplan.ts';
import { errorAt } from '../../../formats/def/scanner.ts';
import type { PlacedShapes } from '../../../formats/def/shape-reader.ts';
import { readShapes, rectCount, rectCounter } from '../../../formats/def/shapes.ts';
import type { Lef } from '../../../formats/lef/read.ts';
import { copiesIn, offsetOf, ONCE } from '../../../formats/repetition.ts';
import { boundsOf, touches, translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import { flawOf, REDRAW, SheetBuilder } from './sheet-builder.ts';
import type { Piece } from './sheet-builder.ts';

export interface Subject {
  lef: Lef;
  cells: readonly Cell[];
  /** For each part of the sheet, its LEF layer if it has one. */
  layers: readonly (Layer | undefined)[];
  /** The file's instances as they stand now. */
  instances: readonly (Instance | undefined)[];
  /** The shapes of the master of this instance. It is asked once for each master. */
  piecesOf: (instance: Instance) => Piece[];
}

/** Past this many, vias and arrays wait until all are counted, so that a refusal costs no memory. */
const RECTS_AT_ONCE = 500_000;

export function paintDesign(def: DefFile, subject: Subject): { sheet: SheetBuilder; bounds: Rect; notes: string[] } {
  const sheet = new SheetBuilder();
  const names = subject.layers.map((layer) => layer?.name ?? '');
  const waiting: PlacedShapes[] = [];
  const reserve = rectCounter(def, 'the layer');
  const notes = readShapes(def, subject.lef.technology, names, (placed) => {
    const size = rectCount(placed);
    if (reserve(size, placed.position) > RECTS_AT_ONCE && size > 1) waiting.push(placed);
    else paintShapes(sheet, placed, names, def);
  });
  const masters = new Map<number, Piece[]>();
  subject.instances.forEach((instance, i) => {
    const pieces = instance?.unplaced
      ? []
      : instance && remember(masters, instance.master, () => subject.piecesOf(instance));
    reserve(pieces?.length ?? 0, componentSpan(def, i, 'whole')[0]);
  });
  for (const placed of waiting) paintShapes(sheet, placed, names, def);
  notes.push(...paintInstances(sheet, def, subject, masters));

  // No process works outside the sheet's bounds.
  const die = dieBounds(def);
  const outside = die ? sheet.rects.filter((rect) => !touches(rect, die)).length : 0;
  if (outside > 0) notes.push(`Outside the die, and taken all the same: ${plural(outside, 'shape')}.`);
  const bounds = die && outside === 0 ? die : boundsOf([boundsOf(sheet.rects), ...(die ? [die] : [])]);
  return { sheet, bounds, notes };
}

function paintShapes(sheet: SheetBuilder, placed: PlacedShapes, layers: readonly string[], def: DefFile): void {
  const { shapes, position, transform, repetition = ONCE, movable } = placed;
  for (const shape of shapes) {
    const part = layers.indexOf(shape.layer);
    const rects = transform ? shape.rects.map((rect) => applyToRect(transform, rect)) : shape.rects;
    if (shape.slanted || shape.crossed)
      throw errorAt(def, position, `there is ${flawOf({ ...shape, rects })}.`, REDRAW);
    if (!rects.every((rect) => rect.every(Number.isInteger)))
      throw errorAt(def, position, 'half of an odd width lies on no grid here, and Sidewall does not round geometry.');
    for (let i = 0; i < copiesIn(repetition); i++)
      for (const rect of rects) {
        const copy = i === 0 ? rect : translate(rect, ...offsetOf(repetition, i));
        sheet.add(copy, shape.mask ?? 0, part);
        if (movable) sheet.loose.add(copy);
      }
  }
}

/** A master with FIXEDMASK keeps its masks whatever the MASKSHIFT. Gives a note if there is such a case. */
function paintInstances(sheet: SheetBuilder, def: DefFile, subject: Subject, masters: Map<number, Piece[]>): string[] {
  const { cells, layers, instances } = subject;
  const unshifted = new Set<string>();
  instances.forEach((instance, i) => {
    const pieces = instance && masters.get(instance.master);
    if (!pieces?.length || instance!.unplaced) return;
    const { name, master, orientation, x, y } = instance!;
    const place = placing(cells[master], orientation, x, y);
    for (const { rect, mask, part } of pieces) {
      const shifted = shiftMask(mask, shiftOn(def.instances[i], layers[part]?.name), layers[part]?.masks);
      if (shifted !== mask && cells[master].fixedMask) unshifted.add(name);
      sheet.add(applyToRect(place, rect), cells[master].fixedMask ? mask : shifted, part);
    }
  });
  return unshifted.size > 0
    ? [`MASKSHIFT is not applied where the master has FIXEDMASK: ${listOf([...unshifted])}.`]
    : [];
}
