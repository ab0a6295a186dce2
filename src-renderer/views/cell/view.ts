import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import CellView from './CellView.svelte';

export const view: ViewDeclaration = { name: 'Cell', component: CellView, cell: 'opened', needsCellList: true };
