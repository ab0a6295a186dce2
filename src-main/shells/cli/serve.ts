import { hostname } from 'node:os';
import { InputError } from '../../base/errors.ts';
import { printable } from '../../report/terminal.ts';
import { validated } from '../../runtime/validate.ts';
import { SERVE } from '../server/arguments.ts';
import type { ServeArguments } from '../server/arguments.ts';
import { startServer } from '../server/start.ts';
import type { Serving } from '../server/start.ts';

export type ServeFlags = ServeArguments & { json?: boolean; quiet?: boolean };

/** The server keeps the process alive until a signal comes. */
export async function serve(named: string | undefined, { json, quiet, ...args }: ServeFlags): Promise<void> {
  if (named !== undefined && /\.gds(2|ii)?(\.gz)?$/i.test(named))
    return serve(undefined, { json, quiet, ...args, gds: [named, ...(args.gds ?? [])] });
  if (named !== undefined && args.library !== undefined)
    throw new InputError(undefined, 'Two libraries are named.', 'Give one, with or without --library.');
  const stop = new AbortController();
  // Stays on for a second signal, since npm passes on the Ctrl+C that the terminal has already sent.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort());
  const serving = await startServer(
    validated('serve', SERVE, { ...args, library: named ?? args.library }),
    stop.signal,
  );
  console.log(json ? JSON.stringify({ url: serving.url }) : serving.url);
  if (!quiet) console.error(hints(serving));
}

function hints({ root, url }: Serving): string {
  const { hostname: address, port } = new URL(url);
  return printable(
    `Open that address in a browser. Sidewall reads and writes only under ${root}\n` +
      `From another machine, first run: ssh -N -L ${port}:${address}:${port} ${hostname()}\n` +
      'Ctrl+C stops it.',
  );
}
