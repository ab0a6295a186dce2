// What each command prints when it is done: short, and ending with what to look at next.
import type { OperationName, ResultOf } from '../../../api/operations.ts';
import { describeDeck } from '../../../formats/rules/write.ts';
import type { Line } from '../lines.ts';
import { oneLine, printableJson } from '../terminal.ts';
import { checked } from './check.ts';
import { legalized } from './legalize.ts';
import { masksChecked, masksMade } from './masks.ts';
import { migrated } from './migrate.ts';
import { imported, prepared } from './prepare.ts';

export function summarise(result: ResultOf<OperationName>): string {
  if ('text' in result) {
    const comments = [`Rules: ${describeDeck(result)}. Lengths are in nm.`, ...result.notes];
    return `${comments.map((line) => `// ${oneLine(line)}\n`).join('')}${printableJson(result.text)}`;
  }
  const lines = linesOf(result);
  return `${lines.filter((line) => line !== false).join('\n')}\n`;
}

function linesOf(result: ResultOf<Exclude<OperationName, 'rules'>>): Line[] {
  if ('process' in result) return 'run' in result ? masksMade(result) : masksChecked(result);
  if ('areaGrowth' in result) return legalized(result);
  if ('totals' in result) return migrated(result);
  if ('run' in result) return prepared(result);
  return 'passed' in result ? checked(result) : imported(result);
}
