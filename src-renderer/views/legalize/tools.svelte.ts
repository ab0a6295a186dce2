// What the pointer does on the die and in the strip.
import { unique } from '../../../src-main/base/collections.ts';
import type { Move } from '../../../src-main/db/moves.ts';
import { around, boundsOf, grow, rectOf, touches } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { area, atLeast } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import type { Camera } from '../../canvas/camera.svelte.ts';
import type { Gesture } from '../../canvas/canvases.svelte.ts';
import { snapPoint } from '../../canvas/snap.ts';
import type { Bench } from './editor.svelte.ts';

/** Cells can be taken hold of once a row is this many pixels high. Farther out, a drag pans. */
const GRIP_PIXELS = 14;
const MAX_OUTLINED = 5000;

export class PlacementTools {
  private marquee = $state.raw<Rect>();
  private readonly bench: Bench;
  private readonly camera: Camera;

  constructor(bench: Bench, camera: Camera) {
    this.bench = bench;
    this.camera = camera;
  }

  press = (point: Point, { shiftKey }: PointerEvent): Gesture => {
    const { bench } = this;
    const index = this.isClose ? bench.instanceAt(point) : undefined;
    if (shiftKey) return this.frame(point, index);
    const click = (): void => {
      bench.selection = index === undefined ? [] : [index];
      if (this.camera === bench.die) bench.focus(point);
    };
    if (index === undefined || !this.isGrippable(index)) return { end: (_, dragged) => dragged || click() };
    if (!bench.selection.includes(index)) bench.selection = [index];
    return this.drag(point, click);
  };

  doubleClick = (point: Point): void => {
    if (!this.isClose) this.bench.goTo(point);
    else if (this.bench.canEdit && this.bench.unlocked().size > 0) void this.bench.flip();
  };

  cursor = (point: Point): string | undefined => {
    const index = this.isClose ? this.bench.instanceAt(point) : undefined;
    return index !== undefined && this.isGrippable(index) ? 'move' : undefined;
  };

  snap = (point: Point): Point => {
    const { bench } = this;
    const index = this.isClose ? bench.instanceAt(point) : undefined;
    const rects = index === undefined ? [] : bench.painter.metalOf(bench.poseOf(index));
    return snapPoint(point, bench.library.rules.grid, rects, 5 * this.camera.view.pixel);
  };

  describe = (point: Point): string[] | undefined => {
    const { bench } = this;
    if (!this.isClose) return undefined;
    const reach = around(point, 5 * this.camera.view.pixel);
    const marker = bench.markers?.listed.find(({ where }) => touches(boundsOf(where), reach));
    const index = bench.instanceAt(point);
    const lines = [
      ...(marker ? [marker.message] : []),
      ...(index === undefined ? [] : this.describeInstance(index, point)),
    ];
    return lines.length > 0 ? lines : undefined;
  };

  overlay({ pixel, window }: View, hover: Point | undefined): Item[] {
    const { bench } = this;
    const pose = bench.placement.motion.poser();
    const outline = (index: number): Rect =>
      bench.painter.outline(bench.showsBefore ? bench.poseOf(index) : pose(index, bench.poseOf(index)));
    const hovered = hover && this.isClose ? bench.instanceAt(hover) : undefined;
    const selected = bench.selection
      .map(outline)
      .filter((rect) => touches(rect, window))
      .slice(0, MAX_OUTLINED);
    return [
      area('hover', hovered === undefined ? [] : [outline(hovered)]),
      area('selected', selected),
      area('culprit', bench.violation ? [grow(atLeast(boundsOf(bench.violation.where), 12 * pixel), 5 * pixel)] : []),
      area('marquee', this.marquee ? [this.marquee] : []),
    ];
  }

  private get isClose(): boolean {
    return this.bench.library.view.site.height / this.camera.view.pixel >= GRIP_PIXELS;
  }

  private isGrippable(index: number): boolean {
    return this.bench.canEdit && this.bench.placement.floor.isMovable(index) && !this.bench.poseOf(index).locked;
  }

  private describeInstance(index: number, point: Point): string[] {
    const { painter, placement } = this.bench;
    const pose = this.bench.poseOf(index);
    return [pose.name, ...painter.describe(pose, point, (pin) => placement.netName(index, pin))];
  }

  private drag(start: Point, click: () => void): Gesture {
    const { bench } = this;
    const poses = bench.unlocked();
    let [moves, last] = [[] as Move[], JSON.stringify(bench.shifted(poses, 0, 0))];
    const unmoved = last;
    return {
      move: ([x, y]) => {
        const shifted = bench.shifted(poses, x - start[0], y - start[1]);
        if (last === (last = JSON.stringify(shifted))) return;
        bench.placement.endPreview();
        bench.placement.preview((moves = bench.withLifts(shifted)));
      },
      end: (_, dragged) => {
        if (last !== unmoved) return void bench.commit('Move', moves);
        bench.placement.endPreview();
        if (!dragged) click();
      },
      cancel: () => bench.placement.endPreview(),
    };
  }

  /** With Shift, a drag adds the cells in a frame, and a click adds or drops one. */
  private frame(start: Point, index: number | undefined): Gesture {
    const { bench } = this;
    const { floor } = bench.placement;
    return {
      move: (point) => (this.marquee = rectOf(start, point)),
      end: () => {
        const framed =
          this.marquee && floor.search(this.marquee, bench.showsBefore).filter((other) => floor.isMovable(other));
        const added = framed ?? (index === undefined ? [] : [index]);
        const drops = !framed && bench.selection.includes(index!);
        bench.selection = drops
          ? bench.selection.filter((other) => other !== index)
          : unique([...bench.selection, ...added]);
        this.marquee = undefined;
      },
      cancel: () => (this.marquee = undefined),
    };
  }
}
