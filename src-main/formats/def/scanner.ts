// Steps through DEF word by word, on its bytes. Nothing is kept of a word once it is passed.
import { InputError } from '../../model/errors.ts';
import type { Point } from '../../model/geometry.ts';
import { isWhole } from '../../model/units.ts';
import { decode } from '../source.ts';

const [NEWLINE, SPACE, QUOTE, HASH, SEMICOLON, BACKSLASH, MINUS, ZERO] = Buffer.from('\n "#;\\-0');
const UPPER_CASE = ~0x20;

export class Scanner {
  readonly bytes: Buffer;
  /** The current word, and the end of the one before it. */
  start = 0;
  end = 0;
  previousEnd = 0;
  /** Model units in one database unit, once UNITS is read. */
  unit = 0;
  /** For messages. */
  inside = 'the design';
  private readonly file: string;
  private last: Point = [0, 0];

  constructor(file: string, bytes: Buffer, start: number) {
    this.file = file;
    this.bytes = bytes;
    this.seek(start);
  }

  seek(position: number): void {
    this.end = position;
    this.scan();
  }

  get done(): boolean {
    return this.start >= this.bytes.length;
  }

  /** `word` is in upper case; the file's may be in either. */
  is(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      const [byte, code] = [this.bytes[this.start + i], word.charCodeAt(i)];
      if (byte !== code && !(code >= 65 && (byte & UPPER_CASE) === code)) return false;
    }
    return true;
  }

  skip(): void {
    if (this.done)
      this.fail(`the file ends in the middle of ${this.inside}.`, 'It is cut off: copy or export it again.');
    this.scan();
  }

  accept(word: string): boolean {
    const found = this.is(word);
    if (found) this.scan();
    return found;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.unexpected(`"${word}"`);
  }

  name(): string {
    if (this.is(';')) this.unexpected('a name');
    const text = this.bytes.toString('latin1', this.start, this.end);
    this.skip();
    return decode(text);
  }

  keyword(): string {
    return this.name().toUpperCase();
  }

  number(): number {
    const negative = this.bytes[this.start] === MINUS;
    let value = 0;
    let at = this.start + Number(negative);
    for (let digit; at < this.end && (digit = this.bytes[at] - ZERO) >= 0 && digit <= 9; at++)
      value = 10 * value + digit;
    if (at < this.end || at === this.start + Number(negative)) {
      const text = this.bytes.toString('latin1', this.start, this.end);
      value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Math.abs(Number(text)) : NaN;
    }
    if (!(value < 2 ** 31)) this.unexpected('a number');
    this.scan();
    return negative ? 0 - value : value;
  }

  length(): number {
    if (this.unit === 0)
      this.fail('a coordinate comes before any UNITS statement.', 'Add one: UNITS DISTANCE MICRONS 1000 ;');
    const length = this.number() * this.unit;
    if (!isWhole(length)) this.fail('a coordinate lies on no database grid, and Sidewall does not round geometry.');
    return Math.round(length);
  }

  /** A "*" repeats the coordinate of the point before. */
  point(): Point {
    this.expect('(');
    const x = this.accept('*') ? this.last[0] : this.length();
    const y = this.accept('*') ? this.last[1] : this.length();
    this.expect(')');
    return (this.last = [x, y]);
  }

  points(): Point[] {
    const points = [this.point()];
    while (this.is('(')) points.push(this.point());
    return points;
  }

  /** Passes over the rest of an option, up to the next "+" or the ";". */
  skipOption(): void {
    while (!this.atOptionEnd) this.skipInside();
  }

  get atOptionEnd(): boolean {
    return this.is('+') || this.is(';');
  }

  /** Passes over free text, in which quotes and "#" mean nothing, up to its ";". */
  skipText(): void {
    const end = this.bytes.indexOf(SEMICOLON, this.previousEnd);
    this.end = end < 0 ? this.bytes.length : end + 1;
    this.scan();
  }

  skipStatement(): void {
    while (!this.accept(';')) this.skipInside();
  }

  /** The start of the next item or of the section's end shows that a ";" is missing, which would swallow an item. */
  private skipInside(): void {
    if ((this.is('-') || this.is('END')) && this.bytes.subarray(this.previousEnd, this.start).includes(NEWLINE)) {
      this.fail(`a statement in ${this.inside} does not end with ";".`, undefined, this.previousEnd);
    }
    this.skip();
  }

  placeOf(position: number): string {
    let line = 1;
    for (let at = this.bytes.indexOf(NEWLINE); at >= 0 && at < position; at = this.bytes.indexOf(NEWLINE, at + 1))
      line++;
    return `${this.file}:${line}`;
  }

  fail(
    cause: string,
    remedy = 'Correct that line, or export the DEF again.',
    position = this.done ? this.previousEnd : this.start,
  ): never {
    throw new InputError(this.placeOf(position), cause, remedy);
  }

  unexpected(expected: string): never {
    if (this.done || this.end === this.bytes.length)
      this.fail(`the file ends in the middle of ${this.inside}.`, 'It is cut off: copy or export it again.');
    const found = decode(this.bytes.toString('latin1', this.start, Math.min(this.end, this.start + 40)));
    this.fail(`expected ${expected} in ${this.inside}, but found "${found}".`);
  }

  private scan(): void {
    const { bytes } = this;
    const size = bytes.length;
    let at = (this.previousEnd = this.end);
    for (;;) {
      while (at < size && bytes[at] <= SPACE) at++;
      if (at === size || bytes[at] !== HASH) break;
      while (at < size && bytes[at] !== NEWLINE) at++;
    }
    this.start = at;
    if (at < size && bytes[at] === SEMICOLON) at++;
    else if (at < size && bytes[at] === QUOTE) {
      for (at++; at < size && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
      at = Math.min(size, at + 1);
    } else while (at < size && bytes[at] > SPACE && (bytes[at] !== SEMICOLON || bytes[at - 1] === BACKSLASH)) at++;
    this.end = at;
  }
}
