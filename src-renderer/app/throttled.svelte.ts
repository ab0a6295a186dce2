import { untrack } from 'svelte';

const INTERVAL_MS = 70;

/** A value that is brought up to date only at intervals while something is busy. Make it in a component's script. */
export class Throttled<T> {
  value: T;

  constructor(isBusy: () => boolean, read: () => T) {
    this.value = $state.raw(untrack(read));
    // Only a change in what is read makes a new value.
    const current = $derived.by(read);
    const busy = $derived.by(isBusy);
    $effect.pre(() => {
      if (!busy) return void (this.value = current);
      const timer = setInterval(() => (this.value = current), INTERVAL_MS);
      return () => clearInterval(timer);
    });
  }
}
