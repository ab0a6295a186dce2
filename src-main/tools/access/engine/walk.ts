// A depth-first walk over tuples of hit points, each of which carries all of its direction vectors as one set. A nogood,
// once known, removes its vectors from every tuple that has it, and a tuple with no vector left grows no further.
import { minBy, range, sum } from '../../../base/collections.ts';
import { DirectionSet } from './direction-set.ts';
import { inPinOrder } from './method.ts';
import type { Choice, HitPoint, AccessProblem } from './problem.ts';

export interface Tally {
  valid: number;
  /** Combinations that the engine gave up on. They are not counted as valid. */
  undecided: number;
  /** By choice id: the valid combinations through it, and one of them. */
  through: Float64Array;
  examples: (Choice[] | undefined)[];
}

export const emptyTally = ({ hitPoints }: AccessProblem): Tally => ({
  valid: 0,
  undecided: 0,
  through: new Float64Array(2 * hitPoints.length),
  examples: [],
});

/** Choices that cannot be together. `low` and `high` are the pins, as bits, whose direction is to blame. */
export interface Nogood {
  hitPoints: HitPoint[];
  low: number;
  high: number;
}

/** Beyond this, a set of direction vectors is too large. */
export const MAX_PINS = 20;

/** Visits tuples. `settle` leaves only valid vectors in `possible`. It ends early, with no tally, once `giveUp` says so. */
export type Traversal = (settle: () => void, giveUp: () => boolean) => Tally | undefined;

export class Walk {
  readonly tuple: HitPoint[] = [];
  /** For each hit point of the tuple, the known nogoods in the tuple that end there. */
  readonly nogoods: Nogood[][] = [];
  /** By pin, its bit in a vector. A pin that the tuple lacks may have either value. */
  readonly bits: readonly number[];
  visited = 0;
  undecided = 0;
  private readonly rankOf: (hitPoint: HitPoint) => number;
  private readonly held: (HitPoint | undefined)[];
  /** The vectors still possible after each number of hit points. */
  private readonly sets: DirectionSet[];
  private readonly endingAt: Nogood[][];
  /** By hit point id, its choices: with no direction, low, high, and both. */
  private readonly choices: Choice[][];
  private readonly highs: Int32Array;

  /** Hit points join the tuple in the order of their ranks. */
  constructor({ pins, hitPoints }: AccessProblem, bits: readonly number[], rankOf: (hitPoint: HitPoint) => number) {
    [this.bits, this.rankOf] = [bits, rankOf];
    this.held = pins.map(() => undefined);
    this.sets = range(pins.length + 1).map(() => new DirectionSet(pins.length));
    this.endingAt = hitPoints.map(() => []);
    this.choices = hitPoints.map((hitPoint) =>
      range(4).map((ways) => ({ hitPoint, low: ways % 2 === 1, high: ways > 1 })),
    );
    this.highs = new Int32Array(pins.length);
  }

  /** The direction vectors of the tuple that are not known to be invalid. */
  get possible(): DirectionSet {
    return this.sets[this.tuple.length];
  }

  choicesWith(low: number, high: number): Choice[] {
    const { bits, choices } = this;
    return this.tuple.map(({ id, pin }) => choices[id][((low >> bits[pin]) & 1) + 2 * ((high >> bits[pin]) & 1)]);
  }

  combination(vector: number): Choice[] {
    return inPinOrder(this.choicesWith(~vector, vector));
  }

  /** Rules out choices that cannot be together: before the walk, or from the current tuple on. */
  forbid(choices: readonly Choice[]): Nogood {
    const bits = (side: 'low' | 'high'): number =>
      sum(choices.map((choice) => Number(choice[side]) << this.bits[choice.hitPoint.pin]));
    const nogood = { hitPoints: choices.map((choice) => choice.hitPoint), low: bits('low'), high: bits('high') };
    const last = minBy(nogood.hitPoints, (hitPoint) => -this.rankOf(hitPoint))!;
    const depth = this.tuple.indexOf(last);
    this.endingAt[last.id].push(nogood);
    if (depth >= 0) {
      this.nogoods[depth].push(nogood);
      for (const set of this.sets.slice(depth + 1)) set.remove(nogood.low, nogood.high);
    }
    return nogood;
  }

  /** Adds a hit point, unless that leaves no vector. */
  push(hitPoint: HitPoint): boolean {
    const { tuple, held } = this;
    const set = this.sets[tuple.length + 1];
    const present: Nogood[] = [];
    set.copyFrom(this.possible);
    for (const nogood of this.endingAt[hitPoint.id]) {
      if (!nogood.hitPoints.every((member) => member === hitPoint || held[member.pin] === member)) continue;
      if ((nogood.low | nogood.high) === 0) return false;
      present.push(nogood);
      set.remove(nogood.low, nogood.high);
    }
    if (set.next() < 0) return false;
    this.visited++;
    held[hitPoint.pin] = hitPoint;
    tuple.push(hitPoint);
    this.nogoods.push(present);
    return true;
  }

  pop(): void {
    this.held[this.tuple.pop()!.pin] = undefined;
    this.nogoods.pop();
  }

  /** Adds the tuple's valid vectors to a tally. */
  record(tally: Tally): void {
    const { highs, possible, tuple, bits } = this;
    const [count, copies] = [possible.count(highs), 1 << (bits.length - tuple.length)];
    tally.valid += count / copies;
    for (let depth = 0; count > 0 && depth < tuple.length; depth++) {
      const bit = bits[tuple[depth].pin];
      for (let high = 0; high < 2; high++) {
        const id = 2 * tuple[depth].id + high;
        const through = high ? highs[bit] : count - highs[bit];
        if (through > 0 && tally.through[id] === 0) {
          let vector = possible.next();
          while (((vector >> bit) & 1) !== high) vector = possible.next(vector + 1);
          tally.examples[id] = this.combination(vector);
        }
        tally.through[id] += through / copies;
      }
    }
  }
}

/** Every tuple with a hit point for each pin. Neighbouring pins come together, so that nogoods end early. */
export function walkByPins(problem: AccessProblem): { walk: Walk; run: Traversal } {
  const horizontal = problem.rules.access.direction === 'horizontal';
  const place = (hitPoints: HitPoint[]): number =>
    sum(hitPoints.map((h) => (horizontal ? h.lo + h.hi : h.v))) / hitPoints.length;
  const levels = problem.pins.map((pin) => pin.hitPoints).sort((a, b) => place(a) - place(b));
  const depths = problem.pins.map((pin) => levels.indexOf(pin.hitPoints));
  const walk = new Walk(problem, depths, ({ pin }) => depths[pin]);
  const run: Traversal = (settle, giveUp) => {
    const tally = emptyTally(problem);
    const descend = (depth: number): boolean => {
      if (depth === levels.length) {
        settle();
        walk.record(tally);
      }
      for (const hitPoint of levels[depth] ?? []) {
        if (walk.possible.next() < 0) break;
        if (!walk.push(hitPoint)) continue;
        if (!descend(depth + 1)) return false;
        walk.pop();
      }
      return !giveUp();
    };
    return descend(0) ? { ...tally, undecided: walk.undecided } : undefined;
  };
  return { walk, run };
}
