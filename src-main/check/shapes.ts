// The checker's own geometry. It is plain on purpose, and shares no algorithm with the engines.
import type { CellGeometry, Shape } from '../model/cell.ts';
import type { Rect } from '../model/geometry.ts';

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
export function clusters<T>(items: readonly T[], linked: (a: T, b: T) => boolean): T[][] {
  let groups: T[][] = [];
  for (const item of items) {
    const [apart, joined]: [T[][], T[]] = [[], []];
    for (const group of groups) {
      if (group.some((member) => linked(member, item))) joined.push(...group);
      else apart.push(group);
    }
    joined.push(item);
    apart.push(joined);
    groups = apart;
  }
  return groups;
}

export const touching = <T extends { rect: Rect }>(items: readonly T[]): T[][] =>
  clusters(items, (a, b) => gapSquared(a.rect, b.rect) === 0);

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
