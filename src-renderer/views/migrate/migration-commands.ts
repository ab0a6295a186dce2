import { MIGRATE_METHODS } from '../../../src-main/tools/migrate/model.ts';
import { app } from '../../app/app.svelte.ts';
import type { Command } from '../../app/commands.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { following } from '../../ui/list.ts';
import { needsLook } from './migration.svelte.ts';

export function migrationCommands(workspace: Workspace, cell: string, nets: readonly string[]): Command[] {
  const { migration, library } = workspace;
  const { rows, settings, chosenNet } = migration;
  const names = library.entries.map(({ name }) => name);
  const isFlagged = (name: string): boolean => rows?.has(name) === true && needsLook(rows.get(name)!);
  const noneFlagged = !names.some(isFlagged);
  const goTo = (way: number, suits?: (name: string) => boolean) => () =>
    (workspace.current = following(names, cell, way, suits));
  const trace = (way: number) => () => (migration.chosenNet = following(nets, chosenNet, way));

  const group = (name: string, own: Omit<Command, 'place'>[]): Command[] =>
    own.map((command) => ({
      ...command,
      place: `Migration/${name}`,
      disabled: command.disabled || migration.obstacle !== undefined,
    }));
  return [
    ...group('library', [
      {
        id: 'migrateAll',
        label: 'Migrate the whole library',
        keys: 'M',
        disabled: migration.isRunning,
        run: () => migration.runAll(),
      },
      {
        id: 'acceptMigration',
        label: 'Accept into a new library…',
        run: () => (app.dialog = { kind: 'migration', aim: 'accept' }),
      },
      {
        id: 'exportMigration',
        label: 'Export the migrated library…',
        run: () => (app.dialog = { kind: 'migration', aim: 'export' }),
      },
    ]),
    ...group(
      'method',
      MIGRATE_METHODS.map((method) => ({
        id: `method${method}`,
        label: `Route by the ${method} method`,
        checked: settings.method === method,
        run: () => migration.set({ method }),
      })),
    ),
    ...group('cells', [
      { id: 'nextCell', label: 'Next cell', keys: ']', run: goTo(1) },
      { id: 'previousCell', label: 'Previous cell', keys: '[', run: goTo(-1) },
      {
        id: 'nextFlagged',
        label: 'Next cell that failed or fell back',
        keys: 'N',
        disabled: noneFlagged,
        run: goTo(1, isFlagged),
      },
      {
        id: 'previousFlagged',
        label: 'Previous cell that failed or fell back',
        keys: 'Shift+N',
        disabled: noneFlagged,
        run: goTo(-1, isFlagged),
      },
    ]),
    ...group('nets', [
      { id: 'nextNet', label: 'Next net', keys: '.', disabled: nets.length === 0, run: trace(1) },
      { id: 'previousNet', label: 'Previous net', keys: ',', disabled: nets.length === 0, run: trace(-1) },
      {
        id: 'noNet',
        label: 'Highlight no net',
        keys: 'Escape',
        disabled: chosenNet === undefined,
        run: () => (migration.chosenNet = undefined),
      },
    ]),
  ];
}
