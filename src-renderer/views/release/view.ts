import type { operations as diff } from '../../../src-main/tools/diff/workbench.ts';
import type { operations as sweep } from '../../../src-main/tools/sweep/workbench.ts';
import type { operations as waive } from '../../../src-main/tools/waive/workbench.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import { Release } from './release.svelte.ts';
import ReleaseView from './ReleaseView.svelte';

declare module '../../app/backend.ts' {
  interface OperationsByTool {
    diff: typeof diff;
    sweep: typeof sweep;
    waive: typeof waive;
  }
}

export const view: ViewDeclaration = {
  name: 'Release',
  component: ReleaseView,
  State: Release,
  tables(workspace) {
    const { violations, comparison, swept, library } = workspace.stateOf(Release);
    return {
      violations: () => violations,
      waivers: () => library.waivers,
      ...(comparison && { changes: () => comparison.changed }),
      ...(swept && { sweep: () => swept.points }),
    };
  },
};
