// The native engine against the MILP, plain enumeration and the checker, on seeded random cells.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { minBy, range, sum } from '../../../src-main/base/collections.ts';
import { checkVias } from '../../../src-main/check/cell/access-rules.ts';
import { ACCESS_METHODS } from '../../../src-main/db/access.ts';
import { loadGlpk } from '../../../src-main/solve/milp/glpk.ts';
import { checkPattern } from '../../../src-main/tools/access/check/pattern.ts';
import { countByLearning, countConventional } from '../../../src-main/tools/access/engine/count.ts';
import { analyseAccess } from '../../../src-main/tools/access/engine/index.ts';
import { Method } from '../../../src-main/tools/access/engine/method.ts';
import { MilpEngine } from '../../../src-main/tools/access/engine/milp.ts';
import { NativeEngine } from '../../../src-main/tools/access/engine/native.ts';
import { patternOf } from '../../../src-main/tools/access/engine/patterns.ts';
import { choiceId, choicesOf, problemOf, viaRect } from '../../../src-main/tools/access/engine/problem.ts';
import { ViaSearch } from '../../../src-main/tools/access/engine/via-search.ts';
import { accessCases } from '../../support/cells.ts';
import { runs } from '../../support/runs.ts';

const solver = await loadGlpk();

const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);
const combinationsOf = (problem) => product(problem.pins.map((pin) => choicesOf(pin.hitPoints)));

describe.each(ACCESS_METHODS)('the %s method', (name) => {
  it('has the same validity and least extension on both engines, and the checker passes every pattern', () => {
    const seen = { valid: 0, invalid: 0 };
    fc.assert(
      fc.property(accessCases(3), ({ cell, rules }) => {
        const problem = problemOf(cell, rules);
        const method = new Method(name, problem, new NativeEngine(problem));
        const milp = new MilpEngine(problem, solver);
        for (const choices of combinationsOf(problem).slice(0, 24)) {
          const freedom = method.freedomFor(choices);
          const solutions = [method.shortest(choices), freedom && milp.shortest(choices, freedom)];
          const [ours, reference] = solutions.map((solution) => solution && patternOf(problem, choices, solution));
          expect(ours?.length).toBe(reference?.length);
          expect(method.decide(choices)).toBe(reference ? 'feasible' : 'infeasible');
          if (reference)
            expect([ours.optimal, checkPattern(cell, ours, rules), checkPattern(cell, reference, rules)]).toEqual([
              true,
              [],
              [],
            ]);
          seen[reference ? 'valid' : 'invalid']++;
        }
      }),
      { numRuns: runs(name === 'conventional' ? 200 : 80, 200) },
    );
    expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(50);
  });

  it('counts and scores as plain enumeration does, covers every usable hit point, and explains the others', () => {
    fc.assert(
      fc.property(accessCases(6), ({ cell, rules }) => {
        const problem = problemOf(cell, rules);
        const method = new Method(name, problem, new NativeEngine(problem));
        const all = combinationsOf(problem);
        const valid = all.filter((choices) => method.decide(choices) === 'feasible');
        const result = analyseAccess(cell, rules, { method: name, engine: 'native' });
        expect([result.combinations, result.valid, result.exact]).toEqual([all.length, valid.length, true]);
        expect(result.conventional).toBe(all.filter((choices) => method.conventional.isLegal(choices)).length);
        expect((result.blockedBy ?? []).length > 0).toBe(valid.length === 0);
        expect(result.patterns.length > 0).toBe(valid.length > 0);
        expect(result.patterns.flatMap((pattern) => checkPattern(cell, pattern, rules))).toEqual([]);

        for (const hitPoint of all.length > 0 ? problem.hitPoints : []) {
          const through = (list) => list.filter((choices) => choices[hitPoint.pin].hitPoint === hitPoint);
          const index = problem.pins[hitPoint.pin].hitPoints.indexOf(hitPoint);
          const { score, directions, blockedBy = [] } = result.pins[hitPoint.pin].hitPoints[index];
          expect(score).toBeCloseTo(through(valid).length / through(all).length, 12);
          expect(directions).toEqual(
            ['low', 'high'].filter((side) => through(valid).some((choices) => choices[hitPoint.pin][side])),
          );
          expect(result.patterns.some(({ choices }) => choices[hitPoint.pin].hitPoint === index)).toBe(score > 0);
          expect(blockedBy.length > 0).toBe(score === 0 && valid.length > 0);
        }
      }),
      { numRuns: runs(80, 250) },
    );
  });
});

it('gives the same counts, scores and stored combinations on both engines', () => {
  fc.assert(
    fc.property(accessCases(3), fc.constantFrom(...ACCESS_METHODS), ({ cell, rules }, method) => {
      const [native, milp] = ['native', 'milp'].map((engine) => {
        const { patterns, ...counts } = analyseAccess(cell, rules, { method, engine, solver });
        return { ...counts, patterns: patterns.map(({ choices, length }) => JSON.stringify([choices, length])).sort() };
      });
      expect(milp).toEqual(native);
    }),
    { numRuns: 100 },
  );
});

it('counts the same by chains as by whole tuples, with a valid example through each choice', () => {
  fc.assert(
    fc.property(accessCases(7), fc.constantFrom('joint', 'conventional'), ({ cell, rules }, name) => {
      const problem = problemOf(cell, rules);
      const method = new Method(name, problem, new NativeEngine(problem));
      fc.pre(problem.pins.every(({ hitPoints }) => hitPoints.length > 0) && method.mayExtend([]));
      const count = name === 'joint' ? countByLearning : countConventional;
      const [chains, tuples] = [true, false].map((byChains) => count(method, Infinity, byChains));
      expect([chains.valid, chains.through]).toEqual([tuples.valid, tuples.through]);
      chains.through.forEach((through, id) => {
        if (through === 0) return expect(chains.examples[id]).toBeUndefined();
        expect(chains.examples[id].map(({ hitPoint }) => hitPoint.pin)).toEqual(range(problem.pins.length));
        expect([chains.examples[id].map(choiceId).includes(id), method.decide(chains.examples[id])]).toEqual([
          true,
          'feasible',
        ]);
      });
    }),
    { numRuns: runs(200, 400) },
  );
});

it('finds a combination valid by `joint` whenever it is by another method, and by `sequential` whenever by `relaxed`', () => {
  fc.assert(
    fc.property(accessCases(4), ({ cell, rules }) => {
      const problem = problemOf(cell, rules);
      const methods = ACCESS_METHODS.map((name) => new Method(name, problem, new NativeEngine(problem)));
      for (const choices of combinationsOf(problem)) {
        const [joint, sequential, relaxed, conventional] = methods.map((method) =>
          Number(method.decide(choices) === 'feasible'),
        );
        expect(joint).toBeGreaterThanOrEqual(Math.max(sequential, conventional));
        expect(sequential).toBeGreaterThanOrEqual(relaxed);
      }
    }),
  );
});

it('places the first of the cheapest legal vias, as trying all candidates does', () => {
  fc.assert(
    fc.property(accessCases(3), fc.nat(), ({ cell, rules }, pick) => {
      cell.obstructions = cell.obstructions.map((shape) => ({ ...shape, mask: undefined }));
      const problem = problemOf(cell, rules);
      const all = combinationsOf(problem);
      fc.pre(all.length > 0);
      const choices = all[pick % all.length];
      const costs = product(
        choices.map(({ hitPoint: { lo, hi } }) =>
          range(Math.floor((hi - lo) / problem.step) + 1).map((i) => i * problem.step),
        ),
      );
      const positions = (cost) =>
        choices.map(({ hitPoint, high }, i) => (high ? hitPoint.hi - cost[i] : hitPoint.lo + cost[i]));
      const own = problem.vias.map(({ rect }) => ({ rect: problem.frame.turn(rect) }));
      const isLegal = (cost) =>
        checkVias(
          [...own, ...positions(cost).map((x, i) => ({ rect: viaRect(problem, choices[i].hitPoint, x) }))],
          rules,
        ).length === 0;
      const best = minBy(costs.filter(isLegal), sum);
      expect(new ViaSearch(problem).place(choices)).toEqual(best && positions(best));
    }),
    { numRuns: runs(150, 300) },
  );
});
