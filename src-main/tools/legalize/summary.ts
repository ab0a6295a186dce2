import { count, plural, signedPercent } from '../../base/text.ts';
import { GIVEN_TITLE, givenLines } from '../../report/design/json.ts';
import { cellLine, checkCommand, inputRows, notesOf } from '../../report/library/summary.ts';
import { block, pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { wiringRows } from '../route/index.ts';
import { wirelengthGrowth } from './report/cost.ts';
import type { LegalizeResult } from './tool.ts';

export function summarise(result: LegalizeResult): Line[] {
  const { before, after, run, displacement, fillers } = result;
  const remaining = [...result.violations, ...result.conflicts, ...result.accessConflicts].map(
    ({ message, reason }) => `${message} ${reason}`,
  );
  const unrouted = result.unrouted.map(({ message, reason }) => [message, reason].join(' ').trim());
  const gds = result.layers ? ` --gds ${pathIn(run, 'design.gds')}` : '';
  return summaryLines({
    judgement: result,
    grounds: result.grounds,
    heading: `${result.method === 'none' ? 'Exported' : 'Legalised'} ${result.design}, ${plural(result.instances, 'instance')},`,
    rows: [
      ...inputRows(result),
      row(
        'Conflicts',
        `${count(before.conflicts)} between cells before, ${count(after.conflicts)} after; ${count(after.nativeConflicts)} native ones inside the cells remain`,
      ),
      (result.access || after.accessConflicts > 0) &&
        row('Pin access', `${plural(after.accessConflicts, 'conflict')} between the cells' patterns`),
      result.placed > 0 && row('Placed', `${plural(result.placed, 'cell')} that had no place`),
      row(
        'Cost',
        `wirelength ${result.placed > 0 ? `${count(Math.round(after.hpwl / 1000))} µm` : signedPercent(wirelengthGrowth(result))}, area ${signedPercent(result.areaGrowth)}`,
      ),
      row(
        'Moves',
        `${count(result.moved)} of ${plural(result.cells, 'cell')} moved and ${count(result.flipped)} flipped; ${displacement.meanSites.toFixed(2)} sites on average`,
      ),
      fillers.lifted + fillers.added > 0 &&
        row('Fillers', `${count(fillers.lifted)} lifted, ${count(fillers.added)} added`),
      ...(result.rerouted ? wiringRows(result.rerouted) : []),
    ],
    blocks: [
      block('red', result.method === 'none' ? 'Still there' : 'Could not be removed', remaining),
      block('yellow', GIVEN_TITLE, givenLines(result.given)),
      block('yellow', 'In the masters', result.masterViolations.map(cellLine)),
      result.rerouted ? block('red', 'Not routed', unrouted) : block('yellow', 'To be routed', unrouted),
    ],
    notes: notesOf(result),
    next: [
      result.netsUnrouted > 0 &&
        result.method !== 'none' &&
        `Add --reroute to keep the wiring of ${plural(result.netsUnrouted, 'stripped net')} and reconnect it.`,
      `Open ${pathIn(run, 'report.html')}: it shows the die before and after.`,
      checkCommand(result, `${gds} --def ${pathIn(run, 'design.def')}`, after.nativeConflicts),
    ],
  });
}
