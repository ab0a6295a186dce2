// A file is written in a hidden folder beside its place, and moved in when it is whole.
import { createHash, randomBytes } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';

const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const DRAFT = /^\.sidewall-(?<host>[\da-f]{8})-(?<pid>\d+)-[\da-f]{8}$/;
/** Whether a process on another machine still runs cannot be asked, so its draft is left for this long. */
const ABANDONED_AFTER_MS = 24 * 3600 * 1000;

/** Runs `work` with a new, empty folder inside `folder`. Also clears the drafts that killed processes have left there. */
export function withDraft<T>(folder: string, work: (draft: string) => T): T {
  clearAbandoned(folder);
  const draft = join(folder, draftName());
  mkdirSync(draft);
  try {
    return work(draft);
  } finally {
    ifPossible(() => rmSync(draft, { recursive: true }));
  }
}

export function replaceFile(path: string, content: Uint8Array | string): void {
  withDraft(dirname(path), (draft) => {
    writeFileSync(join(draft, 'file'), content, { flush: true });
    renameSync(join(draft, 'file'), path);
  });
  syncFolder(dirname(path));
}

/** Moves a finished draft to a name that nothing has. False if another process has taken it. */
export function claim(draft: string, path: string): boolean {
  try {
    linkSync(draft, path);
  } catch {
    if (isTaken(path)) return false;
    // The file system has no hard links.
    renameSync(draft, path);
  }
  syncFolder(dirname(path));
  return true;
}

/** Also by a link that leads nowhere. */
export const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Makes the folder's new names outlast a power cut. Windows and some network file systems cannot. */
export function syncFolder(folder: string): void {
  ifPossible(() => {
    const descriptor = openSync(folder, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** For a step whose failure loses nothing, such as tidying, and must not hide how the work itself ended. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    return undefined;
  }
}

const draftName = (): string => `.sidewall-${HOST}-${process.pid}-${randomBytes(4).toString('hex')}`;

export function clearAbandoned(folder: string): void {
  ifPossible(() => {
    for (const name of readdirSync(folder)) ifPossible(() => clearIfAbandoned(folder, name));
  });
}

function clearIfAbandoned(folder: string, name: string): void {
  const owner = DRAFT.exec(name)?.groups;
  if (!owner) return;
  const isOld = Date.now() - lstatSync(join(folder, name)).mtimeMs > ABANDONED_AFTER_MS;
  if (!isOld && (owner.host !== HOST || isRunning(Number(owner.pid)))) return;
  // Taken away in one step, so that its process, should it still run, fails instead of going on with half a draft.
  const taken = join(folder, draftName());
  renameSync(join(folder, name), taken);
  rmSync(taken, { recursive: true });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
