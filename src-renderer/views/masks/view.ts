import type { operations } from '../../../src-main/tools/masks/workbench/index.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import CellTags from './CellTags.svelte';
import { Masks } from './masks.svelte.ts';
import MasksView from './MasksView.svelte';

declare module '../../app/backend.ts' {
  interface OperationsByTool {
    masks: typeof operations;
  }
}

export const view: ViewDeclaration = {
  name: 'Masks',
  component: MasksView,
  State: Masks,
  cell: 'current',
  cellTags: CellTags,
};
