import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { CHECK } from './arguments.ts';
import type { CheckResult } from './tool.ts';

export type { CheckResult };
export type CheckArguments = ArgumentsOf<typeof CHECK>;

/** Verifies a coloured library or design. Violations do not reject: read `passed`. */
export const check: Command<CheckArguments, CheckResult> = defineCommand({
  name: 'check',
  purpose: 'verify a coloured library, a design or a masks.gds from its geometry alone, whoever made it',
  flags: CHECK,
  examples: [
    'check --lef out/tech.lef out/cells.lef --gds out/cells.gds --allow-native',
    'check --lef legal/tech.lef legal/cells.lef --def legal/design.def --allow-native',
    'check --lef migrated/tech.lef migrated/cells.lef --gds migrated/cells.gds --cdl migrated/cells.cdl',
  ],
  run: async (...given) => (await import('./tool.ts')).verify(...given),
  summary: () => import('./summary.ts'),
  workbench: () => import('./workbench.ts'),
});
