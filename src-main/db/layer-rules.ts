// A layer's design rules as its LEF states them, in model units. They are data: each engine and the checker reads them itself.
import type { Interval, Point } from '../geometry/rect.ts';

/** A least space between two shapes. It holds where all its conditions do, and the largest that holds counts. */
export interface SpacingRule {
  spacing: number;
  /** The widths, ends included, of one shape and of the other. */
  widths?: Interval;
  otherWidths?: Interval;
  /** The shapes run side by side for more than this. */
  runLength?: number;
}

/** ENDOFLINE: an edge shorter than `width` keeps `spacing` from the edges that face it, up to `within` to each side. */
export interface LineEndRule {
  spacing: number;
  width: number;
  within: number;
  /** In place of `spacing`, if the facing edge is a line end too. */
  endToEnd?: number;
  /** It holds only with a neighbour nearer than `spacing` to a side, up to `within` behind the end. */
  parallelEdge?: { spacing: number; within: number; twoEdges: boolean };
}

/** EOLKEEPOUT: no other metal, or no corner of any, lies in this box around an edge shorter than `width`. */
export interface KeepOutRule {
  width: number;
  backward: number;
  side: number;
  forward: number;
  cornerOnly: boolean;
}

export interface CutSpacingRule {
  spacing: number;
  centreToCentre: boolean;
  /** Between cuts of one net, in place of the plain rule. */
  sameNet?: true;
  /** To the cuts of that layer, whose name is in upper case, but for those of its own net that it may `stack` on. */
  layer?: string;
  stack?: true;
  /** It holds only for a cut that has this many others nearer than `within`. */
  adjacentCuts?: { count: number; within: number; exceptSameSupply: boolean };
  /** It holds only for cuts that lie side by side. */
  parallelOverlap?: true;
  /** It holds only for a cut of at least this area. */
  area?: number;
}

/** The metal overhangs a cut by one length on two opposite sides, and by the other on the other two. */
export interface EnclosureRule {
  side?: 'above' | 'below';
  overhangs: Point;
  /** From this width of metal on. Only the rules of the greatest width that applies count, and one of them must be met. */
  width: number;
  /** The least length of that metal. */
  length?: number;
  /** It is for the cuts of one class only: their short side and their long one. */
  cutSize?: Point;
}

export interface LayerRules {
  /** MINWIDTH, or else WIDTH. */
  minWidth?: number;
  maxWidth?: number;
  /** A feature that holds a rectangle of one of these sizes needs no `minArea`. */
  minSizes: Point[];
  minEnclosedArea?: number;
  spacings: SpacingRule[];
  /** Between shapes of one net, in place of the least of `spacings`. */
  sameNetSpacing?: number;
  lineEnds: LineEndRule[];
  keepOuts: KeepOutRule[];
  cutSpacings: CutSpacingRule[];
  enclosures: EnclosureRule[];
  /** RECTONLY and RIGHTWAYONGRIDONLY. They are judged for signal wiring alone, and so are also `unread`. */
  rectOnly?: true;
  onGridOnly?: true;
  /** The keywords of the layer's rules that are not among these, in whole or in part. */
  unread: string[];
}
