// Runs in the thread of one job: see runtime/jobs/thread.ts.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../base/errors.ts';
import { Question } from '../../base/question.ts';
import { runCommand } from '../../runtime/command.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { FromJob, Job } from '../../runtime/jobs/thread.ts';
import { commandNamed, taskNamed } from '../common/commands.ts';

const post = (message: FromJob): void => parentPort!.postMessage(message);

const context: JobContext = {
  basis: (workerData as Job).basis,
  onProgress: (progress) => post({ progress }),
  async beforeChange() {
    post({ isAboutToWrite: true });
    await once(parentPort!, 'message');
  },
};

const run = async (job: Job): Promise<unknown> =>
  'command' in job
    ? runCommand(commandNamed(job.command), job.input, context)
    : (await taskNamed(job.task)).run(job.input, context);

run(workerData as Job)
  .then((result) => post({ result }))
  .catch((error: unknown) => {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    const asked = error instanceof Question ? error.asked : undefined;
    post({ thrown: { name: error instanceof InputError ? 'InputError' : name, message, stack, asked } });
  });
