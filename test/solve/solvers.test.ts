// What GLPK and HiGHS make of odd models, limits and failures.
import { describe, expect, it, vi } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { solveByComponents } from '../../src-main/solve/milp/by-components.ts';
import { loadGlpk } from '../../src-main/solve/milp/glpk.ts';
import { loadHighs } from '../../src-main/solve/milp/highs.ts';
import { holds, Milp, times, valueOf } from '../../src-main/solve/milp/milp.ts';
import { seededRandom } from '../../src-main/solve/random.ts';

function model(state) {
  const milp = new Milp();
  state(milp);
  return milp;
}

const differ = (a, b) => [...times(1, [a]), ...times(-1, [b])];
const oneOfTwo = () => model((milp) => milp.atLeast(times(1, [milp.binary(), milp.binary()]), 1));

/** Equations of many binaries, which have a solution that no search finds soon. With `slack`, a miss only costs. */
const marketSplit = (slack, rows = 7) =>
  model((milp) => {
    const random = seededRandom(1);
    const bits = range(10 * (rows - 1)).map(() => milp.binary());
    for (let row = 0; row < rows; row++) {
      const terms = bits.map((bit) => [1 + Math.floor(99 * random()), bit]);
      const total = valueOf(
        terms,
        bits.map((bit) => bit % 2),
      );
      const misses = slack ? [milp.variable(0, 6000), milp.variable(0, 6000)] : [];
      milp.objective.push(...times(1, misses));
      milp.equal([...terms, ...(slack ? differ(...misses) : [])], total);
    }
  });

describe.each([
  ['GLPK', loadGlpk],
  ['HiGHS', loadHighs],
])('%s', (_, load) => {
  it.for([
    ['nothing', () => {}, []],
    ['no variable, and a row that fails', (m) => m.atLeast([], 1)],
    ['an empty row that fails', (m) => (m.binary(), m.atLeast([], 1))],
    ['an empty row that holds', (m) => (m.variable(2, 2), m.equal([], 0)), [2]],
    ['no row', (m) => m.objective.push([-1, m.variable(0, 3)], [1, m.variable(1, 2, true)]), [3, 1]],
    ['an LP with no row', (m) => m.objective.push([-1, m.variable(0, 3)]), [3]],
    ['a variable in no row', (m) => (m.variable(4, 4), m.atLeast([[1, m.binary()]], 1)), [4, 1]],
    ['a variable twice in a row', (m) => m.atLeast(times(1, [m.binary(), 0]), 2), [1]],
    ['a variable twice in the objective', (m) => m.objective.push([-2, m.binary()], [1, 0]), [1]],
    ['bounds that cross', (m) => m.variable(3, 1)],
    ['an integer with fractional bounds', (m) => m.objective.push([1, m.variable(0.5, 3.5, true)]), [1]],
    ['an integer with no room', (m) => m.variable(0.2, 0.8, true)],
    ...[false, true].map((integer) => [
      `an infeasible ${integer ? 'MILP' : 'LP'}`,
      (m) => {
        const [a, b] = [m.variable(0, 9, integer), m.variable(0, 9)];
        m.atLeast(differ(a, b), 1);
        m.atLeast(differ(b, a), 1);
      },
    ]),
  ])('solves %s, with or without a time limit', async ([, state, values]) => {
    const expected = values ? { status: 'optimal', values } : { status: 'infeasible' };
    for (const limit of [undefined, 100]) expect((await load())(model(state), limit)).toEqual(expected);
  });

  it('refuses numbers that are not finite, so that unbounded is never taken for infeasible or optimal', async () => {
    const solve = await load();
    expect(() => solve(model((m) => m.objective.push([-1, m.variable(0, Infinity, true)])))).toThrow(/Infinity/);
    expect(() => solve(model((m) => m.atLeast([[NaN, m.binary()]], 1)))).toThrow(/NaN/);
    expect(solve(oneOfTwo()).status).toBe('optimal');
  });

  it('gives no solution that holds only within the tolerance of a binary', async () => {
    const milp = model((m) => {
      const [a, b, order] = [m.variable(0, 1e6), m.variable(0, 1e6), m.binary()];
      m.atLeast([...differ(a, b), [1e6, order]], 2);
      m.atLeast([...differ(b, a), [-1e6, order]], 2 - 1e6);
      m.equal(differ(a, b), 0);
    });
    expect((await load())(milp)).not.toHaveProperty('values');
  });

  it('calls a time-out unknown, or feasible if it has a solution', async () => {
    const solve = await load();
    expect(solve(oneOfTwo(), 0)).toEqual({ status: 'unknown' });
    expect(solve(marketSplit(false), 0.05)).toEqual({ status: 'unknown' });
    const milp = marketSplit(true);
    let result = { status: 'unknown' };
    for (let limit = 0.1; result.status === 'unknown'; limit *= 2) result = solve(milp, limit);
    expect(result.status).toBe('feasible');
    expect(holds(milp.rows, result.values, 1e-3)).toBe(true);
  });

  it('takes a time limit of any length', async () => {
    for (const limit of [3e6, 1e300]) expect((await load())(oneOfTwo(), limit).status).toBe('optimal');
  });
});

it('has HiGHS stop at its limit of nodes, with a bound that holds', async () => {
  const solve = await loadHighs();
  expect(solve(Object.assign(marketSplit(false, 4), { maxNodes: 1 }))).toEqual({ status: 'unknown' });
  const { status, bound } = solve(Object.assign(marketSplit(true, 4), { maxNodes: 1 }));
  expect(status).toBe('feasible');
  expect(bound).toBeCloseTo(0);
});

it.for([
  ['GLPK', '../../src-main/solve/milp/glpk.ts', 'loadGlpk', 1e308],
  ['HiGHS', '../../src-main/solve/milp/highs.ts', 'loadHighs', 1e16],
])('says that %s has failed, prints nothing, and loads it afresh', async ([name, path, loader, coefficient]) => {
  vi.resetModules();
  const [log, error] = ['log', 'error'].map((method) => vi.spyOn(console, method).mockImplementation(() => {}));
  const load = (await import(path))[loader];
  const solve = await load();
  const hopeless = model((m) => {
    const some = range(3).map(() => m.variable(-5, 5, true));
    m.equal(times(coefficient, some), 1);
    m.equal([...times(coefficient, [0]), ...times(-coefficient, [1, 2])], 1);
  });
  expect(() => solve(hopeless)).toThrow(`${name} failed on 3 variables and 2 rows`);
  expect(() => solve(oneOfTwo())).toThrow(`${name} failed`);
  expect((await load())(oneOfTwo()).status).toBe('optimal');
  expect(log).not.toHaveBeenCalled();
  for (const spy of [log, error]) spy.mockRestore();
});

it("does not call a component proved whose whole solution costs more than the solver's optimum", async () => {
  const highs = await loadHighs();
  const milp = model((m) => {
    const [length, excused] = [m.variable(0, 9), m.binary()];
    m.objective.push([1, length], [4, excused]);
    m.atLeast([...times(1, [length]), ...times(1e7, [excused])], 5);
  });
  const lenient = (part) => (part.variables[1].integer ? { status: 'optimal', values: [0, 5e-7] } : highs(part));
  const { values, proved, bound } = solveByComponents({ milp, lazy: [] }, Float64Array.of(9, 0), lenient);
  expect([[...values], proved]).toEqual([[5, 0], false]);
  expect(bound).toBeLessThanOrEqual(4);
});
