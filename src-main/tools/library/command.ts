import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import type { PrepareResult } from '../prepare/index.ts';
import { IMPORT } from './arguments.ts';
import type { ImportResult } from './tool.ts';

export type { ImportResult };
export type ImportArguments = ArgumentsOf<typeof IMPORT>;

type Import = Command<ImportArguments & { out: string }, PrepareResult> &
  Command<ImportArguments & { out?: undefined }, ImportResult> &
  Command<ImportArguments, ImportResult | PrepareResult>;

/** Stores LEF and GDSII in a library file. With `out`, it exports them too. */
export const importLibrary = defineCommand({
  name: 'import',
  purpose: 'store LEF and GDSII in a library file; with --out, export it too',
  flags: IMPORT,
  examples: [
    'import --lef tech.lef cells.lef --gds cells.gds --library cells.swlib',
    'import --add --lef more.lef --library cells.swlib',
    'import --remove cells.gds --library cells.swlib',
  ],
  run: async (...given) => (await import('./tool.ts')).importLibraryFiles(...given),
  summary: () => import('./summary.ts'),
  workbench: () => import('./workbench/index.ts'),
}) as Import;
