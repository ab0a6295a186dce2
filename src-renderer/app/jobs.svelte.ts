// The long calls, which the status bar shows with their progress and a way to cancel them.
import { call } from './backend.ts';
import type { ArgumentsOf, OperationName, Progress, ResultOf } from './operations.ts';

class Job {
  readonly title: string;
  readonly stop = new AbortController();
  progress = $state.raw<Progress>();

  constructor(title: string) {
    this.title = title;
  }
}

class Jobs {
  running = $state.raw<Job[]>([]);

  async run<Name extends OperationName>(
    title: string,
    name: Name,
    args: ArgumentsOf<Name>,
    signal?: AbortSignal,
  ): Promise<ResultOf<Name>> {
    const job = new Job(title);
    // An effect may start a job, and must not come to depend on the list.
    await Promise.resolve();
    this.running = [...this.running, job];
    try {
      return await call(name, args, {
        signal: AbortSignal.any([job.stop.signal, ...(signal ? [signal] : [])]),
        onProgress: (progress) => (job.progress = progress),
      });
    } finally {
      this.running = this.running.filter((other) => other !== job);
    }
  }

  progressOf(title: string): Progress | undefined {
    return this.running.find((job) => job.title === title)?.progress;
  }

  cancelAll(): void {
    for (const { stop } of this.running) stop.abort();
  }
}

export const jobs = new Jobs();
