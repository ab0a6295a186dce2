// Replaces the files of a folder as a set, even if the run is killed, or another run writes there too.
//   1. The new set is written into a hidden draft.
//   2. The run takes its turn at the folder, by renaming a folder that holds its id to PENDING.
//   3. It commits, by renaming the set into PENDING/id.
//   4. It moves the files from there into place.
// Any run that finds a committed set does step 4 for it, and removes a turn that has none. So no lock can go stale.
import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ifPossible, isTaken, syncFolder } from '../../store/drafts.ts';
import { attempt } from '../files.ts';

/** By name. One with a slash lies in a folder of the outputs. */
export type Outputs = Record<string, Uint8Array | string>;

/** Not hidden: while it is there, the folder may hold files of two runs. */
export const PENDING = 'UNFINISHED-OUTPUTS';
export const ELSEWHERE =
  'Earlier outputs are as they were. Check the free space and the permissions, or choose another folder.';

/** A set is one flat folder, so that each file is moved by one rename. No output's name has a plus. */
const flat = (name: string): string => name.replaceAll('/', '+');
const nested = (name: string): string => name.replaceAll('+', '/');

/** The folders that an output lies in, from the innermost. */
export const foldersOf = (name: string): string[] =>
  name.includes('/') ? [dirname(name), ...foldersOf(dirname(name))] : [];

/** A set has its files in `new`, and in `stale` an empty file for each that is to go. */
export class DraftSet {
  private readonly folder: string;
  private readonly draft: string;
  private readonly names: string[];
  private readonly stale: readonly string[];
  /** No other run's turn has this name, so nobody takes a later set's files for this one's. */
  private readonly id: string;

  constructor(folder: string, draft: string, outputs: Outputs, stale: readonly string[]) {
    this.folder = folder;
    this.draft = draft;
    this.id = basename(draft).slice(1);
    this.names = Object.keys(outputs);
    this.stale = stale;
    for (const name of ['turn', `turn/${this.id}`, 'set', 'set/new', 'set/stale', 'old']) mkdirSync(join(draft, name));
    for (const [name, content] of Object.entries(outputs))
      attempt(join(folder, name), 'write it', ELSEWHERE, () =>
        writeFileSync(join(draft, 'set/new', flat(name)), content, { flush: true }),
      );
    for (const name of stale) writeFileSync(join(draft, 'set/stale', flat(name)), '');
    for (const name of [...this.names, ...stale])
      attempt(join(folder, name), 'replace it', ELSEWHERE, () =>
        backUp(join(folder, name), join(draft, 'old', flat(name))),
      );
    for (const name of ['set/new', 'set/stale', 'set']) syncFolder(join(draft, name));
  }

  /** False, with nothing changed, if another run has the turn, or has had it since the folder was `isAsFound`. */
  moveIn(isAsFound: () => boolean): boolean {
    const turn = join(this.folder, PENDING, this.id);
    try {
      if (!this.commit(turn, isAsFound)) return false;
      try {
        moveFiles(this.folder, turn, ELSEWHERE);
      } catch (error) {
        const remedy = `It holds files of two runs. The next run into it completes the new set from ${PENDING}.`;
        attempt(this.folder, 'replace its files, nor put the earlier ones back', remedy, () => this.moveBack(turn));
        throw error;
      }
    } finally {
      for (const empty of [turn, join(this.folder, PENDING)]) ifPossible(() => rmdirSync(empty));
    }
    syncFolder(this.folder);
    return true;
  }

  private commit(turn: string, isAsFound: () => boolean): boolean {
    try {
      // A folder cannot be renamed onto one that holds anything.
      renameSync(join(this.draft, 'turn'), join(this.folder, PENDING));
      if (!isAsFound()) return false;
      renameSync(join(this.draft, 'set'), join(turn, 'set'));
      return true;
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (['ENOTEMPTY', 'EEXIST', 'ENOENT'].includes(code)) return false;
      // Windows has no code of its own for a folder that is in the way.
      if (!isTaken(turn) && isTaken(join(this.folder, PENDING))) return false;
      throw error;
    }
  }

  /** The set stays complete in PENDING until the last earlier file is back, in case this fails too. */
  private moveBack(turn: string): void {
    const waiting = join(turn, 'set/new');
    for (const name of this.names.filter((name) => !isTaken(join(waiting, flat(name))))) {
      const [path, old] = [join(this.folder, name), join(this.draft, 'old', flat(name))];
      // By way of the draft, so that a copy that fails halfway is never taken for the file.
      backUp(path, join(this.draft, 'again'));
      renameSync(join(this.draft, 'again'), join(waiting, flat(name)));
      if (isTaken(old)) renameSync(old, path);
      else rmSync(path);
    }
    for (const name of this.stale.filter((name) => !isTaken(join(this.folder, name))))
      renameSync(join(this.draft, 'old', flat(name)), join(this.folder, name));
    renameSync(turn, join(this.draft, 'withdrawn'));
  }
}

/** A second name, where the file system has hard links, and else a copy. */
function backUp(path: string, copy: string): void {
  if (!existsSync(path)) return;
  try {
    linkSync(path, copy);
  } catch {
    copyFileSync(path, copy);
  }
}

/**
 * Another process may be moving the same files. One that has fallen behind can harm no later set, since each move is
 * from or to this turn's folder, which is gone by then. The reports go last, so a new report means a whole new set.
 */
function moveFiles(folder: string, turn: string, remedy: string): void {
  const move = (name: string, action: string, from: string, to: string): void =>
    attempt(join(folder, name), action, remedy, () => {
      try {
        renameSync(from, to);
      } catch (error) {
        if (isTaken(from) && isTaken(dirname(to))) throw error;
      }
    });
  const [fresh, stale] = [join(turn, 'set/new'), join(turn, 'set/stale')];
  const isReport = (name: string): number => Number(name.startsWith('report.'));
  const [gone, added] = [stale, fresh].map((set) => namesIn(set).map(nested));
  for (const name of gone) move(name, 'remove it', join(folder, name), join(stale, flat(name)));
  for (const name of added.sort((a, b) => isReport(a) - isReport(b))) {
    attempt(join(folder, name), 'make its folder', remedy, () =>
      mkdirSync(join(folder, dirname(name)), { recursive: true }),
    );
    move(name, 'replace it', join(fresh, flat(name)), join(folder, name));
  }
  for (const emptied of gone.flatMap(foldersOf)) ifPossible(() => rmdirSync(join(folder, emptied)));
  ifPossible(() => rmSync(turn, { recursive: true, force: true }));
}

/** Completes the set of a run that was killed, or is still moving it in. `onFound` is first told the files that change. */
export function finishPending(folder: string, onFound?: (names: string[]) => void): void {
  const pending = join(folder, PENDING);
  const remedy = `An earlier run left its new version in ${pending}. Move it in, or delete that folder.`;
  for (const id of namesIn(pending).filter((name) => name.startsWith('sidewall-'))) {
    const turn = join(pending, id);
    // This fails if the set has been committed meanwhile.
    ifPossible(() => rmdirSync(turn));
    if (!isTaken(join(turn, 'set'))) continue;
    onFound?.([...namesIn(join(turn, 'set/new')), ...namesIn(join(turn, 'set/stale'))].map(nested));
    moveFiles(folder, turn, remedy);
  }
  if (isTaken(pending)) ifPossible(() => rmdirSync(pending));
}

const namesIn = (folder: string): string[] =>
  attempt(folder, 'list it', 'Move it, or choose another folder.', () => {
    try {
      return readdirSync(folder).sort();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
      throw error;
    }
  });
