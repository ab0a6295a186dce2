import { count, listOf, plural } from '../../base/text.ts';
import { isLele } from '../../db/rules.ts';
import { cellLine, checkCommand, inputRows, notesOf } from '../../report/library/summary.ts';
import { block, MAX_VIOLATIONS, pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { describeRepair } from '../repair/index.ts';
import { describeSubset } from '../subset/index.ts';
import type { CellReport } from './report/cell-json.ts';
import type { PrepareResult } from './tool.ts';

export function summarise(result: PrepareResult): Line[] {
  const { summary, exported, run, cells, violations, limits } = result;
  const chosen = plural(summary.cells, summary.cells < exported.cells ? 'chosen cell' : 'cell');
  const unreached = cells.filter(
    ({ name, access }) => access?.valid === 0 && limits.some(({ cell, rule }) => cell === name && rule === 'access'),
  );
  const unchosen = limits.filter(({ cell, rule }) => rule === 'access' && !cells.some(({ name }) => name === cell));
  const notHandled = cells.flatMap(({ name, errors }) => errors.map((error) => `${name}: ${error}`));
  return summaryLines({
    judgement: result,
    grounds: result.grounds,
    heading: `Prepared ${plural(exported.cells, 'cell')}`,
    rows: [
      ...inputRows(result),
      row(
        'Pin access',
        `${count(summary.withAccess)} of ${chosen}, ${count(summary.onlyByOptimisation)} only by optimisation; ${summary.estimated > 0 ? `counts are not exact for ${count(summary.estimated)}` : 'all counts exact'}`,
      ),
      row(
        'Colouring',
        `${count(exported.conflictFree)} of ${plural(exported.cells, 'cell')} free of conflicts; ${plural(exported.nativeConflicts, 'native conflict')}; rail policy ${result.railPolicy}`,
      ),
      !!result.repair && row('Repairs', describeRepair(result.repair)),
      row('Safe subset', describeSubset(result.dontUse)),
      row(
        'Computed',
        `pin access for ${plural(run.computed.access, 'cell')}, colouring for ${count(run.computed.coloring)}${run.notStored ? '' : `; results are kept in ${run.library}`}`,
      ),
    ],
    blocks: [
      block('yellow', 'No access', [...unreached.map(whyUnreached), ...unchosen.map(cellLine)]),
      block('yellow', 'Not handled', notHandled),
      block('yellow', 'Cells that SADP cannot print', limits.filter(({ rule }) => rule === 'sadp').map(cellLine)),
      block('yellow', 'Shapes too small', limits.filter(({ rule }) => rule === 'area').map(cellLine)),
      block('red', 'Violations that come with the input or its edits', violations.map(cellLine), MAX_VIOLATIONS),
    ],
    notes: notesOf(result),
    next: [
      `Open ${pathIn(run, 'report.html')}${summary.worst.length > 0 ? `: the worst cells come first (${listOf(summary.worst.slice(0, 2))})` : ''}.`,
      violations.some(({ rule }) => /^(mask|rails|stitch|pins.sameMaskSpacing)$/.test(rule)) &&
        '--recolor replaces the masks that the input has.',
      checkCommand(
        result,
        `${result.layers ? ` --gds ${pathIn(run, 'cells.gds')}` : ''}${exported.stitches > 0 && !isLele(result.deck.rules.pins) ? ' --allow-stitches' : ''}`,
        exported.nativeConflicts,
      ),
    ],
  });
}

function whyUnreached({ name, access }: CellReport): string {
  const { message = '', rule = '' } = access!.blockedBy?.at(0) ?? {};
  return `${name}${access!.exact ? '' : ' (none found; not proved)'}: ${message} [${rule}]`;
}
