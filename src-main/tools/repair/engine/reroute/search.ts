// The whole search for one cell: negotiations until some succeed, then the best combination of their routes.
import { sum } from '../../../../base/collections.ts';
import { totalArea } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { areaOf, subtract } from '../../../../geometry/region.ts';
import { seededRandom } from '../../../../solve/random.ts';
import type { Judge } from './judge.ts';
import { Layout } from './layout.ts';
import type { Assessment } from './layout.ts';
import { isRedrawn, JUMPER, jumpersOf, METAL, rectsAt } from './model.ts';
import type { Net, Route } from './model.ts';
import { Negotiation, VIA_COST } from './negotiate.ts';
import type { Objection } from './negotiate.ts';
import { onGrid } from './problem.ts';
import type { CellProblem } from './problem.ts';
import { restored } from './restore.ts';
import { distinctRoutes, selectRoutes } from './select.ts';
import type { Selection } from './select.ts';

/** Work is counted in states of the maze search. A million take about a second. */
const MILLION = 1e6;
const EFFORT = {
  /** For each negotiation. It grows with the tries, since a large cell needs long ones. */
  first: 0.4 * MILLION,
  growth: 1.3,
  longest: 5 * MILLION,
  /** After a success, more are tried for a better one until this much is spent in all. */
  polish: 1.5 * MILLION,
  successes: 4,
  againstJumpers: 6 * MILLION,
  /** To do without one net's jumpers. */
  shed: 0.6 * MILLION,
  /** Without a success. More is spent on a cell that has come within a few violations of one. */
  usual: 10 * MILLION,
  promising: 100 * MILLION,
  /** In clauses visited. */
  selection: 3 * MILLION,
};
const PROMISING = 2;
const TRIES_WITHOUT_JUMPERS = 3;
const MAX_REFUSALS = 4;

/** In the order of preference. The rest of a route's cost is its new wire, in lengths of its width. */
const COST = { jumper: 1000, side: 60, redrawn: 40, cut: 15, corner: 2 };

export type SearchResult = { found: Selection } | { found?: undefined; fewest: number; objection?: string };

export class CellSearch {
  private readonly problem: CellProblem;
  private readonly judge: Judge;
  private readonly cutRoom?: Rect;
  private readonly random = seededRandom(1);
  /** By net: the routes that have been seen to work, or nearly. */
  private readonly listed: Route[][];
  private best?: Selection;
  /** The checker's latest. */
  private objection?: string;

  constructor(problem: CellProblem, judge: Judge, cutRoom: Rect | undefined) {
    [this.problem, this.judge, this.cutRoom] = [problem, judge, cutRoom];
    this.listed = problem.nets.map(() => []);
  }

  /** An optional search is for a cell that the other cures leave without a conflict. It is short, and adds no jumper. */
  run(isOptional: boolean): SearchResult {
    let [work, fewest, successes] = [0, Infinity, 0];
    for (let tries = 0; work < this.effortFor(fewest, successes); tries++) {
      if (isOptional && (this.best || tries === TRIES_WITHOUT_JUMPERS)) break;
      const negotiation = new Negotiation(onGrid(this.problem, this.random), this.cutRoom, this.random);
      const mayJump =
        tries >= TRIES_WITHOUT_JUMPERS && (!this.best || (this.hasNewJumper(this.best) && tries % 2 === 0));
      const effort = Math.min(EFFORT.longest, EFFORT.first * EFFORT.growth ** tries);
      const isDone = negotiation.run(effort, () => mayJump, this.objectionsTo);
      if (isDone) {
        successes++;
        this.shedJumpers(negotiation);
        this.keep(negotiation);
      }
      work += negotiation.work;
      fewest = Math.min(fewest, negotiation.fewest);
      // Without a single search, no net of any violation can move.
      if (negotiation.router.maze.work === 0 && !isDone) break;
    }
    if (!this.best) return { fewest, objection: fewest === 0 ? this.objection : undefined };
    return { found: this.best.routes.some(isRedrawn) ? this.restored(this.recombined(this.best)) : this.best };
  }

  /** The work that may be spent in all, as things stand. */
  private effortFor(fewest: number, successes: number): number {
    if (!this.best) return fewest <= PROMISING ? EFFORT.promising : EFFORT.usual;
    if (this.hasNewJumper(this.best)) return EFFORT.againstJumpers;
    return this.best.routes.some(isRedrawn) && successes < EFFORT.successes ? EFFORT.polish : 0;
  }

  private readonly objectionsTo = ({ routes }: Layout, { cuts }: Assessment): Objection[] => {
    const objections = this.judge.objectionsTo({ routes, cuts });
    this.objection = objections.at(0)?.message ?? this.objection;
    return objections;
  };

  /** Each net with a new jumper goes without it, if the others can make room with no more jumpers than before. */
  private shedJumpers(negotiation: Negotiation): void {
    const { layout } = negotiation;
    const count = (): number => sum(layout.routes.map(jumpersOf));
    for (const net of this.problem.nets) {
      if (jumpersOf(layout.routes[net.index]) <= jumpersOf(net.drawn)) continue;
      const [undo, { now }, before] = [layout.saved(), negotiation, count()];
      const mayJump = (other: Net): boolean => other !== net && jumpersOf(layout.routes[other.index]) > 0;
      if (negotiation.dropJumpers(net) && negotiation.run(EFFORT.shed, mayJump, this.objectionsTo) && count() < before)
        continue;
      undo();
      negotiation.now = now;
    }
  }

  private hasNewJumper({ routes }: Selection): boolean {
    return sum(routes.map(jumpersOf)) > sum(this.problem.nets.map(({ drawn }) => jumpersOf(drawn)));
  }

  private readonly costOf = (route: Route): number => {
    const { rules, outline, nets } = this.problem;
    const isStub = (rect: Rect): boolean =>
      !route.some(({ straps }) => straps.some((strap) => strap.join() === rect.join()));
    const metal = rectsAt(route, METAL).filter(isStub);
    const sides =
      Number(metal.some(([x0]) => x0 < outline.forMasks[0])) +
      Number(metal.some((rect) => rect[2] > outline.forMasks[2]));
    const fixed = COST.jumper * jumpersOf(route) + COST.side * sides;
    if (!isRedrawn(route)) return fixed;
    const fresh =
      areaOf(subtract(metal, rectsAt(nets[route[0].net].drawn, METAL))) +
      areaOf(metal) +
      totalArea(rectsAt(route, JUMPER));
    return Math.round(fixed + COST.redrawn + COST.corner * metal.length + fresh / rules.width ** 2 / 2);
  };

  private totalOf({ routes, cuts }: Selection): number {
    return sum(routes.map(this.costOf)) + COST.cut * cuts.length;
  }

  /** Notes a legal layout. Then each of its nets is routed with all the others in place, which takes out detours. */
  private keep({ layout, now, router, costs }: Negotiation): void {
    const found = { routes: layout.routes.map((route) => route.map((feature) => ({ ...feature }))), cuts: now.cuts };
    if (!this.best || this.totalOf(found) < this.totalOf(this.best)) this.best = found;
    found.routes.forEach((route, net) => this.listed[net].push(route));
    if (!found.routes.some(isRedrawn)) return;
    costs.harden();
    for (const net of this.problem.nets) {
      const route = layout.routes[net.index];
      const viaCosts = jumpersOf(route) > 0 ? [Infinity, 3 * VIA_COST] : [Infinity];
      const others = isRedrawn(route) ? viaCosts.map((viaCost) => router.redrawn(net, viaCost)) : [];
      const routes = [router.asDrawn(net), ...others].filter((own) => own !== undefined);
      this.listed[net.index].push(...routes);
      for (const other of routes.filter((own) => this.costOf(own) < this.costOf(layout.routes[net.index]))) {
        const undo = layout.saved();
        layout.place(net.index, other);
        if (layout.recolor(costs.weightOf, 20, this.random).violations.length > 0) undo();
      }
    }
  }

  private recombined(best: Selection): Selection {
    const listed = this.listed.map((routes) =>
      distinctRoutes(routes.map((route) => route.map((feature) => ({ ...feature })))),
    );
    const costs = new Map(listed.flat().map((route) => [route, this.costOf(route)]));
    const layout = new Layout(this.problem.rules, this.cutRoom);
    const goal = {
      costOf: (route: Route) => costs.get(route)!,
      cutCost: COST.cut,
      bound: this.totalOf(best),
      work: EFFORT.selection,
    };
    for (const refused: Route[][] = []; refused.length < MAX_REFUSALS;) {
      const selection = selectRoutes(listed, layout, { ...goal, refused });
      if (!selection) break;
      if (this.judge.objectionsTo(selection).length === 0) return selection;
      refused.push(selection.routes);
    }
    return best;
  }

  private restored(selection: Selection): Selection {
    const whole = restored(this.problem, selection, this.cutRoom);
    return this.judge.objectionsTo(whole).length === 0 ? whole : selection;
  }
}
