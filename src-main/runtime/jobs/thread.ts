// Runs a job in a thread of its own. Stopping it then depends on no checkpoint: the thread is simply ended.
import { totalmem } from 'node:os';
import { InputError } from '../../base/errors.ts';
import { Question } from '../../base/question.ts';
import type { Asked } from '../../base/question.ts';
import type { JobContext, Progress } from './context.ts';
import type { Task } from './task.ts';
import { startWorker, WorkerLost } from './worker.ts';

export type Job = ({ command: string } | { task: string }) & { input: unknown } & Pick<JobContext, 'basis'>;

type Thrown = Pick<Error, 'name' | 'message' | 'stack'> & { asked?: Asked };
export type FromJob = { progress: Progress } | { isAboutToWrite: true } | { result: unknown } | { thrown: Thrown };

/**
 * Node allows a few GiB at most, and the check of a large design holds every shape of a layer. In a small young
 * generation, each region of such a layer would be copied to the old one before it is dropped.
 */
const resourceLimits = { maxOldGenerationSizeMb: (0.75 * totalmem()) / 2 ** 20, maxYoungGenerationSizeMb: 192 };

export const inThread = <Input, Result>(
  { name }: Task<Input, Result>,
  input: NoInfer<Input>,
  context: JobContext,
): Promise<Result> => runInThread({ task: name, input }, context) as Promise<Result>;

/** A job that has begun to change files is carried through. */
export async function runInThread(job: Job, context: JobContext): Promise<unknown> {
  const { signal, onProgress, beforeChange, basis } = context;
  signal?.throwIfAborted();
  let fail: (reason: unknown) => void;
  const stop = (): void => fail(signal?.reason);
  const worker = startWorker('job', { workerData: { ...job, basis }, resourceLimits }, (lost) => fail(lost));
  signal?.addEventListener('abort', stop);
  try {
    return await new Promise((resolve, reject) => {
      fail = reject;
      const receive = async (message: FromJob): Promise<void> => {
        if ('progress' in message) onProgress?.(message.progress);
        else if ('thrown' in message) reject(errorOf(message.thrown));
        else if ('result' in message) resolve(message.result);
        else {
          signal?.throwIfAborted();
          signal?.removeEventListener('abort', stop);
          await beforeChange?.();
          worker.postMessage('go on');
        }
      };
      worker.on('message', (message: FromJob) => void receive(message).catch(reject));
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
