// The access wires and vias of placed cells.
import type { Rect } from '../geometry/rect.ts';
import type { AccessRules } from './rules.ts';

/** A wire or a via, and the pin that it leads to. */
export interface AccessShape {
  rect: Rect;
  mask: number;
  pin?: string | null;
}

export interface Wiring {
  wires: AccessShape[];
  vias: AccessShape[];
  /** Shapes off the tracks, which wires keep clear of. */
  obstacles: Rect[];
  /** The cell's LEF fixes the masks of its wires. Otherwise they are those of the die's tracks. */
  fixedMasks: boolean;
}

/** The axis across the access tracks: 0 for x, 1 for y. */
export const acrossAxis = ({ access }: AccessRules): 0 | 1 => (access.direction === 'horizontal' ? 1 : 0);
