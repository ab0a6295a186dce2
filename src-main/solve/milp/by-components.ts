// Solves a MILP one connected component at a time, where variables are connected by the rows that they share.
import { groupBy, remember } from '../../base/collections.ts';
import { DisjointSets } from '../../base/disjoint-sets.ts';
import { holds, Milp, valueOf } from './milp.ts';
import type { MilpSolver, Terms } from './milp.ts';

/** Without a time limit, these bound the work on each component. */
const MAX_NODES = 2000;
const MAX_ROWS = 10_000;
/** A smaller difference in the objective is rounding error, since a real one is at least 1. */
const NOISE = 0.1;

export interface Solved {
  values: Float64Array;
  proved: boolean;
  /** A lower bound on the objective. */
  bound: number;
}

type Rows = Milp['rows'];

interface Found {
  values?: number[];
  proved: boolean;
  bound?: number;
}

/**
 * For a model whose objective is never negative, and whose vertices are whole once the integers are fixed. A component
 * keeps its `fallback` values unless better ones are found; the time limit is for all components together. A `lazy` row
 * joins the model, and so its components, only when a solution breaks it.
 */
export function solveByComponents(
  { milp, lazy }: { milp: Milp; lazy: Rows },
  fallback: Float64Array,
  solver: MilpSolver,
  timeLimit?: number,
): Solved {
  const deadline = timeLimit === undefined ? undefined : performance.now() + 1000 * timeLimit;
  const known = new Map<string, Found>();
  const solveOnce = (component: Milp): Found =>
    remember(known, JSON.stringify(component), () => solve(component, solver, deadline));
  for (const waiting = new Set(lazy); ;) {
    const solved = solveEach(milp, fallback, solveOnce);
    const broken = [...waiting].filter((row) => !holds([row], solved.values));
    if (broken.length === 0) return solved;
    for (const row of broken) {
      waiting.delete(row);
      milp.rows.push(row);
    }
  }
}

function solveEach(milp: Milp, fallback: Float64Array, solve: (component: Milp) => Found): Solved {
  const solved: Solved = { values: fallback.slice(), proved: true, bound: 0 };
  for (const { component, members } of componentsOf(milp)) {
    const costOf = (values: readonly number[]): number => valueOf(component.objective, values);
    const fallbackCost = costOf(members.map((variable) => fallback[variable]));
    if (fallbackCost === 0) continue;
    const { values, proved, bound } = solve(component);
    if (values && costOf(values) < fallbackCost)
      members.forEach((variable, i) => (solved.values[variable] = values[i]));
    solved.bound += proved ? costOf(values!) : Math.max(0, bound ?? 0);
    solved.proved &&= proved;
  }
  return solved;
}

/** The smallest first, so that a time limit leaves few undone. */
function* componentsOf({ variables, rows, objective }: Milp): Generator<{ component: Milp; members: number[] }> {
  const sets = new DisjointSets(variables.length);
  for (const { terms } of rows) for (const [, variable] of terms) sets.join(terms[0][1], variable);
  const rowsOf = groupBy(rows, ({ terms }) => terms.length > 0 && sets.rootOf(terms[0][1]));
  const objectiveOf = groupBy(objective, ([, variable]) => sets.rootOf(variable));
  for (const members of sets.sets().sort((a, b) => a.length - b.length)) {
    const component = new Milp();
    const places = new Map(members.map((variable) => [variable, component.variables.push(variables[variable]) - 1]));
    const renamed = (terms: Terms = []): Terms => terms.map(([factor, variable]) => [factor, places.get(variable)!]);
    for (const row of rowsOf.get(members[0]) ?? []) component.rows.push({ ...row, terms: renamed(row.terms) });
    component.objective = renamed(objectiveOf.get(members[0]));
    yield { component, members };
  }
}

function solve(component: Milp, solver: MilpSolver, deadline?: number): Found {
  const seconds = deadline && (deadline - performance.now()) / 1000;
  if (seconds === undefined ? component.rows.length > MAX_ROWS : seconds <= 0) return { proved: false };
  if (seconds === undefined) component.maxNodes = MAX_NODES;
  const result = solver(component, seconds);
  if (!('values' in result)) return { proved: false };
  const values = wholeValues(component, result.values, solver);
  if (result.status === 'feasible') return { values, proved: false, bound: result.bound };
  // The solver's tolerances may have let it pay less than any whole solution does.
  const bound = valueOf(component.objective, result.values);
  return { values, proved: values !== undefined && valueOf(component.objective, values) < bound + NOISE, bound };
}

/** Rounding one value at a time could break a row, so then the simplex method finds a vertex for the same integers. */
function wholeValues(component: Milp, found: readonly number[], solver: MilpSolver): number[] | undefined {
  const isWhole = found.every((value) => Math.abs(value - Math.round(value)) < 1e-6);
  const rounded = found.map(Math.round);
  if (isWhole && holds(component.rows, rounded)) return rounded;
  component.variables.forEach(({ integer }, i) => {
    if (integer) component.variables[i] = { lower: rounded[i], upper: rounded[i], integer: false };
  });
  const result = solver(component);
  const vertex = 'values' in result ? result.values.map(Math.round) : undefined;
  return vertex && holds(component.rows, vertex) ? vertex : undefined;
}
