// Runs in the thread of one job: see thread.ts.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import type { Sources } from '../formats/report/sources.ts';
import type { JobContext, Progress } from '../jobs/jobs.ts';
import { InputError } from '../model/errors.ts';
import type { Solution } from '../model/masks.ts';
import { Question } from '../model/question.ts';
import type { Asked } from '../model/question.ts';
import type { ArgumentsOf, OperationName } from './operations.ts';
import type { PlacedDesign } from './workbench/design-markers.ts';
import type { MaskJob } from './workbench/mask-solving.ts';

const JOBS = {
  command: async ({ name, args }: { name: OperationName; args: unknown }, context: JobContext) =>
    (await import('./operations.ts')).call(name, args as ArgumentsOf<OperationName>, context),
  judge: async (library: string, context: JobContext) =>
    (await import('./workbench/judging.ts')).judgeStored(library, context),
  markers: async (placed: PlacedDesign) => (await import('./workbench/design-markers.ts')).markersHere(placed),
  solveMasks: async (job: MaskJob, context: JobContext) =>
    (await import('./workbench/mask-solving.ts')).solveAlone(job, context),
  renderMasks: async ({ solution, sources }: { solution: Solution; sources: Sources }) => {
    const { report, files } = await (await import('./masks/render.ts')).renderMasks(solution);
    return (await import('./sources.ts')).citing(sources, report, files);
  },
};

export type ThreadJobs = typeof JOBS;
export type Thrown = Pick<Error, 'name' | 'message' | 'stack'> & { asked?: Asked };
export type FromJob = { progress: Progress } | { isReady: true } | { result: unknown } | { thrown: Thrown };

const port = parentPort!;
const post = (message: FromJob): void => port.postMessage(message);
const { job, input } = workerData as { job: keyof ThreadJobs; input: never };

try {
  const result = await JOBS[job](input, {
    onProgress: (progress) => post({ progress }),
    async beforeChange() {
      post({ isReady: true });
      await once(port, 'message');
    },
  });
  post({ result });
} catch (error) {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  const asked = error instanceof Question ? error.asked : undefined;
  post({ thrown: { name: error instanceof InputError ? 'InputError' : name, message, stack, asked } });
}
