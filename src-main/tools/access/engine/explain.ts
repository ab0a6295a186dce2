// Says which rules block access, and where.
import { groupBy } from '../../../base/collections.ts';
import { listOf, nm } from '../../../base/text.ts';
import type { Blocker } from '../../../db/access.ts';
import { complete } from './complete.ts';
import { middleOf } from './conventional.ts';
import { Describer } from './describe.ts';
import { JOINT } from './engine.ts';
import { inPinOrder } from './method.ts';
import type { Method } from './method.ts';
import type { NativeEngine } from './native.ts';
import { choicesOf, viaRect } from './problem.ts';
import type { Choice, HitPoint, Problem } from './problem.ts';

const MAX_BLOCKERS = 6;
const MAX_TRIES = 20_000;

export class Explainer {
  private readonly method: Method;
  private readonly native: NativeEngine;
  private readonly problem: Problem;

  /** `method` runs on `native`. */
  constructor(method: Method, native: NativeEngine) {
    this.method = method;
    this.native = native;
    this.problem = method.problem;
  }

  /** The rules that forbid these choices; none if they are valid. */
  choices(choices: readonly Choice[]): Blocker[] {
    const ordered = inPinOrder(choices);
    const freedom = this.method.freedomFor(ordered);
    const core = this.native.contradiction(ordered, freedom ?? JOINT);
    if (core.length === 0) {
      const where = ordered.map(({ hitPoint }) => viaRect(this.problem, hitPoint, middleOf(hitPoint)));
      const { grid, via } = this.problem.rules;
      if (this.native.decide(ordered, freedom ?? JOINT) === 'infeasible') {
        return [
          {
            rule: 'grid',
            message: `A wire cannot enclose its via and end inside the cell on the ${nm(grid)} grid.`,
            where,
          },
        ];
      }
      const message = `The vias fit only between the candidates of the search, which are ${nm(via.step)} apart.`;
      return freedom ? [] : [{ rule: 'via.step', message, where }];
    }
    const describer = new Describer(this.problem, ordered, freedom?.vias);
    // A wire's least length matters only because something else confines it, and that is named first.
    core.sort((a, b) => Number(a.rule === 'minLength') - Number(b.rule === 'minLength'));
    const cycle = core.filter(({ rule }) => rule === 'sameMaskDistance');
    return distinct([
      ...(cycle.length > 0 ? [describer.oddCycle(cycle)] : []),
      ...core.filter((constraint) => !cycle.includes(constraint)).map((constraint) => describer.describe(constraint)),
    ]);
  }

  /** Why no valid combination goes through this hit point. */
  hitPoint(hitPoint: HitPoint): Blocker[] {
    const all = this.problem.pins.map((pin) => choicesOf(pin.hitPoints));
    return distinct(choicesOf([hitPoint]).flatMap((choice) => this.deadEnd([choice], all))).slice(0, MAX_BLOCKERS);
  }

  /** Whether a short search shows that the cell has no valid combination. */
  provesNone(): boolean {
    const options = this.problem.pins.map((pin) => choicesOf(pin.hitPoints));
    return complete(this.method, [], { options, maxTries: MAX_TRIES }) === 'none';
  }

  /** Why a cell whose own shapes are legal, and whose pins all have hit points, has no valid combination. */
  cell(): Blocker[] {
    let options = this.problem.pins.map((pin) => choicesOf(pin.hitPoints));
    for (const own of options.toReversed()) {
      const without = options.filter((other) => other !== own);
      if (complete(this.method, [], { options: without, maxTries: MAX_TRIES }) === 'none') options = without;
    }
    const names = listOf(
      options.map(([{ hitPoint }]) => this.problem.pins[hitPoint.pin].name),
      8,
    );
    const lead =
      options.length > 1 ? `${names} cannot all be reached at once.` : `No hit point of ${names} can be used.`;
    const blockers = this.deadEnd([], options).slice(0, MAX_BLOCKERS);
    return blockers.map((blocker, i) => (i === 0 ? { ...blocker, message: `${lead} ${blocker.message}` } : blocker));
  }

  /** Serves one pin after another until one cannot be served, and says what stops each of that one's choices. */
  deadEnd(start: readonly Choice[], options: readonly Choice[][]): Blocker[] {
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
}

const distinct = (blockers: readonly Blocker[]): Blocker[] =>
  [...groupBy(blockers, ({ message }) => message).values()].map(([first]) => first);
