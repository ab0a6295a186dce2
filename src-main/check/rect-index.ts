import Flatbush from 'flatbush';
import { overlaps } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';

/** Rectangles that can be found by place: the checker's own index. */
export class RectIndex {
  readonly rects: readonly Rect[];
  private readonly tree: Flatbush | undefined;

  constructor(rects: readonly Rect[]) {
    this.rects = rects;
    if (rects.length === 0) return;
    this.tree = new Flatbush(rects.length);
    for (const rect of rects) this.tree.add(rect[0], rect[1], rect[2], rect[3]);
    this.tree.finish();
  }

  touching(window: Rect): number[] {
    return this.tree?.search(window[0], window[1], window[2], window[3]) ?? [];
  }

  overlapping(window: Rect): number[] {
    return this.touching(window).filter((i) => overlaps(this.rects[i], window));
  }

  /** The indices of the rectangles in each connected piece, and the piece of each rectangle. */
  groups(): { groups: number[][]; pieceOf: Int32Array } {
    const groups: number[][] = [];
    const pieceOf = new Int32Array(this.rects.length).fill(-1);
    for (let first = 0; first < pieceOf.length; first++) {
      if (pieceOf[first] >= 0) continue;
      pieceOf[first] = groups.length;
      const members = [first];
      for (const member of members) {
        for (const other of this.touching(this.rects[member])) {
          if (pieceOf[other] < 0) members.push(other);
          pieceOf[other] = groups.length;
        }
      }
      groups.push(members);
    }
    return { groups, pieceOf };
  }

  /** The same, with the rectangles themselves. */
  pieces(): { pieces: Rect[][]; pieceOf: Int32Array } {
    const { groups, pieceOf } = this.groups();
    return { pieces: groups.map((members) => members.map((member) => this.rects[member])), pieceOf };
  }
}

/** A function that gives the items whose boxes touch a window. */
export function finder<T>(items: readonly T[], boxOf: (item: T) => Rect): (window: Rect) => T[] {
  const index = new RectIndex(items.map((item) => boxOf(item)));
  return (window) => index.touching(window).map((i) => items[i]);
}
