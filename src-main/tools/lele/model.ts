// The rules of LELE, and what a method makes of a layer.
import type { Violation } from '../../db/violation.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Reach } from '../../geometry/spacing.ts';

/** What a stitch costs, in conflicts. */
export const STITCH_COST = 0.1;

export interface LeleRules extends Reach {
  masks: number;
  grid: number;
  /** Two shapes of one mask that are closer conflict. A notch within one shape does not count. */
  distance: number;
  /** Of the two masks, at a stitch. */
  overlap: number;
  /** By which two masks may be misaligned. Without it, they are aligned. */
  overlay?: number;
  stitches: boolean;
  /** The layer's usual wire width and least space. */
  width: number;
  space: number;
}

/** In place of a mask's number. */
export const EBEAM = 0;

export interface MaskShape {
  rects: Rect[];
  mask: number;
}

/** What a LELE method makes of a sheet. Its conflicts and stitches are counted from the shapes. */
export interface Decomposition {
  /** Together they are the target. Two of different masks overlap at a stitch. */
  shapes: MaskShape[];
  /** The layer with its moves, if any wire has moved. */
  target?: Rect[];
  optimal: boolean;
  /** The method's own, `lowerBound` among them if it has one. */
  figures: Record<string, number>;
  remarks?: Violation[];
}
