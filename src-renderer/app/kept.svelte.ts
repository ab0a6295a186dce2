// What the user has typed or chosen, and the library does not store. It lasts as long as the window or tab does.
import { z } from 'zod';
import { notices } from './notices.svelte.ts';

// The page's security policy forbids the code that zod would otherwise generate.
z.config({ jitless: true });

/** The JSON that the tab's own storage has refused, by key. It outlasts all but a reload. */
const unstored = new Map<string, string>();

/** One value of plain JSON. Assign to `value`: a change inside it is neither seen nor kept. */
export class Kept<T> {
  private readonly key: string;
  private held: T;

  /** What was kept gives way to `initial` if it does not fit `schema`, as after an upgrade. */
  constructor(key: string, schema: z.ZodType<T>, initial: T) {
    const earlier = schema.safeParse(read(key));
    this.key = key;
    this.held = $state.raw(earlier.success ? (earlier.data ?? initial) : initial);
  }

  get value(): T {
    return this.held;
  }

  set value(value: T) {
    this.held = value;
    write(this.key, JSON.stringify(value ?? null));
  }
}

function read(key: string): unknown {
  try {
    return JSON.parse(unstored.get(key) ?? sessionStorage.getItem(key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

function write(key: string, json: string): void {
  try {
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, json);
    unstored.delete(key);
  } catch {
    if (!unstored.has(key)) notices.tell('This window has no room to keep your last choice across a reload.');
    unstored.set(key, json);
  }
}
