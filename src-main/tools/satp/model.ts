// Self-aligned triple patterning. A mandrel is wrapped in a sacrificial spacer and then a structural one. The first is
// etched away, and the trim mask removes what is unwanted of the mandrel and of the second:
//
//   printed = (core + grow(core, inner + outer) - grow(core, inner)) - trim
import type { Rect } from '../../geometry/rect.ts';

export interface MaskLimits {
  width: number;
  space: number;
}

export interface SatpRules {
  /** The widths of the sacrificial and of the structural spacer. */
  inner: number;
  outer: number;
  core: MaskLimits;
  trim: MaskLimits;
  /** How far the trim mask may be off. */
  overlay: number;
  /** The price of trim within `overlay` of a feature, where the same area printed by mandrel costs 1. */
  beta: number;
  /** The side of equal tiles. Without it, tiles end only where the features and the rules give an edge a reason to. */
  tile?: number;
  /** Seconds for which HiGHS goes on with a sheet, where the search that is bounded by work has proved nothing. */
  timeLimit?: number;
}

export type SatpPlan =
  | { status: 'optimal' | 'feasible'; core: Rect[]; trim: Rect[] }
  /** No masks on these tiles print it; or the search ended before it knew. */
  | { status: 'infeasible' | 'unknown' }
  | { status: 'too large'; tiles: number };

/** The most tiles in one model. */
export const MOST_TILES = 12_000;
