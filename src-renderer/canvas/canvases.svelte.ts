// What the frame knows of the canvases on the screen.
import type { Point } from '../../src-main/geometry/rect.ts';
import type { Item, View } from '../../src-main/report/scene.ts';
import type { Hint } from '../app/hints.svelte.ts';

export interface CanvasActions {
  fit(): void;
  zoom(factor: number): void;
  /** By steps to the right and up. */
  pan(dx: number, dy: number): void;
  save(format: 'svg' | 'png'): Promise<void>;
}

/** What a drag does, from the press on. */
export interface Gesture {
  move?(point: Point, event: PointerEvent): void;
  /** `dragged` is false for a click. */
  end?(point: Point, dragged: boolean): void;
  cancel?(): void;
}

/** What the pointer does on a canvas, beyond panning, zooming and measuring. */
export interface PointerTool {
  /** All that it does, in words. */
  readonly hints?: readonly Hint[];
  /** Without a gesture that moves, a drag pans. */
  press?(point: Point, event: PointerEvent): Gesture | undefined;
  doubleClick?(point: Point): void;
  /** Undefined when the pointer leaves, drags or measures. */
  hover?(point: Point | undefined): void;
  /** What is drawn over the scene, and follows the pointer. */
  overlay?(view: View, hover: Point | undefined): Item[];
  /** The lines of the tooltip. Those that are no strings are left out. */
  describe?(point: Point): (string | false | undefined)[] | undefined;
  cursor?(point: Point): string | undefined;
  /** Absent where the scene's coordinates are no lengths. */
  snap?: (point: Point) => Point;
}

class Canvases {
  /** The one that the pointer or the focus was last in comes first. */
  private shown = $state.raw<CanvasActions[]>([]);
  /** The one that the keys act on. */
  readonly active = $derived(this.shown.at(0));
  cursor = $state.raw<Point>();
  isMeasuring = $state(false);

  add(canvas: CanvasActions, isSecondary?: boolean): void {
    this.shown = isSecondary ? [...this.shown, canvas] : [canvas, ...this.shown];
  }

  remove(canvas: CanvasActions): void {
    this.shown = this.shown.filter((other) => other !== canvas);
  }

  activate(canvas: CanvasActions): void {
    if (canvas !== this.active) this.shown = [canvas, ...this.shown.filter((other) => other !== canvas)];
  }
}

export const canvases = new Canvases();
