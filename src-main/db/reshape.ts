// The gestures of the editor, as changes to a list of boxes.
import { hasArea, overlaps, touches, translate } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import type { Box } from './edit.ts';

/** An index into a rectangle: its left, bottom, right or top. */
export type RectSide = 0 | 1 | 2 | 3;

/** Shapes that only meet at a corner are not joined. */
const joined = (a: Box, b: Box): boolean =>
  a.layer === b.layer && touches(a.rect, b.rect) && (spansMeet(a.rect, b.rect, 0) || spansMeet(a.rect, b.rect, 1));

const spansMeet = (a: Rect, b: Rect, axis: number): boolean => a[axis] < b[axis + 2] && b[axis] < a[axis + 2];

const withSide = (rect: Rect, side: number, position: number): Rect => rect.with(side, position) as unknown as Rect;

/** The boxes that touch these on their layer, directly or through others. */
export function connectedBoxes(boxes: readonly Box[], start: readonly Box[]): Box[] {
  const found = new Set(start);
  for (const box of found)
    for (const other of boxes) if (box.layer === other.layer && touches(box.rect, other.rect)) found.add(other);
  return [...found];
}

/** With `elastic`, a wire of the same pin that ends on a moved one is stretched to follow it. The order is kept. */
export function moveBoxes(
  boxes: readonly Box[],
  moved: readonly Box[],
  dx: number,
  dy: number,
  elastic: boolean,
): Box[] {
  return boxes.map((box) => {
    if (moved.includes(box)) return { ...box, rect: translate(box.rect, dx, dy) };
    const anchors = elastic ? moved.filter((other) => other.pin === box.pin && joined(box, other)) : [];
    let { rect } = box;
    for (const side of [0, 1, 2, 3]) {
      const axis = side % 2;
      const holds = (other: Box, end: number): boolean =>
        other.rect[axis] <= box.rect[end] && box.rect[end] <= other.rect[axis + 2];
      const follows = anchors.some(
        (other) => spansMeet(box.rect, other.rect, 1 - axis) && holds(other, side) && !holds(other, (side + 2) % 4),
      );
      if (follows) rect = withSide(rect, side, rect[side] + (axis ? dy : dx));
    }
    return hasArea(rect) && String(rect) !== String(box.rect) ? { ...box, rect } : box;
  });
}

/** The box with one side at a new position, but at least `least` from the opposite one. */
export function stretchBox(box: Box, side: RectSide, position: number, least: number): Box {
  const opposite = box.rect[(side + 2) % 4];
  const limited = side < 2 ? Math.min(position, opposite - least) : Math.max(position, opposite + least);
  return { ...box, rect: withSide(box.rect, side, limited) };
}

/** A new box belongs to the pin that it touches, or lies over on the next layer; else it is an obstruction. `stack` is from the bottom up. */
export function drawnBox(boxes: readonly Box[], layer: string, rect: Rect, stack: readonly string[]): Box {
  const box: Box = { layer, pin: null, rect };
  const beside = boxes.filter((other) => joined(box, other));
  const stacked = boxes.filter(
    (other) => Math.abs(stack.indexOf(other.layer) - stack.indexOf(layer)) === 1 && overlaps(rect, other.rect),
  );
  const neighbours = beside.length > 0 ? beside : stacked;
  const mask = beside.find((other) => other.mask)?.mask;
  return { ...box, pin: neighbours.find(({ pin }) => pin !== null)?.pin ?? null, ...(mask && { mask }) };
}
