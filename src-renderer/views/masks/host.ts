// What the Masks view stands on: an open library, or nothing but a GDSII.
import { call } from '../../app/backend.ts';
import { jobs } from '../../app/jobs.svelte.ts';
import { Kept } from '../../app/kept.svelte.ts';
import { layoutSchema } from '../../app/layout.ts';
import type { Layout } from '../../app/layout.ts';
import type { LibraryState } from '../../app/library.svelte.ts';

export interface Host extends Pick<LibraryState, 'ask' | 'job' | 'saved' | 'kept'> {
  /** The last GDSII that was picked or dropped. */
  layout: { value: Layout | undefined };
}

export const libraryHost = (library: LibraryState): Host => ({
  ask: library.ask.bind(library),
  job: library.job.bind(library),
  saved: library.saved.bind(library),
  kept: library.kept.bind(library),
  layout: library.kept('masks.layout', layoutSchema.optional(), undefined),
});

const viewer = crypto.randomUUID();

export function aloneHost(layout: Layout): Host {
  return {
    ask: (name, args) => call(name, { ...args, viewer } as never),
    job: (title, name, args, signal) => jobs.run(title, name, { ...args, viewer } as never, signal),
    saved: async () => {},
    kept: (name, schema, initial) => new Kept(name, schema, initial),
    layout: { value: layout },
  };
}
