import { unique } from '../../../base/collections.ts';
import { at, listOf, nm } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import type { Blocker } from '../../../db/access.ts';
import { boundsOf, centreOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { middleOf } from './conventional.ts';
import type { Constraint, Item } from './encoding.ts';
import { coverOf, viaRect, wireRect } from './problem.ts';
import type { Choice, HitPoint, Problem } from './problem.ts';

/** Puts constraints into words. A via that is free to move is shown in the middle of its hit point. */
export class Describer {
  private readonly problem: Problem;
  private readonly choices: readonly Choice[];
  private readonly positions: readonly number[];

  constructor(problem: Problem, choices: readonly Choice[], vias: readonly number[] | undefined) {
    this.problem = problem;
    this.choices = choices;
    this.positions = vias ?? choices.map(({ hitPoint }) => middleOf(hitPoint));
  }

  oddCycle(constraints: readonly Constraint[]): Blocker {
    const vias = unique(constraints.flatMap(({ items }) => items)).map((item) => this.via(item));
    const distance = nm(this.problem.rules.via.sameMaskDistance);
    const cause =
      constraints.length >= vias.length
        ? `form an odd cycle, each within ${distance} of the next, so two masks cannot print them`
        : `are within ${distance} of the next, which the masks that the input gives do not allow`;
    return {
      rule: 'via.sameMaskDistance',
      message: `${vias.length} vias ${cause}: ${listOf(
        vias.map(({ name }) => name),
        12,
      )}.`,
      where: vias.map(({ rect }) => rect),
    };
  }

  describe({ rule, items, obstacle }: Constraint): Blocker {
    const { access, via } = this.problem.rules;
    const parts = items.map((item) => (rule === 'minDistance' ? this.via(item) : this.wire(item)));
    const [a, b] = parts.map(({ name }) => name);
    const blocking = obstacle?.map(this.problem.frame.turn) ?? [];
    const messages: Record<typeof rule, () => string> = {
      minLength: () => `${a} must be at least ${nm(access.minLength)} long`,
      pitch: () =>
        `${a} must keep ${nm(access.pitch - access.width)} from the off-track ${access.layer} shape around ${at(centreOf(boundsOf(blocking)))}`,
      onTrackSpace: () => `${a} and ${b} must be ${nm(access.onTrackSpace)} apart`,
      offTrackOverlap: () =>
        `the facing ends of ${a} and ${b} must overlap by ${nm(access.offTrackOverlap)} or be ${nm(access.offTrackSpace)} apart`,
      offTrackSpace: () => `the facing ends of ${a} and ${b} must stay ${nm(access.offTrackSpace)} apart`,
      offTrackOffset: () =>
        `the ends of ${a} and ${b} on one side must be aligned or ${nm(access.offTrackOffset)} apart`,
      minDistance: () => `${a} and ${b} must be ${nm(via.minDistance)} apart`,
      sameMaskDistance: () => `${a} and ${b} must be ${nm(via.sameMaskDistance)} apart or on different masks`,
    };
    return {
      rule: `${rule.endsWith('Distance') ? 'via' : 'access'}.${rule}`,
      message: `${messages[rule]().replace(/^the/, 'The')}.`,
      where: [...parts.map(({ rect }) => rect), ...blocking],
    };
  }

  private via({ source }: Item): { name: string; rect: Rect } {
    const own = 'rect' in source;
    const rect = own
      ? this.problem.frame.turn(source.rect)
      : viaRect(this.problem, source, this.positions[this.indexOf(source)]);
    return {
      rect,
      name: `the ${own ? "cell's own via" : `via of ${this.problem.pins[source.pin].name}`} at ${at(centreOf(rect))}`,
    };
  }

  private wire({ source, wire }: Item): { name: string; rect: Rect } {
    const track = `on track ${toNm(this.problem.frame.tracks[wire!.track])}`;
    if ('rect' in source) {
      const name = `the cell's own wire ${track} from ${toNm(source.rect[0])} to ${toNm(source.rect[2])}`;
      return { rect: this.problem.frame.turn(source.rect), name };
    }
    const i = this.indexOf(source);
    const rect = wireRect(this.problem, source.track, coverOf(this.problem, this.choices[i], this.positions[i]));
    return { rect, name: `the wire of ${this.problem.pins[source.pin].name} ${track}` };
  }

  private indexOf(hitPoint: HitPoint): number {
    return this.choices.findIndex((choice) => choice.hitPoint === hitPoint);
  }
}
