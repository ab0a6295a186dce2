// Lengths, sizes and file names as the views show them.
import { toNm } from '../../src-main/base/units.ts';
import type { Rect } from '../../src-main/geometry/rect.ts';
import type { GivenFile } from '../../src-main/runtime/workbench/given-files.ts';

/** A file system takes 255 bytes, and a character may need three. */
const MAX_NAME_LENGTH = 80;

export const inMicrons = (length: number): string =>
  `${(toNm(length) / 1000).toLocaleString('en-US', { maximumFractionDigits: 2 })} µm`;

export const beforeAndAfter = (before: number, after: number): string =>
  before === after ? `${inMicrons(after)}, as it came` : `${inMicrons(before)} → ${inMicrons(after)}`;

export const sizeOf = ([x0, y0, x1, y1]: Rect): string => `${toNm(x1 - x0)} × ${toNm(y1 - y0)} nm`;

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Puts "X2" before "X10". */
export const compareNames = new Intl.Collator('en', { numeric: true }).compare;

export const fileSize = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** With its closing slash. */
export const folderOf = (path: string): string => path.slice(0, path.length - baseName(path).length);

export const nameOf = (file: GivenFile): string => ('path' in file ? baseName(file.path) : file.name);

export const stemOf = (name: string): string => name.replace(/\.(swlib|def|gds2?|gdsii)(\.gz)?/i, '');

/** A name from a user's file, made fit to be a file's own. */
export const asFileName = (name: string): string => name.replace(/[^\p{L}\p{N}_+-]+/gu, '_').slice(0, MAX_NAME_LENGTH);
