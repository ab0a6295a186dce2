// The MILP: a binary for each option, a row for each choice, and a row for each resource of the grid.
import { range, remember } from '../../../../base/collections.ts';
import { isWhole } from '../../../../base/units.ts';
import { Milp, times } from '../../../../solve/milp/milp.ts';
import type { MilpResult, MilpSolver, Terms } from '../../../../solve/milp/milp.ts';
import type { Choice, Option } from './choices.ts';
import { accessGain } from './solution.ts';
import type { Solution } from './solution.ts';

interface Limits {
  /** With 0, only the LP is solved, and a fractional answer is discarded. */
  maxNodes: number;
  timeLimit?: number;
}

interface Entry {
  net: number;
  variable: number;
}

/** Gives the nets the best routes that `roots` offer, if it finds any. `optionsOf` may leave out some options. */
export function solveRoutes(
  solution: Solution,
  roots: readonly Choice[],
  solver: MilpSolver,
  { maxNodes, timeLimit }: Limits,
  optionsOf = (choice: Choice): Option[] => choice.options,
): MilpResult['status'] {
  const milp = new Milp();
  const entries = addChoices(milp, roots, optionsOf);
  addResources(milp, entries);
  for (const [{ steps }, { variable }] of entries)
    if (steps > 0) milp.objective.push([steps * solution.weights.step, variable]);
  if (solution.weights.access > 0) addPinAccess(milp, entries, solution);

  const present = new Set(solution.routes.flat());
  if (maxNodes === 0) for (const variable of milp.variables) variable.integer = false;
  else if (solution.overuse === 0 && present.size > 0)
    milp.start = new Map([...entries].map(([option, { variable }]) => [variable, Number(present.has(option))]));
  milp.maxNodes = maxNodes;
  const result = solver(milp, timeLimit);
  if (!('values' in result)) return result.status;
  if (![...entries.values()].every(({ variable }) => isWhole(result.values[variable]))) return 'unknown';
  const taken = [...entries].filter(([, { variable }]) => result.values[variable] > 0.5);
  const routeOf = (net: number): Option[] => taken.flatMap(([option, entry]) => (entry.net === net ? [option] : []));
  for (const net of roots.keys()) solution.set(net, routeOf(net));
  return result.status;
}

/** A choice is made as often as it is required, and a root once. */
function addChoices(milp: Milp, roots: readonly Choice[], optionsOf: (choice: Choice) => Option[]): Map<Option, Entry> {
  const entries = new Map<Option, Entry>();
  roots.forEach((root, net) => {
    const rows = new Map<Choice, Terms>([[root, []]]);
    for (const [choice, terms] of rows) {
      for (const option of optionsOf(choice)) {
        const variable = milp.binary();
        entries.set(option, { net, variable });
        terms.push([1, variable]);
        for (const next of option.choices) remember(rows, next, () => []).push([-1, variable]);
      }
    }
    for (const [choice, terms] of rows) milp.equal(terms, Number(choice === root));
  });
  return entries;
}

function addResources(milp: Milp, entries: ReadonlyMap<Option, Entry>): void {
  const users = new Map<number, Terms>();
  for (const [{ resources }, { variable }] of entries)
    for (const resource of resources) remember(users, resource, () => []).push([1, variable]);
  const distinct = new Map([...users.values()].map((terms) => [terms.join(), terms]));
  for (const terms of distinct.values()) if (terms.length > 1) milp.atMost(terms, 1);
}

/** Each further pin under a column gains less than the last, so the gains need neither binaries nor products. */
function addPinAccess(milp: Milp, entries: ReadonlyMap<Option, Entry>, { grid, pins, weights }: Solution): void {
  const all = [...entries];
  for (const column of range(grid.columns.last)) {
    const covering = new Map<number, Terms>();
    for (const [{ covers }, { net, variable }] of all)
      if (covers.includes(column)) remember(covering, net, () => []).push([-1, variable]);
    if (covering.size === 0 || pins < 2) continue;

    const blocked = milp.variable(0, 1);
    const jumpers = all.filter(([{ blocks }]) => blocks.includes(column));
    for (const point of grid.points('M2', column, 0, grid.tracks - 1)) {
      const over = jumpers.filter(([{ resources }]) => resources.includes(point)).map(([, { variable }]) => variable);
      if (over.length > 0) milp.atMost([...times(1, over), [-1, blocked]], 0);
    }
    const whileFree = (): number => {
      const variable = milp.variable(0, 1);
      milp.atMost(times(1, [variable, blocked]), 1);
      return variable;
    };
    const balance: Terms = [];
    [...covering.values()].forEach((terms, pinsUnder) => {
      const [isUnder, level] = [whileFree(), whileFree()];
      milp.atMost([[1, isUnder], ...terms], 0);
      milp.objective.push([-weights.access * accessGain(pins, pinsUnder), level]);
      balance.push([1, level], [-1, isUnder]);
    });
    milp.equal(balance, 0);
  }
}
