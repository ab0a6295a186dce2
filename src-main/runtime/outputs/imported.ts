// The user's own files, which nothing that Sidewall writes may replace.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { remember } from '../../base/collections.ts';
import { InputError, unlessThrown } from '../../base/errors.ts';
import { MAX_FILE_BYTES } from '../../formats/source.ts';
import type { Origin } from '../../store/origins.ts';
import { sha256 } from '../../store/rows.ts';
import { attempt, isSameFile, statsOf } from '../files.ts';
import type { Manifest } from './manifest.ts';

export class ImportedFiles {
  private readonly inputs: readonly string[];
  private readonly origins: readonly Origin[];
  private readonly hashes = new Map<string, string>();

  /** `inputs` are the paths that this run reads, and `origins` the files that its library has ever taken in. */
  constructor(inputs: readonly string[], origins: readonly Origin[]) {
    this.inputs = inputs;
    this.origins = origins;
  }

  /** Of a plain file that Sidewall could have read or written. */
  hashOf(path: string): string | undefined {
    const stats = statsOf(path);
    if (!stats?.isFile() || stats.size > 2 * MAX_FILE_BYTES - 1) return undefined;
    return remember(this.hashes, [path, stats.ino, stats.size, stats.ctimeNs].join(), () =>
      sha256(attempt(path, 'read it', 'Check its permissions, or choose another folder.', () => readFileSync(path))),
    );
  }

  hasContent(hash: string | undefined): boolean {
    return this.origins.some((origin) => origin.sha256 === hash);
  }

  isInput(path: string): boolean {
    return this.inputs.some((input) => resolve(input) === resolve(path) || isSameFile(input, path));
  }

  /**
   * An imported file is known by its content wherever it is now, and by its place even if it has been changed since.
   * `written` is the manifest's entry, if the file is as Sidewall wrote it.
   */
  has(path: string, written?: Manifest['files'][string]): boolean {
    if (this.isInput(path)) return true;
    if (!statsOf(path)) return false;
    const hash = this.hashOf(path);
    const isFromHere = (origin: Origin): boolean => atOrigin(origin, (place) => isSameFile(place, path));
    if (!written) return this.hasContent(hash) || this.origins.some(isFromHere);
    // An output may equal an imported file without being it: if that was there first, or still lies where it was.
    const equal = this.origins.filter((origin) => origin.sha256 === hash);
    const isIntact = (origin: Origin): boolean => atOrigin(origin, (place) => this.hashOf(place) === hash);
    return equal.some(isFromHere) || (equal.length > 0 && !written.copy && !equal.some(isIntact));
  }

  refusal(path: string, remedy = 'Choose another folder for the outputs.'): InputError {
    const cause = this.isInput(path)
      ? 'this input would be overwritten by an output.'
      : 'this file was imported, and would be overwritten by an output.';
    return new InputError(path, cause, `Sidewall never replaces or removes such a file. ${remedy}`);
  }
}

/** The place that a file came from may be out of reach by now. */
const atOrigin = ({ path }: Origin, test: (path: string) => boolean): boolean =>
  path !== undefined && unlessThrown([InputError], () => test(path)) === true;
