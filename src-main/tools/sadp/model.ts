// Self-aligned double patterning in which the spacer is dielectric. The trim mask marks what is REMOVED:
//
//   mandrel = core, shrunk by the etch bias
//   spacer  = grow(mandrel, spacer width) - mandrel        with square corners
//   metal   = field - spacer - trim - ebeam                and that is `target`
//
// `mask1` holds the main mandrels and `mask2` the secondary features, both as drawn. `target` is the
// drawn layer and its widenings.
//
// Two like features closer than `distance` are a merge. A violation is excused by any marker that touches it, and one
// marker may serve many. The violations are:
// - conflicts: target that the spacer covers, since unlike features are closer than the spacer; and without e-beam, a
//   merge of features that are closer than the trim mask's least width. Every other merge counts as a cut;
// - on the core or the trim mask, a horizontal or vertical run of mask shorter than its least width, or of gap between
//   mask shorter than its least space; and two corners that face each other over a box of mask or of gap, closer than
//   the least width or space as a Euclidean distance.
import type { Sheet } from '../../db/masks.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';

export const SADP_METHODS = [
  'search',
  'coloring',
  'assign',
  'reprice',
  'optical',
  'ilp',
  'friendly',
  'partition',
] as const;

export const ASSIST_STYLES = ['directional', 'shorter', 'longer', 'none'] as const;

export interface SadpRules {
  method: (typeof SADP_METHODS)[number];
  grid: number;
  /** The layer's usual wire width and least space. */
  width: number;
  space: number;
  /** Two like features that are closer are merged, and cut apart. */
  distance: number;
  spacer: number;
  /** What a mandrel loses at each edge, against the core mask. */
  etchBias: number;
  coreWidth: number;
  coreSpace: number;
  trimWidth: number;
  /** Also between two cuts of the trim mask. */
  trimSpace: number;
  /** By which the trim mask may be off. Where spacer bounds the metal, the trim keeps this far away. */
  overlay: number;
  /** How far an edge of a secondary feature may move out to meet the spacer. */
  maxWidening: number;
  assists: (typeof ASSIST_STYLES)[number];
  /** Whether e-beam makes the cuts that the trim mask cannot. */
  ebeam: boolean;
  /** The longest side of a shot. */
  maxShot: number;
  /** Of the field. */
  margin: number;
}

/** Where the masks are defined: the box round the outline and the drawn shapes, and the margin. */
export const fieldOf = ({ bounds, rects }: Sheet, { margin }: Pick<SadpRules, 'margin'>): Rect =>
  grow(boundsOf([bounds, boundsOf(rects)]), margin);

/** A feature's label is its mask, less 1. */
export const MAIN = 0;
export const SECONDARY = 1;

/** What a method hands to mask synthesis, which merges and cuts all like features that are too close. */
export interface Labelling {
  /** `MAIN` or `SECONDARY` for each feature of the conflict graph. One with a given mask keeps it. */
  labels: number[];
  /** The conflict edges, by index, whose cuts should be the first to go on the trim mask. */
  optical?: number[];
  /** By the method's own objective. */
  optimal: boolean;
  /** The method's own. */
  figures: Record<string, number>;
  remarks?: Violation[];
}

// The figures that the shapes show: `shots` is the number of e-beam rectangles, which are disjoint, and `exposed` the
// nm of the target's boundary that has trim and no spacer just outside it.
