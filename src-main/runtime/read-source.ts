// Reads a user's file, unless it is too large: that is found out before its bytes fill the memory.
import { closeSync, fstatSync, openSync, readFileSync, readSync, realpathSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { MAX_FILE_BYTES, MAX_TEXT_BYTES, MIB, sizeText, tooLarge } from '../formats/source.ts';
import type { Source } from '../formats/source.ts';
import { ifPossible } from '../store/drafts.ts';
import { attempt } from './files.ts';

/** A pipe or a device has no size to go by, and may never end. */
const MAX_STREAM_BYTES = 384 * MIB;

export const readSource = (path: string): Source => readWithin(path, MAX_FILE_BYTES);

/** For any format but GDSII and DEF. */
export const readTextSource = (path: string): Source => readWithin(path, MAX_TEXT_BYTES);

const readWithin = (path: string, most: number): Source =>
  attempt(path, 'read it', 'Check the path.', () => {
    const file = openSync(path, 'r');
    try {
      const stats = fstatSync(file);
      if (stats.size > most) throw tooLarge(path, most);
      const isSized = stats.isFile() && stats.size > 0;
      if (!isSized) return { name: path, bytes: drain(path, file, Math.min(most, MAX_STREAM_BYTES)) };
      // A file that is given as /dev/stdin may have lost its name.
      return { name: path, bytes: readFileSync(file), path: ifPossible(() => realpathSync(path)) };
    } finally {
      closeSync(file);
    }
  });

function drain(path: string, file: number, most: number): Buffer {
  // Only the pages that are written to take memory.
  const room = Buffer.allocUnsafe(most + 1);
  let length = 0;
  for (let got; (got = readSync(file, room, length, room.length - length, null)) > 0; length += got) {
    if (length + got > most) {
      throw new InputError(
        path,
        `it gives more than ${sizeText(most)}, which is the limit for a pipe or a device.`,
        'Give the file itself, gzipped or not.',
      );
    }
  }
  return Buffer.from(room.subarray(0, length));
}
