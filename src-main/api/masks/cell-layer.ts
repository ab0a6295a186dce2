// The chosen layers of a cell, from both of its views.
import type { LayerReader } from '../../formats/gds/layer-reader.ts';
import type { GdsLayer } from '../../formats/gds/figure.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { lefShapes } from '../../model/cell.ts';
import type { Cell } from '../../model/cell.ts';
import { InputError } from '../../model/errors.ts';
import type { Outcome } from '../../model/errors.ts';
import type { Rect } from '../../model/geometry.ts';
import { subtract } from '../../model/region.ts';
import { flawOf, SheetBuilder } from '../../model/sheet.ts';
import type { Piece } from '../../model/sheet.ts';
import { applyToRect, IDENTITY } from '../../model/transform.ts';
import { indexOf } from '../../model/search.ts';
import type { Part } from './layer-choice.ts';

/** What a `LayerReader` is to read for `addLayout`. */
export const gdsLayersOf = (parts: readonly Part[]): GdsLayer[] =>
  parts.flatMap(({ drawn, masks }) => [drawn, ...masks]);

/**
 * Mask shapes colour the drawn ones that they lie on, or are the layer where nothing is drawn. Returns how many lie
 * beside the drawn shapes, and so are left out.
 */
export function addLayout(sheet: SheetBuilder, lists: readonly Rect[][], parts: readonly Part[]): number {
  let [next, strays] = [0, 0];
  parts.forEach(({ masks }, part) => {
    const [drawn, ...colored] = lists.slice(next, (next += 1 + masks.length));
    const maskOf = new Uint8Array(drawn.length);
    const search = indexOf(colored.some((rects) => rects.length > 0) ? drawn : []);
    colored.forEach((rects, i) => {
      for (const rect of rects) {
        const near = search(rect);
        const twin = near.find((j) => !maskOf[j] && drawn[j].every((value, k) => value === rect[k]));
        const under = (): Rect[] => near.map((j) => drawn[j]);
        if (twin !== undefined) maskOf[twin] = i + 1;
        else if (drawn.length === 0 || subtract([rect], under()).length === 0) sheet.add(rect, i + 1, part);
        else strays++;
      }
    });
    drawn.forEach((rect, j) => sheet.add(rect, maskOf[j], part));
  });
  return strays;
}

/** A rectangle that both views have counts once. */
export function cellPieces(
  cell: Cell,
  parts: readonly Part[],
  views?: { layouts: Layouts; reader: LayerReader },
): Outcome<Piece[]> {
  const all = new SheetBuilder();
  for (const shape of lefShapes(cell)) {
    const part = parts.findIndex(({ layer }) => layer?.name === shape.layer);
    if (part < 0) continue;
    if (flawOf(shape)) return { error: `its LEF has ${flawOf(shape)}` };
    for (const rect of shape.rects) all.add(rect, shape.mask ?? 0, part);
  }
  const layout = views?.layouts.cells.get(cell.name);
  const structure = layout?.structure ?? (cell.inRows ? undefined : views?.layouts.gds.structures.get(cell.name));
  try {
    const lists = structure ? views!.reader.rects(structure) : undefined;
    const inCell = (rects: Rect[]): Rect[] => rects.map((rect) => applyToRect(layout?.toCell ?? IDENTITY, rect));
    if (lists) addLayout(all, lists.map(inCell), parts);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error: error.message.split('\n')[0].replace(/\.$/, '') };
  }
  const pieces = all.pieces();
  const keyOf = ({ rect, part }: Piece): string => `${part} ${rect.join()}`;
  const colored = new Set(pieces.filter(({ mask }) => mask).map(keyOf));
  const kept = pieces.filter((piece) => piece.mask || !colored.has(keyOf(piece)));
  return { value: [...new Map(kept.map((piece) => [`${keyOf(piece)} ${piece.mask}`, piece])).values()] };
}
