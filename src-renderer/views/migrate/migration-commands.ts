import { MIGRATE_METHODS } from '../../../src-main/tools/migrate/model.ts';
import { app } from '../../app/app.svelte.ts';
import { stepCommands } from '../../app/commands.svelte.ts';
import type { CommandGroups } from '../../app/commands.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { following } from '../../ui/list.ts';
import { failedOrFellBack, Migration } from './migration.svelte.ts';
import MigrationDialog from './MigrationDialog.svelte';

export function migrationCommands(workspace: Workspace, cell: string, nets: readonly string[]): CommandGroups {
  const migration = workspace.stateOf(Migration);
  const { library, rows, settings, chosenNet, job } = migration;
  const disabled = migration.libraryError !== undefined;
  const names = library.entries.map(({ name }) => name);
  const isFlagged = (name: string): boolean => rows.has(name) && failedOrFellBack(rows.get(name)!);
  const noneFlagged = disabled || !names.some(isFlagged);
  const stepCell = (by: number) => (workspace.current = following(names, cell, by));
  const stepFlagged = (by: number) => (workspace.current = following(names, cell, by, isFlagged));
  const stepNet = (by: number) => (migration.chosenNet = following(nets, chosenNet, by));
  const dialog = (accepts: boolean) => () => app.openDialog(MigrationDialog, { migration, accepts });
  return {
    'Migration/library': [
      {
        id: 'migrateAll',
        label: 'Migrate the whole library',
        keys: 'M',
        disabled: disabled || job.isRunning,
        run: () => migration.runAll(),
      },
      { id: 'openTarget', label: 'Open a target deck…', disabled, run: () => migration.openTarget() },
      { id: 'acceptMigration', label: 'Accept into a new library…', disabled, run: dialog(true) },
      { id: 'exportMigration', label: 'Export the migrated library…', disabled, run: dialog(false) },
    ],
    'Migration/method': MIGRATE_METHODS.map((method) => ({
      id: `method${method}`,
      label: `Route by the ${method} method`,
      disabled,
      checked: settings.method === method,
      run: () => migration.set({ method }),
    })),
    'Migration/cells': [
      ...stepCommands('Cell', 'cell', ['[', ']'], disabled, stepCell),
      ...stepCommands('Flagged', 'cell that failed or fell back', ['Shift+N', 'N'], noneFlagged, stepFlagged),
    ],
    'Migration/nets': [
      ...stepCommands('Net', 'net', [',', '.'], disabled || nets.length === 0, stepNet),
      {
        id: 'noNet',
        label: 'Highlight no net',
        keys: 'Escape',
        disabled: disabled || chosenNet === undefined,
        run: () => (migration.chosenNet = undefined),
      },
    ],
  };
}
