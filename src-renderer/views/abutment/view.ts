import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import AbutmentView from './AbutmentView.svelte';
import { Pair } from './pair.svelte.ts';

export const view: ViewDeclaration = { name: 'Abutment', component: AbutmentView, State: Pair, needsCellList: true };
