import { nm } from '../../src-main/base/text.ts';
import type { Point } from '../../src-main/geometry/rect.ts';
import { dimension } from '../../src-main/report/scene.ts';
import type { Item } from '../../src-main/report/scene.ts';
import type { Gesture } from './canvases.svelte.ts';

/** Measures from one click to the next, or along a drag. */
export class Ruler {
  measures = $state.raw<[Point, Point][]>([]);
  private isOpen = false;

  press(point: Point, snap: (point: Point) => Point): Gesture {
    const closes = this.isOpen;
    if (!closes) this.measures = [...this.measures, [snap(point), snap(point)]];
    this.isOpen = true;
    return { move: (to) => this.hover(to, snap), end: (_, dragged) => (this.isOpen = !closes && !dragged) };
  }

  /** A measure that is nearly level or upright is taken to be so. */
  hover(point: Point, snap: (point: Point) => Point): void {
    if (!this.isOpen) return;
    const [from] = this.measures.at(-1)!;
    const [x, y] = snap(point);
    const [dx, dy] = [Math.abs(x - from[0]), Math.abs(y - from[1])];
    this.measures = this.measures.with(-1, [from, [dx < dy / 6 ? from[0] : x, dy < dx / 6 ? from[1] : y]]);
  }

  clear(): void {
    [this.measures, this.isOpen] = [[], false];
  }

  items(pixel: number): Item[] {
    return this.measures.flatMap(([from, to]) =>
      dimension(from, to, pixel, nm(Math.hypot(to[0] - from[0], to[1] - from[1]))),
    );
  }
}
