// What it takes to leave a library no conflict. KLayout counts, from the imported and the exported GDSII alone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DESIGNS, LIBRARIES } from '../support/libraries.ts';
import { judgeRepair } from '../support/repaired.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const SECOND_RUN_SECONDS = 15;

/** A row with `seconds` is held to that time. The two-mask rows without a reroute are there to compare with. */
const ROWS = [
  { masks: 4, leaves: 'none', isUnchanged: true },
  { masks: 3 },
  { masks: 3, cures: 'spread,stitch,reroute', leaves: 'none', seconds: 60 },
  { masks: 2 },
  { masks: 2, cures: 'spread,cut' },
  { masks: 2, cures: 'spread,cut,reroute', leaves: 'few', seconds: 600, mebibytes: 4096 },
];

/** The masters of a library's designs. ASAP7's flavours have the same metal, so each stands for its R cell. */
function usedCells(library) {
  const designs = Object.entries(DESIGNS).filter(([name]) => name.startsWith(`${library}/`));
  const masters = designs.flatMap(([, { def }]) => {
    const text = String(def.endsWith('.gz') ? gunzipSync(readFileSync(def)) : readFileSync(def));
    const components = text.slice(text.search(/^COMPONENTS/m), text.search(/^END COMPONENTS/m));
    return [...components.matchAll(/^\s*- \S+ (\S+)/gm)].map(([, master]) => master.replace(/_75t_S?L$/, '_75t_R'));
  });
  return new Set(masters);
}

function measureRow(library, row, used) {
  const { lef, gds } = LIBRARIES[library];
  const out = join(folder, `repair-${library}-${ROWS.indexOf(row)}`);
  const cures = row.cures ? ['--repair', row.cures] : [];
  const prepare = () =>
    timed('prepare', '--lef', ...lef, '--gds', ...gds, '--masks', String(row.masks), ...cures, '--out', out);
  const first = prepare();
  const judged = judgeRepair(library, gds, join(out, 'cells.gds'), row.masks);
  const names = Object.keys(judged.cells);
  const inUse = names.filter((name) => used.has(name));
  const conflicting = inUse.filter((name) => judged.cells[name].conflicts > 0);
  return { ...first, again: row.seconds && prepare().seconds, judged, cells: names.length, inUse, conflicting };
}

function checkTargets(name, row, { seconds, mebibytes, again, result, judged, cells, conflicting }) {
  const check = (text, met) => target(`${name}: ${text}`, met);
  check(
    'KLayout finds equal circuits, no outline or device changed, and no new width or space fault',
    judged.faults.length === 0,
  );
  for (const fault of judged.faults.slice(0, 10)) console.log(`       ${fault}`);
  check(
    "the report has KLayout's count of conflicts, and no violation",
    result.summary.nativeConflicts === judged.conflicts && result.violations.length === 0,
  );
  if (row.leaves === 'none') check('no conflict is left', judged.conflicts === 0);
  if (row.isUnchanged) check('no cell is changed', judged.changed === 0);
  if (row.leaves === 'few') {
    check(
      `no conflict in any cell that the designs use${conflicting.length ? ` (${conflicting.join(', ')})` : ''}`,
      conflicting.length === 0,
    );
    check('no conflict in 90% of all cells', judged.conflictFree >= 0.9 * cells);
  }
  if (row.seconds) check(`within ${row.seconds} s`, seconds <= row.seconds);
  if (row.mebibytes) check(`within ${row.mebibytes} MiB`, mebibytes <= row.mebibytes);
  if (row.seconds) check(`a second run within ${SECOND_RUN_SECONDS} s`, again <= SECOND_RUN_SECONDS);
}

export function benchRepair() {
  const rows = ['asap7', 'nangate45'].flatMap((library) => {
    const used = usedCells(library);
    return ROWS.map((row) => {
      const run = measureRow(library, row, used);
      const { seconds, mebibytes, again, result, judged, cells, inUse, conflicting } = run;
      checkTargets(`${library}, ${row.masks} masks, ${row.cures ?? 'no cures'}`, row, run);
      return {
        library,
        masks: row.masks,
        cures: row.cures ?? 'none',
        'conflicts left': whole(judged.conflicts),
        'cells without any': `${judged.conflictFree} of ${cells}`,
        'of those in use': `${inUse.length - conflicting.length} of ${inUse.length}`,
        'cells changed': judged.changed,
        cuts: judged.cuts,
        stitches: judged.stitches,
        'SADP mask errors': result.repair?.maskErrors?.join(' → ') ?? '',
        'cells with some': result.limits.filter(({ rule }) => rule === 'sadp').length,
        'with access': result.summary.withAccess,
        seconds: seconds.toFixed(1),
        MiB: whole(mebibytes),
        'second run, s': again ? again.toFixed(1) : '',
      };
    });
  });
  printTable('prepare --masks --repair, as KLayout counts', rows);
}
