// `migrate` on Nangate45: the whole library, and both methods on the ten cells that the paper reports.
import { join } from 'node:path';
import { LIBRARIES } from '../support/libraries.ts';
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

export function benchMigrate() {
  benchLibrary();
  benchMethods();
}
