import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { FLOW } from './arguments.ts';
import type { FlowResult } from './tool.ts';

export type { FlowResult };
export type FlowArguments = ArgumentsOf<typeof FLOW>;

/** Takes a library and a placed design to the masks of every patterned layer. */
export const flow: Command<FlowArguments, FlowResult> = defineCommand({
  name: 'flow',
  purpose: 'from a library and a placement to masks: prepare, legalize, route, the masks of each layer, and check',
  flags: FLOW,
  examples: ['flow --lef tech.lef cells.lef --gds cells.gds --def placed.def --masks 3 --thin-supply-vias --out chip'],
  run: async (...given) => (await import('./tool.ts')).runFlow(...given),
  summary: () => import('./summary.ts'),
  tasks: { flow: () => import('./tasks.ts') },
  workbench: () => import('./workbench.ts'),
});
