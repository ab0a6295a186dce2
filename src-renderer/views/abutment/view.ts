import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import AbutmentView from './AbutmentView.svelte';
import { Pair } from './pair.svelte.ts';

export const view: ViewDeclaration = {
  name: 'Abutment',
  component: AbutmentView,
  State: Pair,
  needsCellList: true,
  tables: (workspace) => ({
    'least gaps'() {
      const pair = workspace.stateOf(Pair);
      const types = pair.library.isAnalysed ? pair.library.analysis!.profiles.map(([name]) => name) : [];
      return types.flatMap((left) => types.map((right) => ({ left, right, sites: pair.leastGap(left, right) })));
    },
  }),
};
