// Visits every tuple of hit points, depth first, and carries all of a tuple's direction vectors along as one set.
// A conflict, once known, is struck from every tuple that has it, and a branch with no vector left is skipped.
import { minBy, range, sum } from '../../model/collections.ts';
import { DirectionSet } from './direction-set.ts';
import { inPinOrder } from './method.ts';
import type { Choice, HitPoint, Problem } from './problem.ts';

export interface Tally {
  valid: number;
  /** Combinations that the engine gave up on. They are not counted as valid. */
  undecided: number;
  /** By choice id: the valid combinations through it, and one of them. */
  through: Float64Array;
  examples: (Choice[] | undefined)[];
}

export const emptyTally = ({ hitPoints }: Problem): Tally => ({
  valid: 0,
  undecided: 0,
  through: new Float64Array(2 * hitPoints.length),
  examples: [],
});

/** Choices that cannot be together. `low` and `high` are the depths, as bits, whose direction is to blame. */
export interface Conflict {
  hitPoints: HitPoint[];
  low: number;
  high: number;
}

/** Beyond this, a set of direction vectors is too large. */
export const MAX_PINS = 20;

export class Walk {
  /** The hit point at each depth. */
  readonly tuple: HitPoint[] = [];
  readonly tally: Tally;
  /** For each depth, the known conflicts in the tuple that end there. */
  readonly conflicts: Conflict[][];
  visited = 0;
  /** Each depth's hit points. Neighbouring pins come together, so that conflicts end early. */
  private readonly levels: HitPoint[][];
  private readonly depthOf: number[] = [];
  /** The vectors still possible after each number of pins. */
  private readonly sets: DirectionSet[];
  private readonly endingAt: Conflict[][];
  /** By hit point id, its choices: with no direction, low, high, and both. */
  private readonly choices: Choice[][];
  private readonly highs: Int32Array;

  constructor(problem: Problem) {
    const horizontal = problem.rules.access.direction === 'horizontal';
    const place = (hitPoints: HitPoint[]): number =>
      sum(hitPoints.map((h) => (horizontal ? h.lo + h.hi : h.v))) / hitPoints.length;
    this.levels = problem.pins.map((pin) => pin.hitPoints).sort((a, b) => place(a) - place(b));
    this.levels.forEach(([{ pin }], depth) => (this.depthOf[pin] = depth));
    this.tally = emptyTally(problem);
    this.conflicts = this.levels.map(() => []);
    this.sets = range(this.levels.length + 1).map(() => new DirectionSet(this.levels.length));
    this.endingAt = problem.hitPoints.map(() => []);
    this.choices = problem.hitPoints.map((hitPoint) =>
      range(4).map((bits) => ({ hitPoint, low: bits % 2 === 1, high: bits > 1 })),
    );
    this.highs = new Int32Array(this.levels.length);
  }

  /** The direction vectors of the current tuple that are not known to be invalid. */
  get possible(): DirectionSet {
    return this.sets[this.levels.length];
  }

  /** The current tuple's choices, in the order of their depths. */
  choicesWith(low: number, high: number): Choice[] {
    return this.tuple.map(({ id }, depth) => this.choices[id][((low >> depth) & 1) + 2 * ((high >> depth) & 1)]);
  }

  combination(vector: number): Choice[] {
    return inPinOrder(this.choicesWith(~vector, vector));
  }

  /** Strikes out choices that cannot be together: before the walk, or from the current tuple on. */
  forbid(choices: readonly Choice[]): Conflict {
    const bits = (side: 'low' | 'high'): number =>
      sum(choices.map((choice) => Number(choice[side]) << this.depthOf[choice.hitPoint.pin]));
    const conflict = { hitPoints: choices.map((choice) => choice.hitPoint), low: bits('low'), high: bits('high') };
    const last = minBy(conflict.hitPoints, ({ pin }) => -this.depthOf[pin])!;
    this.endingAt[last.id].push(conflict);
    if (this.tuple.length > 0) {
      this.conflicts[this.depthOf[last.pin]].push(conflict);
      for (const set of this.sets.slice(this.depthOf[last.pin] + 1)) set.remove(conflict.low, conflict.high);
    }
    return conflict;
  }

  /** `settle` leaves only valid vectors in `possible`. The walk ends early, with no tally, once `giveUp` says so. */
  run(settle: () => void, giveUp: () => boolean): Tally | undefined {
    const descend = (depth: number): boolean => {
      this.visited++;
      if (depth === this.levels.length) {
        settle();
        this.record();
      }
      for (const hitPoint of this.levels[depth] ?? []) {
        if (this.sets[depth].next() < 0) break;
        if (this.enter(depth, hitPoint) && !descend(depth + 1)) return false;
      }
      return !giveUp();
    };
    return descend(0) ? this.tally : undefined;
  }

  private enter(depth: number, hitPoint: HitPoint): boolean {
    const { tuple, depthOf } = this;
    const set = this.sets[depth + 1];
    const present: Conflict[] = (this.conflicts[depth] = []);
    tuple[depth] = hitPoint;
    set.copyFrom(this.sets[depth]);
    for (const conflict of this.endingAt[hitPoint.id]) {
      if (!conflict.hitPoints.every((member) => tuple[depthOf[member.pin]] === member)) continue;
      if ((conflict.low | conflict.high) === 0) return false;
      present.push(conflict);
      set.remove(conflict.low, conflict.high);
    }
    return set.next() >= 0;
  }

  private record(): void {
    const { tally, highs, possible } = this;
    const count = possible.count(highs);
    tally.valid += count;
    for (let depth = 0; count > 0 && depth < highs.length; depth++) {
      for (let high = 0; high < 2; high++) {
        const id = 2 * this.tuple[depth].id + high;
        const through = high ? highs[depth] : count - highs[depth];
        if (through > 0 && tally.through[id] === 0) {
          let vector = possible.next();
          while (((vector >> depth) & 1) !== high) vector = possible.next(vector + 1);
          tally.examples[id] = this.combination(vector);
        }
        tally.through[id] += through;
      }
    }
  }
}
