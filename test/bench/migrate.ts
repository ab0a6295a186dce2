// `migrate` on all of Nangate45, both methods on the paper's ten cells, and ASAP7 at its own pitches.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { data, LIBRARIES } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const PAPER_CELLS = 'XOR2_X2 HA_X1 MUX2_X1 AND2_X1 AOI21_X1 CLKGATE_X1 DLL_X2 DFFS_X1 AOI221_X1 NAND4_X1'.split(' ');
const { lef, gds } = LIBRARIES.nangate45;

let runs = 0;
/** Each run has a folder of its own, so no result is a stored one. */
const migrate = (...flags) =>
  timed('migrate', '--lef', ...lef, '--gds', ...gds, ...flags, '--out', join(folder, `migrate-${runs++}`));

function benchLibrary() {
  const all = [9, 10].map((tracks) => migrate('--tracks', String(tracks)));
  printTable(
    'migrate, fast, all of Nangate45',
    all.map(({ seconds, mebibytes, result: { tracks, totals } }) => ({
      Tracks: tracks,
      Migrated: `${totals.migrated} of ${totals.cells}`,
      Fallbacks: totals.fallbacks,
      'Sites before': whole(totals.sites.before),
      'Sites after': whole(totals.sites.after),
      'Wire, µm': whole(totals.wirelength / 1000),
      Seconds: seconds.toFixed(1),
      MiB: whole(mebibytes),
    })),
  );
  target(
    'every cell migrates at 9 tracks and at 10',
    all.every(({ result }) => result.totals.failed === 0),
  );
  target('fast migrates Nangate45 within 20 s at 9 tracks', all[0].seconds <= 20);
}

function benchMethods() {
  const one = (name, ...flags) => {
    const { seconds, result } = migrate('--cells', name, '--jobs', '1', ...flags);
    return { wirelength: NaN, pinAccess: NaN, ...result.cells[0], seconds };
  };
  const cells = PAPER_CELLS.map((name) => ({
    name,
    exact: one(name, '--method', 'exact', '--time-limit', '60'),
    fast: one(name, '--method', 'fast'),
  }));
  const total = (method, field) => cells.reduce((sum, cell) => sum + cell[method][field], 0);
  const totalOf = (method) =>
    Object.fromEntries(['wirelength', 'pinAccess', 'seconds'].map((field) => [field, total(method, field)]));
  const all = { name: 'Total', exact: totalOf('exact'), fast: totalOf('fast') };
  const proved = cells.filter(({ exact }) => exact.optimal);
  printTable(
    "migrate, the paper's cells at 9 tracks; each time is a whole run, with reading the library",
    [...cells, all].map(({ name, exact, fast }) => ({
      Cell: name,
      'Exact wire, nm': whole(exact.wirelength),
      'Exact access': exact.pinAccess.toFixed(1),
      'Exact s': exact.seconds.toFixed(1),
      Proved: exact === all.exact ? `${proved.length} of ${cells.length}` : exact.optimal ? 'yes' : 'no',
      'Fast wire, nm': whole(fast.wirelength),
      'Fast access': fast.pinAccess.toFixed(1),
      'Fast s': fast.seconds.toFixed(1),
    })),
  );
  target('fast is within 1% of exact in total wirelength', all.fast.wirelength <= 1.01 * all.exact.wirelength);
  target('fast is within 2% of exact in total pin access', all.fast.pinAccess >= 0.98 * all.exact.pinAccess);
  target(
    'exact proves each optimum within 60 s',
    cells.every(({ exact }) => exact.optimal && exact.seconds <= 60),
  );
}

const JUDGE = fileURLToPath(new URL('../support/migrated.py', import.meta.url));

/** The cells in which KLayout finds the drawn circuit and sizes, and no width or space under 18 nm. */
function passedByKlayout(out) {
  const files = { original: LIBRARIES.asap7.gds[0], gds: join(out, 'cells.gds'), cdl: join(out, 'cells.cdl') };
  const values = Object.entries({ ...files, stack: 'asap7', least: 18, sizes: 1 });
  const flags = values.flatMap(([name, value]) => ['-rd', `${name}=${value}`]);
  const verdicts = JSON.parse(execFileSync('klayout', ['-b', '-r', JUDGE, ...flags], { encoding: 'utf8' }));
  return Object.values(verdicts).filter((cell) => cell.equalsOriginal && cell.equalsCdl && cell.violations.length === 0)
    .length;
}

function benchAsap7() {
  const out = join(folder, 'migrate-asap7');
  const input = ['--lef', ...LIBRARIES.asap7.lef, '--gds', ...LIBRARIES.asap7.gds];
  const { seconds, result } = timed('migrate', ...input, '--target', 'asap7', '--out', out);
  const written = ['--lef', join(out, 'tech.lef'), join(out, 'cells.lef'), '--gds', join(out, 'cells.gds')];
  const netlist = ['--cdl', data('asap7/asap7sc7p5t_28_R.cdl'), '--allow-reordered'];
  const check = timed('check', ...written, '--rules', join(out, 'rules.json'), ...netlist).result;
  const { cells, migrated, fallbacks, area } = result.totals;
  const passed = passedByKlayout(out);
  printTable('migrate, all of ASAP7 at a gate pitch of 54 nm and an M1 pitch of 36 nm', [
    {
      Migrated: `${migrated} of ${cells}`,
      Fallbacks: fallbacks,
      'µm² before': area.before.toFixed(2),
      'µm² after': area.after.toFixed(2),
      'Equal to the CDL': `${check.circuits.equal} of ${check.circuits.compared}`,
      Violations: check.violations.length,
      'Passed by KLayout': passed,
      Seconds: seconds.toFixed(1),
    },
  ]);
  target('every cell of ASAP7 migrates at its own pitches, and KLayout finds the drawn transistors', passed === cells);
  target('check passes them, with the drawn CDL', check.passed && check.circuits.compared > 0);
}

export function benchMigrate() {
  benchAsap7();
  benchLibrary();
  benchMethods();
}
