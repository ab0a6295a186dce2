import { INPUT, PIN_MASKS } from '../../runtime/arguments.ts';
import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import type { RulesResult } from './tool.ts';

const RULES = { ...INPUT, ...PIN_MASKS };

export type { RulesResult };
export type RulesArguments = ArgumentsOf<typeof RULES>;

/** The rule deck that a library gets. Its `text` is a file to edit. */
export const rules: Command<RulesArguments, RulesResult> = defineCommand({
  name: 'rules',
  purpose: 'print the rule deck that a library gets, as a file to edit',
  flags: RULES,
  examples: ['rules --lef tech.lef cells.lef > my-rules.json'],
  run: async (options) => (await import('./tool.ts')).rulesOf(options),
  summary: () => import('./summary.ts'),
  workbench: () => import('./workbench.ts'),
});
