// A masks.gds, whoever wrote it, as sheets and the shapes that print them.
import { DATATYPES, OUTLINE_DATATYPE, SHAPE_KINDS } from '../../../db/masks.ts';
import type { MaskShapes, Sheet } from '../../../db/masks.ts';
import { isReference } from '../../../formats/gds/element.ts';
import type { GdsLayer } from '../../../formats/gds/figure.ts';
import { placementOf } from '../../../formats/gds/hierarchy.ts';
import type { Structure } from '../../../formats/gds/read.ts';
import { RECORD } from '../../../formats/gds/records.ts';
import type { Source } from '../../../formats/source.ts';
import { boundsOf, grow, squaredDistance } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import { SheetBuilder } from '../target/sheet-builder.ts';
import { LayerReader } from './layer-reader.ts';
import { CELL_GAP } from './write-masks.ts';

interface MaskFile {
  reader: LayerReader;
  /** Its sheets are the cells under the top cell. */
  isLibrary: boolean;
  sheets: { sheet: Sheet; shapes: MaskShapes }[];
  /** The cells that were skipped: they have their outline, and at most a marker. */
  empty: Sheet[];
}

/** The results lie on the layer number of the first of `drawn`. */
export function readMasksGds(sources: readonly Source[], drawn: readonly GdsLayer[], topName?: string): MaskFile {
  const [{ layer }] = drawn;
  const datatypes = [OUTLINE_DATATYPE, ...SHAPE_KINDS.map((kind) => DATATYPES[kind])];
  const reader = new LayerReader(sources, [...drawn, ...datatypes.map((datatype) => ({ layer, datatype }))]);
  const top = reader.top(topName);
  const cells = cellsApart(reader, top);
  const sheets = (cells ?? [top]).map((structure) => {
    const lists = reader.rects(structure);
    const [outline, ...results] = lists.slice(drawn.length);
    const sheet = new SheetBuilder();
    drawn.forEach((_, i) => lists[i].forEach((rect) => sheet.add(rect, 0, i)));
    const kinds = SHAPE_KINDS.map((kind, i): [string, Rect[]] => [kind, results[i]]);
    return {
      sheet: sheet.sheet(structure.name, outline.length > 0 ? boundsOf(outline) : undefined),
      shapes: Object.fromEntries(kinds.filter(([, rects]) => rects.length > 0)),
    };
  });
  const isEmpty = ({ sheet, shapes }: MaskFile['sheets'][number]): boolean =>
    sheet.rects.length === 0 && Object.keys(shapes).every((kind) => kind === 'markers');
  const empty = sheets.filter(isEmpty).map(({ sheet }) => sheet);
  return { reader, isLibrary: cells !== undefined, sheets: sheets.filter((one) => !isEmpty(one)), empty };
}

/** The cells that the top cell places, if it only sets each aside from the others, so that each can be judged alone. */
function cellsApart(reader: LayerReader, top: Structure): Structure[] | undefined {
  const references = top.elements.filter(isReference);
  const isPlain = references.every(
    ({ kind, placing }) =>
      kind === RECORD.SREF && placing.magnification === 1 && placing.angle === 0 && !placing.mirrored,
  );
  const isOnce = new Set(references.map(({ target }) => target)).size === references.length;
  if (!isPlain || !isOnce || references.length === 0 || reader.draws(top)) return;
  // Flattening the whole also finds every bad shape and reference.
  reader.rects(top);
  const cells = references.map(({ target }) => reader.gds.structures.get(target)!);
  if (cells.some((cell) => reader.rects(cell).every((rects) => rects.length === 0))) return;
  const extents = cells.map((cell, i) =>
    applyToRect(placementOf(references[i], top.file)(0, 0), boundsOf(reader.rects(cell).flat())),
  );
  const index = new RectIndex(extents);
  const isCrowded = (extent: Rect, i: number): boolean =>
    index.touching(grow(extent, CELL_GAP)).some((j) => j !== i && squaredDistance(extent, extents[j]) < CELL_GAP ** 2);
  return extents.some(isCrowded) ? undefined : cells;
}
