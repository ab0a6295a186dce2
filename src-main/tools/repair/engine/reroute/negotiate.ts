// Negotiated rip-up and reroute. Each step raises the price of every violation, and routes a net of one of them again.
// The new route stands if the violations then weigh no more than before.
import { grow, meets } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { Costs } from './costs.ts';
import { Layout } from './layout.ts';
import type { Assessment, Pair } from './layout.ts';
import { isRedrawn, jumpersOf, METAL, rectsAt } from './model.ts';
import type { Feature, Level, Net, Route } from './model.ts';
import type { RoutingProblem } from './problem.ts';
import { NetRouter } from './route-net.ts';

const RECOLOR_STEPS = 30;
const DECAY_PERIOD = 30;
/** The work of a step beside its search, in states of the search. */
const STEP_WORK = 1500;
export const VIA_COST = 12;
/** How often a net beside a conflict is routed again, in place of one of its two. */
const BESIDE = 0.25;

/** What the checker finds in a layout that the search takes for legal. */
export interface Objection {
  level: Level;
  where: readonly Rect[];
  message: string;
}

export class Negotiation {
  readonly problem: RoutingProblem;
  readonly layout: Layout;
  readonly router: NetRouter;
  readonly costs: Costs;
  now: Assessment;
  /** The fewest violations so far. */
  fewest = Infinity;
  steps = 0;
  private readonly random: () => number;

  /** It starts from the cell as it came, unless it is given routes. */
  constructor(problem: RoutingProblem, cutRoom: Rect | undefined, random: () => number, start?: readonly Route[]) {
    const { nets, grid, rules } = problem;
    [this.problem, this.random] = [problem, random];
    this.layout = new Layout(rules, cutRoom);
    this.costs = new Costs(nets.length, grid, rules.width);
    this.router = new NetRouter(problem, this.layout, this.costs, random);
    for (const net of nets) this.layout.place(net.index, start?.[net.index] ?? net.drawn);
    for (const net of start ? [] : nets) {
      const route =
        this.router.asDrawn(net) ??
        (net.isFixed ? undefined : this.router.redrawn(net, jumpersOf(net.drawn) > 0 ? VIA_COST : Infinity));
      if (route) this.layout.place(net.index, route);
    }
    this.now = this.recolor(20 * RECOLOR_STEPS);
  }

  get work(): number {
    return this.router.maze.work + STEP_WORK * this.steps;
  }

  recolor(steps = RECOLOR_STEPS): Assessment {
    return this.layout.recolor(this.costs.weightOf, steps, this.random);
  }

  /** Whether a layout is found that has no violation, and to which `objectionsTo` has none, before the work is spent. */
  run(
    work: number,
    mayJump: (net: Net) => boolean,
    objectionsTo: (layout: Layout, now: Assessment) => Objection[],
  ): boolean {
    const viaCostOf = (net: Net): number => (mayJump(net) || jumpersOf(net.drawn) > 0 ? VIA_COST : Infinity);
    for (const limit = this.work + work; this.work < limit;) {
      if (++this.steps % DECAY_PERIOD === 0) this.costs.decay();
      const { violations } = this.now;
      this.fewest = Math.min(this.fewest, violations.length);
      let suspects: Feature[];
      if (violations.length > 0) {
        const violation = this.pick(violations);
        for (const pair of violations) this.costs.penalise(pair);
        suspects = this.suspectsOf(violation);
      } else {
        const objections = objectionsTo(this.layout, this.now);
        if (objections.length === 0) return true;
        this.steps += 10;
        for (const { level, where } of objections) this.costs.avoid(level, where, 5);
        suspects = this.near(this.pick(objections));
      }
      const movable = suspects.filter(({ net, origin }) => origin === 'reserved' || !this.problem.nets[net].isFixed);
      if (movable.length > 0) this.reroute(this.pick(movable), viaCostOf);
    }
    return false;
  }

  /** Routes a net without a jumper, whatever that breaks. False if it has no such route. */
  dropJumpers(net: Net): boolean {
    const route = this.router.redrawn(net, Infinity);
    if (!route) return false;
    this.layout.place(net.index, route);
    this.now = this.recolor();
    return true;
  }

  /** Raises the price of a place on the pin layer, and routes a net there again, whatever that breaks. False if none moves. */
  moveFrom(place: Rect, mayJump: (net: Net) => boolean): boolean {
    const { layout, costs, problem } = this;
    if (++this.steps % DECAY_PERIOD === 0) costs.decay();
    costs.avoid(METAL, [place], 1);
    const window = grow(place, this.random() < BESIDE ? 3 * problem.rules.width : problem.rules.width);
    const near = problem.nets.filter(
      ({ index, isFixed }) => !isFixed && meets(rectsAt(layout.routes[index], METAL), [window]),
    );
    const net = near.length > 0 ? this.pick(near) : undefined;
    const route = net && this.router.redrawn(net, mayJump(net) ? VIA_COST : Infinity);
    if (!route) return false;
    layout.place(net.index, route);
    this.now = this.recolor();
    return true;
  }

  private pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.random() * items.length)];
  }

  /** A conflict is forced by a whole cycle of features, and any of them may give way. */
  private suspectsOf({ a, b }: Pair): Feature[] {
    if (this.random() >= BESIDE) return [a, b];
    return this.layout.pairs.flatMap((pair) =>
      [a, b].includes(pair.a) || [a, b].includes(pair.b) ? [pair.a, pair.b] : [],
    );
  }

  private near({ level, where }: Objection): Feature[] {
    const windows = where.map((rect) => grow(rect, this.problem.rules.width));
    const features = this.layout.routes.flat();
    const near = features.filter((feature) => feature.level === level && meets(feature.rects, windows));
    return near.length > 0 ? near : features;
  }

  private reroute({ net: index, origin }: Feature, viaCostOf: (net: Net) => number): void {
    const { layout, router } = this;
    const net = this.problem.nets[index];
    const onlyAccess =
      origin === 'reserved' && !isRedrawn(layout.routes[index]) && (net.isFixed || this.random() < 0.8);
    const route = onlyAccess ? router.asDrawn(net) : router.redrawn(net, viaCostOf(net));
    if (!route) return;
    const [restore, before] = [layout.saved(), layout.assess(this.costs.weightOf)];
    layout.place(index, route);
    this.now = this.recolor();
    if (this.now.penalty > before.penalty && before.violations.length > 0) {
      restore();
      this.now = before;
    }
  }
}
