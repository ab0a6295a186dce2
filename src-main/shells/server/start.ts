import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { isWithin } from '../../runtime/files.ts';
import { absolute } from '../common/start-arguments.ts';
import { WorkbenchThread } from '../common/workbench-thread.ts';
import { DEFAULT_PORT } from './arguments.ts';
import type { ServeArguments } from './arguments.ts';
import { WorkbenchServer } from './server.ts';

export interface Serving {
  /** The page's address, token included. */
  url: string;
  root: string;
  /** Cancels what runs, closes the library and frees the port. */
  close: () => Promise<void>;
}

/** Resolves once what the arguments name is open. The signal closes the server, before that or after. */
export async function startServer(args: ServeArguments, signal?: AbortSignal): Promise<Serving> {
  const { port, root: givenRoot, library, ...inputs } = args;
  const root = chooseRoot(givenRoot, library);
  const workbench = new WorkbenchThread({ home: root, root });
  const server = new WorkbenchServer(workbench);
  // The workbench goes first, so that the page hears that its calls were cancelled.
  const close = (): Promise<void> => workbench.close().then(() => server.close());
  try {
    // The port comes first: a busy one should not cost an import.
    const url = await listen(server, port);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => void close(), { once: true });
    await workbench.start(absolute({ ...inputs, library: library && realFile(library) }));
    return { url: url.href, root, close };
  } catch (error) {
    await close();
    throw error;
  }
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

/** The folder to serve: the one given; else the current one, unless the library lies elsewhere. */
function chooseRoot(given: string | undefined, library: string | undefined): string {
  const root = realFolder(given ?? '.', 'Give --root a folder that exists.');
  if (library === undefined) return root;
  const file = realFile(library);
  if (isWithin(root, file)) return root;
  if (given === undefined) return dirname(file);
  throw new InputError(library, `lies outside --root ${given}.`, 'Give a folder that holds it, or leave --root out.');
}

/** With links followed. The file need not exist yet. */
function realFile(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return join(realFolder(dirname(path), 'Name a library in a folder that exists.'), basename(path));
}

function realFolder(path: string, remedy: string): string {
  if (!existsSync(path) || !statSync(path).isDirectory()) throw new InputError(path, 'is not a folder.', remedy);
  return realpathSync(resolve(path));
}
