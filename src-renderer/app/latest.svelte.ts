import { untrack } from 'svelte';
import type { Outcome } from '../../src-main/base/errors.ts';
import { messageOf } from './backend.ts';

/** An engine's answer to a question that keeps changing. One is asked at a time, and those in between are dropped. */
export class LatestResult<T> {
  private answered = $state.raw<{ key: string; outcome?: Outcome<T>; failure?: string }>();
  private wanted: { key: string; ask: () => Promise<Outcome<T>> } | undefined;
  private isAsking = false;

  /** The last answer, which may be to an earlier question. */
  get outcome(): Outcome<T> | undefined {
    return this.answered?.outcome;
  }

  /** Why the last question got no answer. That says nothing of its subject, as an outcome's error does. */
  get failure(): string | undefined {
    return this.answered?.failure;
  }

  answers(key: string): boolean {
    return this.answered?.key === key;
  }

  want(key: string, ask: () => Promise<Outcome<T>>): void {
    this.wanted = { key, ask };
    untrack(() => void this.catchUp());
  }

  /** The answer has come another way. */
  know(key: string, outcome: Outcome<T>): void {
    this.wanted = undefined;
    this.answered = { key, outcome };
  }

  private async catchUp(): Promise<void> {
    if (this.isAsking) return;
    this.isAsking = true;
    while (this.wanted && !this.answers(this.wanted.key)) {
      const { key, ask } = this.wanted;
      const answer = await ask().then(
        (outcome) => ({ outcome }),
        (error) => ({ failure: messageOf(error) }),
      );
      if (this.wanted) this.answered = { key, ...answer };
    }
    this.isAsking = false;
  }
}
