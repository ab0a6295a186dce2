// Which part of the model a canvas shows. The model's y runs up, and the screen's down.
import { prefersReducedMotion } from 'svelte/motion';
import { around, centreOf, heightOf, widthOf } from '../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../src-main/geometry/rect.ts';
import type { View } from '../../src-main/report/scene.ts';

/** Pixels that a fitted scene leaves free: left, bottom, right, top. */
type Margins = Rect;

interface Framing {
  centre: Point;
  /** The length that one pixel stands for. */
  pixel: number;
}

const ANIMATION_MS = 260;
/** How far one can zoom out from the fitted scene, and in. */
const [WIDEST, CLOSEST] = [4, 1 / 20_000];

export class Camera {
  width = $state(0);
  height = $state(0);
  /** What is kept in view, whatever the size of the canvas, until the user pans or zooms. */
  private target = $state.raw<Rect>();
  private chosen = $state.raw<Framing>();
  private readonly bounds: () => Rect;
  private readonly margins: () => Margins;
  private animationFrame = 0;

  private readonly framing = $derived.by(() => this.chosen ?? this.fitting(this.target ?? this.bounds()));

  readonly view: View = $derived.by(() => {
    const { centre, pixel } = this.framing;
    return { pixel, window: around(centre, (pixel * this.width) / 2, (pixel * this.height) / 2) };
  });

  constructor(bounds: () => Rect, margins: Margins | (() => Margins)) {
    this.bounds = bounds;
    this.margins = typeof margins === 'function' ? margins : () => margins;
  }

  toModel(x: number, y: number): Point {
    const { window, pixel } = this.view;
    return [window[0] + x * pixel, window[3] - y * pixel];
  }

  pan(dx: number, dy: number): void {
    const { centre, pixel } = this.framing;
    this.set([centre[0] - dx * pixel, centre[1] + dy * pixel], pixel);
  }

  zoom(factor: number, about: Point = this.framing.centre): void {
    const { centre, pixel } = this.framing;
    const whole = this.fitting(this.bounds()).pixel;
    const ratio = Math.min(whole * WIDEST, Math.max(whole * CLOSEST, 1e-3, pixel / factor)) / pixel;
    this.set([about[0] + (centre[0] - about[0]) * ratio, about[1] + (centre[1] - about[1]) * ratio], pixel * ratio);
  }

  /** Brings a rectangle into view, or else the whole scene. */
  show(target?: Rect, smoothly = true): void {
    cancelAnimationFrame(this.animationFrame);
    const [from, start] = [this.framing, performance.now()];
    const frame = (): void => {
      const t =
        smoothly && this.width > 0 && !prefersReducedMotion.current ? (performance.now() - start) / ANIMATION_MS : 1;
      if (t >= 1) return void ([this.target, this.chosen] = [target, undefined]);
      const to = this.fitting(target ?? this.bounds());
      const eased = 1 - (1 - t) ** 3;
      const pixel = from.pixel * (to.pixel / from.pixel) ** eased;
      // Moving in step with the scale keeps the target from swinging out of view.
      const share = Math.abs(to.pixel / from.pixel - 1) > 0.01 ? (pixel - from.pixel) / (to.pixel - from.pixel) : eased;
      const along = (axis: number): number => from.centre[axis] + share * (to.centre[axis] - from.centre[axis]);
      this.chosen = { centre: [along(0), along(1)], pixel };
      this.animationFrame = requestAnimationFrame(frame);
    };
    frame();
  }

  /** Brings a point to the middle, at the same scale. */
  centreOn(point: Point): void {
    const [{ pixel }, [left, bottom, right, top]] = [this.framing, this.margins()];
    this.show(around(point, (pixel * (this.width - left - right)) / 2, (pixel * (this.height - top - bottom)) / 2));
  }

  private set(centre: Point, pixel: number): void {
    cancelAnimationFrame(this.animationFrame);
    this.chosen = { centre, pixel };
  }

  private fitting(rect: Rect): Framing {
    const [left, bottom, right, top] = this.margins();
    const [width, height] = [Math.max(40, this.width - left - right), Math.max(40, this.height - top - bottom)];
    const pixel = Math.max(widthOf(rect) / width, heightOf(rect) / height) || 1;
    const [x, y] = centreOf(rect);
    return { centre: [x + (pixel * (right - left)) / 2, y + (pixel * (top - bottom)) / 2], pixel };
  }
}
