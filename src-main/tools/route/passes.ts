// Runs the router, with its tiles in the workers.
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { route } from './engine/index.ts';
import type { RouteInput, RouteResult } from './model.ts';
import { tileTask } from './tasks.ts';

export async function routeDesign(input: RouteInput, jobs: Jobs, context: JobContext): Promise<RouteResult> {
  const router = route(input);
  let step = router.next();
  while (!step.done) {
    const { stage, jobs: tiles, ...progress } = step.value;
    await checkpoint(context, stage, progress);
    step = router.next(await Promise.all(tiles.map((tile) => jobs.runOnce(tileTask, tile))));
  }
  return step.value;
}
