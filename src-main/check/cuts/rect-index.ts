import Flatbush from 'flatbush';
import { overlaps } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';

/** Rectangles that can be found by place. */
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

  /** The rectangles of each connected piece, and the piece of each rectangle. */
  pieces(): { pieces: Rect[][]; pieceOf: Int32Array } {
    const pieces: Rect[][] = [];
    const pieceOf = new Int32Array(this.rects.length).fill(-1);
    for (let first = 0; first < pieceOf.length; first++) {
      if (pieceOf[first] >= 0) continue;
      pieceOf[first] = pieces.length;
      const members = [first];
      for (const member of members) {
        for (const other of this.touching(this.rects[member])) {
          if (pieceOf[other] < 0) members.push(other);
          pieceOf[other] = pieces.length;
        }
      }
      pieces.push(members.map((member) => this.rects[member]));
    }
    return { pieces, pieceOf };
  }
}
