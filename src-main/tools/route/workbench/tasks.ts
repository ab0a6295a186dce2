// The Routing view's jobs. Each has a thread of its own, so that it holds up no edit and can be stopped at once.
import { InputError } from '../../../base/errors.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { defineTask } from '../../../runtime/jobs/task.ts';
import { loadLibrary } from '../../../runtime/library/load.ts';
import { startLibraryRun, startRun } from '../../../runtime/library/run.ts';
import { waiversOf } from '../../../runtime/waivers.ts';
import { routingOutputs } from '../tool.ts';
import type { DesignState, RouteSettings } from './model.ts';
import { StoredDesign } from './stored-design.ts';
import { packRun } from './stored-run.ts';
import { routesView } from './view.ts';

async function withDesign<T>(
  state: DesignState,
  context: JobContext,
  work: (design: StoredDesign) => Promise<T>,
): Promise<T> {
  await checkpoint(context, 'Reading');
  await using run = startRun(state.library, undefined, context);
  const inputs = run.store.inputs()!;
  return await work(new StoredDesign(state, loadLibrary(inputs), waiversOf({}, inputs, 'design'), run.jobs));
}

export const viewTask = defineTask('routes.view', (state: DesignState, context) =>
  withDesign(state, context, async (design) => {
    const routes = await design.check(context);
    return routesView(routes, design.misplacements(routes.terms.job.def), design.netChanges(routes));
  }),
);

export const routeTask = defineTask(
  'routes.route',
  ({ state, settings, nets }: { state: DesignState; settings: RouteSettings; nets?: number[] }, context) =>
    withDesign(state, context, async (design) => packRun(await design.route(settings, nets, withAllPasses(context)))),
);

export const exportTask = defineTask(
  'routes.export',
  async ({ state, out, replace }: { state: DesignState; out: string; replace: boolean }, context) => {
    const { name } = state.placed;
    const args = { library: state.library, out, replace, lef: [], gds: [], demo: false };
    await using run = await startLibraryRun(args, { kind: 'routing', storesInputs: false }, context);
    const design = new StoredDesign(state, run.loaded, waiversOf({}, run.inputs, 'design'), run.jobs);
    const { terms, outcome, isRouted, amend } = await design.check(context);
    if (!isRouted) throw new InputError(name, 'no net has wiring.', 'Route it first.');
    await checkpoint(context, 'Writing');
    const written = await run.write(routingOutputs(terms, outcome, amend), { def: name });
    const { notes, verdict, grounds, unchecked } = written;
    return { out: written.run.out, outputs: written.run.outputs, notes, verdict, grounds, unchecked };
  },
);

/** Every step of progress tells of all passes so far, those of the router's earlier rounds too. */
function withAllPasses(context: JobContext): JobContext {
  let [earlier, latest]: number[][] = [[], []];
  return {
    ...context,
    onProgress({ left = latest, ...progress }) {
      if (left.length < latest.length) earlier = [...earlier, ...latest];
      latest = left;
      context.onProgress?.({ ...progress, left: [...earlier, ...latest] });
    },
  };
}
