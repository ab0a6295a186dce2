// Feeds SADP's mask step back to the negotiation. From a legal layout, each error's place gets a price and a net there is
// routed again. A quick estimate judges each step, and the mask step each round.
import { minBy, sum } from '../../../../base/collections.ts';
import { meets } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { seededRandom } from '../../../../solve/random.ts';
import type { CellPrinter, Estimate } from '../../../coloring/index.ts';
import type { Judge } from './judge.ts';
import { jumpersOf, METAL } from './model.ts';
import type { Net, Route } from './model.ts';
import { Negotiation } from './negotiate.ts';
import { onGrid } from './problem.ts';
import type { CellProblem } from './problem.ts';
import { restored } from './restore.ts';
import type { Selection } from './select.ts';

/** A cell that has come within a few errors of none gets more rounds. */
const ROUNDS = { usual: 3, promising: 7 };
const PROMISING = 4;
/** In states of the maze search: for a round, and to clear the violations that one step makes. */
const EFFORT = { round: 400_000, step: 30_000 };
/** What the estimate of one rectangle and a verdict of the judge cost, in those states. */
const WORK = { rect: 200, verdict: 15_000 };
/** In the estimate's weight, which is about a number of errors. */
const LEAST_GAIN = 0.2;

const copyOf = (routes: readonly Route[]): Route[] => routes.map((route) => route.map((feature) => ({ ...feature })));

export class MaskSearch {
  private readonly problem: CellProblem;
  private readonly judge: Judge;
  private readonly printer: CellPrinter;
  private readonly cutRoom?: Rect;
  private readonly random = seededRandom(1);

  constructor(problem: CellProblem, judge: Judge, printer: CellPrinter, cutRoom: Rect | undefined) {
    [this.problem, this.judge, this.printer, this.cutRoom] = [problem, judge, printer, cutRoom];
  }

  /** A layout with fewer mask errors and no more jumpers that the judge accepts, or else the start. */
  run(start: Selection): Selection {
    const errorsOf = (selection: Selection): number => this.printer.errorCount(this.judge.stateOf(selection));
    let [best, now] = [start, start];
    const roundsFor = (errors: number): number =>
      errors === 0 ? 0 : errors <= PROMISING ? ROUNDS.promising : ROUNDS.usual;
    for (let round = 0; round < roundsFor(errorsOf(best)); round++) {
      const next = this.improved(now);
      if (next === now) continue;
      now = minBy([this.restored(next), next], errorsOf)!;
      if (errorsOf(now) < errorsOf(best)) best = now;
    }
    return best;
  }

  private improved(start: Selection): Selection {
    const { printer, judge, random } = this;
    const graph = judge.stateOf(start);
    const [{ masks, errors }] = printer.best(graph);
    let [best, estimate] = [start, printer.estimate(graph, masks)];
    const problem = { ...onGrid(this.problem, random), sadp: printer.step.rules };
    const negotiation = new Negotiation(problem, this.cutRoom, random, withMasks(start.routes, estimate));
    const { layout } = negotiation;
    const jumpers = sum(start.routes.map(jumpersOf));
    const mayJump = ({ index }: Net): boolean => jumpersOf(start.routes[index]) > 0;
    let verdicts = 0;
    const work = (): number => negotiation.work + WORK.rect * printer.work + WORK.verdict * verdicts;

    for (const limit = work() + EFFORT.round; work() < limit;) {
      const places = errors.filter((place) => meets([place], estimate.flaws));
      const open = places.length > 0 ? places : errors;
      const [undo, { now }] = [layout.saved(), negotiation];
      const isLegal =
        negotiation.moveFrom(open[Math.floor(random() * open.length)], mayJump) &&
        negotiation.run(EFFORT.step, mayJump, () => []) &&
        sum(layout.routes.map(jumpersOf)) <= jumpers;
      if (isLegal) {
        const found = { routes: copyOf(layout.routes), cuts: negotiation.now.cuts };
        const after = printer.estimateAfter(judge.stateOf(found), estimate);
        // The estimate misses some errors, so a layout that looks no worse may go through the mask step itself.
        const isBetter =
          after.weight <= estimate.weight - LEAST_GAIN ||
          (errors.length <= PROMISING &&
            after.weight < estimate.weight + 1 &&
            printer.errorsOf(after.graph, after.masks).length <
              printer.errorsOf(estimate.graph, estimate.masks).length);
        if (isBetter) verdicts++;
        if (isBetter && judge.objectionsTo(found).length === 0) {
          [best, estimate] = [found, after];
          continue;
        }
      }
      undo();
      negotiation.now = now;
    }
    return best;
  }

  /** Metal comes back only where it adds no flaw. */
  private restored(selection: Selection): Selection {
    const { printer, judge } = this;
    const start = printer.estimate(judge.stateOf(selection));
    const addsNoFlaw = (larger: Selection): boolean =>
      printer.estimateAfter(judge.stateOf(larger), start).weight < start.weight + LEAST_GAIN;
    const whole = restored(this.problem, selection, this.cutRoom, addsNoFlaw);
    return judge.objectionsTo(whole).length === 0 ? whole : selection;
  }
}

/** The negotiation starts from the masks that the errors were found under. */
function withMasks(routes: readonly Route[], { graph, masks }: Estimate): Route[] {
  const copies = copyOf(routes);
  for (const feature of copies.flat().filter(({ level }) => level === METAL))
    feature.mask = masks[graph.features.findIndex(({ rects }) => meets(rects, feature.rects))] - 1;
  return copies;
}
