// A one-way layer and its cuts. Everything is in the track frame: x runs along the tracks and y across them, so a
// vertical layer is transposed.
import type { Direction } from '../../db/technology.ts';
import type { Interval, Rect } from '../../geometry/rect.ts';

export interface Tracks {
  direction: Direction;
  width: number;
  /** Two tracks are adjacent when exactly this far apart. None are closer, but some may be further. */
  pitch: number;
}

export interface Wire {
  /** The position of its centre line. */
  track: number;
  lo: number;
  hi: number;
  /** What it may grow by, at both ends together. */
  allowance: number;
  /** Where its stretch of the track ends, if not at the limits: no wire or cut goes further, as a fixed shape is there. */
  walls?: Interval;
}

export interface FixedShape {
  kind: 'rail' | 'jog' | 'off track';
  rects: Rect[];
}

export interface Lines extends Tracks {
  /** No wire grows past them, though a cut may lie there. */
  limits: Interval;
  /** By track, and then along it. No two touch. */
  wires: Wire[];
  fixed: FixedShape[];
}

/** Its holes, each some tracks and some length from the origin. */
export interface Template {
  name: string;
  holes: (readonly [step: number, offset: number])[];
}

export const CUT_METHODS = ['split', 'ilp'] as const;

/** What both processes have. */
export interface LineRules {
  grid: number;
  tracks: Tracks;
  /** What a wire may grow by, at both ends together. */
  maxExtension: number;
  /** Of a hole or an end cut, along the track. It is also the least length of a trim shape, and of a neck between two. */
  cutLength: number;
  method: (typeof CUT_METHODS)[number];
  timeLimit?: number;
}

/** A hole is as broad as the wire. */
export interface DsaRules extends LineRules {
  /** The least Euclidean distance between two templates, each taken as the box around its holes. */
  minSpacing: number;
  templates: Template[];
  /** The extension that one conflict is as bad as. */
  conflictCost: number;
}

export const EBEAM_STYLES = ['end-cutting', 'gap-removal'] as const;

/** A trim shape or a shot is a pitch broad. */
export interface EbeamRules extends LineRules {
  style: (typeof EBEAM_STYLES)[number];
  /** The least length of a gap that e-beam removes. */
  shotLength: number;
  /** The least space along the tracks between trim shapes k tracks apart, from k = 0. Between uneven tracks, k rounds down. */
  spacings: number[];
  /** The extension that one shot is as bad as: 1 / alpha. */
  shotCost: number;
}

export interface CutPlan {
  /** For each wire, its ends as extended. */
  ends: Interval[];
  /** For each end that gets no cut, where that would lie. */
  conflicts: Rect[];
  extension: number;
  /** The objective as a length, and a bound on it. They are equal if the plan is proved best. */
  cost: number;
  lowerBound: number;
}

/** Every end has a hole, which the facing end may share, or is a conflict. */
export interface DsaPlan extends CutPlan {
  /** The holes of each. */
  templates: Rect[][];
}

/** An end on a limit needs no cut. The conflicts are the ends with no room even for a shot, and add nothing to the cost. */
export interface EbeamPlan extends CutPlan {
  trim: Rect[];
  shots: Rect[];
}
