// The results of colouring the pin layer. Of two masks, 1 is the mandrel and 2 the trim.
import type { Interval, Rect } from '../geometry/rect.ts';
import type { EdgeType, Side, Supply } from './cell.ts';
import type { EdgeSpacing } from './technology.ts';

export type RailPolicy = 'same' | 'diff';
/** The policy under which a cell has fewer conflicts; `free` if it makes no difference. */
export type PgType = RailPolicy | 'free';
/** A side is `safe` if no feature lies near it, `free` if those that do can take any masks, and else `unknown`. */
export type AbutType = 'safe' | 'free' | 'unknown';

export type RailMasks = Record<Supply, number>;

export const policyOf = (rails: RailMasks): RailPolicy => (rails.power === rails.ground ? 'same' : 'diff');

/** A maximal set of touching shapes. */
export interface Feature {
  /** Its pin's name, or "obs" and a number. */
  name: string;
  rects: Rect[];
  /** Set on a rail: a feature that runs on into the neighbours. */
  rail?: Supply;
  /** Those of `rects` that do so. The others are stubs. */
  straps: Rect[];
  /** The mask that the input gives it. */
  given?: number;
}

/** Two features, by index, that are too close to share a mask. */
export interface ClosePair {
  a: number;
  b: number;
  distance: number;
  /** The gap where they are closest. */
  where: Rect;
  /** They are the two sides of one wire, which overlap at `where` and never share a mask. */
  stitch?: true;
}

/** What can be said of a cell without knowing its library. */
export interface CellFeatures {
  width: number;
  height: number;
  /** How many masks the layer has. */
  maskCount: number;
  features: Feature[];
  close: ClosePair[];
  conflictsSame: number;
  conflictsDiff: number;
  pgType: PgType;
  /** The supply along its lower edge, on whichever layer. */
  bottom: Supply;
}

export interface Conflict extends ClosePair {
  /** No colouring under the library's rail masks does better. Only masks kept from the input can be worse. */
  native: boolean;
  /** For a native conflict on two masks, the features around an odd cycle that forces it, from `a` to `b`. */
  cycle?: number[];
  /** For one on more masks: `a`, `b` and others that those masks cannot colour, of which none can be left out. */
  subgraph?: number[];
  /** That holds only because the rail policy ties the masks of the rails together. */
  throughRails?: boolean;
}

/** The features that force a conflict. */
export const causeOf = ({ a, b, cycle, subgraph }: Conflict): number[] => cycle ?? subgraph ?? [a, b];

/** What the whole library decides for each of its cells. */
export interface LibraryConstraints {
  rails: RailMasks;
  /** How far from a side a feature can be and still conflict with some neighbour. */
  edgeDepth: number;
}

/** What follows from a cell's features under its library's constraints. */
export interface CellCandidates extends Record<Side, AbutType> {
  nativeConflicts: number;
  /** How many colourings have the fewest conflicts. */
  colorings: number;
  /** Those that differ on the edges, or a choice of them, as a mask per feature. They keep the masks that the input gives. */
  candidates: number[][];
  /** The conflicts of each. */
  conflicts: Conflict[][];
  /** Where the SADP masks of each have errors, if the cell went through the mask step. */
  maskErrors?: Rect[][];
}

/** A stretch of a feature's outline that faces a side of its cell. */
export interface ProfileEdge {
  /** Its distance from that side. */
  depth: number;
  /** Along the side, from the row's ground rail. */
  span: Interval;
  mask: number;
  rail?: Supply;
  strap?: true;
}

/** A cell's side in one row, as its neighbour sees it. */
export type Profile = ProfileEdge[];

/** For each side of a cell, the profile of each of its rows from the bottom up, as indices into the table's. */
export type CellEdges = Record<Side, number[]>;

/** A flip only swaps a cell's sides, so the table is symmetric: entry [i][j] is stored for j <= i. */
export interface AbutmentTable {
  profiles: Profile[];
  /** The least gap, in sites, that is free of conflicts. */
  gaps: number[][];
  /** The length of exposed trim edges that face the abutment at that gap; 0 above two masks. */
  overlays: number[][];
}

export const entryOf = (triangle: readonly number[][], i: number, j: number): number =>
  i >= j ? triangle[i][j] : triangle[j][i];

export interface Abutment {
  table: AbutmentTable;
  /** For each cell: the edges of each candidate, the candidate that abuts best, and that one's edge types. */
  cells: { edges: CellEdges[]; chosen: number; edgeTypes: EdgeType[] }[];
  edgeSpacing: EdgeSpacing[];
}

export type ChosenColoring = CellFeatures & CellCandidates & { chosen: number };

export type CellColoring = ChosenColoring & Abutment['cells'][number];

export const exportedConflicts = ({ conflicts, chosen }: ChosenColoring): Conflict[] => conflicts[chosen];
