// Runs the router, with its tiles in the workers.
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext, Progress } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { route } from './engine/index.ts';
import type { RouteInput, RouteResult } from './model.ts';
import { tileTask } from './tasks.ts';

export async function routeDesign(input: RouteInput, jobs: Jobs, context: JobContext): Promise<RouteResult> {
  const router = route(input);
  let step = router.next();
  while (!step.done) {
    const { stage, done, total, jobs: tiles, passes } = step.value;
    const progressAt = (share: number): Progress => ({
      stage,
      done: Math.round((100 * (done + share)) / total),
      total: 100,
      left: passes?.map(({ violations }) => violations),
    });
    await checkpoint(context, stage, progressAt(0));
    let finished = 0;
    const results = tiles.map(async (tile) => {
      const result = await jobs.runOnce(tileTask, tile);
      context.onProgress?.(progressAt(++finished / tiles.length));
      return result;
    });
    step = router.next(await Promise.all(results));
  }
  const left = step.value.passes.map(({ violations }) => violations);
  context.onProgress?.({ stage: 'Routing', done: 100, total: 100, left });
  return step.value;
}
