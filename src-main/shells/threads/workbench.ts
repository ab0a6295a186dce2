// Runs in the workbench's thread: turns messages into calls, and results and errors into answers.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../base/errors.ts';
import { Question } from '../../base/question.ts';
import type { JobContext, Progress } from '../../runtime/jobs/context.ts';
import { OutsideError } from '../../runtime/workbench/folder.ts';
import { Outdated } from '../../runtime/workbench/session.ts';
import { Repeats } from '../common/repeats.ts';
import { CANCELLED, failed } from '../common/thread-messages.ts';
import type { CallReply, FromThread, ToThread, Work } from '../common/thread-messages.ts';
import { Workbench } from '../common/workbench.ts';
import type { WorkbenchOptions } from '../common/workbench.ts';

const PROGRESS_INTERVAL_MS = 50;

const workbench = new Workbench(workerData as WorkbenchOptions);
const repeats = new Repeats();
const running = new Map<number, { stop: AbortController; ended: Promise<void> }>();
const post = (message: FromThread): void => parentPort?.postMessage(message);

parentPort?.on('message', (message: ToThread) => {
  if (message.type === 'close') void close();
  else if (message.type === 'cancel') running.get(message.id)?.stop.abort();
  else begin(message.id, message);
});

function begin(id: number, work: Work): void {
  const stop = new AbortController();
  const onProgress = throttled((progress) => post({ id, progress }));
  const ended = perform(work, { signal: stop.signal, onProgress })
    .then((result): CallReply => ({ json: JSON.stringify({ result: result ?? null }) }))
    .catch(replyOf)
    .then((reply) => {
      running.delete(id);
      post({ id, reply });
    });
  running.set(id, { stop, ended });
}

async function perform(work: Work, context: JobContext): Promise<unknown> {
  if (work.type === 'start') return workbench.start(work.args);
  const call = (own: JobContext): Promise<unknown> => workbench.call(work.name, parse(work.json), own);
  return work.callId ? repeats.run(`${work.name} ${work.callId}`, context, call) : call(context);
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new InputError(undefined, 'The arguments are not JSON.');
  }
}

function replyOf(error: unknown): CallReply {
  if (!(error instanceof Error)) return failed('fault', String(error));
  if (error instanceof OutsideError) return failed('outside', error.message);
  if (error instanceof Outdated) return failed('outdated', error.message);
  if (error instanceof Question) return failed('input', error.message, error.asked);
  if (error instanceof InputError) return failed('input', error.message);
  if (error.name === 'AbortError') return CANCELLED;
  return failed('fault', (process.env.SIDEWALL_DEBUG && error.stack) || error.message);
}

/** Uses no timer, which would not fire during a long parse. A stage's first and last steps always pass. */
function throttled(report: (progress: Progress) => void): (progress: Progress) => void {
  let last = { stage: '', time: -Infinity };
  return (progress) => {
    const { stage, done, total } = progress;
    const time = performance.now();
    if (stage === last.stage && done !== total && time - last.time < PROGRESS_INTERVAL_MS) return;
    last = { stage, time };
    report(progress);
  };
}

async function close(): Promise<void> {
  const calls = [...running.values()];
  for (const { stop } of calls) stop.abort();
  await Promise.all(calls.map(({ ended }) => ended));
  await workbench.close();
  // In a thread, this ends the thread alone.
  process.exit();
}
