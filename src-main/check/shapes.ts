// The checker's own geometry. It is plain on purpose, and shares no algorithm with the engines.
import { range, unique } from '../base/collections.ts';
import type { CellGeometry, Shape } from '../db/cell.ts';
import type { Rect } from '../geometry/rect.ts';
import { RectIndex } from './rect-index.ts';

/** A rectangle of a layer, and whose it is. */
export interface Box {
  rect: Rect;
  mask?: number;
  view: 'lef' | 'gds';
  pin?: CellGeometry['pins'][number];
}

export function boxesOn(cell: CellGeometry, layer: string): Box[] {
  const boxes = (shapes: readonly Shape[], view: Box['view'], pin?: Box['pin']): Box[] =>
    shapes.flatMap((shape) =>
      shape.layer === layer ? shape.rects.map((rect) => ({ rect, mask: shape.mask, view, pin })) : [],
    );
  return [
    ...cell.pins.flatMap((pin) => boxes(pin.shapes, 'lef', pin)),
    ...boxes(cell.obstructions, 'lef'),
    ...boxes(cell.layout ?? [], 'gds'),
  ];
}

export function gapSquared(a: Rect, b: Rect): number {
  const dx = a[2] < b[0] ? b[0] - a[2] : b[2] < a[0] ? a[0] - b[2] : 0;
  const dy = a[3] < b[1] ? b[1] - a[3] : b[3] < a[1] ? a[1] - b[3] : 0;
  return dx * dx + dy * dy;
}

/** The groups of items that `linked` joins, directly or through others. */
export const clusters = <T>(items: readonly T[], linked: (a: T, b: T) => boolean): T[][] =>
  joined(items, (i) => range(i).filter((j) => linked(items[j], items[i])));

/** So few items are compared sooner than indexed. */
const FEW = 64;

export function touching<T extends { rect: Rect }>(items: readonly T[]): T[][] {
  if (items.length <= FEW) return clusters(items, (a, b) => gapSquared(a.rect, b.rect) === 0);
  const index = new RectIndex(items.map(({ rect }) => rect));
  return joined(items, (i) => index.touching(items[i].rect).filter((j) => j < i));
}

/** Each item joins the groups of the `earlier` ones that it is linked to. A group goes by its latest item. */
function joined<T>(items: readonly T[], earlier: (index: number) => number[]): T[][] {
  const later = range(items.length);
  const latest = (index: number): number => {
    while (later[index] !== index) index = later[index] = later[later[index]];
    return index;
  };
  const groups = new Map<number, T[]>();
  items.forEach((item, i) => {
    let members: T[] = [];
    for (const group of unique(earlier(i).map(latest)).sort((a, b) => a - b)) {
      members = members.length > 0 ? members.concat(groups.get(group)!) : groups.get(group)!;
      groups.delete(group);
      later[group] = i;
    }
    members.push(item);
    groups.set(i, members);
  });
  return [...groups.values()];
}

/** The parts of `rects` that `covers` leave bare. */
export function bareParts(rects: readonly Rect[], covers: readonly Rect[]): Rect[] {
  let parts = [...rects];
  for (const [cx0, cy0, cx1, cy1] of covers) {
    if (!parts.some((part) => cx0 < part[2] && part[0] < cx1 && cy0 < part[3] && part[1] < cy1)) continue;
    parts = parts.flatMap((part): Rect[] => {
      const [x0, y0, x1, y1] = part;
      if (cx0 >= x1 || cx1 <= x0 || cy0 >= y1 || cy1 <= y0) return [part];
      const [low, high] = [Math.max(y0, cy0), Math.min(y1, cy1)];
      const around: Rect[] = [
        [x0, y0, x1, low],
        [x0, high, x1, y1],
        [x0, low, cx0, high],
        [cx1, low, x1, high],
      ];
      return around.filter((rect) => rect[0] < rect[2] && rect[1] < rect[3]);
    });
  }
  return parts;
}
