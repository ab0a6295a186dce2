// A page that gets no answer sends its call again. What the first try has changed must not be changed twice.
import type { JobContext } from '../../runtime/jobs/context.ts';

const MAX_KEPT = 32;

export class Repeats {
  /** By the page's id: the calls under way, and the last that changed a file. Each gives its result, if it has one. */
  private readonly calls = new Map<string, Promise<{ result: unknown } | undefined>>();
  private readonly changes: string[] = [];

  async run(id: string, context: JobContext, work: (context: JobContext) => Promise<unknown>): Promise<unknown> {
    while (this.calls.has(id)) {
      const earlier = await this.calls.get(id);
      if (earlier) return earlier.result;
    }
    let isChange = false;
    const note = (): void => void (isChange = true);
    const running = work({ ...context, beforeChange: note, onChanged: note });
    const ended = running.then(
      (result) => {
        if (isChange) this.keep(id);
        else this.calls.delete(id);
        return { result };
      },
      () => void this.calls.delete(id),
    );
    this.calls.set(id, ended);
    return running;
  }

  private keep(id: string): void {
    if (this.changes.push(id) > MAX_KEPT) this.calls.delete(this.changes.shift()!);
  }
}
