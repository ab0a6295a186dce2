import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { Tinypool } from 'tinypool';
import { inPackage } from '../../base/root.ts';
import { WorkerLost } from './worker-lost.ts';

const WORKER = inPackage('dist/main/worker.js').href;

/** Both directions are JSON, so a fresh result is exactly what a cached one would be. */
export interface Request {
  task: string;
  input: string;
}

export interface Reply {
  /** An `Outcome`. */
  json: string;
  cacheable: boolean;
}

/** Worker threads, started when they are first needed. If one dies, every task fails, and the next starts new ones. */
export class Pool {
  private readonly threads: number;
  private workers: Tinypool | undefined;
  /** How to fail each task that is queued or running. */
  private readonly unfinished = new Set<(error: Error) => void>();
  private readonly watched = new WeakSet<object>();

  constructor(threads = availableParallelism()) {
    this.threads = threads;
  }

  start(): Tinypool {
    if (this.workers) return this.workers;
    const { threads } = this;
    // A script's own flags for Node, such as --input-type, need not suit a thread.
    const workers = new Tinypool({ filename: WORKER, minThreads: threads, maxThreads: threads, execArgv: [] });
    // Of a worker that has no task, as while it loads. Tinypool would leave the queued tasks waiting for ever.
    workers.on('error', (error) => this.lose(workers, error));
    this.watch(workers);
    return (this.workers = workers);
  }

  /** The signal ends a running task by replacing its worker. */
  run(request: Request, signal?: AbortSignal): Promise<Reply> {
    if (signal) setMaxListeners(0, signal);
    const workers = this.start();
    return new Promise((resolve, reject) => {
      this.unfinished.add(reject);
      const fail = (error?: Error): void => {
        if (workers !== this.workers) return;
        this.watch(workers);
        if (signal?.aborted) reject(signal.reason as Error);
        // A worker that answers just as it is being replaced is handed the next task, and takes it along.
        else if (error?.message === 'Terminating worker thread') resolve(this.run(request, signal));
        else this.lose(workers, error);
      };
      void (workers.run(request, { signal }) as Promise<Reply>)
        .then(resolve, fail)
        .finally(() => this.unfinished.delete(reject));
    });
  }

  /** Stops whatever is still running. */
  close(): Promise<void> {
    return this.end(new DOMException('The workers have been closed.', 'AbortError'));
  }

  /** Tinypool does not notice a thread that exits without an error. Those that it ends itself, it first takes off its list. */
  private watch(workers: Tinypool): void {
    for (const thread of workers.threads.filter((other) => !this.watched.has(other))) {
      this.watched.add(thread);
      thread.once('exit', (status: number) => {
        if (workers.threads.includes(thread)) this.lose(workers, `it exited with status ${status}`);
      });
    }
  }

  private lose(workers: Tinypool, cause: unknown): void {
    if (workers === this.workers) void this.end(new WorkerLost(cause));
  }

  private async end(reason: Error): Promise<void> {
    const { workers } = this;
    this.workers = undefined;
    for (const reject of this.unfinished) reject(reason);
    this.unfinished.clear();
    if (!workers) return;
    // If a worker dies as it is being ended, Tinypool starts another, calls a method that its threads lack, and rejects.
    workers.options.minThreads = 0;
    for (const thread of workers.threads) Object.assign(thread, { removeListener: () => thread });
    await workers.destroy().catch(() => undefined);
  }
}
