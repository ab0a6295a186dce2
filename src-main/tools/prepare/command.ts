import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { EXPORT, PREPARE } from './arguments.ts';
import type { PrepareResult } from './tool.ts';

export type { PrepareResult };
export type PrepareArguments = ArgumentsOf<typeof PREPARE>;
export type ExportArguments = ArgumentsOf<typeof EXPORT>;

/** Imports a library, finds its pin access, colours it and exports it. */
export const prepare: Command<PrepareArguments, PrepareResult> = defineCommand({
  name: 'prepare',
  purpose: 'import a library, find its pin access, colour it and export it',
  flags: PREPARE,
  examples: [
    'prepare --demo --out demo',
    'prepare --lef tech.lef cells.lef --gds cells.gds --out out',
    'prepare --lef tech.lef cells.lef --gds cells.gds --repair --out repaired',
    'prepare --lef tech.lef cells.lef --rules my-rules.json --cells "DFF*" --promote --out promoted',
  ],
  run: async (...given) => (await import('./tool.ts')).prepareLibrary(...given),
  summary: () => import('./summary.ts'),
  tasks: {
    access: () => import('../access/tasks.ts'),
    coloring: () => import('../coloring/tasks.ts'),
    promote: () => import('../promote/tasks.ts'),
    repair: () => import('../repair/tasks.ts'),
    prepare: () => import('./tasks.ts'),
  },
  workbench: () => import('./workbench/index.ts'),
});

/** Writes a stored library pre-coloured, with its edits. */
export const exportLibrary: Command<ExportArguments, PrepareResult> = defineCommand({
  name: 'export',
  purpose: 'write a stored library pre-coloured, or one of its designs, with the edits made in the workbench',
  flags: EXPORT,
  examples: [
    'export --library cells.swlib --out exported',
    'export --library cells.swlib --promote --out exported-promoted',
  ],
  run: async (...given) => (await import('./tool.ts')).exportStoredLibrary(...given),
  summary: () => import('./summary.ts'),
});
