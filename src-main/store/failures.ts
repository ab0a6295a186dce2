// What SQLite and the file system report, as messages.
import { InputError } from '../base/errors.ts';

const SYSTEM_CAUSES: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'it is a file, not a folder',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links go round in a circle',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program is using it',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EIO: 'the disk reports an error',
};

export const systemCause = ({ code = '', message }: NodeJS.ErrnoException): string => SYSTEM_CAUSES[code] ?? message;

export const damaged = (path: string, how?: string): InputError =>
  new InputError(
    path,
    `the library is damaged${how ? `: ${how}` : ' or cut off'}.`,
    'Restore it from a copy, or delete it and import the LEF and GDSII again.',
  );

export const notALibrary = (path: string): InputError =>
  new InputError(
    `${path}: byte 0`,
    'this is not a Sidewall library.',
    'Give a .swlib file that "sidewall import" made, or a new name.',
  );

export const changedMeanwhile = (path: string): InputError =>
  new InputError(
    path,
    'another program has changed the library since it was opened here.',
    'Nothing was overwritten. Open it again, or run the command again.',
  );

const FREE_SPACE = 'It is as it was. Free some space, and try again.';
const MAKE_WRITABLE = 'It is as it was. Make it and its folder writable, or work on a copy.';

/** By extended result code, or else by primary one. */
const SQLITE_CAUSES: Record<string, [cause: string, remedy: string] | undefined> = {
  SQLITE_BUSY: ['another program has kept the library locked for too long', 'Try again when it is done.'],
  SQLITE_FULL: ['cannot write the library: the disk is full', FREE_SPACE],
  SQLITE_IOERR_WRITE: ['cannot write the library: a quota or a size limit is reached, or the disk failed', FREE_SPACE],
  SQLITE_IOERR_FSYNC: ['cannot write the library: the disk is full, or failed', FREE_SPACE],
  SQLITE_IOERR_DIR_FSYNC: ['the disk failed while the library was being written', 'Open it again to see its state.'],
  SQLITE_IOERR: ['cannot use the library: the disk reports an error', 'Check the disk, or the network to it.'],
  SQLITE_READONLY_DBMOVED: ['the library has been moved or deleted since it was opened', 'Open it where it is now.'],
  SQLITE_READONLY_DIRECTORY: ['cannot write the library: its folder is read-only', MAKE_WRITABLE],
  SQLITE_READONLY: ['cannot write the library: it is read-only', MAKE_WRITABLE],
  SQLITE_CANTOPEN: [
    'cannot open the library, or make its journal beside it',
    'Check the permissions and the free space, and that its full path is under 450 bytes.',
  ],
  SQLITE_NOMEM: ['there is not enough memory to use the library', 'Close other programs, and try again.'],
};

/** The error to show in place of one from the use of a library. A fault of Sidewall's own stays as it is. */
export function explained(path: string, error: unknown): unknown {
  const { code = '', syscall, message } = error as NodeJS.ErrnoException;
  if (syscall) {
    const cause = systemCause(error as NodeJS.ErrnoException);
    return new InputError(path, `cannot use the library: ${cause}.`, 'Check the path, its permissions and free space.');
  }
  if (!code.startsWith('SQLITE_')) return error;
  const primary = code.split('_', 2).join('_');
  if (primary === 'SQLITE_NOTADB') return notALibrary(path);
  if (primary === 'SQLITE_CORRUPT') return damaged(path);
  const [cause, remedy] = SQLITE_CAUSES[code] ?? SQLITE_CAUSES[primary] ?? [`cannot use the library: ${message}`];
  return new InputError(path, `${cause}.`, remedy);
}

/** Why a use of a library failed, if it did. A write of what can be computed again is not worth failing for. */
export function refusalOf(use: () => void): InputError | undefined {
  try {
    use();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Whether the file may be sound, but cannot be written here and now. */
export const isRefusedWrite = (error: unknown): boolean =>
  /^SQLITE_(READONLY|FULL|CANTOPEN|IOERR_(WRITE|FSYNC|DELETE))/.test((error as NodeJS.ErrnoException).code ?? '');
