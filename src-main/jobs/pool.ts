import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { Tinypool } from 'tinypool';
import type { Reply, Request } from './worker.ts';

/** The compiled worker, whether this module runs from the source or from the build. */
const WORKER = new URL('../../dist/jobs/worker.js', import.meta.url).href;

/** Worker threads, started when they are first needed. */
export class Pool {
  private readonly threads: number;
  private workers: Tinypool | undefined;

  constructor(threads = availableParallelism()) {
    this.threads = threads;
  }

  start(): Tinypool {
    return (this.workers ??= new Tinypool({ filename: WORKER, minThreads: this.threads, maxThreads: this.threads }));
  }

  /** The signal ends a running task by replacing its worker. */
  run(request: Request, signal?: AbortSignal): Promise<Reply> {
    if (signal) setMaxListeners(0, signal);
    return this.start().run(request, { signal }) as Promise<Reply>;
  }

  /** Stops whatever is still running. */
  async close(): Promise<void> {
    const { workers } = this;
    this.workers = undefined;
    workers?.cancelPendingTasks();
    await workers?.destroy();
  }
}
