import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { DIFF } from './arguments.ts';
import type { DiffResult } from './tool.ts';

export type { DiffResult };
export type DiffArguments = ArgumentsOf<typeof DIFF>;

/** Compares two exports or libraries. If anything got worse, its `verdict` is "failed". */
export const diff: Command<DiffArguments, DiffResult> = defineCommand({
  name: 'diff',
  purpose: 'compare two exports or libraries, and fail if anything got worse',
  flags: DIFF,
  examples: ['diff out promoted --out changes', 'diff out cells.swlib --cells "NAND*"'],
  run: async (...given) => (await import('./tool.ts')).diffReleases(...given),
  summary: () => import('./summary.ts'),
  workbench: () => import('./workbench.ts'),
});
