// The workbench, in a thread of its own, so that a long parse blocks neither the window nor the server.
import { Worker } from 'node:worker_threads';
import { InputError } from '../../base/errors.ts';
import { inPackage } from '../../base/root.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { StartArguments } from './start-arguments.ts';
import { CANCELLED, failed } from './thread-messages.ts';
import type { CallReply, FromThread, ToThread, Work } from './thread-messages.ts';
import type { WorkbenchOptions } from './workbench.ts';

/** The compiled entry, whether this module runs from the source or from the build. */
const ENTRY = inPackage('dist/main/workbench.js');
/** A thread that is still busy after this long is ended. SQLite then rolls back what it had begun. */
const CLOSE_WAIT_MS = 1000;

interface Pending {
  onProgress: JobContext['onProgress'];
  end: (reply: CallReply) => void;
}

export class WorkbenchThread {
  private readonly options: WorkbenchOptions;
  private readonly entry: URL;
  private readonly pending = new Map<number, Pending>();
  private worker: Worker | undefined;
  private nextId = 0;
  private closed = false;

  constructor(options: WorkbenchOptions, entry = ENTRY) {
    this.options = options;
    this.entry = entry;
  }

  /** Opens what the command line names, and throws if it cannot. */
  async start(args: StartArguments): Promise<void> {
    const { failure } = await this.send({ type: 'start', args }, {});
    if (!failure) return;
    if (failure.kind === 'cancelled') throw new DOMException(failure.message, 'AbortError');
    throw failure.kind === 'fault' ? new Error(failure.message) : new InputError(undefined, failure.message);
  }

  /** Never rejects: a failure is an answer too. A call with the `callId` of an earlier one changes nothing twice. */
  call(name: string, json: string, context: JobContext = {}, callId?: string): Promise<CallReply> {
    return this.send({ type: 'call', name, json, callId }, context);
  }

  /** Cancels what runs, and closes the library. */
  async close(): Promise<void> {
    this.closed = true;
    const { worker } = this;
    if (!worker) return;
    const timer = setTimeout(() => void worker.terminate(), CLOSE_WAIT_MS);
    worker.postMessage({ type: 'close' } satisfies ToThread);
    await new Promise((resolve) => worker.once('exit', resolve));
    clearTimeout(timer);
  }

  private async send(work: Work, { signal, onProgress }: JobContext): Promise<CallReply> {
    if (this.closed || signal?.aborted) return CANCELLED;
    const worker = (this.worker ??= this.spawn());
    const id = this.nextId++;
    const cancel = (): void => worker.postMessage({ type: 'cancel', id } satisfies ToThread);
    signal?.addEventListener('abort', cancel);
    worker.postMessage({ ...work, id } satisfies ToThread);
    const reply = await new Promise<CallReply>((end) => this.pending.set(id, { onProgress, end }));
    this.pending.delete(id);
    signal?.removeEventListener('abort', cancel);
    return reply;
  }

  private spawn(): Worker {
    let cause = 'it gave no reason';
    return new Worker(this.entry, { workerData: this.options, execArgv: [] })
      .on('message', (message: FromThread) => this.receive(message))
      .on('error', (error) => (cause = error instanceof Error ? error.message : String(error)))
      .on('exit', () => this.abandon(cause));
  }

  private receive(message: FromThread): void {
    const call = this.pending.get(message.id);
    if ('progress' in message) call?.onProgress?.(message.progress);
    else call?.end(message.reply);
  }

  /** Ends the calls of a thread that is gone. The next call starts another. */
  private abandon(cause: string): void {
    this.worker = undefined;
    const fault = failed('fault', `The workbench stopped: ${cause}.\nEvery finished edit is saved. Try again.`);
    for (const { end } of this.pending.values()) end(this.closed ? CANCELLED : fault);
  }
}
