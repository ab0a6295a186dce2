import { describeDeck } from '../../formats/rules/describe.ts';
import { oneLine, printableJson } from '../../report/terminal.ts';
import type { RulesResult } from './tool.ts';

export function summarise(result: RulesResult): string {
  const comments = [`Rules: ${describeDeck(result)}. Lengths are in nm.`, ...result.notes];
  return `${comments.map((line) => `// ${oneLine(line)}\n`).join('')}${printableJson(result.text)}`;
}
