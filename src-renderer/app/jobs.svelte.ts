// The long calls, which the status bar shows with their progress and a way to cancel them.
import type { Progress } from '../../src-main/runtime/jobs/context.ts';
import { call, isCancelled, messageOf } from './backend.ts';
import type { ArgumentsOf, OperationName, ResultOf } from './backend.ts';

interface RunningJob {
  title: string;
  /** The caller's own. */
  signal?: AbortSignal;
  stop: AbortController;
  progress?: Progress;
}

class Jobs {
  running = $state.raw<RunningJob[]>([]);

  async run<Name extends OperationName>(
    title: string,
    name: Name,
    args: ArgumentsOf<Name>,
    signal?: AbortSignal,
    closing?: AbortSignal,
  ): Promise<ResultOf<Name>> {
    const job: RunningJob = $state({ title, signal, stop: new AbortController() });
    // An effect may start a job, and must not come to depend on the list.
    await Promise.resolve();
    this.running = [...this.running, job];
    try {
      return await call(name, args, {
        signal: AbortSignal.any([job.stop.signal, signal, closing].filter((own) => own !== undefined)),
        onProgress: (progress) => (job.progress = progress),
      });
    } finally {
      this.running = this.running.filter((other) => other !== job);
    }
  }

  cancelAll(): void {
    for (const { stop } of this.running) stop.abort();
  }
}

export const jobs = new Jobs();

/** Work that a view can start, cancel and start again. It keeps the error of the last run. */
export class Job {
  error = $state<string>();
  private running = $state.raw<AbortController>();
  private readonly whenCancelled: string | undefined;

  /** `whenCancelled` becomes the error if the user cancels from the status bar. */
  constructor(whenCancelled?: string) {
    this.whenCancelled = whenCancelled;
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get progress(): Progress | undefined {
    return jobs.running.find(({ signal }) => signal && signal === this.running?.signal)?.progress;
  }

  /** Takes the place of the run under way. */
  async run(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    this.cancel();
    const running = new AbortController();
    [this.running, this.error] = [running, undefined];
    try {
      await work(running.signal);
    } catch (failure) {
      if (!running.signal.aborted) this.error = isCancelled(failure) ? this.whenCancelled : messageOf(failure);
    }
    if (this.running === running) this.running = undefined;
  }

  isSuperseded(signal: AbortSignal): boolean {
    return this.running?.signal !== signal;
  }

  cancel(): void {
    this.running?.abort();
  }
}
