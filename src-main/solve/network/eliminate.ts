// Variable elimination: dynamic programming that takes one variable away at a time. It is linear in the size of a thin network.
import type { Factor, Subnetwork } from './network.ts';
import { entriesOf, smallTablesFirst } from './order.ts';
import type { Step } from './order.ts';

/** The first variable of the scope changes fastest. */
interface Table {
  scope: readonly number[];
  costs: number[];
  /** In how many ways the variables eliminated so far reach each cost. Without it, in one. */
  ways?: number[];
}

/** Sets the free variables to a least sum, unless that takes tables of more than `work` entries in all. */
export function eliminate(subnetwork: Subnetwork, values: Int32Array, work: number): boolean {
  const steps = smallTablesFirst(subnetwork, work);
  if (steps) eliminateInOrder(subnetwork, steps, values);
  return steps !== undefined;
}

/** Sets the free variables to a least sum. With `counting`, it returns how many solutions have that sum. */
export function eliminateInOrder(
  subnetwork: Subnetwork,
  steps: readonly Step[],
  values: Int32Array,
  counting = false,
): number {
  const { sizes } = subnetwork;
  const turns = new Map(steps.map(({ variable }, turn) => [variable, turn]));
  const turnOf = (scope: readonly number[]): number =>
    scope.reduce((first, v) => Math.min(first, turns.get(v) ?? Infinity), Infinity);
  const factors = steps.map((): Factor[] => []);
  const messages = steps.map((): Table[] => []);
  for (const factor of subnetwork.factors) factors[turnOf(factor.scope)]?.push(factor);

  let solutions = 1;
  const choices = steps.map((step, turn) => {
    const own = factors[turn].map(({ scope, cost }) =>
      tabulate({ scope: scope.filter((v) => turns.has(v)), cost }, sizes, values),
    );
    const { table, best } = minimiseOut(step, [...own, ...messages[turn].splice(0)], sizes, counting);
    if (step.rest.length > 0) messages[turnOf(step.rest)].push(table);
    else solutions *= table.ways?.[0] ?? 1;
    return best;
  });
  for (let turn = steps.length - 1; turn >= 0; turn--) {
    const { variable, rest } = steps[turn];
    values[variable] = choices[turn][rest.reduceRight((entry, v) => entry * sizes[v] + values[v], 0)];
  }
  return solutions;
}

function tabulate({ scope, cost }: Factor, sizes: readonly number[], values: Int32Array): Table {
  const costs = new Array<number>(entriesOf(scope, sizes));
  for (const variable of scope) values[variable] = 0;
  for (let entry = 0; entry < costs.length; entry++) {
    costs[entry] = cost(values);
    for (const variable of scope) {
      if (++values[variable] < sizes[variable]) break;
      values[variable] = 0;
    }
  }
  return { scope, costs };
}

/** How far apart in a table the entries for two successive values of a variable are; 0 if it is not in the scope. */
function strideOf(variable: number, scope: readonly number[], sizes: readonly number[]): number {
  let stride = 1;
  for (const other of scope) {
    if (other === variable) return stride;
    stride *= sizes[other];
  }
  return 0;
}

/** For all values of the rest, the least sum of the tables, and the first value of the variable that gives it. */
function minimiseOut(
  { variable, rest }: Step,
  tables: readonly Table[],
  sizes: readonly number[],
  counting: boolean,
): { table: Table; best: number[] } {
  const stridesOf = (v: number): number[] => tables.map(({ scope }) => strideOf(v, scope, sizes));
  const [own, strides] = [stridesOf(variable), rest.map(stridesOf)];
  const costs = new Array<number>(entriesOf(rest, sizes));
  const best = new Array<number>(costs.length).fill(0);
  const ways = counting ? best.slice() : undefined;
  const [offsets, digits] = [tables.map(() => 0), rest.map(() => 0)];
  for (let entry = 0; entry < costs.length; entry++) {
    let least = Infinity;
    for (let value = 0; value < sizes[variable]; value++) {
      let total = 0;
      for (let t = 0; t < tables.length && (counting || total < least); t++)
        total += tables[t].costs[offsets[t] + value * own[t]];
      if (ways && total <= least) {
        let count = 1;
        for (let t = 0; t < tables.length; t++) count *= tables[t].ways?.[offsets[t] + value * own[t]] ?? 1;
        ways[entry] = total < least ? count : ways[entry] + count;
      }
      if (total >= least) continue;
      least = total;
      best[entry] = value;
    }
    costs[entry] = least;
    for (let place = 0; place < rest.length; place++) {
      const step = digits[place] + 1 < sizes[rest[place]] ? 1 : -digits[place];
      digits[place] += step;
      for (let t = 0; t < tables.length; t++) offsets[t] += step * strides[place][t];
      if (step === 1) break;
    }
  }
  return { table: { scope: rest, costs, ways }, best };
}
