import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { solveTwoSat } from '../../src-main/solve/sat/two-sat.ts';

it('satisfies 2-SAT just when brute force does', () => {
  const literal = fc.tuple(fc.nat(4), fc.boolean());
  const preferences = fc.array(fc.boolean(), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(
      preferences,
      fc.array(fc.tuple(literal, literal), { maxLength: 20, size: 'max' }),
      (preferred, clauses) => {
        const holds = (values) => clauses.every((clause) => clause.some(([i, value]) => values[i] === value));
        const found = solveTwoSat(preferred, clauses);
        expect(found !== undefined).toBe(
          range(32).some((bits) => holds(range(5).map((i) => Boolean(bits & (1 << i))))),
        );
        if (found) expect(holds(found)).toBe(true);
        if (holds(preferred)) expect(found).toEqual(preferred);
      },
    ),
    { numRuns: 500 },
  );
});
