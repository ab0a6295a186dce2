import { plural } from '../../base/text.ts';
import { oneLine, printable } from '../../report/terminal.ts';
import type { CsvResult } from './tool.ts';

export function summarise({ text, tables }: CsvResult): string {
  if (text !== undefined) return process.stdout.isTTY ? printable(text) : text;
  const lines = tables.map(({ name, rows }) => `--table ${oneLine(name)}: ${plural(rows, 'row')}\n`);
  return lines.join('') || 'It has no table with any rows.\n';
}
