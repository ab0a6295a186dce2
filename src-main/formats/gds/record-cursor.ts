import { InputError } from '../../base/errors.ts';
import { codeAt, LAST_RECORD_TYPE, readReal, readText, RECORD } from './records.ts';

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
