import { Worker } from 'node:worker_threads';
import type { WorkerOptions } from 'node:worker_threads';
import { inPackage } from '../../base/root.ts';

/** Runs the build of a file of `shells/threads/`. `onLost` is told of its end, also of one by `terminate()`. */
export function startWorker(
  entry: 'job' | 'worker',
  options: WorkerOptions,
  onLost: (error: WorkerLost) => void,
): Worker {
  // A script's own flags for Node, such as --input-type, need not suit a thread.
  return new Worker(inPackage(`dist/main/${entry}.js`), { ...options, execArgv: [] })
    .on('error', (error) => onLost(new WorkerLost(error)))
    .on('exit', (status) => onLost(new WorkerLost(`it exited with status ${status}`)));
}

/** A worker has died, so the job has no result. The message is shown as it is. */
export class WorkerLost extends Error {
  override name = 'WorkerLost';

  constructor(cause: unknown) {
    const { code, message } = Object(cause) as Partial<NodeJS.ErrnoException>;
    super(
      code === 'ERR_WORKER_OUT_OF_MEMORY'
        ? 'A worker ran out of memory, so the job was stopped. Nothing is lost.\n' +
            'Run it on fewer cells, or allow more memory: NODE_OPTIONS=--max-old-space-size=8192'
        : `A worker died (${message ?? String(cause)}), so the job was stopped. Nothing is lost.\n` +
            'Run it again, perhaps with fewer --jobs. If it dies again, please report it.',
      { cause },
    );
  }
}
