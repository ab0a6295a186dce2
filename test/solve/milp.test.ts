import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../src-main/base/collections.ts';
import { loadGlpk } from '../../src-main/solve/milp/glpk.ts';
import { loadHighs } from '../../src-main/solve/milp/highs.ts';
import { Milp } from '../../src-main/solve/milp/milp.ts';

it.each([
  ['GLPK', loadGlpk],
  ['HiGHS', loadHighs],
])('%s solves small binary programmes as brute force does', async (_, load) => {
  const solve = await load();
  const terms = fc
    .array(fc.integer({ min: -3, max: 3 }), { minLength: 4, maxLength: 4 })
    .map((list) => list.map((c, i) => [c, i]));
  const row = fc.tuple(fc.constantFrom('atLeast', 'atMost', 'equal'), terms, fc.integer({ min: -2, max: 2 }));
  const valueOf = (list, values) => sum(list.map(([c, i]) => c * values[i]));
  fc.assert(
    fc.property(terms, fc.array(row, { maxLength: 3 }), (objective, rows) => {
      const milp = Object.assign(new Milp(), { objective });
      range(4).forEach(() => milp.binary());
      for (const [kind, list, bound] of rows) milp[kind](list, bound);
      const holds = (values) =>
        rows.every(([kind, list, bound]) =>
          ({ atLeast: [0, 1], atMost: [0, -1], equal: [0] })[kind].includes(Math.sign(valueOf(list, values) - bound)),
        );
      const costs = range(16)
        .map((bits) => range(4).map((i) => (bits >> i) & 1))
        .filter(holds)
        .map((values) => valueOf(objective, values));
      const result = solve(milp);
      expect(result.status).toBe(costs.length > 0 ? 'optimal' : 'infeasible');
      if (costs.length > 0) expect(valueOf(objective, result.values)).toBeCloseTo(Math.min(...costs));
    }),
    { numRuns: 60 },
  );
});
