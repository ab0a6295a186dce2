import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import type { Gunzip as Engine, ZlibOptions } from 'node:zlib';
import type * as Minizlib from 'minizlib';
import { InputError } from '../base/errors.ts';

/** So much is unpacked on trust. Anything larger is measured first, without being kept. */
const TRUSTED_BYTES = 2 ** 27;
/** Deflate expands 1,032 times at most, so a slice gives no more than 17 MB. */
const SLICE_BYTES = 2 ** 14;
const PADDING = Buffer.from('\0\r\n');

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The content of all its members, or undefined if that is more than `most` bytes. */
export function gunzip(name: string, packed: Buffer, most: number): Buffer | undefined {
  const damaged = (position: number, cause: string): InputError =>
    new InputError(`${name}: byte ${position}`, `the gzip data ${cause}.`, 'Copy or download the file again.');
  let unpacked;
  try {
    unpacked = unpackWithin(packed, most);
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw damaged(packed.length, `is cut off or damaged (${(error as Error).message})`);
  }
  if (!unpacked) return undefined;
  // zlib stops without a word at a member whose first bytes are damaged.
  const end = unpacked.engine.bytesWritten;
  if (packed.subarray(end).some((byte) => !PADDING.includes(byte))) throw damaged(end, 'is followed by other data');
  return unpacked.buffer;
}

interface Unpacked {
  buffer: Buffer;
  engine: Engine;
}

function unpackWithin(packed: Buffer, most: number): Unpacked | undefined {
  const unpack = (options: ZlibOptions): Unpacked =>
    gunzipSync(packed, { ...options, info: true }) as unknown as Unpacked;
  try {
    return unpack({ maxOutputLength: Math.min(most, TRUSTED_BYTES) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
  }
  // The trailer gives the size of the last member alone, and may lie, so it can only ever refuse.
  if (most <= TRUSTED_BYTES || packed.readUInt32LE(packed.length - 4) > most) return undefined;
  const size = sizeUpTo(packed, most);
  return size > most ? undefined : unpack({ chunkSize: size + 1, maxOutputLength: most });
}

function sizeUpTo(packed: Buffer, most: number): number {
  // Node's own zlib has no synchronous stream. Few runs need one, so it is loaded here.
  const { Gunzip } = createRequire(import.meta.url)('minizlib') as typeof Minizlib;
  let size = 0;
  const stream = new Gunzip({ chunkSize: 2 ** 20 } as ZlibOptions);
  stream.on('data', (chunk) => (size += chunk.length));
  stream.on('error', (error) => {
    throw error;
  });
  for (let at = 0; at < packed.length && size <= most; at += SLICE_BYTES)
    stream.write(packed.subarray(at, at + SLICE_BYTES));
  stream.close();
  return size;
}
