// What the frame knows of the canvases on the screen.
import type { Point } from '../../src-main/geometry/rect.ts';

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

class Canvases {
  /** The one that the pointer was last in, which the keys act on. */
  active = $state.raw<CanvasActions>();
  cursor = $state.raw<Point>();
  isMeasuring = $state(false);
}

export const canvases = new Canvases();
