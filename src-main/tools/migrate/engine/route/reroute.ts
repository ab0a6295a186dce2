// Rip-up and reroute: first by negotiation, until no two nets use one resource, and then by annealing, for a lower
// cost.
import { range } from '../../../../base/collections.ts';
import { seededRandom } from '../../../../solve/random.ts';
import type { Solution } from './solution.ts';

/** Routes a net that has no route, at the solution's present prices. */
export type NetRouter = (net: number) => void;

/**
 * In grid steps of wire: the price of a used resource if it is forbidden and when negotiation starts, and what overuse
 * adds to its history.
 */
const FORBIDDEN = 1000;
const MILD_PENALTY = 2;
const HISTORY_STEP = 0.4;

export const forbidden = ({ weights }: Solution): number => FORBIDDEN * (weights.step + weights.access);

function shuffled<T>(items: readonly T[], random: () => number): T[] {
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

function perturb(solution: Solution, steps: number, random: () => number): void {
  solution.noise = { amount: steps * solution.weights.step, offset: Math.floor(4096 * random()) };
}

/**
 * Negotiated congestion: an overused resource gets dearer until one net alone uses it. Returns whether none is
 * overused.
 */
export function negotiate(solution: Solution, route: NetRouter, rounds: number): boolean {
  const random = seededRandom(1);
  const nets = range(solution.routes.length);
  const { usage, history, weights } = solution;
  for (let round = 0; round < rounds && solution.overuse > 0; round++) {
    solution.penalty = weights.step * (MILD_PENALTY + (round % 40) / 2);
    for (let i = 0; i < usage.length; i++)
      history[i] = 0.99 * history[i] + (usage[i] > 1 ? HISTORY_STEP * (weights.step + solution.penalty) : 0);
    for (const net of shuffled(nets, random)) {
      if (!solution.isInConflict(net) && random() > 0.3) continue;
      perturb(solution, 0.5, random);
      solution.set(net, []);
      route(net);
      if (solution.overuse === 0) break;
    }
  }
  return solution.overuse === 0;
}

/** Anneals twice as long in each round, for as long as that lowers the cost. */
export function improve(solution: Solution, route: NetRouter, moves: number, maxWork: number): void {
  const lastWork = solution.work + maxWork;
  const random = seededRandom(2);
  solution.history.fill(0);
  for (let round = 0; solution.work < lastWork; round++) {
    const { cost } = solution;
    anneal(solution, route, moves << round, lastWork - solution.work, random);
    if (round > 0 && solution.cost > cost - 1e-6) return;
  }
}

/**
 * Anneals over legal solutions. A move either routes one net almost as if it were alone, and reroutes the nets that it
 * crosses; or it rips up a few nets, and routes them in another order.
 */
function anneal(solution: Solution, route: NetRouter, moves: number, maxWork: number, random: () => number): void {
  const nets = range(solution.routes.length);
  const { step } = solution.weights;
  const lastWork = solution.work + maxWork;
  let { cost } = solution;
  let best = { cost, routes: [...solution.routes] };

  for (let move = 0; move < moves && nets.length > 0 && solution.work < lastWork; move++) {
    const done = Math.max(move / moves, 1 - (lastWork - solution.work) / maxWork);
    const before = [...solution.routes];
    const reroute = (rippedUp: readonly number[], penalty: number, noise: number): void => {
      for (const net of rippedUp) solution.set(net, []);
      solution.penalty = penalty;
      for (const net of rippedUp) {
        perturb(solution, noise, random);
        route(net);
      }
    };
    let rippedUp = shuffled(nets, random).slice(0, random() < 0.5 ? 1 : 2 + Math.floor(2 * random()));
    const penalty = rippedUp.length === 1 || random() < 0.3 ? step * random() * 2 : forbidden(solution);
    reroute(rippedUp, penalty, 3 * random() ** 2);
    for (let depth = 0; depth < 4 && solution.overuse > 0; depth++) {
      const crossed = nets.filter((net) => solution.isInConflict(net));
      const others = crossed.filter((net) => !rippedUp.includes(net));
      rippedUp = shuffled(others.length > 0 ? others : crossed, random);
      reroute(rippedUp, depth < 3 && random() < 0.5 ? step * 8 * random() : forbidden(solution), 0.3);
    }

    const temperature = step * 1.5 * (1 - done) ** 2;
    if (solution.overuse === 0 && solution.cost <= cost - temperature * Math.log(random())) cost = solution.cost;
    else for (const net of nets) if (solution.routes[net] !== before[net]) solution.set(net, before[net]);
    if (cost < best.cost - 1e-6) best = { cost, routes: [...solution.routes] };
  }
  best.routes.forEach((routeOf, net) => solution.set(net, routeOf));
}
