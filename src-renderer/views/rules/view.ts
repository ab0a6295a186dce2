import type { operations } from '../../../src-main/tools/rules/workbench.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import { RulesDraft } from './draft.svelte.ts';
import RulesView from './RulesView.svelte';

declare module '../../app/backend.ts' {
  interface OperationsByTool {
    rules: typeof operations;
  }
}

export const view: ViewDeclaration = { name: 'Rules', component: RulesView, State: RulesDraft };
