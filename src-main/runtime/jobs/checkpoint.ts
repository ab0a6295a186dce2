// Work in the main thread pauses now and then, so that progress shows and a request to stop arrives.
import { setImmediate } from 'node:timers/promises';
import type { JobContext, Progress } from './context.ts';

/** Names the next stage, and gives a request to stop its chance to arrive. */
export async function checkpoint(
  { signal, onProgress }: JobContext,
  stage: string,
  extent: Omit<Progress, 'stage'> = { done: 0, total: 0 },
): Promise<void> {
  onProgress?.({ ...extent, stage });
  await setImmediate();
  await setImmediate();
  signal?.throwIfAborted();
}

/** The last chance to stop a job: what follows changes files, and is carried through. */
export async function lastCheckpoint(context: JobContext, stage: string): Promise<void> {
  await checkpoint(context, stage);
  await context.beforeChange?.();
}

/** How long an engine runs before it lets progress show and a request to stop arrive. It has no effect on the result. */
const PAUSE_MS = 50;

/** Runs an engine that works in the main thread, one step at a time. */
export async function runSteps<T>(work: Generator<Progress, T>, context: JobContext): Promise<T> {
  for (let paused = -Infinity; ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - paused < PAUSE_MS) continue;
    await checkpoint(context, step.value.stage, step.value);
    paused = performance.now();
  }
}
