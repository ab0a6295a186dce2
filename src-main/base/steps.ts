/** Work that pauses at each step, so that its caller can show progress, or stop. */
export type Steps<T = void> = Generator<{ stage: string; done: number; total: number }, T>;

/** One step for each item. */
export function* each<T>(stage: string, items: readonly T[], work: (item: T) => unknown): Steps {
  for (const [done, item] of items.entries()) {
    yield { stage, done, total: items.length };
    work(item);
  }
}
