// LELE with three masks on the ISCAS layouts, beside OpenMPL's best results on the same files.
import { join } from 'node:path';
import { sum } from '../../src-main/base/collections.ts';
import { ISCAS } from '../support/iscas.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

/** Conflicts and stitches, as ../shared/data/README.md gives them. */
const OPENMPL = {
  c1: [0, 4],
  c2: [0, 0],
  c3: [0, 7],
  c4: [0, 3],
  c5: [0, 1],
  c6: [0, 6],
  c7: [1, 8],
  c8: [0, 9],
  c9: [1, 204],
  c10: [0, 23],
  s1: [0, 2],
};

export function benchDecompose() {
  const runs = Object.entries(OPENMPL).map(([name, [conflicts, stitches]]) => {
    const { seconds, result } = timed(...ISCAS[name].command, '--masks', '3', '--out', join(folder, 'lele'));
    return { name, seconds, result, ours: 10 * result.conflicts + result.stitches, theirs: 10 * conflicts + stitches };
  });
  printTable(
    'LELE with three masks',
    runs.map(({ name, seconds, result }) => ({
      layout: `sim_${name}`,
      polygons: whole(result.polygons),
      conflicts: result.conflicts,
      stitches: result.stitches,
      proved: result.proved ? 'yes' : 'no',
      seconds: seconds.toFixed(2),
      "OpenMPL's conflicts": OPENMPL[name][0],
      "OpenMPL's stitches": OPENMPL[name][1],
    })),
  );
  const [ours, theirs] = ['ours', 'theirs'].map((side) => sum(runs.map((run) => run[side])) / 10);
  const slowest = Math.max(...runs.map(({ seconds }) => seconds));
  target(
    "no layout costs more than OpenMPL's best",
    runs.every((run) => run.ours <= run.theirs),
  );
  target(`the set costs less: ${ours} against ${theirs}`, ours < theirs);
  target(
    'each is proved optimal',
    runs.every(({ result }) => result.proved),
  );
  target(`each takes at most 2 s: the slowest ${slowest.toFixed(2)} s`, slowest <= 2);
}
