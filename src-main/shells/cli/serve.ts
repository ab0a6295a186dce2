import { hostname } from 'node:os';
import { InputError } from '../../model/errors.ts';
import { absolute } from '../common/start-arguments.ts';
import type { StartArguments } from '../common/start-arguments.ts';
import { WorkbenchThread } from '../common/workbench-thread.ts';
import { chooseRoot, realFile } from '../server/root.ts';
import { WorkbenchServer } from '../server/server.ts';
import { DEFAULT_PORT } from './program.ts';
import { printable } from './terminal.ts';

export interface ServeFlags extends StartArguments {
  port?: number;
  root?: string;
  json?: boolean;
  quiet?: boolean;
}

/** Serves until a signal comes. */
export async function serve(named: string | undefined, flags: ServeFlags): Promise<void> {
  const { port, root: givenRoot, json, quiet, ...inputs } = flags;
  if (named !== undefined && inputs.library !== undefined)
    throw new InputError(undefined, 'Two libraries are named.', 'Give one, with or without --library.');
  const library = named ?? inputs.library;
  const root = chooseRoot(givenRoot, library);
  const workbench = new WorkbenchThread({ home: root, root });
  const server = new WorkbenchServer(workbench);
  const stopped = signalled().then(() => workbench.close());
  try {
    // The port comes first: a busy one should not cost an import.
    const url = await listen(server, port);
    await workbench.start(absolute({ ...inputs, library: library && realFile(library) }));
    console.log(json ? JSON.stringify({ url }) : url.href);
    if (!quiet) console.error(hints(root, url));
    await stopped;
  } finally {
    server.close();
    await workbench.close();
  }
}

/** Stays on for a second signal, since npm passes on the Ctrl+C that the terminal has already sent. */
function signalled(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}

async function listen(server: WorkbenchServer, port: number | undefined): Promise<URL> {
  try {
    return await server.listen(port ?? DEFAULT_PORT);
  } catch (error) {
    // On a shared machine, a colleague may well have the default.
    if (port === undefined) return server.listen(0);
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'is in use.' : `cannot be opened: ${message}.`;
    throw new InputError(undefined, `Port ${port} ${cause}`, 'Give another, or --port 0 for any free one.');
  }
}

function hints(root: string, { hostname: address, port }: URL): string {
  return printable(
    `Open that address in a browser. Sidewall reads and writes only under ${root}\n` +
      `From another machine, first run: ssh -N -L ${port}:${address}:${port} ${hostname()}\n` +
      'Ctrl+C stops it.',
  );
}
