// The published fast method: an LP for the middle tracks, 2-SAT for the sides of the rest, and an LP for the pins' ends.
import { pairs, range } from '../../../../base/collections.ts';
import { Milp, times } from '../../../../solve/milp/milp.ts';
import type { MilpSolver } from '../../../../solve/milp/milp.ts';
import { solveTwoSat } from '../../../../solve/sat/two-sat.ts';
import type { Literal } from '../../../../solve/sat/two-sat.ts';
import { choiceOf } from './choices.ts';
import type { Option } from './choices.ts';
import { solveRoutes } from './exact.ts';
import type { Trunks } from './listed-routes.ts';
import { forbidden } from './reroute.ts';
import type { Solution } from './solution.ts';

/** Routes every net. In a dense cell, some resources may still be overused. */
export function assignTracks(solution: Solution, trunks: readonly Trunks[], solver: MilpSolver): void {
  const nets = range(trunks.length);
  const gated = nets.filter((net) => solution.grid.columns.nets[net].gates.length > 0);
  solution.penalty = forbidden(solution);
  const shares = middleShares(solution, gated, trunks, solver);
  const left = gated
    .toSorted((a, b) => shares.get(b)! - shares.get(a)!)
    .filter((net) => shares.get(net)! < 1e-6 || !fits(solution, net, trunks[net].middle));
  const isP = sidesOf(solution, left, trunks);
  const anywhere = (net: number): Option[] => Object.values(trunks[net]).flat();
  left.forEach((net, i) => fits(solution, net, trunks[net][isP[i] ? 'p' : 'n']));
  for (const net of nets) if (solution.routes[net].length === 0) solution.routeCheapest(net, choiceOf(anywhere(net)));
}

/** Routes a net on one of these trunks, if that overuses nothing. Returns whether it did. */
function fits(solution: Solution, net: number, options: Option[]): boolean {
  if (options.length === 0) return false;
  const { overuse } = solution;
  solution.routeCheapest(net, choiceOf(options));
  if (solution.overuse > overuse) solution.set(net, []);
  return solution.routes[net].length > 0;
}

function priceOn(solution: Solution, net: number, options: Option[]): number {
  solution.reprice();
  return Math.min(forbidden(solution), solution.price(net, choiceOf(options)));
}

/**
 * By net, the LP's value for putting its shortest segment on a middle track. A net that is not there still blocks its
 * gates.
 */
function middleShares(
  solution: Solution,
  gated: readonly number[],
  trunks: readonly Trunks[],
  solver: MilpSolver,
): Map<number, number> {
  const { columns, split } = solution.grid;
  const milp = new Milp();
  const segments = gated.map((net) => {
    const { p, n, middle } = trunks[net];
    const variable = milp.variable(0, 1);
    const extraCost = priceOn(solution, net, middle) - priceOn(solution, net, [...p, ...n]);
    milp.objective.push([Math.min(-1, extraCost), variable]);
    const spans = middle.flatMap(({ choices: [trunk] }) => trunk.options[0].shapes);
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
    const variables = passing.map(({ variable }) => variable);
    if (variables.length > room) milp.atMost(times(1, variables), room);
  }
  const result = milp.rows.length > 0 ? solver(milp) : undefined;
  return new Map(gated.map((net, i) => [net, result && 'values' in result ? result.values[i] : 1]));
}

/**
 * For each net, whether its trunk goes on a P track. Each net or pair of nets that does not fit on a side gives a
 * clause.
 */
function sidesOf(solution: Solution, nets: readonly number[], trunks: readonly Trunks[]): boolean[] {
  const takes = (isP: boolean, ...members: number[]): boolean => {
    const fit = members.every((i) => fits(solution, nets[i], trunks[nets[i]][isP ? 'p' : 'n']));
    for (const i of members) solution.set(nets[i], []);
    return fit;
  };
  const clauses: [Literal, Literal][] = [];
  for (const isP of [true, false]) {
    const elsewhere = (i: number): Literal => [i, !isP];
    for (const i of nets.keys()) if (!takes(isP, i)) clauses.push([elsewhere(i), elsewhere(i)]);
    for (const [i, j] of pairs(range(nets.length)))
      if (!takes(isP, i, j) && !takes(isP, j, i)) clauses.push([elsewhere(i), elsewhere(j)]);
  }
  const cheaper = nets.map((net) => priceOn(solution, net, trunks[net].p) <= priceOn(solution, net, trunks[net].n));
  return solveTwoSat(cheaper, clauses) ?? cheaper;
}

/**
 * Finds the best ends for the wires where they are. In the rare case that the LP is fractional, they stay as they were.
 */
export function extendPins(solution: Solution, solver: MilpSolver): void {
  const taken = new Set(solution.routes.flat());
  const roots = solution.routes.map(([root]) => choiceOf([root]));
  solveRoutes(solution, roots, solver, { maxNodes: 0 }, ({ options, isAdjustable }) =>
    isAdjustable ? options : options.filter((option) => taken.has(option)),
  );
}
