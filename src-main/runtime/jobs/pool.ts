import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { startWorker } from './worker.ts';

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

interface Call {
  request: Request;
  resolve: (reply: Reply) => void;
  reject: (reason: unknown) => void;
}

/** Worker threads, started as they are needed. If one dies, every task fails, and the next starts new ones. */
export class Pool {
  private readonly size: number;
  private readonly queue = new Set<Call>();
  /** Each with the call that it is working on. */
  private readonly workers = new Map<Worker, Call | undefined>();

  constructor(size = availableParallelism()) {
    this.size = size;
  }

  /** Starts all workers ahead of their tasks. */
  start(): void {
    while (this.workers.size < this.size) this.addWorker();
  }

  /** The signal ends a running task by ending its worker. */
  async run(request: Request, signal?: AbortSignal): Promise<Reply> {
    signal?.throwIfAborted();
    let call: Call;
    const reply = new Promise<Reply>((resolve, reject) => this.queue.add((call = { request, resolve, reject })));
    const cancel = (): void => this.cancel(call, signal?.reason);
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', cancel);
    this.dispatch();
    return reply.finally(() => signal?.removeEventListener('abort', cancel));
  }

  /** Stops whatever is still running. */
  close(): Promise<void> {
    return this.failAll(new DOMException('The workers have been closed.', 'AbortError'));
  }

  private dispatch(): void {
    for (const call of this.queue) {
      const worker = this.workerOn(undefined) ?? (this.workers.size < this.size && this.addWorker());
      if (!worker) return;
      this.queue.delete(call);
      this.workers.set(worker, call);
      worker.postMessage(call.request);
    }
  }

  private workerOn(call: Call | undefined): Worker | undefined {
    return [...this.workers.keys()].find((worker) => this.workers.get(worker) === call);
  }

  /** A worker that has left the pool may still answer, or exit. Neither counts. */
  private addWorker(): Worker {
    const worker: Worker = startWorker('worker', {}, (lost) => this.workers.has(worker) && void this.failAll(lost));
    worker.on('message', (reply: Reply) => {
      if (!this.workers.has(worker)) return;
      this.workers.get(worker)?.resolve(reply);
      this.workers.set(worker, undefined);
      this.dispatch();
    });
    this.workers.set(worker, undefined);
    return worker;
  }

  private cancel(call: Call, reason: unknown): void {
    call.reject(reason);
    this.queue.delete(call);
    const worker = this.workerOn(call);
    if (!worker) return;
    this.workers.delete(worker);
    void worker.terminate();
    // The other calls of this signal must first leave the queue, or each would get a new worker.
    setImmediate(() => this.dispatch());
  }

  private async failAll(reason: Error): Promise<void> {
    for (const call of [...this.workers.values(), ...this.queue]) call?.reject(reason);
    const ended = [...this.workers.keys()].map((worker) => worker.terminate());
    this.queue.clear();
    this.workers.clear();
    await Promise.all(ended);
  }
}
