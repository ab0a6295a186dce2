import { count, plural } from '../../base/text.ts';
import { GIVEN_TITLE, givenLines } from '../../report/design/json.ts';
import { masksRow, trimBlock } from '../../report/design/masks.ts';
import { cellLine, checkCommand, inputRows, notesOf } from '../../report/library/summary.ts';
import { block, pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { doublingRow } from './doubling/report.ts';
import { wiringRows } from './report/text.ts';
import type { RoutingResult } from './tool.ts';

export function summarise(result: RoutingResult): Line[] {
  const { run, nets, unrouted, violations, given, cellConflicts } = result;
  const messages = (isOfNet: boolean): string[] =>
    violations.filter(({ rule }) => (rule === 'unrouted') === isOfNet).map(({ message }) => message);
  const gds = result.sources.gds || result.trimErrors !== undefined ? ` --gds ${pathIn(run, 'design.gds')}` : '';
  return summaryLines({
    judgement: result,
    grounds: result.grounds,
    heading: `Routed ${result.design}, ${plural(result.instances, 'instance')},`,
    rows: [
      ...inputRows(result),
      row(
        'Nets',
        `${count(nets - unrouted)} of ${count(nets)} routed, on ${result.routingLayers.at(0)} to ${result.routingLayers.at(-1)}`,
      ),
      ...wiringRows(result),
      masksRow(result),
      doublingRow(result),
    ],
    blocks: [
      block('red', 'Not routed', messages(true)),
      block('red', 'Violations', messages(false)),
      trimBlock(result),
      block('yellow', GIVEN_TITLE, givenLines(given)),
      block('yellow', 'In the masters', result.masterViolations.map(cellLine)),
    ],
    notes: notesOf(result),
    next: [
      cellConflicts > 0 &&
        `Run "sidewall legalize" first: no wiring removes ${plural(cellConflicts, 'conflict')} between cells.`,
      `Open ${pathIn(run, 'report.html')}: it shows the layers, the congestion and the convergence.`,
      checkCommand(result, `${gds} --def ${pathIn(run, 'design.def')}`, result.nativeConflicts),
    ],
  });
}
