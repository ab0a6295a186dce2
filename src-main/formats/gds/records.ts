// GDSII is a stream of records: a 16-bit length, a 16-bit code (record type, then data type), and data.
import { InputError } from '../../base/errors.ts';
import { nm } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import type { Point } from '../../geometry/rect.ts';
import { decode } from '../source.ts';

export const RECORD = {
  HEADER: 0x0002,
  BGNLIB: 0x0102,
  LIBNAME: 0x0206,
  UNITS: 0x0305,
  ENDLIB: 0x0400,
  BGNSTR: 0x0502,
  STRNAME: 0x0606,
  ENDSTR: 0x0700,
  BOUNDARY: 0x0800,
  PATH: 0x0900,
  SREF: 0x0a00,
  AREF: 0x0b00,
  TEXT: 0x0c00,
  LAYER: 0x0d02,
  DATATYPE: 0x0e02,
  WIDTH: 0x0f03,
  XY: 0x1003,
  ENDEL: 0x1100,
  SNAME: 0x1206,
  COLROW: 0x1302,
  NODE: 0x1500,
  TEXTTYPE: 0x1602,
  STRING: 0x1906,
  STRANS: 0x1a01,
  MAG: 0x1b05,
  ANGLE: 0x1c05,
  PATHTYPE: 0x2102,
  BOX: 0x2d00,
  BOXTYPE: 0x2e02,
  BGNEXTN: 0x3003,
  ENDEXTN: 0x3103,
} as const;

const LAST_RECORD_TYPE = 0x3b;

/** By record type; 0 for those that Sidewall does not interpret. */
const CODES = new Uint16Array(LAST_RECORD_TYPE + 1);
for (const code of Object.values(RECORD)) CODES[code >> 8] = code;

/** The record type alone decides, since writers differ on the data type of flags and of records without data. */
export const codeAt = (bytes: Buffer, start: number): number => CODES[bytes[start + 2]];

const MAX_DATA_BYTES = 0xfffe - 4;
export const MAX_RECORD_POINTS = Math.floor(MAX_DATA_BYTES / 8);

/** A length in model units as it is written: a 32-bit count of database units. */
export function inUnits(length: number, unit: number): number {
  const units = Math.round(length / unit);
  if (units >= -(2 ** 31) && units < 2 ** 31) return units;
  throw new InputError(
    'the GDSII output',
    `the layout is too large for the database unit of ${toNm(unit)} nm that its shapes need: it reaches ${nm(length)}.`,
    'Give files and rules on one coarser grid, or a smaller part of the layout.',
  );
}

export function record(code: number, data: Uint8Array = Buffer.alloc(0)): Buffer {
  const bytes = Buffer.allocUnsafe(4 + data.length);
  bytes.writeUInt16BE(bytes.length);
  bytes.writeUInt16BE(code, 2);
  bytes.set(data, 4);
  return bytes;
}

export function shorts(code: number, ...values: number[]): Buffer {
  const data = Buffer.alloc(2 * values.length);
  values.forEach((value, i) => data.writeUInt16BE(value, 2 * i));
  return record(code, data);
}

export function longs(code: number, values: readonly number[]): Buffer {
  const data = Buffer.alloc(4 * values.length);
  values.forEach((value, i) => data.writeInt32BE(value, 4 * i));
  return record(code, data);
}

export const pointRecord = ([x, y]: Point, unit: number): Buffer =>
  longs(RECORD.XY, [inUnits(x, unit), inUnits(y, unit)]);

export function text(code: number, value: string): Buffer {
  const data = Buffer.from(value);
  if (data.length > MAX_DATA_BYTES)
    throw new InputError(undefined, `The name "${value.slice(0, 40)}..." is too long for GDSII.`, 'Shorten it.');
  return record(code, Buffer.concat([data, Buffer.alloc(data.length % 2)]));
}

export function reals(code: number, ...values: number[]): Buffer {
  const data = Buffer.alloc(8 * values.length);
  values.forEach((value, i) => writeReal(data, 8 * i, value));
  return record(code, data);
}

/** A string ends at its first NUL: some writers leave the rest of a fixed field as they found it. */
function readText(bytes: Buffer, start: number, end: number): string {
  let stop = start;
  while (stop < end && bytes[stop] !== 0) stop++;
  return decode(bytes.toString('latin1', start, stop));
}

/** A real is a sign bit, a power of 16 in excess 64, and a 56-bit fraction. */
export function readReal(bytes: Buffer, at: number): number {
  const fraction = bytes.readUIntBE(at + 1, 3) / 2 ** 24 + bytes.readUInt32BE(at + 4) / 2 ** 56;
  return (bytes[at] & 0x80 ? -1 : 1) * fraction * 16 ** ((bytes[at] & 0x7f) - 64);
}

function writeReal(bytes: Buffer, at: number, value: number): void {
  if (value === 0) return;
  let fraction = Math.abs(value);
  let exponent = 64;
  for (; fraction >= 1; exponent++) fraction /= 16;
  for (; fraction < 1 / 16; exponent--) fraction *= 16;
  bytes.writeBigUInt64BE(BigInt(Math.round(fraction * 2 ** 56)), at);
  bytes[at] = exponent | (value < 0 ? 0x80 : 0);
}

const SHORT_TYPE = RECORD.LAYER & 0xff;

/** Steps through a file's records, and gives the data of the current one. */
export class RecordCursor {
  readonly view: DataView;
  start = 0;
  end = 0;
  /** For messages: " in cell INV". */
  inside = '';
  private readonly name: string;
  private readonly bytes: Buffer;

  constructor(name: string, bytes: Buffer) {
    this.name = name;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The code of the next record, or 0 if it is one that Sidewall only carries through. */
  next(): number {
    const { bytes } = this;
    const start = (this.start = this.end);
    const length = (bytes[start] << 8) | bytes[start + 1];
    this.end = start + length;
    if (length < 4 || length & 1 || bytes[start + 2] > LAST_RECORD_TYPE || this.end > bytes.length) this.refuseRecord();
    return codeAt(bytes, start);
  }

  short(index = 0, of = 1): number {
    return this.view.getUint16(this.data(2 * of) + 2 * index);
  }

  long(): number {
    return this.view.getInt32(this.data(4));
  }

  real(index = 0, of = 1): number {
    return readReal(this.bytes, this.data(8 * of) + 8 * index);
  }

  text(): string {
    return readText(this.bytes, this.start + 4, this.end);
  }

  /** How many points an XY record has. */
  points(): number {
    const length = this.end - this.start - 4;
    if (length % 8 !== 0) this.fail(`an XY record${this.inside} does not hold whole points.`);
    this.data(length);
    return length / 8;
  }

  fail(cause: string, remedy = 'The file is damaged: copy or export it again.'): never {
    throw new InputError(`${this.name}: byte ${this.start}`, cause, remedy);
  }

  /** Where the record's data starts, given how long it must be. */
  private data(length: number): number {
    const { bytes, start } = this;
    const found = this.end - start - 4;
    if (found !== length) this.fail(`a record${this.inside} has ${found} bytes of data where ${length} are needed.`);
    // Flags and short integers read alike, whichever they are called.
    const type = codeAt(bytes, start) & 0xff;
    if (type > SHORT_TYPE && bytes[start + 3] !== type)
      this.fail(`a record${this.inside} has data of type ${bytes[start + 3]} where type ${type} is needed.`);
    return start + 4;
  }

  private refuseRecord(): never {
    const length = this.start + 4 <= this.bytes.length ? this.bytes.readUInt16BE(this.start) : Infinity;
    const type = this.bytes[this.start + 2];
    if (length < 4 || length % 2 === 1) this.fail(`a record${this.inside} claims a length of ${length} bytes.`);
    if (type > LAST_RECORD_TYPE) this.fail(`a record${this.inside} has type ${type}, which GDSII does not define.`);
    this.fail(`the file ends${this.inside} before its ENDLIB record.`, 'It is cut off: copy or export it again.');
  }
}
