import type { Interval } from '../../../geometry/rect.ts';
import type { Feasibility } from '../../../solve/differences/satisfy.ts';
import type { Choice } from './problem.ts';

/** What a method leaves the engine to choose. */
export interface Freedom {
  /** The via of each choice. Absent if the engine places them. */
  vias?: number[];
  /** `relaxed` takes each either-or from the starting geometry; `fixed` allows no extension. Both need `vias`. */
  ends: 'free' | 'relaxed' | 'fixed';
}

export const JOINT: Freedom = { ends: 'free' };

export interface Solution {
  /** For each choice. */
  vias: number[];
  /** The cell's own wires, then one for each choice. */
  wires: Interval[];
  optimal: boolean;
}

/** Solves one cell's line ends, for a whole combination or for some of the pins. */
export interface Engine {
  decide(choices: readonly Choice[], freedom: Freedom): Feasibility;
  /** A legal pattern whose wires are shortest in all. */
  shortest(choices: readonly Choice[], freedom: Freedom): Solution | undefined;
  /** The work done so far, in units that do not depend on the clock. */
  readonly steps: number;
}
