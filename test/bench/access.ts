// Exact pin access: whole libraries, workers, edits, the cells beyond ASAP7's, and the solvers as peers.
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range, unique } from '../../src-main/base/collections.ts';
import { translate } from '../../src-main/geometry/rect.ts';
import { Jobs } from '../../src-main/runtime/jobs/jobs.ts';
import { Pool } from '../../src-main/runtime/jobs/pool.ts';
import { loadLef } from '../../src-main/runtime/library/load.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { libraryAccess } from '../../src-main/tools/access/tool.ts';
import { ASAP7_FLAVOURS, LIBRARIES, MULTI_BIT_FLIP_FLOPS } from '../support/libraries.ts';
import { againstMilps } from './access-peers.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const OPTIONS = { method: 'joint', engine: 'native' };
const ROUNDS = 3;
const WAYS = { command: 'whole command', stage: 'pin-access stage' };
const CASES = {
  asap7: { title: 'ASAP7', ...LIBRARIES.asap7, workers: 2 },
  flavours: { title: 'ASAP7, three flavours', ...ASAP7_FLAVOURS, workers: 2 },
  alone: { title: 'ASAP7', ...LIBRARIES.asap7, workers: 1 },
  nangate45: { title: 'Nangate45', ...LIBRARIES.nangate45, workers: 2 },
};

const load = ({ lef }) => loadLef({ lef: lef.map(readSource), gds: [], rules: 'auto' });
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

export async function benchAccess() {
  await wholeLibraries();
  await recounts(load(LIBRARIES.asap7));
  await flipFlops(load(MULTI_BIT_FLIP_FLOPS));
  await againstMilps(load(LIBRARIES.asap7));
}

/** Counts, scores and checked patterns, through the pool, with nothing cached. */
async function stage(cells, rules, options) {
  const start = performance.now();
  const jobs = new Jobs(options);
  const outcomes = await libraryAccess(cells, rules, OPTIONS, jobs);
  await jobs.close();
  const seconds = (performance.now() - start) / 1000;
  for (const [name, { error }] of outcomes) if (error) throw new Error(`${name}: ${error}`);
  return { seconds, results: [...outcomes.values()].map(({ value }) => value) };
}

async function bothWays({ lef, gds, workers }) {
  const out = mkdtempSync(join(folder, 'access-'));
  const command = timed('prepare', '--lef', ...lef, '--gds', ...gds, '--jobs', String(workers), '--out', out);
  const { library, deck } = load({ lef });
  return { out, command, stage: await stage(library.cells, deck.rules, { workers }) };
}

function summaryOf(runs) {
  const { cells } = runs[0].command.result;
  return {
    ...Object.fromEntries(
      Object.keys(WAYS).map((way) => [
        way,
        quantile(
          runs.map((run) => run[way].seconds),
          0.5,
        ),
      ]),
    ),
    mebibytes: Math.max(...runs.map(({ command }) => command.mebibytes)),
    cells: cells.length,
    exact: cells.filter(({ access }) => access?.exact).length,
    out: runs[0].out,
  };
}

async function wholeLibraries() {
  // The cases take turns, so that a slow spell of the machine does not fall on one of them.
  const runs = Object.fromEntries(Object.keys(CASES).map((name) => [name, []]));
  for (const name of range(ROUNDS).flatMap(() => Object.keys(CASES))) runs[name].push(await bothWays(CASES[name]));
  const summaries = Object.fromEntries(Object.entries(runs).map(([name, own]) => [name, summaryOf(own)]));
  printTable(
    `prepare, with nothing cached: the median of ${ROUNDS} runs (the stage includes the start of its workers)`,
    Object.entries(summaries).map(([name, run]) => ({
      library: CASES[name].title,
      workers: CASES[name].workers,
      cells: run.cells,
      exact: run.exact,
      ...Object.fromEntries(Object.entries(WAYS).map(([way, label]) => [`${label}, s`, run[way].toFixed(2)])),
      'peak MiB': whole(run.mebibytes),
    })),
  );

  const { asap7, flavours, alone, nangate45 } = summaries;
  target(
    'every cell is counted exactly',
    Object.values(summaries).every(({ cells, exact }) => cells === exact),
  );
  target(`ASAP7 within 1 GiB: ${whole(asap7.mebibytes)} MiB`, asap7.mebibytes <= 1024);
  for (const [way, label] of Object.entries(WAYS)) {
    const [more, speedUp] = [flavours[way] / asap7[way] - 1, alone[way] / asap7[way]];
    target(`${label}: ASAP7 within 30 s: ${asap7[way].toFixed(1)} s`, asap7[way] <= 30);
    target(`${label}: Nangate45 within 3 s: ${nangate45[way].toFixed(1)} s`, nangate45[way] <= 3);
    target(`${label}: three flavours cost under 20% more than one: ${whole(100 * more)}%`, more < 0.2);
    target(`${label}: two workers at 1.7x one or more: ${speedUp.toFixed(2)}x`, speedUp >= 1.7);
  }
  sameBytes(alone.out, asap7.out);
}

function sameBytes(...folders) {
  const listings = folders.map((out) => readdirSync(out));
  const files = unique(listings.flat());
  const differing = files.filter((file) => {
    if (!listings.every((listing) => listing.includes(file))) return true;
    const [first, second] = folders.map((out) => readFileSync(join(out, file)));
    return !first.equals(second);
  });
  target(
    `one worker and two write the same bytes in all ${files.length} files${differing.map((file) => `; ${file} differs`).join('')}`,
    differing.length === 0,
  );
}

/** Its first signal pin, or in a cell without one its first supply, moves a grid step to the right. */
function nudged(cell, { grid }) {
  const moved = cell.pins.find(({ use }) => use === 'signal') ?? cell.pins[0];
  const shapes = moved.shapes.map((shape) => ({
    ...shape,
    rects: shape.rects.map((rect) => translate(rect, grid, 0)),
  }));
  return { ...cell, pins: cell.pins.map((pin) => (pin === moved ? { ...pin, shapes } : pin)) };
}

/** Each cell by itself, in one worker that has done the `warmUp` cells. */
async function oneByOne(cells, rules, warmUp) {
  const pool = new Pool(1);
  await stage(warmUp, rules, { pool });
  const runs = [];
  for (const cell of cells) {
    const { seconds, results } = await stage([cell], rules, { pool });
    runs.push({ name: cell.name, seconds, ...results[0] });
  }
  await pool.close();
  return runs;
}

async function recounts({ library: { cells }, deck: { rules } }) {
  const runs = await oneByOne(
    cells.map((cell) => nudged(cell, rules)),
    rules,
    cells,
  );
  const [median, ninth, slowest] = [0.5, 0.9, 1].map((share) =>
    quantile(
      runs.map(({ seconds }) => 1000 * seconds),
      share,
    ),
  );
  printTable('A recount of each ASAP7 cell after one pin is nudged, in a warm worker', [
    {
      cells: runs.length,
      exact: runs.filter(({ exact }) => exact).length,
      'median, ms': median.toFixed(1),
      'nine in ten, ms': whole(ninth),
      'slowest, ms': whole(slowest),
    },
  ]);
  target(`the median recount within 20 ms: ${median.toFixed(1)} ms`, median <= 20);
  target(`nine recounts in ten within 1 s: ${whole(ninth)} ms`, ninth <= 1000);
}

async function flipFlops({ library, deck: { rules } }) {
  // The other flavours have the same metal.
  const cells = library.cells.filter(({ name }) => name.endsWith('_R'));
  const runs = await oneByOne(cells, rules, cells.slice(0, 1));
  printTable(
    'The multi-bit flip-flops of asap7/extra, in one worker',
    runs.map(({ name, pins, combinations, valid, exact, estimate, patterns, seconds }) => ({
      cell: name,
      pins: pins.length,
      combinations: whole(combinations),
      valid: whole(valid),
      count: exact ? 'exact' : `estimate, 95% within ${estimate?.valid.map(whole).join(' to ')}`,
      patterns: patterns.length,
      seconds: seconds.toFixed(1),
    })),
  );
  const slowest = Math.max(...runs.map(({ seconds }) => seconds));
  target(
    `each flip-flop is exact or a labelled estimate, within 30 s: at most ${slowest.toFixed(1)} s`,
    slowest <= 30 && runs.every(({ exact, estimate }) => exact || estimate),
  );
}
