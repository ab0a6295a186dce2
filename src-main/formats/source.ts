// A user's file as bytes or text, whatever its format.
import { InputError } from '../base/errors.ts';
import { gunzip, isGzip } from './gzip.ts';

/** A user's file, as it was given. */
export interface Source {
  name: string;
  bytes: Uint8Array;
  /** Where it was read, with every link followed. */
  path?: string;
}

export const MIB = 2 ** 20;
/** Packed or unpacked. */
export const MAX_FILE_BYTES = 1024 * MIB;
/** For the formats that are read as one string, which in V8 holds just under 512 MiB. */
export const MAX_TEXT_BYTES = 256 * MIB;

export const sizeText = (bytes: number): string =>
  bytes >= 1024 * MIB ? `${bytes / 1024 / MIB} GiB` : `${bytes / MIB} MiB`;

export const tooLarge = (name: string, most: number): InputError =>
  new InputError(
    name,
    `it is larger than ${sizeText(most)}, which is the limit for such a file.`,
    'Check that it is the right file, or give a part of it.',
  );

const startsWith = (bytes: Buffer, magic: string, at = 0): boolean =>
  bytes.toString('latin1', at, at + magic.length) === magic;

/** The file's content: unpacked if it is gzip, whatever its name. */
export function contentOf({ name, bytes }: Source, most = MAX_FILE_BYTES): Buffer {
  if (bytes.length > most) throw tooLarge(name, most);
  const given = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const content = isGzip(given) ? gunzip(name, given, most) : given;
  if (!content) {
    throw new InputError(
      name,
      `it unpacks to more than ${sizeText(most)}, which is the limit for such a file.`,
      'Give a part of it. If it should be smaller, it is damaged: copy or download it again.',
    );
  }
  if (content.length === 0) throw new InputError(name, 'the file is empty (0 bytes).', 'Export or copy it again.');
  return content;
}

/** What is often given by mistake: how it starts, what to do, and where that start is if not at byte 0. */
const MISTAKES: [magic: string, remedy: string, at?: number][] = [
  ['\x00\x06\x00\x02', 'It looks like GDSII: give it with --gds.'],
  ['%SEMI-OASIS', 'It is OASIS: save it as GDSII.'],
  ['SQLite format 3', 'It looks like a library file: give it with --library.'],
  ['\x1f\x8b', 'It is gzipped twice: unpack it first.'],
  ['PK\x03\x04', 'It is a zip archive: unpack it first.'],
  ['BZh', 'It is packed with bzip2: unpack it first.'],
  ['\xfd7zXZ', 'It is packed with xz: unpack it first.'],
  ['\x28\xb5\x2f\xfd', 'It is packed with zstd: unpack it first.'],
  ['ustar', 'It is a tar archive: unpack it first.', 257],
];

/** The remedy for content that is not of the expected format. */
export const wrongFileRemedy = (content: Buffer): string =>
  MISTAKES.find(([magic, , at]) => startsWith(content, magic, at))?.[1] ?? 'Check that it is the right file.';

/** A text file's bytes, without a byte-order mark. UTF-16 becomes UTF-8. */
export function textBytes(source: Source, format: string, most?: number): Buffer {
  const content = withoutMark(source.name, contentOf(source, most));
  const binary = content.indexOf(0);
  if (binary >= 0) {
    const place = `${source.name}: byte ${binary}`;
    throw new InputError(place, `this is binary data, but ${format} is text.`, wrongFileRemedy(content));
  }
  // DOS tools end a text file with Ctrl+Z.
  return content.subarray(0, content.length - Number(content.at(-1) === 0x1a));
}

function withoutMark(name: string, content: Buffer): Buffer {
  if (startsWith(content, '\xef\xbb\xbf')) return content.subarray(3);
  const encoding = startsWith(content, '\xff\xfe') ? 'utf-16le' : startsWith(content, '\xfe\xff') && 'utf-16be';
  if (!encoding) return content;
  if (content.length > MAX_TEXT_BYTES) throw tooLarge(name, MAX_TEXT_BYTES);
  try {
    return Buffer.from(new TextDecoder(encoding, { fatal: true }).decode(content));
  } catch {
    throw new InputError(name, 'it starts as UTF-16 text, but is cut off or damaged.', 'Save it again, as UTF-8.');
  }
}

/** A text file with one character for each byte, so that comments in any encoding are written back as they came. */
export function byteText(source: Source, format: string, most = MAX_TEXT_BYTES): string {
  const bytes = textBytes(source, format, most);
  return (bytes.includes(CR) ? withLineFeeds(bytes) : bytes).toString('latin1');
}

const [LF, CR] = [0x0a, 0x0d];

/** By bytes, since replacing in a string takes many times its size where the lines are short. */
function withLineFeeds(bytes: Buffer): Buffer {
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== CR) plain[length++] = bytes[i];
    else if (bytes[i + 1] !== LF) plain[length++] = LF;
  }
  return plain.subarray(0, length);
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** What some of `byteText` says: it is UTF-8 if it can be, and otherwise Latin-1. */
export function decode(text: string): string {
  if (!/[\x80-\xff]/.test(text)) return text;
  try {
    return utf8.decode(Buffer.from(text, 'latin1'));
  } catch {
    return text;
  }
}

/** The reverse: a name as it stands in `byteText`. */
export const encode = (name: string): string => Buffer.from(name).toString('latin1');

export const bytesOf = (text: string): Uint8Array => Buffer.from(text, 'latin1');

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** As LEF and DEF write one. */
export const isNumber = (word: string | undefined): boolean => word !== undefined && NUMBER.test(word);

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let i = text.indexOf('\n'); i >= 0 && i < position; i = text.indexOf('\n', i + 1)) line++;
  return line;
}

const MAX_KIB = 256;

/** A file of settings, such as rules or templates. People type these, so a large one is the wrong file. */
export function typedText(source: Source, format: string): string {
  const text = byteText(source, format);
  if (text.length <= MAX_KIB * 1024) return decode(text);
  const cause = `it holds more than ${MAX_KIB} KiB, the limit for ${format}.`;
  throw new InputError(source.name, cause, 'Check that it is the right file.');
}
