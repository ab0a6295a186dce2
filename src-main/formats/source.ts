import { gunzipSync } from 'node:zlib';
import { InputError } from '../model/errors.ts';

/** A user's file, as it was given. */
export interface Source {
  name: string;
  bytes: Uint8Array;
}

const MAX_BYTES = 2 ** 30;

const startsWith = (bytes: Uint8Array, ...magic: number[]): boolean => magic.every((byte, i) => bytes[i] === byte);

/** The file's content: unpacked if it is gzip, whatever its name. */
export function contentOf({ name, bytes }: Source): Buffer {
  let content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (startsWith(content, 0x1f, 0x8b)) {
    try {
      content = gunzipSync(content, { maxOutputLength: MAX_BYTES });
    } catch (error) {
      if (error instanceof RangeError) throw new InputError(name, 'it unpacks to more than 1 GiB, which is the limit.');
      throw new InputError(
        `${name}: byte ${bytes.length}`,
        `the gzip data is cut off or damaged (${(error as Error).message}).`,
        'Copy or download the file again.',
      );
    }
  }
  if (content.length === 0) throw new InputError(name, 'the file is empty (0 bytes).', 'Export or copy it again.');
  return content;
}

/** A text file's bytes, without a byte-order mark. UTF-16 becomes UTF-8. */
export function textBytes(source: Source, format: string): Buffer {
  let content = contentOf(source);
  if (startsWith(content, 0xff, 0xfe)) content = Buffer.from(new TextDecoder('utf-16le').decode(content));
  else if (startsWith(content, 0xfe, 0xff)) content = Buffer.from(new TextDecoder('utf-16be').decode(content));
  else if (startsWith(content, 0xef, 0xbb, 0xbf)) content = content.subarray(3);
  const binary = content.indexOf(0);
  if (binary >= 0) {
    throw new InputError(
      `${source.name}: byte ${binary}`,
      `this is binary data, but ${format} is text.`,
      startsWith(content, 0, 6, 0, 2) ? 'It looks like GDSII: give it with --gds.' : 'Check that it is the right file.',
    );
  }
  // DOS tools end a text file with Ctrl+Z.
  return content.subarray(0, content.length - Number(content.at(-1) === 0x1a));
}

/** A text file with one character for each byte, so that comments in any encoding are written back as they came. */
export function byteText(source: Source, format: string): string {
  const text = textBytes(source, format).toString('latin1');
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** What a piece of `byteText` says: it is UTF-8 if it can be, and otherwise Latin-1. */
export function decode(text: string): string {
  if (!/[\x80-\xff]/.test(text)) return text;
  try {
    return utf8.decode(Buffer.from(text, 'latin1'));
  } catch {
    return text;
  }
}

export const bytesOf = (text: string): Uint8Array => Buffer.from(text, 'latin1');
