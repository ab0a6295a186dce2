// Says which rules block access, and where.
import { unique, uniqueBy } from '../../../base/collections.ts';
import { at, listOf, nm } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import type { AccessMethod, Blocker } from '../../../db/access.ts';
import { boundsOf, centreOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Constraint, Item } from './encoding.ts';
import { inPinOrder, JOINT, Method } from './method.ts';
import type { Freedom } from './method.ts';
import type { NativeEngine } from './native.ts';
import { choicesOf, coverOf, middleOf, middleVias, viaRect, wireRect } from './problem.ts';
import type { AccessProblem, Choice, HitPoint } from './problem.ts';

const MAX_BLOCKERS = 6;
const MAX_TRIES = 20_000;

export class Explainer {
  private readonly method: Method;
  private readonly native: NativeEngine;
  private readonly problem: AccessProblem;

  constructor(name: AccessMethod, problem: AccessProblem, native: NativeEngine) {
    this.method = new Method(name, problem, native);
    this.native = native;
    this.problem = problem;
  }

  /** The rules that forbid these choices; none if they are valid. */
  choices(choices: readonly Choice[]): Blocker[] {
    const ordered = inPinOrder(choices);
    const freedom = this.method.freedomFor(ordered);
    const core = this.native.contradiction(ordered, freedom ?? JOINT);
    if (core.length === 0) return this.withoutRule(ordered, freedom);
    const positions = freedom?.vias ?? ordered.map(({ hitPoint }) => middleOf(hitPoint));
    const placed = { ...this.problem, chosen: ordered, positions };
    // A wire's least length matters only because something else confines it, and that is named first.
    core.sort((a, b) => Number(a.rule === 'minLength') - Number(b.rule === 'minLength'));
    const cycle = core.filter(({ rule }) => rule === 'sameMaskDistance');
    return distinct([
      ...(cycle.length > 0 ? [oddCycle(placed, cycle)] : []),
      ...core.filter((constraint) => !cycle.includes(constraint)).map((constraint) => describe(placed, constraint)),
    ]);
  }

  /** Why no valid combination goes through this hit point. */
  hitPoint(hitPoint: HitPoint): Blocker[] {
    return distinct(choicesOf([hitPoint]).flatMap((choice) => this.deadEnd([choice]))).slice(0, MAX_BLOCKERS);
  }

  /** Whether a short search shows that the cell has no valid combination. */
  provesNone(options = this.problem.choices): boolean {
    return this.method.complete([], { options, maxTries: MAX_TRIES }) === 'none';
  }

  /** Why a cell whose own shapes are legal, and whose pins all have hit points, has no valid combination. */
  cell(): Blocker[] {
    let options = this.problem.choices;
    for (const own of options.toReversed()) {
      const without = options.filter((other) => other !== own);
      if (this.provesNone(without)) options = without;
    }
    const pins = options.map(([{ hitPoint }]) => this.problem.pins[hitPoint.pin].name);
    const names = listOf(pins, 8);
    const lead =
      options.length > 1 ? `${names} cannot all be reached at once.` : `No hit point of ${names} can be used.`;
    const blockers = this.deadEnd([], options).slice(0, MAX_BLOCKERS);
    return blockers.map((blocker, i) => (i === 0 ? { ...blocker, message: `${lead} ${blocker.message}` } : blocker));
  }

  /** Reaches one pin after another until one cannot be reached, and says what blocks each of its choices. */
  deadEnd(start: readonly Choice[], options = this.problem.choices): Blocker[] {
    const works = (choices: readonly Choice[]): boolean =>
      this.method.mayExtend(choices) && this.method.decide(inPinOrder(choices)) !== 'infeasible';
    if (!works(start)) return this.choices(start);
    const open = options.filter(([{ hitPoint }]) => !start.some((choice) => choice.hitPoint.pin === hitPoint.pin));
    let chosen = start;
    // A pin that the start alone shuts out is the plainest cause.
    for (const own of [...open.filter((choices) => !choices.some((choice) => works([...start, choice]))), ...open]) {
      const next = own.find((choice) => works([...chosen, choice]));
      if (!next) return distinct(own.slice(0, 2 * MAX_BLOCKERS).flatMap((choice) => this.choices([...chosen, choice])));
      chosen = [...chosen, next];
    }
    return [];
  }

  /** Where no rule is to blame, the grid or the via search may be. */
  private withoutRule(choices: readonly Choice[], freedom: Freedom | undefined): Blocker[] {
    const where = middleVias(this.problem, choices);
    const { grid, via } = this.problem.rules;
    if (this.native.decide(choices, freedom ?? JOINT) === 'infeasible') {
      const message = `A wire cannot enclose its via and end inside the cell on the ${nm(grid)} grid.`;
      return [{ rule: 'grid', message, where }];
    }
    const message = `The vias fit only between the candidates of the search, which are ${nm(via.step)} apart.`;
    return freedom ? [] : [{ rule: 'via.step', message, where }];
  }
}

const distinct = (blockers: readonly Blocker[]): Blocker[] => uniqueBy(blockers, ({ message }) => message);

/** A problem with the choices that fail, and their vias. One that is free to move is in the middle of its hit point. */
type Placed = AccessProblem & { chosen: readonly Choice[]; positions: readonly number[] };

function oddCycle(placed: Placed, constraints: readonly Constraint[]): Blocker {
  const vias = unique(constraints.flatMap(({ items }) => items)).map((item) => namedVia(placed, item));
  const distance = nm(placed.rules.via.sameMaskDistance);
  const cause =
    constraints.length >= vias.length
      ? `form an odd cycle, each within ${distance} of the next, so two masks cannot print them`
      : `are within ${distance} of the next, which the masks that the input gives do not allow`;
  const names = vias.map(({ name }) => name);
  const message = `${vias.length} vias ${cause}: ${listOf(names, 12)}.`;
  return { rule: 'via.sameMaskDistance', message, where: vias.map(({ rect }) => rect) };
}

function describe(placed: Placed, { rule, items, obstacle }: Constraint): Blocker {
  const { access, via } = placed.rules;
  const shapes = items.map((item) => (rule === 'minDistance' ? namedVia(placed, item) : namedWire(placed, item)));
  const [a, b] = shapes.map(({ name }) => name);
  const blocking = obstacle?.map(placed.frame.turn) ?? [];
  const messages: Record<typeof rule, () => string> = {
    minLength: () => `${a} must be at least ${nm(access.minLength)} long`,
    pitch: () =>
      `${a} must keep ${nm(access.pitch - access.width)} from the off-track ${access.layer} shape around ${at(centreOf(boundsOf(blocking)))}`,
    onTrackSpace: () => `${a} and ${b} must be ${nm(access.onTrackSpace)} apart`,
    offTrackOverlap: () =>
      `the facing ends of ${a} and ${b} must overlap by ${nm(access.offTrackOverlap)} or be ${nm(access.offTrackSpace)} apart`,
    offTrackSpace: () => `the facing ends of ${a} and ${b} must stay ${nm(access.offTrackSpace)} apart`,
    offTrackOffset: () => `the ends of ${a} and ${b} on one side must be aligned or ${nm(access.offTrackOffset)} apart`,
    minDistance: () => `${a} and ${b} must be ${nm(via.minDistance)} apart`,
    sameMaskDistance: () => `${a} and ${b} must be ${nm(via.sameMaskDistance)} apart or on different masks`,
  };
  return {
    rule: `${rule.endsWith('Distance') ? 'via' : 'access'}.${rule}`,
    message: `${messages[rule]().replace(/^the/, 'The')}.`,
    where: [...shapes.map(({ rect }) => rect), ...blocking],
  };
}

function namedVia(placed: Placed, { source }: Item): { name: string; rect: Rect } {
  const own = 'rect' in source;
  const rect = own
    ? placed.frame.turn(source.rect)
    : viaRect(placed, source, placed.positions[indexOf(placed, source)]);
  const via = own ? "cell's own via" : `via of ${placed.pins[source.pin].name}`;
  return { rect, name: `the ${via} at ${at(centreOf(rect))}` };
}

function namedWire(placed: Placed, { source, wire }: Item): { name: string; rect: Rect } {
  const track = `on track ${toNm(placed.frame.tracks[wire!.track])}`;
  if ('rect' in source) {
    const name = `the cell's own wire ${track} from ${toNm(source.rect[0])} to ${toNm(source.rect[2])}`;
    return { rect: placed.frame.turn(source.rect), name };
  }
  const i = indexOf(placed, source);
  const rect = wireRect(placed, source.track, coverOf(placed, placed.chosen[i], placed.positions[i]));
  return { rect, name: `the wire of ${placed.pins[source.pin].name} ${track}` };
}

const indexOf = ({ chosen }: Placed, hitPoint: HitPoint): number =>
  chosen.findIndex((choice) => choice.hitPoint === hitPoint);
