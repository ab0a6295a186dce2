import { sheetViolationJson } from '../../../src-main/db/violation.ts';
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
  tables(workspace) {
    const { sheets = [], marks } = workspace.stateOf(MasksState).masks.summary ?? {};
    return {
      'figures by cell': () => sheets,
      violations: () => (marks?.violations.first ?? []).map((one) => sheetViolationJson(sheets[one.sheet].name, one)),
    };
  },
};
