import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { SWEEP } from './arguments.ts';
import type { SweepResult } from './tool.ts';

export type { SweepResult };
export type SweepArguments = ArgumentsOf<typeof SWEEP>;

/** Counts a library's native conflicts and pin access at each value of one rule. */
export const sweep: Command<SweepArguments, SweepResult> = defineCommand({
  name: 'sweep',
  purpose: "plot a library's native conflicts and pin access over a range of one rule",
  flags: SWEEP,
  examples: ['sweep --lef tech.lef cells.lef --rule pins.sameMaskSpacing --from 36 --to 60 --step 12 --out sweep'],
  run: async (...given) => (await import('./tool.ts')).sweepLibrary(...given),
  summary: () => import('./summary.ts'),
  workbench: () => import('./workbench.ts'),
});
