import { violationJson } from '../../../src-main/db/violation.ts';
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import RoutingView from './RoutingView.svelte';
import { Routings } from './routings.svelte.ts';

// Its operations come with those of the Placement view, whose open design it shares.
export const view: ViewDeclaration = {
  name: 'Routing',
  component: RoutingView,
  State: Routings,
  hasDesign: true,
  tables: (workspace) => ({
    violations: () => (workspace.stateOf(Routings).editor?.violations ?? []).map(violationJson),
  }),
};
