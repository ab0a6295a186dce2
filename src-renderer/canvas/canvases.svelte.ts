// What the frame knows of the canvases on the screen.
import type { Point } from '../../src-main/geometry/rect.ts';
import type { Item, View } from '../../src-main/report/scene.ts';

export interface CanvasActions {
  fit(): void;
  zoom(factor: number): void;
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
  /** The one that the pointer was last in, which the keys act on. */
  active = $state.raw<CanvasActions>();
  cursor = $state.raw<Point>();
  isMeasuring = $state(false);
}

export const canvases = new Canvases();
