import { listOf, plural } from '../../base/text.ts';
import { inputRows } from '../../report/library/summary.ts';
import { nextBlock, notesBlock, row } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { oneLine, paint, quoted } from '../../report/terminal.ts';
import { summarise as summarisePrepared } from '../prepare/index.ts';
import type { PrepareResult } from '../prepare/index.ts';
import type { ImportResult } from './tool.ts';

export function summarise(result: ImportResult | PrepareResult): Line[] {
  if ('run' in result) return summarisePrepared(result);
  return [
    paint('bold', oneLine(`Imported ${plural(result.cellCount, 'cell')} into ${result.library}`)),
    ...inputRows(result),
    result.replaced.length > 0 && row('Replaced', `${listOf(result.replaced)}; --add keeps earlier files`),
    result.removed.length > 0 && row('Removed', listOf(result.removed)),
    notesBlock(result.notes),
    nextBlock([`sidewall export --library ${quoted(result.library)} --out out`]),
  ];
}
