import { defineCommand } from '../../runtime/command.ts';
import type { Command } from '../../runtime/command.ts';
import type { ArgumentsOf } from '../../runtime/flags.ts';
import { ROUTE } from './arguments.ts';
import type { RoutingResult } from './tool.ts';

export type { RoutingResult };
export type RouteArguments = ArgumentsOf<typeof ROUTE>;

/** Routes the signal nets of a placed design, with masks on the patterned layers. */
export const route: Command<RouteArguments, RoutingResult> = defineCommand({
  name: 'route',
  purpose: 'route the signal nets of a placed design, with their masks',
  flags: ROUTE,
  examples: [
    'route --lef tech.lef cells.lef --def placed.def --out routed',
    'route --library cells.swlib --def routed.def --keep --layers M2-M3 --out rerouted',
  ],
  run: async (...given) => (await import('./tool.ts')).routePlacement(...given),
  summary: () => import('./summary.ts'),
  tasks: { route: () => import('./tasks.ts'), routes: () => import('./workbench/tasks.ts') },
});
