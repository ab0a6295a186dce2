// Runs a job in a thread of its own. Stopping it then depends on no checkpoint: the thread is simply ended.
import { totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { JobContext } from '../jobs/jobs.ts';
import { WorkerLost } from '../jobs/worker-lost.ts';
import { InputError } from '../model/errors.ts';
import { Question } from '../model/question.ts';
import type { FromJob, ThreadJobs, Thrown } from './thread-entry.ts';

/** The compiled entry, whether this module runs from the source or from the build. */
const ENTRY = new URL('../../dist/api/thread-entry.js', import.meta.url);

/** Node allows a few GiB at most, and the check of a large design holds every shape of a layer. */
const resourceLimits = { maxOldGenerationSizeMb: (0.75 * totalmem()) / 2 ** 20 };

/** The input and the result are copied, so both are plain data. A job that has begun to change files is carried through. */
export async function inThread<Name extends keyof ThreadJobs>(
  job: Name,
  input: Parameters<ThreadJobs[Name]>[0],
  { signal, onProgress, beforeChange }: JobContext,
): Promise<Awaited<ReturnType<ThreadJobs[Name]>>> {
  signal?.throwIfAborted();
  // A script's own flags for Node, such as --input-type, need not suit a thread.
  const worker = new Worker(ENTRY, { workerData: { job, input }, execArgv: [], resourceLimits });
  let stop = (): void => {};
  try {
    return await new Promise<never>((resolve, reject) => {
      stop = () => reject(signal!.reason as Error);
      signal?.addEventListener('abort', stop);
      const receive = async (message: FromJob): Promise<void> => {
        if ('progress' in message) onProgress?.(message.progress);
        else if ('thrown' in message) reject(errorOf(message.thrown));
        else if ('result' in message) resolve(message.result as never);
        else {
          signal?.throwIfAborted();
          signal?.removeEventListener('abort', stop);
          await beforeChange?.();
          worker.postMessage('go on');
        }
      };
      worker
        .on('message', (message: FromJob) => void receive(message).catch(reject))
        .on('error', (error) => reject(new WorkerLost(error)))
        .on('exit', (status) => reject(new WorkerLost(`it exited with status ${status}`)));
    });
  } finally {
    signal?.removeEventListener('abort', stop);
    await worker.removeAllListeners('message').terminate();
  }
}

/** An error loses its class on the way between threads. */
function errorOf({ name, message, stack, asked }: Thrown): Error {
  if (asked) return new Question(undefined, message, undefined, asked);
  if (name === 'InputError') return new InputError(undefined, message);
  return Object.assign(name === 'WorkerLost' ? new WorkerLost(message) : new Error(), { message, stack });
}
