// Flattens some layers of a design onto a sheet: what its DEF draws, and the shapes of each instance.
import { remember } from '../../../base/collections.ts';
import { listOf, plural } from '../../../base/text.ts';
import type { Cell } from '../../../db/cell.ts';
import { placing, shiftOn } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import { shiftMask } from '../../../db/mask-shift.ts';
import type { Sheet } from '../../../db/masks.ts';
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

interface DesignLayer {
  lef: Lef;
  cells: readonly Cell[];
  /** For each of the joined layers, its LEF layer if it has one. */
  layers: readonly (Layer | undefined)[];
  /** The shapes of the master of this instance. It is asked once for each master. */
  sheetOf: (instance: Instance) => Sheet;
}

/** Past this many, vias and arrays wait until all are counted, so that a refusal costs no memory. */
const RECTS_AT_ONCE = 500_000;

export function paintDesign(def: DefFile, design: DesignLayer): { sheet: SheetBuilder; bounds: Rect; notes: string[] } {
  const sheet = new SheetBuilder();
  const names = design.layers.map((layer) => layer?.name ?? '');
  const waiting: PlacedShapes[] = [];
  const reserve = rectCounter(def, 'the layer');
  const notes = readShapes(def, design.lef.technology, names, (placed) => {
    const size = rectCount(placed);
    if (reserve(size, placed.position) > RECTS_AT_ONCE && size > 1) waiting.push(placed);
    else paintShapes(sheet, placed, names, def);
  });
  const masters = new Map<number, Sheet>();
  def.instances.forEach((instance, i) => {
    if (instance.unplaced) return;
    const { rects } = remember(masters, instance.master, () => design.sheetOf(instance));
    reserve(rects.length, componentSpan(def, i, 'whole')[0]);
  });
  for (const placed of waiting) paintShapes(sheet, placed, names, def);
  notes.push(...paintInstances(sheet, def, design, masters));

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
    const on = layers.indexOf(shape.layer);
    const rects = transform ? shape.rects.map((rect) => applyToRect(transform, rect)) : shape.rects;
    if (shape.slanted || shape.crossed)
      throw errorAt(def, position, `there is ${flawOf({ ...shape, rects })}.`, REDRAW);
    if (!rects.every((rect) => rect.every(Number.isInteger)))
      throw errorAt(def, position, 'half of an odd width lies on no grid here, and Sidewall does not round geometry.');
    for (let i = 0; i < copiesIn(repetition); i++)
      for (const rect of rects) {
        const copy = i === 0 ? rect : translate(rect, ...offsetOf(repetition, i));
        sheet.add(copy, shape.mask ?? 0, on);
        if (movable) sheet.movable.add(copy);
      }
  }
}

/** A master with FIXEDMASK keeps its masks whatever the MASKSHIFT. Gives a note if there is such a case. */
function paintInstances(sheet: SheetBuilder, def: DefFile, design: DesignLayer, masters: Map<number, Sheet>): string[] {
  const { cells, layers } = design;
  const unshifted = new Set<string>();
  for (const instance of def.instances) {
    if (instance.unplaced) continue;
    const { name, master, orientation, x, y } = instance;
    const own = masters.get(master)!;
    if (own.rects.length === 0) continue;
    const place = placing(cells[master], orientation, x, y);
    for (let j = 0; j < own.rects.length; j++) {
      const mask = own.masks?.[j] ?? 0;
      const on = own.layers?.[j] ?? 0;
      const shifted = shiftMask(mask, shiftOn(instance, layers[on]?.name), layers[on]?.masks);
      if (shifted !== mask && cells[master].fixedMask) unshifted.add(name);
      sheet.add(applyToRect(place, own.rects[j]), cells[master].fixedMask ? mask : shifted, on);
    }
  }
  return unshifted.size > 0
    ? [`MASKSHIFT is not applied where the master has FIXEDMASK: ${listOf([...unshifted])}.`]
    : [];
}
