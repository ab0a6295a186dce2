// The real cells that are too large to enumerate, against samples of their combinations.
import { beforeAll, describe, expect, it } from 'vitest';
import { range, remember } from '../../../src-main/base/collections.ts';
import { loadLef } from '../../../src-main/runtime/library/load.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { loadGlpk } from '../../../src-main/solve/milp/glpk.ts';
import { seededRandom } from '../../../src-main/solve/random.ts';
import { checkPattern } from '../../../src-main/tools/access/check/pattern.ts';
import { analyseAccess } from '../../../src-main/tools/access/engine/index.ts';
import { combinationsOf, DEFAULT_EFFORT } from '../../../src-main/tools/access/engine/measure.ts';
import { JOINT } from '../../../src-main/tools/access/engine/method.ts';
import { MilpEngine } from '../../../src-main/tools/access/engine/milp.ts';
import { NativeEngine } from '../../../src-main/tools/access/engine/native.ts';
import { choicesOf, problemOf } from '../../../src-main/tools/access/engine/problem.ts';
import { LIBRARIES, MULTI_BIT_FLIP_FLOPS } from '../../support/libraries.ts';
import { withShared } from '../../support/outside.ts';

const OPTIONS = { method: 'joint', engine: 'native' };
/** Not the seed of the engine's own estimates. */
const SEED = 7;
const SAMPLES = 20_000;
const MILPS_PER_VERDICT = 15;
/** A 99.99% interval, since some hundreds of shares are compared. */
const Z = 3.9;

function largestFirst({ lef }) {
  const { library, deck } = loadLef({ lef: lef.map(readSource), gds: [], rules: 'auto' });
  return library.cells
    .map((cell) => ({ cell, rules: deck.rules, problem: problemOf(cell, deck.rules) }))
    .sort((a, b) => combinationsOf(b.problem) - combinationsOf(a.problem));
}

/** Uniform, and each decided by itself: the counter's learning and multiplying play no part. */
function sampleOf(problem) {
  const random = seededRandom(SEED);
  const engine = new NativeEngine(problem);
  const options = problem.pins.map((pin) => choicesOf(pin.hitPoints));
  return range(SAMPLES).map(() => {
    const choices = options.map((own) => own[Math.floor(random() * own.length)]);
    return { choices, verdict: engine.decide(choices, JOINT) };
  });
}

/** The share lies in the sample's Wilson interval, with a continuity correction. */
function expectShare(sample, share) {
  const hits = sample.filter(({ verdict }) => verdict === 'feasible').length;
  const mean = sample.length * share;
  expect(Math.abs(hits - mean)).toBeLessThanOrEqual(Z * Math.sqrt(mean * (1 - share)) + 0.5);
}

function expectRealPatterns({ cell, rules }, { patterns }) {
  expect(patterns.length).toBeGreaterThan(0);
  expect(patterns.flatMap((pattern) => checkPattern(cell, pattern, rules))).toEqual([]);
}

withShared('the largest cells', () => {
  const counted = new Map();
  const accessOf = (entry) => remember(counted, entry, () => analyseAccess(entry.cell, entry.rules, OPTIONS));
  let libraries, solver;
  beforeAll(async () => {
    libraries = { ASAP7: largestFirst(LIBRARIES.asap7), 'the flip-flops': largestFirst(MULTI_BIT_FLIP_FLOPS) };
    solver = await loadGlpk();
  });

  describe.each([...range(4).map((rank) => [rank + 1, 'ASAP7']), [1, 'the flip-flops']])(
    'number %i of %s',
    (place, name) => {
      let problem, access, sample;
      beforeAll(() => {
        const chosen = libraries[name][place - 1];
        problem = chosen.problem;
        access = accessOf(chosen);
        sample = sampleOf(problem);
      });

      it('has an exact count that agrees with the valid share of a sample', () => {
        expect([access.exact, access.combinations > DEFAULT_EFFORT.alwaysExact]).toEqual([true, true]);
        expectShare(sample, access.valid / access.combinations);
      });

      it('has scores that agree with the sample through each hit point', () => {
        const scores = access.pins.flatMap((pin) => pin.hitPoints.map(({ score }) => score));
        for (const { id, pin } of problem.hitPoints) {
          expectShare(
            sample.filter(({ choices }) => choices[pin].hitPoint.id === id),
            scores[id],
          );
        }
      });

      it.each(['feasible', 'infeasible'])('agrees with the MILP on %s combinations, one by one', (verdict) => {
        const milp = new MilpEngine(problem, solver);
        const some = sample.filter((drawn) => drawn.verdict === verdict).slice(0, MILPS_PER_VERDICT);
        expect(some.map(({ choices }) => milp.decide(choices, JOINT))).toEqual(Array(MILPS_PER_VERDICT).fill(verdict));
      });
    },
  );

  it('are counted exactly and get real patterns, in every multi-bit flip-flop', () => {
    // The other flavours have the same metal.
    const flipFlops = libraries['the flip-flops'].filter(({ cell }) => cell.name.endsWith('_R'));
    expect(flipFlops).toHaveLength(6);
    for (const flipFlop of flipFlops) {
      const access = accessOf(flipFlop);
      expect([access.exact, access.estimate]).toEqual([true, undefined]);
      expectRealPatterns(flipFlop, access);
    }
  });

  it('get a labelled estimate around the count, and real patterns, when the work runs out', () => {
    const [largest] = libraries['the flip-flops'];
    const { valid } = accessOf(largest);
    const effort = { ...DEFAULT_EFFORT, maxSteps: 1, samples: { native: 4000 } };
    const access = analyseAccess(largest.cell, largest.rules, { ...OPTIONS, effort });
    expect(access).toMatchObject({ exact: false, estimate: { samples: 4000 } });
    const [least, most] = access.estimate.valid;
    expect([least <= valid, valid <= most, most - least < valid / 4]).toEqual([true, true, true]);
    expectRealPatterns(largest, access);
  });
});
