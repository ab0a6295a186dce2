// One layer to be printed, and the masks that print it, whatever the process.
import type { Rect } from '../geometry/rect.ts';
import type { Clearance } from '../geometry/spacing.ts';
import type { ProcessInfo, SettingInForce } from './mask-settings.ts';
import type { PatternedLayer } from './rules.ts';
import type { Layer } from './technology.ts';
import type { Violation } from './violation.ts';

/** The flat shapes that are solved together: the layer of one cell of a library, or of a whole design or layout. */
export interface Sheet {
  name: string;
  /** The cell, the die, or all that the layout has. */
  bounds: Rect;
  /** As drawn: they may touch and overlap. */
  rects: Rect[];
  /** For each rectangle, the mask that the input gives it, or 0. Absent if it gives none. */
  masks?: number[];
  /** For each rectangle, which of several joined layers it is on. Absent if all are on the first. */
  layers?: number[];
  /** What no method may move: pins, rails, and whatever covers a via or contact. Absent if nothing is known of them. */
  fixed?: Rect[];
  /** If given, a cut mask may lengthen only the wires that overlap one of these. */
  extensible?: Rect[];
}

export interface TargetLayer {
  /** The layer, as the user named it. */
  name: string;
  source: 'cells' | 'design' | 'layout';
  sheets: Sheet[];
  /** Every position of a result is a multiple of it. */
  grid: number;
  /** What the technology says of the layer, if there is one. */
  layer?: Layer;
  /** The deck's colouring distance, if this is its pin layer. */
  sameMaskSpacing?: number;
  /** What the deck says of it, if its wires run one way. */
  patterned?: PatternedLayer;
  clearance?: Clearance;
  /** Each of the joined layers, as it is numbered in GDSII. */
  gds?: { name: string; layer: number; datatype: number }[];
  /** The cells that have the layer but no sheet, or a design's unplaced instances, and why. */
  skipped?: { name: string; reason: string; bounds: Rect }[];
  notes: string[];
}

/** What the default rules of a process follow from. Its `layer` has a width and a spacing, so no shapes are needed. */
export type MaskTerms = Pick<TargetLayer, 'name' | 'layer' | 'grid' | 'sameMaskSpacing' | 'clearance'>;

/** The datatype of each kind of shape in GDSII. `target` is the layer as extended or moved. */
export const DATATYPES = {
  target: 100,
  mask1: 101,
  mask2: 102,
  mask3: 103,
  mask4: 104,
  ebeam: 110,
  core: 111,
  trim: 112,
  holes: 113,
  templates: 114,
  markers: 120,
} as const;

export type ShapeKind = keyof typeof DATATYPES;
export const SHAPE_KINDS = Object.keys(DATATYPES) as ShapeKind[];

/** A sheet's bounds, which the check needs too. */
export const OUTLINE_DATATYPE = 130;

export type MaskShapes = Partial<Record<ShapeKind, Rect[]>>;

/** For one sheet. */
export interface MaskResult {
  /** All but the markers, which are the places of `violations`. */
  shapes: MaskShapes;
  /** What cannot be printed. */
  violations: Violation[];
  /** The drawn shapes that the masks do not print, as `check/` finds them. */
  leftOut?: Violation[];
  /** What is no violation, but worth stepping through. */
  remarks: Violation[];
  /** As report.json has them, so lengths are in nm. Those of several sheets add up, unless `COMBINATIONS` says otherwise. */
  figures: Record<string, number>;
  /** No result is better, under the rules and among the choices that the method has. */
  optimal: boolean;
}

/** What `check/` makes of a sheet's written shapes. */
export interface MaskVerdict {
  /** What cannot be printed, and has its marker. */
  marked: Violation[];
  /** Any other violation. */
  violations: Violation[];
  /** The drawn shapes that the process leaves to some other mask. */
  leftOut?: Violation[];
  /** Those of the result's figures that the shapes show. */
  figures: Record<string, number>;
}

/** The DSA cuts of one layer of a cell, and the rules that they were made for. */
export interface CellTemplates extends Pick<MaskResult, 'shapes' | 'violations'> {
  layer: string;
  inForce: SettingInForce[];
}

/** What a process makes of its settings. */
export interface Resolved<Rules = unknown> {
  rules: Rules;
  notes: string[];
  /** What the check of these masks does not cover. */
  unchecked?: string[];
  /** Text that the process writes beside the masks, by file name. */
  files?: Record<string, string>;
}

/** A target layer, and the process and rules that are to print it. It is plain data. */
export interface MaskJob extends Resolved {
  /** The process's key. */
  process: string;
  info: ProcessInfo;
  /** Of the figures. */
  titles: Record<string, string>;
  target: TargetLayer;
  inForce: SettingInForce[];
}

export interface Solution extends MaskJob {
  /** One for each of the target's sheets. */
  results: MaskResult[];
}
