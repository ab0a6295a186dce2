import { DESIGN, INPUT } from '../../runtime/arguments.ts';
import type { ArgumentsOf, Flags } from '../../runtime/flags.ts';

export const DEFAULT_PORT = 7433;

export const SERVE = {
  ...INPUT,
  rules: { ...INPUT.rules, orDeck: undefined },
  def: DESIGN.def,
  port: {
    type: 'count',
    range: [0, 65535],
    help: `0 is any free one (default: ${DEFAULT_PORT}, or any free one if that is in use)`,
  },
  root: {
    type: 'text',
    value: 'dir',
    help: "the only folder to read and write (default: the current one, or else the library's)",
  },
} as const satisfies Flags;

export type ServeArguments = ArgumentsOf<typeof SERVE>;
