import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../src-main/base/collections.ts';
import { holds } from '../../src-main/solve/differences/clauses.ts';
import { minimise } from '../../src-main/solve/differences/minimise.ts';
import { Satisfier } from '../../src-main/solve/differences/satisfy.ts';

const [VARIABLES, TOP] = [5, 5];
const SPANS = [
  [1, 2],
  [3, 4],
];
const variable = fc.integer({ min: 0, max: VARIABLES });
const difference = fc.tuple(variable, variable, fc.integer({ min: -3, max: 4 })).filter(([a, b]) => a !== b);
const systems = fc
  .array(fc.array(difference, { minLength: 1, maxLength: 3 }), { maxLength: 14, size: 'max' })
  .map((clauses) => ({
    lower: new Int32Array(VARIABLES + 1),
    upper: Int32Array.from([0, ...Array(VARIABLES).fill(TOP)]),
    clauses: [...SPANS.map(([lo, hi]) => [[hi, lo, 0]]), ...clauses].map((clause) => Int32Array.from(clause.flat())),
  }));
const ALL = range((TOP + 1) ** VARIABLES).map((code) =>
  Int32Array.from([0, ...range(VARIABLES).map((i) => Math.floor(code / (TOP + 1) ** i) % (TOP + 1))]),
);
const lengthOf = (x) => sum(SPANS.map(([lo, hi]) => x[hi] - x[lo]));

it('decides and minimises as brute force does', () => {
  const satisfier = new Satisfier(VARIABLES + 1);
  const verdicts = new Set();
  fc.assert(
    fc.property(systems, (system) => {
      const isSolution = (x) =>
        x.every((value, i) => value >= 0 && value <= system.upper[i]) &&
        system.clauses.every((clause) => holds(clause, x));
      const solutions = ALL.filter(isSolution);
      const verdict = satisfier.decide(system, Infinity);
      verdicts.add(verdict);
      expect(verdict).toBe(solutions.length > 0 ? 'feasible' : 'infeasible');
      if (verdict !== 'feasible') return;
      expect(isSolution(satisfier.x)).toBe(true);
      const { x, optimal } = minimise(system, SPANS, satisfier.x, Infinity);
      expect([isSolution(x), optimal, lengthOf(x)]).toEqual([true, true, Math.min(...solutions.map(lengthOf))]);
    }),
    { numRuns: 600 },
  );
  expect(verdicts).toEqual(new Set(['feasible', 'infeasible']));
});

const differ = (a, b) => Int32Array.of(a, b, 1, b, a, 1);
const binary = (variables, clauses) => ({
  lower: new Int32Array(variables + 1),
  upper: new Int32Array(variables + 1).fill(1, 1),
  clauses,
});

it('jumps back over branches that do not matter, however many', () => {
  const unrelated = range(25).map((i) => differ(2 * i + 4, 2 * i + 5));
  const triangle = [differ(1, 2), differ(2, 3), differ(1, 3)];
  expect(new Satisfier(54).decide(binary(53, [...unrelated, ...triangle]), 1000)).toBe('infeasible');
});

it('stays right below the depth at which branches share a bit', () => {
  const unrelated = range(35).map((i) => differ(2 * i + 4, 2 * i + 5));
  const decide = (...clauses) => new Satisfier(74).decide(binary(73, [...unrelated, ...clauses]), Infinity);
  expect(decide(differ(1, 2), differ(2, 3), differ(1, 3))).toBe('infeasible');
  expect(decide(differ(1, 72), differ(1, 70), differ(2, 73), differ(2, 4))).toBe('feasible');
});

it('says so when it runs out of steps', () => {
  const system = binary(3, [differ(1, 2), differ(2, 3)]);
  expect(new Satisfier(4).decide(system, 0)).toBe('unknown');
  expect(
    minimise({ ...system, clauses: [Int32Array.of(2, 1, 0), differ(2, 3)] }, [[1, 2]], Int32Array.of(0, 0, 1, 0), 0)
      .optimal,
  ).toBe(false);
});
