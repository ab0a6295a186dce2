// Rip-up and reroute: first until no two nets want one resource, and then for a better result.
import { range } from '../../../base/collections.ts';
import { seededRandom } from '../../../solve/random.ts';
import type { Board } from './board.ts';

/** Lays a net that has no route, at the board's prices. */
export type Router = (net: number) => void;

/** In steps of wire. */
const [FORBIDDEN, MILD_PENALTY, HISTORY_STEP] = [1000, 2, 0.4];

export const forbidden = ({ weights }: Board): number => FORBIDDEN * (weights.step + weights.access);

function shuffled<T>(items: readonly T[], random: () => number): T[] {
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

function shake(board: Board, steps: number, random: () => number): void {
  board.noise = { amount: steps * board.weights.step, offset: Math.floor(4096 * random()) };
}

/** Nets bid for what they share until all but one give way. The history is left to tell where room was short. */
export function negotiate(board: Board, route: Router, rounds: number): boolean {
  const random = seededRandom(1);
  const nets = range(board.routes.length);
  const { usage, history, weights } = board;
  for (let round = 0; round < rounds && board.overuse > 0; round++) {
    board.penalty = weights.step * (MILD_PENALTY + (round % 40) / 2);
    for (let i = 0; i < usage.length; i++)
      history[i] = 0.99 * history[i] + (usage[i] > 1 ? HISTORY_STEP * (weights.step + board.penalty) : 0);
    for (const net of shuffled(nets, random)) {
      if (!board.isInConflict(net) && random() > 0.3) continue;
      shake(board, 0.5, random);
      board.set(net, []);
      route(net);
      if (board.overuse === 0) break;
    }
  }
  return board.overuse === 0;
}

/** Anneals twice as long each time, for as long as that still helps. An easy cell is done at once. */
export function improve(board: Board, route: Router, moves: number, maxWork: number): void {
  const lastWork = board.work + maxWork;
  const random = seededRandom(2);
  board.history.fill(0);
  for (let round = 0; board.work < lastWork; round++) {
    const { cost } = board;
    anneal(board, route, moves << round, lastWork - board.work, random);
    if (round > 0 && board.cost > cost - 1e-6) return;
  }
}

/**
 * Annealing over legal boards. A move gives one net a route almost as if it were alone, and the nets that it crosses
 * must find other ways; or it lifts a few nets, and lays them again in another order.
 */
function anneal(board: Board, route: Router, moves: number, maxWork: number, random: () => number): void {
  const nets = range(board.routes.length);
  const { step } = board.weights;
  const lastWork = board.work + maxWork;
  let { cost } = board;
  let best = { cost, routes: [...board.routes] };

  for (let move = 0; move < moves && nets.length > 0 && board.work < lastWork; move++) {
    const done = Math.max(move / moves, 1 - (lastWork - board.work) / maxWork);
    const before = [...board.routes];
    const relay = (lifted: readonly number[], penalty: number, noise: number): void => {
      for (const net of lifted) board.set(net, []);
      board.penalty = penalty;
      for (const net of lifted) {
        shake(board, noise, random);
        route(net);
      }
    };
    let lifted = shuffled(nets, random).slice(0, random() < 0.5 ? 1 : 2 + Math.floor(2 * random()));
    relay(lifted, lifted.length === 1 || random() < 0.3 ? step * random() * 2 : forbidden(board), 3 * random() ** 2);
    for (let depth = 0; depth < 4 && board.overuse > 0; depth++) {
      const crossed = nets.filter((net) => board.isInConflict(net));
      const others = crossed.filter((net) => !lifted.includes(net));
      lifted = shuffled(others.length > 0 ? others : crossed, random);
      relay(lifted, depth < 3 && random() < 0.5 ? step * 8 * random() : forbidden(board), 0.3);
    }

    const temperature = step * 1.5 * (1 - done) ** 2;
    if (board.overuse === 0 && board.cost <= cost - temperature * Math.log(random())) cost = board.cost;
    else for (const net of nets) if (board.routes[net] !== before[net]) board.set(net, before[net]);
    if (cost < best.cost - 1e-6) best = { cost, routes: [...board.routes] };
  }
  best.routes.forEach((routeOf, net) => board.set(net, routeOf));
}
