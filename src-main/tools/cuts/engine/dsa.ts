// DSA cuts: a hole at every line end, and every hole in a template.
import { groupBy, minBy, unique } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import { ceilTo } from '../../../base/units.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Difference } from '../../../solve/differences/clauses.ts';
import type { DsaPlan, DsaRules, Lines, Template } from '../model.ts';
import { DROPPED, Ends, isHigh } from './ends.ts';
import { onTrack } from './lines.ts';
import type { Branch, CutProblem } from './search.ts';
import { placeEnds } from './split.ts';

/** Its track, and where it starts along that. */
type Hole = readonly [track: number, start: number];

export function* planDsaCuts(lines: Lines, rules: DsaRules): Steps<DsaPlan> {
  const dsa = new Dsa(lines, rules);
  const { ends } = dsa;
  const { cost, lowerBound } = yield* placeEnds(dsa);
  const rectOf = ([track, start]: Hole): Rect => onTrack(track, lines.width, start, start + rules.cutLength);
  const isDropped = (end: number): boolean => ends.status[end] === DROPPED;
  const firsts = ends.cut.filter((end) => !isDropped(end) && ends.ringOf(end).every((other) => other >= end));
  const certain = rules.conflictCost * ends.withoutRoom.length;
  return {
    ...ends.extended(),
    templates: firsts.map((end) => dsa.holesWith(end).map(rectOf)),
    conflicts: [...ends.withoutRoom, ...ends.cut.filter(isDropped)]
      .sort((a, b) => a - b)
      .map((end) => rectOf(dsa.holeOf(end))),
    cost: cost + certain,
    lowerBound: lowerBound + certain,
  };
}

class Dsa implements CutProblem {
  readonly ends: Ends;
  readonly near: number[][];
  private readonly rules: DsaRules;
  private readonly templates: Hole[][];
  /** By their distance across the tracks: how far along one hole of a template can be from another. */
  private readonly offsets: Map<number, number[]>;

  constructor(lines: Lines, rules: DsaRules) {
    const { cutLength, minSpacing, templates } = rules;
    const ends = (this.ends = new Ends(lines, cutLength, cutLength, () => true));
    this.rules = rules;
    this.templates = templates.map(({ holes }) => holes.map(([step, offset]): Hole => [step * lines.pitch, offset]));
    const steps = this.templates.flatMap((holes) =>
      holes.flatMap((a) => holes.map((b): Hole => [b[0] - a[0], b[1] - a[1]])),
    );
    this.offsets = new Map(
      [...groupBy(steps, ([across]) => across)].map(([across, own]) => [across, unique(own.map(([, along]) => along))]),
    );

    // An outline may come near what none of its holes does: between two of them, or at a corner that has none.
    const isFull = ({ holes }: Template): boolean => {
      const [rows, offsets] = [0, 1].map((axis) => unique(holes.map((hole) => hole[axis])));
      return holes.length === (Math.max(...rows) - Math.min(...rows) + 1) * offsets.length;
    };
    const [across, along] = [0, 1].map((axis) => Math.max(...steps.map((step) => step[axis])));
    const [slackAlong, slackAcross] = templates.every(isFull)
      ? [Math.max(0, along - cutLength), 0]
      : [2 * along, 2 * across];
    this.near = ends.neighbours(
      ends.cut,
      (end) => [ends.lowest[end] + this.leadOf(end), ends.highest[end] + this.leadOf(end) + cutLength],
      minSpacing + slackAlong - 1,
      minSpacing + lines.width + slackAcross - 1,
    );
  }

  holeOf(end: number): Hole {
    return [this.ends.trackOf(end), this.startOf(end)];
  }

  /** Those of its template. Facing ends may have one between them. */
  holesWith(end: number, shift = 0): Hole[] {
    const { ends } = this;
    const members = ends.ringOf(end);
    const sharesHole = (member: number): boolean =>
      isHigh(member) && members.includes(ends.facing[member]) && this.startOf(member) === this.startOf(member + 1);
    return members
      .filter((member) => !sharesHole(member))
      .map((member) => [ends.trackOf(member), this.startOf(member) + shift]);
  }

  isViolation = (a: number, b: number): boolean => {
    const { status, ring, lines } = this.ends;
    if (status[a] === DROPPED || status[b] === DROPPED) return false;
    if (a === b) return ring[a] !== a && this.completions(this.holesWith(a)).every(({ length }) => length > 0);
    if (!this.outline(a, b, FIRST) || !this.outline(b, a, SECOND)) return false;
    const along = Math.max(0, SECOND[0] - FIRST[2] - this.rules.cutLength, FIRST[0] - SECOND[2] - this.rules.cutLength);
    const across = Math.max(0, SECOND[1] - FIRST[3] - lines.width, FIRST[1] - SECOND[3] - lines.width);
    return along * along + across * across < this.rules.minSpacing ** 2;
  };

  branches = (a: number, b: number): Branch[] => {
    if (a === b) return this.fillers(a);
    const { ends, rules } = this;
    this.outline(a, b, FIRST);
    this.outline(b, a, SECOND);
    const across = Math.max(0, SECOND[1] - FIRST[3] - ends.lines.width, FIRST[1] - SECOND[3] - ends.lines.width);
    const distance = rules.cutLength + ceilTo(Math.sqrt(rules.minSpacing ** 2 - across ** 2), rules.grid);
    const apart = (first: number, second: number): Branch => {
      const earlier = minBy(ends.ringOf(first), (end) => -this.startOf(end))!;
      const later = minBy(ends.ringOf(second), (end) => this.startOf(end))!;
      return { differences: [this.after(later, earlier, distance)], keep: [a, b] };
    };
    const offsets = this.offsets.get(ends.trackOf(b) - ends.trackOf(a)) ?? [];
    return [
      ...offsets.flatMap((offset) => this.joining(a, b, offset)),
      apart(a, b),
      apart(b, a),
      { drop: [a] },
      { drop: [b], keep: [a] },
    ];
  };

  penalty = (end: number): number => (this.ends.status[end] === DROPPED ? this.rules.conflictCost : 0);

  partnersOf = (): number[] => [];

  tiedTo = (end: number): number[] => [this.ends.ring[end]];

  /** From an end to the start of its hole. */
  private leadOf(end: number): number {
    return isHigh(end) ? 0 : -this.rules.cutLength;
  }

  private startOf(end: number): number {
    return this.ends.at[end] + this.leadOf(end);
  }

  private after(later: number, earlier: number, distance: number): Difference {
    return [later, earlier, distance + this.leadOf(earlier) - this.leadOf(later)];
  }

  /** Puts the box around the starts of the holes of an end's template into `box`. False if `other` is in that template. */
  private outline(end: number, other: number, box: Float64Array): boolean {
    const { ends } = this;
    box[0] = box[2] = this.startOf(end);
    box[1] = box[3] = ends.trackOf(end);
    for (let member = ends.ring[end]; member !== end; member = ends.ring[member]) {
      if (member === other) return false;
      box[0] = Math.min(box[0], this.startOf(member));
      box[2] = Math.max(box[2], this.startOf(member));
      box[1] = Math.min(box[1], ends.trackOf(member));
      box[3] = Math.max(box[3], ends.trackOf(member));
    }
    return true;
  }

  /** For each way to lay a template over these holes, the holes that it has besides. */
  private completions(holes: readonly Hole[]): Hole[][] {
    const found = [];
    for (const sites of this.templates) {
      for (const anchor of sites) {
        const [across, along] = [holes[0][0] - anchor[0], holes[0][1] - anchor[1]];
        const isAt = (site: Hole, hole: Hole): boolean => site[0] + across === hole[0] && site[1] + along === hole[1];
        if (!holes.every((hole) => sites.some((site) => isAt(site, hole)))) continue;
        const missing = sites.filter((site) => !holes.some((hole) => isAt(site, hole)));
        found.push(missing.map(([track, start]): Hole => [track + across, start + along]));
      }
    }
    return found;
  }

  /** One template for both, with the hole of `b` this far after that of `a`, if the set has one. */
  private joining(a: number, b: number, offset: number): Branch[] {
    const { lowest, highest, ring, isVisible } = this.ends;
    const differences = [this.after(b, a, offset), this.after(a, b, -offset)];
    if (differences.some(([later, earlier, least]) => highest[later] - lowest[earlier] < least)) return [];
    if (isVisible(b) && (ring[a] !== a || ring[b] !== b)) {
      const holes = [...this.holesWith(a), ...this.holesWith(b, this.startOf(a) + offset - this.startOf(b))];
      if (this.completions(holes).length === 0) return [];
    }
    return [{ differences, keep: [a, b], join: [a, b] }];
  }

  /** For holes that fill only some sites of a template: each end that could have the next. */
  private fillers(end: number): Branch[] {
    const { ends, rules } = this;
    const members = ends.ringOf(end);
    const sites = new Map(this.completions(this.holesWith(end)).map(([site]) => [site.join(), site]));
    return [...sites.values()].flatMap(([track, start]) => {
      const offset = start - this.startOf(end);
      return ends
        .within(track, ends.lowest[end] + offset - rules.cutLength, ends.highest[end] + offset + rules.cutLength)
        .flatMap((other) => (members.includes(other) ? [] : this.joining(end, other, offset)));
    });
  }
}

/** Scratch space for two outlines. */
const [FIRST, SECOND] = [new Float64Array(4), new Float64Array(4)];
