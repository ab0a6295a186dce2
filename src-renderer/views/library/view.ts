import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import LibraryView from './LibraryView.svelte';
import { Table } from './table.svelte.ts';
import { tables } from './tables.ts';

export const view: ViewDeclaration = { name: 'Library', component: LibraryView, State: Table, tables };
