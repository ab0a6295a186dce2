import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { MIGRATE } from './arguments.ts';
import type { MigrateResult } from './tool.ts';

export type { MigrateResult };
export type MigrateArguments = ArgumentsOf<typeof MIGRATE>;

/** Redraws a library as unidirectional MOL cells. */
export const migrate: Command<MigrateArguments, MigrateResult> = defineCommand({
  name: 'migrate',
  purpose: 'redraw a library as unidirectional MOL cells, and prove each circuit equal',
  flags: MIGRATE,
  examples: [
    'migrate --demo --out demo-migrated',
    'migrate --lef tech.lef cells.lef --gds cells.gds --cdl cells.cdl --tracks 10 --out migrated',
    'migrate --lef tech.lef cells.lef --gds cells.gds --layer-map layers.map --out mapped',
    'migrate --library cells.swlib --cells "DFF*" --method exact --time-limit 60 --out exact',
  ],
  run: async (...given) => (await import('./tool.ts')).migrateLibrary(...given),
  summary: () => import('./summary.ts'),
  tasks: { migrate: () => import('./tasks.ts') },
  workbench: () => import('./workbench.ts'),
});
