import { join } from 'node:path';
import { readSource } from '../../dist/api/files.js';
import { loadLef } from '../../dist/api/load.js';
import { JOINT } from '../../dist/engines/pin-access/engine.js';
import { analyseAccess } from '../../dist/engines/pin-access/index.js';
import { combinationsOf } from '../../dist/engines/pin-access/measure.js';
import { MilpEngine } from '../../dist/engines/pin-access/milp.js';
import { NativeEngine } from '../../dist/engines/pin-access/native.js';
import { choicesOf, problemOf } from '../../dist/engines/pin-access/problem.js';
import { sum } from '../../dist/model/collections.js';
import { loadGlpk } from '../../dist/solve/glpk.js';
import { seededRandom } from '../../dist/solve/random.js';
import { LIBRARIES } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const MILPS_PER_CELL = 20;

export async function benchPrepare() {
  wholeLibraries();
  await engines();
}

function wholeLibraries() {
  const runs = Object.entries(LIBRARIES).map(([name, { lef, gds }]) => {
    const args = ['prepare', '--lef', ...lef, '--gds', ...gds, '--out', join(folder, name)];
    return { name, ...timed(...args), again: timed(...args).seconds };
  });
  printTable(
    'prepare, from LEF and GDSII to all outputs',
    runs.map(({ name, seconds, mebibytes, again, result: { summary, cells } }) => ({
      library: name,
      cells: summary.cells,
      'with access': summary.withAccess,
      combinations: whole(sum(cells.map(({ access }) => access.combinations))),
      'not exact': summary.estimated,
      'native conflicts': summary.nativeConflicts,
      seconds: seconds.toFixed(1),
      MiB: whole(mebibytes),
      'second run, s': again.toFixed(1),
    })),
  );
  const { seconds, mebibytes } = runs.find(({ name }) => name === 'asap7');
  target(
    `ASAP7 within 60 s and 1 GiB: ${seconds.toFixed(1)} s, ${whole(mebibytes)} MiB`,
    seconds <= 60 && mebibytes <= 1024,
  );
}

/** One thread each. `native` does all of its work on a cell; `milp` solves a seeded sample of the cell's combinations. */
async function engines() {
  const { library, deck } = loadLef({ lef: LIBRARIES.asap7.lef.map(readSource), gds: [], rules: 'asap7' });
  const solver = await loadGlpk();
  const random = seededRandom(1);
  const secondsFor = (work) => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  };
  let disagreements = 0;
  const cells = library.cells.map((cell) => {
    const problem = problemOf(cell, deck.rules);
    const options = problem.pins.map((pin) => choicesOf(pin.hitPoints));
    const sample = Array.from({ length: MILPS_PER_CELL }, () =>
      options.map((own) => own[Math.floor(random() * own.length)]),
    );
    const [milp, native] = [new MilpEngine(problem, solver), new NativeEngine(problem)];
    let verdicts;
    const perMilp =
      secondsFor(() => (verdicts = sample.map((choices) => milp.decide(choices, JOINT)))) / MILPS_PER_CELL;
    disagreements += sample.filter((choices, i) => native.decide(choices, JOINT) !== verdicts[i]).length;
    const combinations = combinationsOf(problem);
    return {
      combinations,
      milp: perMilp * combinations,
      native: secondsFor(() => analyseAccess(cell, deck.rules, { method: 'joint', engine: 'native' })),
    };
  });

  const rates = Object.entries({ 'all cells': Infinity, 'cells of up to 1,000,000 combinations': 1e6 }).map(
    ([set, most]) => {
      const total = (key) => sum(cells.filter(({ combinations }) => combinations <= most).map((cell) => cell[key]));
      return {
        set,
        combinations: total('combinations'),
        native: total('combinations') / total('native'),
        milp: total('combinations') / total('milp'),
      };
    },
  );
  printTable(
    `Combinations per second on ASAP7 (milp: estimated from ${MILPS_PER_CELL} MILPs a cell)`,
    rates.map(({ set, combinations, native, milp }) => ({
      set,
      combinations: whole(combinations),
      native: whole(native),
      milp: whole(milp),
      ratio: `${whole(native / milp)}x`,
    })),
  );
  target(
    `native at 1,000x milp or more: ${whole(rates[0].native / rates[0].milp)}x`,
    rates[0].native >= 1000 * rates[0].milp,
  );
  target(`the engines agree on all ${whole(cells.length * MILPS_PER_CELL)} sampled combinations`, disagreements === 0);
}
