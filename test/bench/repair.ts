import { join } from 'node:path';
import { LIBRARIES } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const CURES = ['spread', 'cut', 'stitch', 'spread,cut', 'spread,cut,stitch'];

export function benchRepair() {
  const rows = ['asap7', 'nangate45'].flatMap((library) => {
    const { lef, gds } = LIBRARIES[library];
    const prepare = (...flags) =>
      timed('prepare', '--lef', ...lef, '--gds', ...gds, '--out', join(folder, `repair-${library}`), ...flags).result;
    const drawn = prepare();
    const reports = CURES.map((cures) => prepare('--repair', cures));
    target(
      `${library}: every repair lowers the native conflicts, with no violation and no cell's access lost`,
      reports.every(
        ({ summary, violations }) =>
          summary.nativeConflicts < drawn.summary.nativeConflicts &&
          summary.withAccess >= drawn.summary.withAccess &&
          violations.length === 0,
      ),
    );
    return [drawn, ...reports].map(({ summary, repair }) => ({
      library,
      cures: repair?.kinds.join(', ') ?? 'as drawn',
      'native conflicts': whole(summary.nativeConflicts),
      'cells without any': `${summary.conflictFree} of ${summary.cells}`,
    }));
  });
  printTable('prepare --repair', rows);
}
