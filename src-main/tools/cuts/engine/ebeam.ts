// Trim shapes and e-beam shots. A shape is a cut of fixed length at one end or, under gap removal, all of a gap.
import { range } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Difference } from '../../../solve/differences/clauses.ts';
import type { EbeamPlan, EbeamRules, Lines } from '../model.ts';
import { DROPPED, Ends, isHigh } from './ends.ts';
import { onTrack } from './lines.ts';
import type { Branch, CutProblem } from './search.ts';
import { placeEnds } from './split.ts';

export function* planEbeamCuts(lines: Lines, rules: EbeamRules): Steps<EbeamPlan> {
  const trim = new Trim(lines, rules);
  const { ends } = trim;
  const { cost, lowerBound } = yield* placeEnds(trim);
  const rectsOf = (shapes: number[]): Rect[] =>
    shapes
      .filter((shape) => !trim.isCoincident(shape))
      .map((shape) => onTrack(ends.trackOf(shape), lines.pitch, trim.from(shape), trim.to(shape)));
  const shapes = ends.cut.filter((end) => trim.isShape(end));
  return {
    ...ends.extended(),
    trim: rectsOf(shapes.filter((shape) => ends.status[shape] !== DROPPED)),
    shots: rectsOf(shapes.filter((shape) => ends.status[shape] === DROPPED)),
    conflicts: ends.withoutRoom.map((end) => {
      const start = ends.drawn[end] - (isHigh(end) ? 0 : rules.cutLength);
      return onTrack(ends.trackOf(end), lines.width, start, start + rules.cutLength);
    }),
    cost,
    lowerBound,
  };
}

/** A shape is known by its first end. */
class Trim implements CutProblem {
  readonly ends: Ends;
  readonly near: number[][];
  private readonly rules: EbeamRules;
  private readonly removesGaps: boolean;

  constructor(lines: Lines, rules: EbeamRules) {
    const { style, cutLength, shotLength, spacings } = rules;
    const [low, high] = lines.limits;
    [this.rules, this.removesGaps] = [rules, style === 'gap-removal'];
    const leastGap = this.removesGaps ? Math.min(shotLength, cutLength) : cutLength;
    const needsCut = (drawn: number, end: number): boolean => (isHigh(end) ? drawn < high : drawn > low);
    const ends = (this.ends = new Ends(lines, leastGap, cutLength, needsCut));
    this.near = ends.neighbours(
      ends.cut.filter((end) => this.isShape(end)),
      (shape) => [ends.lowest[shape] + this.lead(shape), ends.highest[this.lastOf(shape)] + this.tail(shape)],
      Math.max(0, ...spacings),
      spacings.length * lines.pitch - 1,
    );
  }

  isShape(end: number): boolean {
    return !this.isGap(end) || isHigh(end);
  }

  from(shape: number): number {
    return this.ends.at[shape] + this.lead(shape);
  }

  to(shape: number): number {
    return this.ends.at[this.lastOf(shape)] + this.tail(shape);
  }

  /** It is the second of a gap's two cuts, and lies just on the first. */
  isCoincident(shape: number): boolean {
    const { facing, status } = this.ends;
    const first = facing[shape];
    return (
      !this.removesGaps &&
      first === shape - 1 &&
      first >= 0 &&
      this.from(first) === this.from(shape) &&
      (status[first] === DROPPED) === (status[shape] === DROPPED)
    );
  }

  isViolation = (a: number, b: number): boolean => {
    const { status, facing } = this.ends;
    if (status[a] === DROPPED || status[b] === DROPPED) return false;
    if (a === b) return this.isShape(a) && this.to(a) - this.from(a) < this.rules.cutLength;
    const overlap = Math.min(this.to(a), this.to(b)) - Math.max(this.from(a), this.from(b));
    if (-overlap >= this.spacingOf(a, b)) return false;
    if (facing[a] === b) return overlap < 0;
    return overlap < this.rules.cutLength || !this.canStack(a, b) || this.openTrack(a, b) !== undefined;
  };

  branches = (a: number, b: number): Branch[] => {
    const { cutLength } = this.rules;
    if (a === b) return [{ differences: [this.reaches(a, a, cutLength)], keep: [a] }, ...this.shooting(a, [])];
    const keep = [a, b];
    const apart = (first: number, second: number): Branch => {
      const least = this.spacingOf(a, b) + this.tail(first) - this.lead(second);
      return { differences: [[second, this.lastOf(first), least]], keep };
    };
    return [...this.merging(a, b), apart(a, b), apart(b, a), ...this.shooting(a, []), ...this.shooting(b, [a])];
  };

  penalty = (end: number): number =>
    this.ends.status[end] === DROPPED && this.isShape(end) && !this.isCoincident(end) ? this.rules.shotCost : 0;

  partnersOf = (end: number): number[] => {
    const facing = this.ends.facing[end];
    return this.isGap(end) || this.near[end].includes(facing) ? [facing] : [];
  };

  /** Only a stack of three or more can rely on one of its shapes. */
  tiedTo = (end: number): number[] => {
    const { ends } = this;
    if (this.rules.spacings.length < 3 || ends.status[end] === DROPPED) return [];
    const isMerged = (other: number): boolean =>
      ends.status[other] !== DROPPED &&
      Math.abs(ends.trackOf(other) - ends.trackOf(end)) === ends.lines.pitch &&
      this.from(other) < this.to(end) &&
      this.from(end) < this.to(other) &&
      !this.isViolation(end, other);
    return this.near[end].filter(isMerged);
  };

  private isGap(end: number): boolean {
    return this.removesGaps && this.ends.facing[end] >= 0;
  }

  private lastOf(shape: number): number {
    return this.isGap(shape) ? shape + 1 : shape;
  }

  /** From a shape's first end to where it starts, and from its last end to where it stops. */
  private lead(shape: number): number {
    return isHigh(shape) ? 0 : -this.rules.cutLength;
  }

  private tail(shape: number): number {
    return isHigh(shape) && !this.isGap(shape) ? this.rules.cutLength : 0;
  }

  private spacingOf(a: number, b: number): number {
    const { ends } = this;
    return this.rules.spacings[Math.floor(Math.abs(ends.trackOf(a) - ends.trackOf(b)) / ends.lines.pitch)];
  }

  private canStack(a: number, b: number): boolean {
    const across = this.ends.trackOf(a) - this.ends.trackOf(b);
    return across !== 0 && across % this.ends.lines.pitch === 0;
  }

  /** The one shape stops at least this far past where the other starts. */
  private reaches(stopping: number, starting: number, length: number): Difference {
    return [this.lastOf(stopping), starting, length + this.lead(starting) - this.tail(stopping)];
  }

  /** The first track between two shapes on which no trim shape covers all that they have in common. */
  private openTrack(a: number, b: number): number | undefined {
    const { ends } = this;
    const { pitch } = ends.lines;
    const [low, high] = [Math.min(ends.trackOf(a), ends.trackOf(b)), Math.max(ends.trackOf(a), ends.trackOf(b))];
    if (high - low === pitch) return undefined;
    const [from, to] = [Math.max(this.from(a), this.from(b)), Math.min(this.to(a), this.to(b))];
    const covers = (shape: number): boolean =>
      ends.isVisible(shape) && ends.status[shape] !== DROPPED && this.from(shape) <= from && to <= this.to(shape);
    return range((high - low) / pitch - 1)
      .map((i) => low + (i + 1) * pitch)
      .find((track) => !this.near[a].some((shape) => ends.trackOf(shape) === track && covers(shape)));
  }

  private merging(a: number, b: number): Branch[] {
    const { ends, rules } = this;
    const keep = [a, b];
    if (ends.facing[a] === b) return [{ differences: [this.reaches(Math.min(a, b), Math.max(a, b), 0)], keep }];
    if (!this.canStack(a, b)) return [];
    // A neck is no longer than either shape, so a gap must be long enough itself.
    const differences = [
      this.reaches(a, b, rules.cutLength),
      this.reaches(b, a, rules.cutLength),
      ...keep.filter((shape) => this.isGap(shape)).map((gap) => this.reaches(gap, gap, rules.cutLength)),
    ];
    const track = this.openTrack(a, b);
    if (track === undefined) return [{ differences, keep }];
    // What the two have in common starts with one of them and stops with one of them, and a shape between must cover that.
    const bounding = this.isGap(a) || this.isGap(b) ? keep : [a];
    return this.near[a]
      .filter((filler) => ends.trackOf(filler) === track && this.near[b].includes(filler))
      .flatMap((filler) =>
        bounding.flatMap((first) =>
          bounding.map((last): Branch => {
            const starts: Difference = [first, filler, this.lead(filler) - this.lead(first)];
            const stops: Difference = [this.lastOf(filler), this.lastOf(last), this.tail(last) - this.tail(filler)];
            return { differences: [...differences, starts, stops], keep: [a, b, filler] };
          }),
        ),
      );
  }

  /** A shape goes to e-beam alone, or as one shot with the other cut of its gap. */
  private shooting(shape: number, keep: number[]): Branch[] {
    const other = this.ends.facing[shape];
    if (this.removesGaps || !this.near[shape].includes(other)) return [{ drop: [shape], keep }];
    const coincide = this.reaches(Math.min(shape, other), Math.max(shape, other), this.rules.cutLength);
    return [
      { drop: [shape], keep },
      ...(keep.includes(other) ? [] : [{ drop: [shape, other], keep, differences: [coincide] }]),
    ];
  }
}
