// The published fast method: an LP for the middle tracks, 2-SAT for the sides of the rest, and an LP for the pins' ends.
import { pairs, range } from '../../../base/collections.ts';
import { Milp, times } from '../../../solve/milp/milp.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import { solveTwoSat } from '../../../solve/sat/two-sat.ts';
import type { Literal } from '../../../solve/sat/two-sat.ts';
import type { Board } from './board.ts';
import { solveRoutes } from './exact.ts';
import { partOf } from './parts.ts';
import type { Option } from './parts.ts';
import type { Trunks } from './routes.ts';
import { forbidden } from './search.ts';

/** Lays every net. In a dense cell some may still be in conflict. */
export function assignTracks(board: Board, trunks: readonly Trunks[], solver: MilpSolver): void {
  const nets = range(trunks.length);
  const gated = nets.filter((net) => board.grid.columns.nets[net].gates.length > 0);
  board.penalty = forbidden(board);
  const shares = middleShares(board, gated, trunks, solver);
  const left = gated
    .toSorted((a, b) => shares.get(b)! - shares.get(a)!)
    .filter((net) => shares.get(net)! < 1e-6 || !fits(board, net, trunks[net].middle));
  const isP = sidesOf(board, left, trunks);
  const anywhere = (net: number): Option[] => Object.values(trunks[net]).flat();
  left.forEach((net, i) => fits(board, net, trunks[net][isP[i] ? 'p' : 'n']));
  for (const net of nets) if (board.routes[net].length === 0) board.lay(net, partOf(anywhere(net)));
}

/** Lays the net if one of these trunks is free of conflicts. */
function fits(board: Board, net: number, options: Option[]): boolean {
  if (options.length === 0) return false;
  const { overuse } = board;
  board.lay(net, partOf(options));
  if (board.overuse > overuse) board.set(net, []);
  return board.routes[net].length > 0;
}

function priceOn(board: Board, net: number, options: Option[]): number {
  board.reprice();
  return Math.min(forbidden(board), board.price(net, partOf(options)));
}

/** How far each net's shortest middle segment should be on the middle tracks. One that is not still blocks its gates. */
function middleShares(
  board: Board,
  gated: readonly number[],
  trunks: readonly Trunks[],
  solver: MilpSolver,
): Map<number, number> {
  const { columns, split } = board.grid;
  const milp = new Milp();
  const segments = gated.map((net) => {
    const { p, n, middle } = trunks[net];
    const variable = milp.variable(0, 1);
    milp.objective.push([Math.min(-1, priceOn(board, net, middle) - priceOn(board, net, [...p, ...n])), variable]);
    const spans = middle.flatMap(({ parts: [trunk] }) => trunk.options[0].pieces);
    const { lo, hi } = spans.reduce((a, b) => (b.hi - b.lo < a.hi - a.lo ? b : a));
    return { variable, lo, hi, gates: columns.nets[net].gates };
  });
  for (const column of range(columns.last)) {
    const isBlocking = ({ gates }: (typeof segments)[number]): boolean =>
      gates.some((gate) => Math.abs(gate - column) <= 1);
    const passing = segments.filter(
      (segment) => segment.lo <= column && column <= segment.hi + 1 && !isBlocking(segment),
    );
    const room = Math.max(0, split.middle - segments.filter(isBlocking).length);
    if (passing.length > room)
      milp.atMost(
        times(
          1,
          passing.map(({ variable }) => variable),
        ),
        room,
      );
  }
  const result = milp.rows.length > 0 ? solver(milp) : undefined;
  return new Map(gated.map((net, i) => [net, result && 'values' in result ? result.values[i] : 1]));
}

/** For each net, whether its trunk goes on a P track. A clause stands for each net, or pair, that a side cannot take. */
function sidesOf(board: Board, nets: readonly number[], trunks: readonly Trunks[]): boolean[] {
  const takes = (isP: boolean, ...members: number[]): boolean => {
    const fit = members.every((i) => fits(board, nets[i], trunks[nets[i]][isP ? 'p' : 'n']));
    for (const i of members) board.set(nets[i], []);
    return fit;
  };
  const clauses: [Literal, Literal][] = [];
  for (const isP of [true, false]) {
    for (const i of range(nets.length))
      if (!takes(isP, i))
        clauses.push([
          [i, !isP],
          [i, !isP],
        ]);
    for (const [i, j] of pairs(range(nets.length)))
      if (!takes(isP, i, j) && !takes(isP, j, i))
        clauses.push([
          [i, !isP],
          [j, !isP],
        ]);
  }
  const cheaper = nets.map((net) => priceOn(board, net, trunks[net].p) <= priceOn(board, net, trunks[net].n));
  return solveTwoSat(cheaper, clauses) ?? cheaper;
}

/** The best ends for the wires as they lie. In the rare case that the LP is fractional, they keep those that they have. */
export function extendPins(board: Board, solver: MilpSolver): void {
  const laid = new Set(board.routes.flat());
  solveRoutes(
    board,
    board.routes.map(([root]) => partOf([root])),
    solver,
    { maxNodes: 0 },
    ({ options, isEnd, isAccess }) => (isEnd || isAccess ? options : options.filter((option) => laid.has(option))),
  );
}
