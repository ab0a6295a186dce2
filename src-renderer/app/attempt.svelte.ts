// Work that can be cancelled, can fail, and can then be tried again.
import { isCancelled, messageOf } from './backend.ts';
import { jobs } from './jobs.svelte.ts';
import type { Progress } from './operations.ts';

export class Attempt {
  /** Of its job. */
  readonly title: string;
  error = $state<string>();
  private running = $state.raw<AbortController>();

  constructor(title: string) {
    this.title = title;
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get progress(): Progress | undefined {
    return jobs.progressOf(this.title);
  }

  /** Takes the place of the one under way. */
  async run(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    this.cancel();
    const running = new AbortController();
    [this.running, this.error] = [running, undefined];
    try {
      await work(running.signal);
    } catch (failure) {
      if (!isCancelled(failure) && !running.signal.aborted) this.error = messageOf(failure);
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
