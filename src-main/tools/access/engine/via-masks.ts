// The rule of vias: they keep `minDistance`, and two masks can print them with `sameMaskDistance` on each.
import { ParitySets } from '../../../solve/graph/parity-sets.ts';
import type { AccessProblem, ViaPlace } from './problem.ts';

/** The cell's own vias, and others that a search pushes and pops. */
export class ViaColoring {
  /** Whether the cell's own vias obey the rule. */
  readonly ownAreLegal: boolean;
  private readonly problem: AccessProblem;
  private readonly placed: { u: number; v: number; mark: number }[] = [];
  /** Member 0 stands for mask 1; via i is member i + 1. */
  private readonly sets: ParitySets;

  constructor(problem: AccessProblem) {
    this.problem = problem;
    this.sets = new ParitySets(1 + problem.vias.length + problem.pins.length);
    this.ownAreLegal = problem.vias.every(
      (via, i) => this.push(via, via.lo) && (!via.mask || this.sets.join(0, i + 1, via.mask - 1)),
    );
  }

  /** Adds a via unless it breaks the rule. */
  push(place: ViaPlace, x: number): boolean {
    const { grid, via } = this.problem.rules;
    const { placed, sets } = this;
    const added = { u: x * grid + place.offGrid, v: place.v, mark: sets.mark };
    for (let i = 0; i < placed.length; i++) {
      const squared = (placed[i].u - added.u) ** 2 + (placed[i].v - added.v) ** 2;
      const needsOtherMask = squared < via.sameMaskDistance ** 2;
      if (squared < via.minDistance ** 2 || (needsOtherMask && !sets.join(i + 1, placed.length + 1))) {
        sets.undoTo(added.mark);
        return false;
      }
    }
    placed.push(added);
    return true;
  }

  pop(): void {
    this.sets.undoTo(this.placed.pop()!.mark);
  }

  /** The masks of the cell's own vias and then of these, or undefined if they break the rule. */
  masksWith(places: readonly ViaPlace[], positions: readonly number[]): number[] | undefined {
    const base = this.placed.length;
    const legal = this.ownAreLegal && places.every((place, i) => this.push(place, positions[i]));
    const masks = legal ? this.placed.map((_, i) => 1 + this.sets.parityOf(i + 1)) : undefined;
    while (this.placed.length > base) this.pop();
    return masks;
  }
}
