import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf, Flags } from '../../runtime/flags.ts';
import type { CsvResult } from './tool.ts';

const CSV = {
  file: { type: 'text', isRequired: true, isPositional: true, help: 'a JSON output, or a folder for its report.json' },
  table: {
    type: 'text',
    value: 'path',
    help: 'such as cells, or cells.access.pins (default: list the tables, unless the file is just one)',
  },
} as const satisfies Flags;

export type { CsvResult };
export type CsvArguments = ArgumentsOf<typeof CSV>;

/** Any table of a JSON output, as CSV in `text`. */
export const csv: Command<CsvArguments, CsvResult> = defineCommand({
  name: 'csv',
  purpose: 'print any table of a report, or of another JSON output, as CSV',
  flags: CSV,
  examples: ['csv out', 'csv out --table cells > cells.csv'],
  run: async (options) => (await import('./tool.ts')).tableAsCsv(options),
  summary: () => import('./summary.ts'),
});
