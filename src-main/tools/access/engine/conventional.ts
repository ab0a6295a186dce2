// The conventional method: a via in the middle of each hit point, and no wire extended. It only checks.
import { pairs } from '../../../base/collections.ts';
import { areAdjacent, choiceId, choicesOf, coverOf, middleOf } from './problem.ts';
import type { AccessProblem, Choice, HitPoint, OwnWire } from './problem.ts';
import { ViaColoring } from './via-masks.ts';

type Wire = Pick<OwnWire, 'track' | 'cover'>;

export class Conventional {
  readonly ownAreLegal: boolean;
  private readonly problem: AccessProblem;
  private readonly vias: ViaColoring;
  /** By choice id. */
  private readonly wires: Wire[];
  private readonly alone: boolean[];

  constructor(problem: AccessProblem) {
    this.problem = problem;
    this.vias = new ViaColoring(problem);
    this.wires = choicesOf(problem.hitPoints).map((choice) => ({
      track: choice.hitPoint.track,
      cover: coverOf(problem, choice, middleOf(choice.hitPoint)),
    }));
    this.alone = this.wires.map((wire) => this.fits(wire) && problem.wires.every((own) => this.agree(wire, own)));
    this.ownAreLegal =
      this.vias.ownAreLegal &&
      problem.wires.every((wire) => this.fits(wire)) &&
      [...pairs(problem.wires)].every(([a, b]) => this.agree(a, b));
  }

  /** Whether the choice's wire is legal beside the cell's own shapes. */
  allows(choice: Choice): boolean {
    return this.alone[choiceId(choice)];
  }

  allowsBoth(a: Choice, b: Choice): boolean {
    return this.agree(this.wires[choiceId(a)], this.wires[choiceId(b)]);
  }

  allowsVias(hitPoints: readonly HitPoint[]): boolean {
    return this.vias.masksWith(hitPoints, hitPoints.map(middleOf)) !== undefined;
  }

  isLegal(choices: readonly Choice[]): boolean {
    return (
      this.ownAreLegal &&
      choices.every((a, i) => this.allows(a) && choices.every((b, j) => j >= i || this.allowsBoth(a, b))) &&
      this.allowsVias(choices.map((choice) => choice.hitPoint))
    );
  }

  private fits({ track, cover: [lo, hi] }: Wire): boolean {
    return (
      hi - lo >= this.problem.minLength &&
      this.problem.keepOuts[track].every(({ span }) => hi <= span[0] || lo >= span[1])
    );
  }

  private agree({ track: a, cover: [aLo, aHi] }: Wire, { track: b, cover: [bLo, bHi] }: Wire): boolean {
    const { onTrackSpace, offTrackOverlap, offTrackSpace, offTrackOffset } = this.problem;
    if (a === b) return Math.max(bLo - aHi, aLo - bHi) >= onTrackSpace;
    const facing = (overlap: number): boolean => overlap >= offTrackOverlap || overlap <= -offTrackSpace;
    const sameSide = (offset: number): boolean => offset === 0 || Math.abs(offset) >= offTrackOffset;
    return (
      !areAdjacent(this.problem, a, b) ||
      (facing(aHi - bLo) && facing(bHi - aLo) && sameSide(aLo - bLo) && sameSide(aHi - bHi))
    );
  }
}
