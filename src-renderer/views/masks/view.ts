import type { operations } from '../../../src-main/tools/masks/workbench/index.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import CellTags from './CellTags.svelte';
import LayoutView from './LayoutView.svelte';
import MasksView from './MasksView.svelte';
import { MasksState } from './state.ts';

declare module '../../app/backend.ts' {
  interface OperationsByTool {
    masks: typeof operations;
  }
}

export const view: ViewDeclaration = {
  name: 'Masks',
  component: MasksView,
  State: MasksState,
  alone: LayoutView,
  cell: 'current',
  cellTags: CellTags,
};
