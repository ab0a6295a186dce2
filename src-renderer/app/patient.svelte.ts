import { untrack } from 'svelte';

const PATIENCE_MS = 70;

/** A value that is not kept up while something is busy, but for once in a while. To be made while a component starts. */
export class Patient<T> {
  value: T;

  constructor(isBusy: () => boolean, read: () => T) {
    this.value = $state.raw(untrack(read));
    // Only a change in what is read makes a new value.
    const current = $derived.by(read);
    const busy = $derived.by(isBusy);
    $effect.pre(() => {
      if (!busy) return void (this.value = current);
      const timer = setInterval(() => (this.value = current), PATIENCE_MS);
      return () => clearInterval(timer);
    });
  }
}
