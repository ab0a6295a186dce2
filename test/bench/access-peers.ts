// The native engine against one MILP for each combination, on three solvers. One thread each.
import { minBy, range, sum } from '../../src-main/base/collections.ts';
import { loadGlpk } from '../../src-main/solve/milp/glpk.ts';
import { loadHighs } from '../../src-main/solve/milp/highs.ts';
import { seededRandom } from '../../src-main/solve/random.ts';
import { analyseAccess } from '../../src-main/tools/access/engine/index.ts';
import { JOINT } from '../../src-main/tools/access/engine/method.ts';
import { MilpEngine } from '../../src-main/tools/access/engine/milp.ts';
import { NativeEngine } from '../../src-main/tools/access/engine/native.ts';
import { choicesOf, problemOf } from '../../src-main/tools/access/engine/problem.ts';
import { hasCbc, solveWithCbc } from './cbc.ts';
import { printTable, target, whole } from './measure.ts';

const SAMPLES = 250;
const WARM_UP = 20;
const SETS = { 'all cells': Infinity, 'cells of up to 1,000,000 combinations': 1e6 };

export async function againstMilps({ library, deck: { rules } }) {
  const peers = {
    'glpk.js': inProcess(await loadGlpk()),
    HiGHS: inProcess(await loadHighs()),
    ...(hasCbc() && { CBC: solveWithCbc }),
  };
  const cells = library.cells.map((cell) => {
    const start = performance.now();
    const { combinations } = analyseAccess(cell, rules, { method: 'joint', engine: 'native' });
    return { combinations, seconds: (performance.now() - start) / 1000, problem: problemOf(cell, rules) };
  });
  const sets = Object.entries(SETS).map(([set, most]) => {
    const chosen = cells.filter(({ combinations }) => combinations <= most);
    const combinations = sum(chosen.map((cell) => cell.combinations));
    const sample = sampleOf(chosen, combinations);
    const rates = Object.entries(peers).map(([name, solveAll]) => ({ name, ...rateOf(solveAll, sample) }));
    const native = combinations / sum(chosen.map((cell) => cell.seconds));
    return { set, combinations, sample, rates, native, fastest: minBy(rates, ({ rate }) => -rate) };
  });

  printTable(
    `Combinations per second on ASAP7 (native: all its work on every cell; solvers: solving alone, estimated from ${SAMPLES} combinations a row)`,
    sets.map(({ set, combinations, sample, rates, native, fastest }) => ({
      set,
      combinations: whole(combinations),
      'valid in sample': sample.filter(({ valid }) => valid).length,
      native: whole(native),
      ...Object.fromEntries(rates.map(({ name, rate }) => [name, whole(rate)])),
      'native / fastest': `${whole(native / fastest.rate)}x`,
    })),
  );
  const [{ native, fastest }] = sets;
  const absent = peers.CBC ? '' : ', but CBC is absent: install coinor-cbc';
  target(
    `native at 10,000x the fastest solver or more: ${whole(native / fastest.rate)}x ${fastest.name}${absent}`,
    !absent && native >= 10_000 * fastest.rate,
  );
  for (const name of Object.keys(peers)) {
    const agreed = sum(sets.map(({ rates }) => rates.find((peer) => peer.name === name).agreed));
    const all = SAMPLES * sets.length;
    target(`${name} agrees with native on every sampled combination: ${agreed} of ${all}`, agreed === all);
  }
}

/** Every combination of these cells is as likely as any other, so the mean time is that of solving them all. */
function sampleOf(cells, combinations) {
  const random = seededRandom(1);
  return range(SAMPLES).map(() => {
    let place = random() * combinations;
    const { problem } = cells.find((cell) => (place -= cell.combinations) < 0);
    const choices = problem.pins.map(
      (pin) => choicesOf(pin.hitPoints)[Math.floor(random() * 2 * pin.hitPoints.length)],
    );
    // It has no MILP if the geometry alone rules it out.
    let milp;
    new MilpEngine(problem, (model) => {
      milp = model;
      return { status: 'unknown' };
    }).decide(choices, JOINT);
    return { milp, valid: new NativeEngine(problem).decide(choices, JOINT) === 'feasible' };
  });
}

/** Building the models is not timed, and a combination that needs none costs the solver nothing. */
function rateOf(solveAll, sample) {
  const posed = sample.filter(({ milp }) => milp);
  const { seconds, statuses } = solveAll(posed.map(({ milp }) => milp));
  const agreed =
    posed.filter(({ valid }, i) => statuses[i] === (valid ? 'optimal' : 'infeasible')).length +
    sample.filter(({ milp, valid }) => !milp && !valid).length;
  return { rate: sample.length / seconds, agreed };
}

const inProcess = (solver) => (milps) => {
  for (const milp of milps.slice(0, WARM_UP)) solver(milp);
  const start = performance.now();
  const statuses = milps.map((milp) => solver(milp).status);
  return { seconds: (performance.now() - start) / 1000, statuses };
};
