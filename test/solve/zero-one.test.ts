import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../src-main/base/collections.ts';
import { Milp } from '../../src-main/solve/milp/milp.ts';
import { solveZeroOne } from '../../src-main/solve/sat/zero-one.ts';

const SIZE = 10;
const terms = (weight, minLength, maxLength) =>
  fc.uniqueArray(fc.tuple(weight, fc.nat(SIZE - 1)), { selector: ([, variable]) => variable, minLength, maxLength });
const clause = terms(fc.constantFrom(1, -1), 2, 4).map((terms) => ({
  terms,
  least: 1 - terms.filter(([sign]) => sign < 0).length,
}));
const weight = fc.integer({ min: -5, max: 5 });
const row = fc.record({ terms: terms(weight, 0, 7), least: weight, equal: fc.constantFrom(true, undefined) });
const valueOf = (terms, values) => sum(terms.map(([weight, variable]) => weight * values[variable]));

it('finds the optimum that brute force does, or that there is none', () => {
  const rows = fc.tuple(fc.array(clause, { maxLength: 45, size: 'max' }), fc.array(row, { maxLength: 2 }));
  fc.assert(
    fc.property(rows, terms(weight, 0, SIZE), (rows, objective) => {
      const milp = new Milp();
      range(SIZE).forEach(() => milp.binary());
      milp.rows.push(...rows.flat());
      milp.objective = objective;
      const holds = (values) =>
        milp.rows.every(({ terms, least, equal }) =>
          equal ? valueOf(terms, values) === least : valueOf(terms, values) >= least,
        );
      const all = range(2 ** SIZE).map((bits) => range(SIZE).map((i) => (bits >> i) & 1));
      const least = Math.min(...all.filter(holds).map((values) => valueOf(objective, values)));
      const result = solveZeroOne(milp, 1e7);
      expect(result.status).toBe(least === Infinity ? 'infeasible' : 'optimal');
      if ('values' in result) expect([holds(result.values), valueOf(objective, result.values)]).toEqual([true, least]);
    }),
    { numRuns: 400 },
  );
});

it('proves that seven pigeons do not fit six holes, but not with too little work', () => {
  const milp = new Milp();
  const sits = range(7).map(() => range(6).map(() => [1, milp.binary()] as const));
  for (const pigeon of sits) milp.atLeast(pigeon, 1);
  for (const hole of range(6)) {
    const sharing = sits.map((pigeon) => pigeon[hole]);
    milp.atMost(sharing, 1);
  }
  expect([solveZeroOne(milp, 1e8).status, solveZeroOne(milp, 200).status]).toEqual(['infeasible', 'unknown']);
});
