// Ctrl+C, and a batch queue's request to stop.
import type { JobContext } from '../../runtime/jobs/context.ts';

export const STOPPED = 'Stopped. No file was changed.';

/** A thread that waits for the system, as for a pipe or a lock, cannot be ended. After this long, the process is. */
const STOP_WAIT_MS = 1000;

/** The first signal stops the command, unless it has begun to change files. A second one simply ends the process. */
export function interruptible(): JobContext {
  const stop = new AbortController();
  let isChanging = false;
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => {
      if (isChanging) return;
      stop.abort();
      setTimeout(() => {
        console.error(STOPPED);
        process.kill(process.pid, signal);
      }, STOP_WAIT_MS).unref();
    });
  return { signal: stop.signal, beforeChange: () => (isChanging = true) };
}
