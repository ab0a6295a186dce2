import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { WAIVE } from './arguments.ts';
import type { WaiveResult } from './tool.ts';

export type { WaiveResult };
export type WaiveArguments = ArgumentsOf<typeof WAIVE>;

/** Stores, removes or lists the waivers of a library. */
export const waive: Command<WaiveArguments, WaiveResult> = defineCommand({
  name: 'waive',
  purpose: 'store a waiver with its reason in a library file, or list or remove its waivers',
  flags: WAIVE,
  examples: [
    'waive --library cells.swlib --rule pins.sameMaskSpacing --cell "XOR*" --reason "Not used in this product"',
    'waive --library cells.swlib',
    'waive --library cells.swlib --remove --rule pins.sameMaskSpacing --cell "XOR*"',
  ],
  run: async (...given) => (await import('./tool.ts')).changeWaivers(...given),
  summary: () => import('./summary.ts'),
  workbench: () => import('./workbench.ts'),
});
