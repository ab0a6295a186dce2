import type { operations } from '../../../src-main/tools/migrate/workbench.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import CellTags from './CellTags.svelte';
import { Migration } from './migration.svelte.ts';
import MigrationView from './MigrationView.svelte';

declare module '../../app/backend.ts' {
  interface OperationsByTool {
    migrate: typeof operations;
  }
}

export const view: ViewDeclaration = {
  name: 'Migration',
  component: MigrationView,
  State: Migration,
  cell: 'current',
  cellTags: CellTags,
  tables: (workspace) => ({ 'migrated cells': () => workspace.stateOf(Migration).summary?.rows ?? [] }),
};
