// The chosen layers of a cell, from both of its views.
import { InputError } from '../../../base/errors.ts';
import type { Outcome } from '../../../base/errors.ts';
import { lefShapes } from '../../../db/cell.ts';
import type { Cell, Shape } from '../../../db/cell.ts';
import type { GdsLayer } from '../../../formats/gds/figure.ts';
import { viewOf } from '../../../formats/gds/layouts.ts';
import type { Layouts } from '../../../formats/gds/layouts.ts';
import { numbersOf } from '../../../formats/layer-map.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import type { LayerReader } from '../formats/layer-reader.ts';
import type { Part } from './layer-choice.ts';
import { flawOf, SheetBuilder } from './sheet-builder.ts';
import type { Piece } from './sheet-builder.ts';

/** What a `LayerReader` is to read for `addLayout`. */
export const gdsLayersOf = (parts: readonly Part[]): GdsLayer[] => parts.flatMap(numbersOf);

/** A mask shape is metal too. It colours the drawn shape that it repeats, and may as well stand alone. */
export function addLayout(sheet: SheetBuilder, lists: readonly Rect[][], parts: readonly Part[]): void {
  let next = 0;
  parts.forEach((layer, part) => {
    const own = numbersOf(layer).map(({ mask }) => ({ mask, rects: lists[next++] }));
    const drawn = own.flatMap(({ mask, rects }) => (mask ? [] : rects));
    const colored = own.filter(({ mask, rects }) => mask && rects.length > 0);
    const maskOf = new Uint8Array(drawn.length);
    const index = new RectIndex(colored.length > 0 ? drawn : []);
    for (const { mask, rects } of colored) {
      for (const rect of rects) {
        const twin = index.touching(rect).find((j) => !maskOf[j] && drawn[j].every((value, k) => value === rect[k]));
        if (twin === undefined) sheet.add(rect, mask, part);
        else maskOf[twin] = mask;
      }
    }
    drawn.forEach((rect, j) => sheet.add(rect, maskOf[j], part));
  });
}

/** Only in a standard cell is an obstruction without a mask real metal. In a block it stands for wires that are not told. */
const isAbstract = ({ inRows }: Cell, { mask }: Shape): boolean => !inRows && !mask;

/** Whether the cell has metal on these layers that neither view gives. */
export function hidesMetal(cell: Cell, parts: readonly Part[], layouts?: Layouts): boolean {
  const unread = parts.filter(({ isSpare }) => isSpare || !(layouts && viewOf(layouts, cell.name)));
  return cell.obstructions.some(
    (shape) => isAbstract(cell, shape) && unread.some(({ layer }) => layer?.name === shape.layer),
  );
}

export const HIDDEN_METAL =
  'its obstructions only stand for its metal, which needs its GDSII in --gds, and the number of the layer in --layer-map';

/** A rectangle that both views have counts once. */
export function cellPieces(
  cell: Cell,
  parts: readonly Part[],
  views?: { layouts: Layouts; reader: LayerReader },
): Outcome<Piece[]> {
  const all = new SheetBuilder();
  const obstructions = cell.obstructions.filter((shape) => !isAbstract(cell, shape));
  for (const shape of lefShapes({ ...cell, obstructions })) {
    const part = parts.findIndex(({ layer }) => layer?.name === shape.layer);
    if (part < 0) continue;
    if (flawOf(shape)) return { error: `its LEF has ${flawOf(shape)}` };
    for (const rect of shape.rects) all.add(rect, shape.mask ?? 0, part);
  }
  const view = views && viewOf(views.layouts, cell.name);
  try {
    const inCell = (rects: Rect[]): Rect[] => rects.map((rect) => applyToRect(view!.toCell, rect));
    if (view) addLayout(all, views.reader.rects(view.structure).map(inCell), parts);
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
