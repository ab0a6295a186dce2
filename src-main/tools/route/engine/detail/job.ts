// One tile's work, as it goes to a worker and comes back.
import type { Rect } from '../../../../geometry/rect.ts';
import type { Patterning } from '../../../../db/patterning.ts';
import type { Weights } from '../../weights.ts';
import type { Item } from '../items.ts';
import type { FixedShape } from '../obstacles.ts';
import type { Terminal } from '../pins.ts';
import type { Stack } from '../stack.ts';

export interface TileJob extends Patterning {
  window: Rect;
  die: Rect;
  stack: Stack;
  /** By layer: those in the window, and the number of the first of them among all. */
  tracks: number[][];
  firstTracks: number[];
  weights: Weights;
  effort: Effort;
  nets: TileNet[];
  /** In and around the window. */
  fixed: FixedShape[];
}

export interface Effort {
  /** Of negotiation, at the most. */
  rounds: number;
  seed: number;
  /** Legal wiring is routed again too, and replaced where that is shorter. */
  refines: boolean;
}

export type TilePin = Pick<Terminal, 'hitPoints' | 'chosen' | 'isWhole'> & { id: number };

export interface TileNet {
  net: number;
  /** In the window, and around it. Only the former may change. */
  items: Item[];
  context: Item[];
  /** The wiring that the net came with, in the window. A search keeps to it where it can. */
  guide: Item[];
  pins: TilePin[];
  widths?: number[];
}

/** A violation that is left. */
export interface Marker {
  rule: string;
  layer: number;
  /** It is on the cut layer under that one. */
  isCut: boolean;
  nets: number[];
  where: Rect;
}

export interface TileResult {
  /** Those that have changed, with all their items in the window. */
  nets: { net: number; items: Item[] }[];
  /** Of the cells' vias, by their index among the job's fixed shapes. */
  masks: [index: number, mask: number][];
  markers: Marker[];
  /** The places of what the method would rather not have, such as stitches. */
  flaws: Rect[];
  reroutes: number;
}
