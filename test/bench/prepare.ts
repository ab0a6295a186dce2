import { join } from 'node:path';
import { sum } from '../../src-main/base/collections.ts';
import { LIBRARIES } from '../support/libraries.ts';
import { folder, printTable, timed, whole } from './measure.ts';

export function benchPrepare() {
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
}
