// What a user changes in a cell. Both of its views are edited at once, as one list of rectangles.
import { unique, uniqueBy } from '../base/collections.ts';
import { meets } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import { featuresOf, intersect, runsOf, sameRegion, subtract } from '../geometry/region.ts';
import { allShapes, lefShapes, mapShapes, onLayer, rectsOf } from './cell.ts';
import type { CellGeometry, ContactMoves, Mark, Shape } from './cell.ts';
import { MASK_RANGE, masksUpTo } from './rules.ts';

/** One rectangle of a cell, as the editor shows it. */
export interface Box {
  layer: string;
  /** Null for an obstruction, and for metal that only the GDSII has. */
  pin: string | null;
  rect: Rect;
  /** A mask that is locked, or that the input gives. */
  mask?: number;
}

/** From one list of boxes to another. A library stores each cell's edit from the cell as it was imported. */
export interface CellEdit {
  removed: Box[];
  added: Box[];
}

export const NO_EDIT: CellEdit = { removed: [], added: [] };

/** Cuts and stitches are edited as boxes too, on layers that no LEF can name. */
export const MARK_LAYERS: Record<Mark['kind'], string> = { cut: '#cut', stitch: '#stitch' };

export const markBox = ({ kind, rect }: Mark): Box => ({ layer: MARK_LAYERS[kind], pin: null, rect });

const CONTACT_PREFIX = '#contact ';

/** Contacts are edited as boxes too. Only the GDSII has them, and `key` is their "layer/datatype" there. */
export const contactBox = (key: string, rect: Rect): Box => ({ layer: CONTACT_PREFIX + key, pin: null, rect });

export const isMark = ({ layer }: Box): boolean => layer === MARK_LAYERS.cut || layer === MARK_LAYERS.stitch;

export const isContact = ({ layer }: Box): boolean => layer.startsWith(CONTACT_PREFIX);

/** On a layer of the LEF. */
export const isMetal = (box: Box): boolean => !isMark(box) && !isContact(box);

export const contactsOn = (boxes: readonly Box[], key: string): Rect[] =>
  boxes.flatMap(({ layer, rect }) => (layer === CONTACT_PREFIX + key ? [rect] : []));

/** Of the layers on which the edit removes or adds contacts. */
export const contactKeys = ({ removed, added }: CellEdit): string[] =>
  unique([...removed, ...added].filter(isContact).map(({ layer }) => layer.slice(CONTACT_PREFIX.length)));

export const contactMoves = (edit: CellEdit): ContactMoves[] =>
  contactKeys(edit).map((key) => ({ key, removed: contactsOn(edit.removed, key), added: contactsOn(edit.added, key) }));

/** The shapes of the GDSII's layer `key` after these moves. */
export const movedRects = (rects: Rect[], key: string, moves: readonly ContactMoves[] = []): Rect[] =>
  moves
    .filter((move) => move.key === key)
    .reduce((all, { removed, added }) => [...subtract(all, removed), ...added], rects);

export const marksAmong = (boxes: readonly Box[]): Mark[] =>
  boxes.filter(isMark).map(({ layer, rect }) => ({ kind: layer === MARK_LAYERS.cut ? 'cut' : 'stitch', rect }));

export const boxKey = ({ layer, pin, rect, mask }: Box): string =>
  `${rect[0]} ${rect[1]} ${rect[2]} ${rect[3]} ${mask ?? 0} ${layer}${pin === null ? '' : ` ${pin}`}`;

const distinct = (boxes: readonly Box[]): Box[] => uniqueBy(boxes, boxKey);

const boxOf = (layer: string, pin: string | null, rect: Rect, mask: number | undefined): Box => ({
  layer,
  pin,
  rect,
  ...(mask && { mask }),
});

/** A figure's boxes. One without a mask in the LEF takes the one that the GDSII gives it. */
function boxesOfShape({ layer, rects, mask }: Shape, pin: string | null, layout: readonly Shape[] = []): Box[] {
  return runsOf(rects).map((rect) =>
    boxOf(layer, pin, rect, mask ?? layout.find((s) => s.mask && s.layer === layer && meets(s.rects, [rect]))?.mask),
  );
}

/** Rectangles cannot stand for a slanted shape, so a layer that has one is left alone. */
export const editableLayers = (cell: CellGeometry, layers: readonly string[]): string[] =>
  layers.filter((layer) => !onLayer(allShapes(cell), layer).some((s) => s.slanted));

/** The metal on these layers, and the marks. */
export function boxesOf(cell: CellGeometry, layers: readonly string[]): Box[] {
  const { pins, obstructions, layout = [], marks = [] } = cell;
  return distinct([
    ...layers.flatMap((layer) => {
      const inLef = rectsOf(onLayer(lefShapes(cell), layer));
      const gdsOnly = featuresOf(subtract(rectsOf(onLayer(layout, layer)), inLef)).map((rects) => ({ layer, rects }));
      return [
        ...pins.flatMap(({ name, shapes }) => onLayer(shapes, layer).flatMap((s) => boxesOfShape(s, name, layout))),
        ...[...onLayer(obstructions, layer), ...gdsOnly].flatMap((shape) => boxesOfShape(shape, null, layout)),
      ];
    }),
    ...marks.map(markBox),
  ]);
}

/** The boxes that an edit starts from. A cell does not list its contacts, so those are the ones that the edit removes. */
export const importedBoxes = (
  cell: CellGeometry,
  layers: readonly string[],
  { removed }: CellEdit = NO_EDIT,
): Box[] => [...boxesOf(cell, layers), ...removed.filter(isContact)];

export function editBetween(before: readonly Box[], after: readonly Box[]): CellEdit {
  const [old, kept] = [before, after].map((boxes) => new Set(boxes.map(boxKey)));
  return {
    removed: before.filter((box) => !kept.has(boxKey(box))),
    added: distinct(after.filter((box) => !old.has(boxKey(box)))),
  };
}

export function editBoxes(boxes: readonly Box[], { removed, added }: CellEdit): Box[] {
  const gone = new Set(removed.map(boxKey));
  return distinct([...boxes.filter((box) => !gone.has(boxKey(box))), ...added]);
}

/** The edit of an imported cell that does its `stored` one, and then `step`. */
export function editAfter(
  imported: CellGeometry,
  layers: readonly string[],
  stored: CellEdit | undefined,
  step: CellEdit,
): CellEdit {
  const original = importedBoxes(imported, layers, stored);
  const boxes = editBoxes(original, stored ?? NO_EDIT);
  const firstMoved = editBetween(step.removed.filter(isContact), [...original, ...boxes]).removed;
  return editBetween([...original, ...firstMoved], editBoxes(boxes, step));
}

export const isEmptyEdit = ({ removed, added }: CellEdit): boolean => removed.length + added.length === 0;

/** Equal for equal edits, in whatever order their boxes are. */
export const editKey = ({ removed, added }: CellEdit = NO_EDIT): string =>
  [removed, added].map((boxes) => boxes.map(boxKey).sort()).join('|');

export const editedLayers = ({ removed, added }: CellEdit): string[] =>
  unique([...removed, ...added].flatMap((box) => (isMetal(box) ? [box.layer] : [])));

/** Whether these boxes have all the metal and marks that the edit removes, and the cell every pin that it adds to. */
export function editFits({ pins }: CellGeometry, boxes: readonly Box[], { removed, added }: CellEdit): boolean {
  const present = new Set(boxes.map(boxKey));
  return (
    removed.every((box) => isContact(box) || present.has(boxKey(box))) &&
    added.every(({ pin }) => pin === null || pins.some(({ name }) => name === pin))
  );
}

const hasBoxAt = (boxes: readonly Box[], { layer, pin, rect }: Box): boolean =>
  boxes.some((box) => box.layer === layer && box.pin === pin && box.rect.join() === rect.join());

/**
 * The edited cell. A shape that the edit leaves alone is the same object as before; new ones follow in its list.
 * A GDSII view needs the cell's boxes on the edited layers, which a caller that has them gives as `before`.
 */
export function applyEdit<T extends CellGeometry>(cell: T, edit: CellEdit, before?: readonly Box[]): T {
  const layers = editedLayers(edit);
  const moves = contactMoves(edit);
  const moved = moves.length > 0 ? { ...cell, movedContacts: [...(cell.movedContacts ?? []), ...moves] } : cell;
  const marked = [...edit.removed, ...edit.added].some(isMark) ? editMarks(moved, edit) : moved;
  if (layers.length === 0) return marked;
  const lef = editLefView(marked, layers, edit);
  if (!cell.layout) return lef;
  const boxes = editBoxes(before ?? boxesOf(cell, layers), edit);
  const layout = [
    ...cell.layout.filter(({ layer }) => !layers.includes(layer)),
    ...layers.flatMap((layer) => editLayout(onLayer(cell.layout!, layer), layer, edit, boxes)),
  ];
  return { ...lef, layout };
}

function editMarks<T extends CellGeometry>(cell: T, edit: CellEdit): T {
  const marks = marksAmong(editBoxes(boxesOf(cell, []), edit));
  return { ...cell, marks: marks.length > 0 ? marks : undefined, layoutCuts: undefined };
}

/** A figure that loses one of its boxes becomes the rectangles of the others. */
function editLefView<T extends CellGeometry>(cell: T, layers: readonly string[], edit: CellEdit): T {
  const shapeOf = ({ layer, rect, mask }: Box): Shape => ({ layer, rects: [rect], ...(mask && { mask }) });
  return mapShapes({ ...cell, layout: undefined }, (shapes, pin) => {
    const owner = pin?.name ?? null;
    const isOwn = (box: Box): boolean => box.pin === owner && isMetal(box);
    if (!edit.removed.some(isOwn) && !edit.added.some(isOwn)) return shapes;
    const removed = new Set(edit.removed.filter(isOwn).map(boxKey));
    const boxesIn = (shape: Shape): Box[] =>
      layers.includes(shape.layer) ? boxesOfShape(shape, owner, cell.layout) : [];
    const replaced = shapes.filter((shape) => boxesIn(shape).some((box) => removed.has(boxKey(box))));
    const boxes = replaced.flatMap(boxesIn);
    // Locking a mask on metal that only the GDSII has puts nothing into the LEF.
    const isGdsOnly = (box: Box): boolean => hasBoxAt(edit.removed, box) && !hasBoxAt(boxes, box);
    const added = edit.added.filter((box) => isOwn(box) && !isGdsOnly(box));
    return [
      ...shapes.filter((shape) => !replaced.includes(shape)),
      ...editBoxes(boxes, { ...edit, added }).map(shapeOf),
    ];
  });
}

/** The GDSII loses what no box covers any more, and gains what is added. Its masks become those of the boxes. */
function editLayout(shapes: readonly Shape[], layer: string, edit: CellEdit, boxes: readonly Box[]): Shape[] {
  const on = (list: readonly Box[]): Rect[] => list.flatMap((box) => (box.layer === layer ? [box.rect] : []));
  const gone = subtract(on(edit.removed), on(boxes));
  const shapeOf = (rect: Rect): Shape => ({ layer, rects: [rect] });
  const plain = shapes.filter(({ mask }) => !mask);
  // A mask shape with nothing drawn under it is metal too.
  const maskOnly = subtract(rectsOf(shapes), rectsOf(plain)).map(shapeOf);
  const kept = [...plain, ...maskOnly].flatMap((shape) =>
    meets(shape.rects, gone) ? subtract(shape.rects, gone).map(shapeOf) : [shape],
  );
  // Locking a mask puts a box back where it was, and draws nothing.
  const wasThere = new Set(on(edit.removed).map(String));
  const fresh = on(edit.added).filter((rect) => !wasThere.has(String(rect)) && subtract([rect], rectsOf(kept)).length);
  const drawn: Shape[] = [...kept, ...fresh.map(shapeOf)];
  const stitches = boxes.flatMap((box) => (box.layer === MARK_LAYERS.stitch ? [box.rect] : []));
  const masks = drawn.flatMap((shape) => {
    const onMask = (mask: number): Shape[] =>
      intersect(shape.rects, on(boxes.filter((box) => box.mask === mask))).map((rect) => ({ ...shapeOf(rect), mask }));
    if (meets(shape.rects, stitches)) return masksUpTo(MASK_RANGE[1]).flatMap(onMask);
    const mask = boxes.find((box) => box.mask && box.layer === layer && meets(shape.rects, [box.rect]))?.mask;
    return mask ? [{ ...shape, mask }] : [];
  });
  return [...drawn, ...masks];
}

/** False for an edit that only locks or frees masks, cuts or stitches. */
export function changesGeometry(imported: CellGeometry, edit: CellEdit): boolean {
  const before = importedBoxes(imported, editedLayers(edit), edit);
  const after = editBoxes(before, edit);
  return [...edit.removed, ...edit.added]
    .filter((box) => !isMark(box))
    .some(({ layer, pin }) => {
      const own = (boxes: Box[]): Rect[] => boxes.flatMap((b) => (b.layer === layer && b.pin === pin ? [b.rect] : []));
      return !sameRegion(own(before), own(after));
    });
}
