// Every message between the page and the main process. The preload script can import only the types.
import { z } from 'zod';
import type { Progress } from '../../runtime/jobs/context.ts';
import { fileRequestSchema, menuSchema } from '../../runtime/workbench/protocol.ts';
import type { LaunchFlags } from '../../runtime/workbench/protocol.ts';

const text = z.string();

/** What the page may ask, with the arguments of each. */
export const REQUESTS = {
  /** The id, the operation, and its arguments as JSON. */
  call: z.tuple([text, text, text]),
  cancel: z.tuple([text]),
  pick: z.tuple([fileRequestSchema]),
  menus: z.tuple([z.array(menuSchema)]),
  document: z.tuple([text.min(1)]),
  theme: z.tuple([z.enum(['light', 'dark', 'system'])]),
  /** The page now listens for `open`. */
  listening: z.tuple([]),
};

export type RequestName = keyof typeof REQUESTS;
export type RequestArguments<Name extends RequestName> = z.output<(typeof REQUESTS)[Name]>;

interface Replies {
  call: string;
  pick: string[];
}

export type Reply<Name extends RequestName> = Name extends keyof Replies ? Replies[Name] : void;

/** What the page is told. */
export interface Notices {
  progress: [id: string, progress: Progress];
  command: [id: string];
  open: [paths: string[], flags?: LaunchFlags];
}
