// Unpacks gzip within a limit. It takes minizlib, since Node's own zlib has no synchronous stream.
import type { Gunzip as Engine, ZlibOptions } from 'node:zlib';
import { Gunzip } from 'minizlib';
import { InputError } from '../base/errors.ts';

/** So much is kept as it is unpacked. Anything larger is measured first, and then unpacked again. */
const TRUSTED_BYTES = 2 ** 27;
/** Deflate expands 1,032 times at most, so a slice gives no more than 17 MB. */
const SLICE_BYTES = 2 ** 14;
const PADDING = Buffer.from('\0\r\n');

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The content of all its members, or undefined if that is more than `most` bytes. */
export function gunzip(name: string, packed: Buffer, most: number): Buffer | undefined {
  const kept: Buffer[] = [];
  let size = 0;
  for (const chunk of chunksOf(name, packed)) {
    size += chunk.length;
    if (size > most) return undefined;
    if (size <= TRUSTED_BYTES) kept.push(chunk);
    // The trailer gives the size of the last member alone, and may lie, so it can only ever refuse.
    else if (packed.readUInt32LE(packed.length - 4) > most) return undefined;
    else kept.length = 0;
  }
  const content = Buffer.allocUnsafe(size);
  let filled = 0;
  for (const chunk of size <= TRUSTED_BYTES ? kept : chunksOf(name, packed)) filled += chunk.copy(content, filled);
  return content;
}

function* chunksOf(name: string, packed: Buffer): Generator<Buffer> {
  const damaged = (position: number, cause: string): InputError =>
    new InputError(`${name}: byte ${position}`, `the gzip data ${cause}.`, 'Copy or download the file again.');
  const chunks: Buffer[] = [];
  const stream = new Gunzip({ chunkSize: 2 ** 20 } as ZlibOptions);
  stream.on('data', (chunk) => chunks.push(chunk));
  stream.on('error', (error) => {
    throw damaged(packed.length, `is cut off or damaged (${((error as Error).cause as Error).message})`);
  });
  try {
    let end = 0;
    // zlib stops without a word at a zero byte between members, and so takes less than it is given.
    for (let given = 0; end === given && end < packed.length; given += SLICE_BYTES) {
      stream.write(packed.subarray(end, end + SLICE_BYTES));
      end += (stream.handle as Engine).bytesWritten;
      yield* chunks.splice(0);
    }
    if (packed.subarray(end).some((byte) => !PADDING.includes(byte))) throw damaged(end, 'is followed by other data');
    // This finds a member that is cut off.
    stream.end();
  } finally {
    stream.close();
  }
}
