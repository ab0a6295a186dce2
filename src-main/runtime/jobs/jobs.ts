// Runs tasks on all cores, each distinct input once, and only if no result for it is stored.
import { createHash } from 'node:crypto';
import { remember } from '../../base/collections.ts';
import type { Outcome } from '../../base/errors.ts';
import type { StoredResult } from '../../store/results.ts';
import { buildId } from './build.ts';
import type { JobContext } from './context.ts';
import { Pool } from './pool.ts';
import type { Request } from './pool.ts';
import type { Task } from './task.ts';

export interface JobOptions extends JobContext {
  workers?: number;
  /** Workers that outlive these jobs, in place of their own. */
  pool?: Pool;
  stored?: (key: string) => unknown;
}

export class Jobs {
  /** What was computed, to be stored. */
  readonly fresh: StoredResult[] = [];
  /** For each task, how many of its inputs had no stored result. */
  readonly computed: Partial<Record<string, number>> = {};
  private readonly options: JobOptions;
  private readonly pool: Pool;

  constructor(options: JobOptions) {
    this.options = options;
    this.pool = options.pool ?? new Pool(options.workers);
  }

  /** Lets the workers load while the caller still reads its input. */
  start(): void {
    this.pool.start();
  }

  /** A task's input is its cache key, so it must hold all that the result depends on, and should hold no more. */
  async run<Input, Result>(
    { name: task }: Task<Input, Result>,
    stage: string,
    inputs: readonly NoInfer<Input>[],
  ): Promise<Outcome<Result>[]> {
    const { signal, onProgress, stored } = this.options;
    signal?.throwIfAborted();
    const running = new Map<string, Promise<string>>();
    let done = 0;
    onProgress?.({ stage, done, total: inputs.length });
    const outcomes = await Promise.all(
      inputs.map(async (value) => {
        const input = JSON.stringify(value);
        const key = keyOf(task, input);
        let outcome = stored?.(key);
        if (!isOutcome(outcome)) {
          this.computed[task] = (this.computed[task] ?? 0) + 1;
          outcome = JSON.parse(await remember(running, key, () => this.compute({ task, input }, key)));
        }
        if (!signal?.aborted) onProgress?.({ stage, done: ++done, total: inputs.length });
        return outcome as Outcome<Result>;
      }),
    );
    signal?.throwIfAborted();
    return outcomes;
  }

  /** For a step whose input will not come again, so that its result is not worth storing. */
  async runOnce<Input, Result>({ name: task }: Task<Input, Result>, input: NoInfer<Input>): Promise<Result> {
    const { json } = await this.pool.run({ task, input: JSON.stringify(input) }, this.options.signal);
    const { value, error } = JSON.parse(json) as Outcome<Result>;
    if (error !== undefined) throw new Error(error);
    return value;
  }

  /** For work in this thread, whose result is plain data. `input` must hold all that it depends on. */
  async remembered<Result>(task: string, input: unknown, compute: () => Promise<Result>): Promise<Result> {
    const key = keyOf(task, JSON.stringify(input));
    const stored = this.options.stored?.(key);
    if (isOutcome(stored)) return (stored as { value: Result }).value;
    const value = await compute();
    this.computed[task] = (this.computed[task] ?? 0) + 1;
    this.fresh.push({ key, task, json: JSON.stringify({ value }) });
    return value;
  }

  /** Stops whatever is still running in its own workers. */
  async close(): Promise<void> {
    if (!this.options.pool) await this.pool.close();
  }

  private async compute(request: Request, key: string): Promise<string> {
    const { json, cacheable } = await this.pool.run(request, this.options.signal);
    if (cacheable) this.fresh.push({ key, task: request.task, json });
    return json;
  }
}

const keyOf = (task: string, input: string): string =>
  createHash('sha256').update(`${task} ${buildId()} ${input}`).digest('hex');

const isOutcome = (stored: unknown): boolean => stored instanceof Object && ('value' in stored || 'error' in stored);
