import { designViolationJson } from '../../../src-main/db/violation.ts';
import type { operations } from '../../../src-main/tools/legalize/workbench/index.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import { Designs } from './designs.svelte.ts';
import PlacementView from './PlacementView.svelte';

declare module '../../app/backend.ts' {
  interface OperationsByTool {
    legalize: typeof operations;
  }
}

export const view: ViewDeclaration = {
  name: 'Placement',
  component: PlacementView,
  State: Designs,
  hasDesign: true,
  tables(workspace) {
    const { editor } = workspace.stateOf(Designs);
    return {
      ...(editor && {
        'moved cells': () => editor.moved.rows.map((row) => ({ ...row, index: undefined })),
        violations: () => (editor.markers?.listed ?? []).map(designViolationJson),
      }),
    };
  },
};
