import { count, listOf, plural } from '../../base/text.ts';
import { cellLine } from '../../report/library/summary.ts';
import { block, MAX_VIOLATIONS, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import type { ChangedCell, DiffReport } from './report/json.ts';
import { accessChange, fromTo } from './report/text.ts';

const totals = ({ name, cells, conflicts, violations }: DiffReport['old']): string =>
  `${name}: ${plural(cells, 'cell')}, ${plural(conflicts, 'conflict')}, ${plural(violations, 'violation')}`;

function changeLine({ name, changes, old, new: now }: ChangedCell): string {
  const described = changes.map((aspect) => {
    if (aspect === 'conflicts' || aspect === 'violations') return `${aspect} ${fromTo(old[aspect], now[aspect])}`;
    return aspect === 'access' ? `access ${accessChange({ old, new: now })}` : aspect;
  });
  return `${name}: ${described.join('; ')}`;
}

export function summarise(result: DiffReport): Line[] {
  const { added, removed, changed, violations } = result;
  return summaryLines({
    judgement: result,
    grounds: result.grounds,
    rows: [
      row('Old', totals(result.old)),
      row('New', totals(result.new)),
      added.length > 0 && row('Added', listOf(added)),
      removed.length > 0 && row('Removed', listOf(removed)),
      row('Unchanged', count(result.unchanged)),
    ],
    blocks: [
      block('red', 'Worse', violations.map(cellLine), MAX_VIOLATIONS),
      block('yellow', 'Changed', changed.map(changeLine), MAX_VIOLATIONS),
      block('yellow', 'Rules that differ', result.rules),
      block('yellow', 'Definitions that differ in the technology', result.technology),
    ],
    notes: [],
    next: [
      result.verdict !== 'clean' &&
        '--out DIR draws each cell before and after in report.html; --json lists every change.',
      violations.length > 0 && '--waivers FILE excuses what you have accepted.',
    ],
  });
}
