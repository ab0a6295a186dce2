// Steps through DEF word by word, on its bytes. Nothing is kept of a word once it is passed.
import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import { isWhole } from '../../base/units.ts';
import type { Point } from '../../geometry/rect.ts';
import { isOrientation } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { decode, isNumber } from '../source.ts';

const [NEWLINE, RETURN, SPACE, QUOTE, HASH, SEMICOLON, BACKSLASH, PLUS, MINUS, ZERO] = Buffer.from('\n\r "#;\\+-0');
const UPPER_CASE = ~0x20;

/** DEF's numbers have 32 bits. */
export const MAX_NUMBER = 2 ** 31;
/** DEF itself allows 2,048. */
const MAX_NAME = 10_000;

interface File {
  name: string;
  bytes: Buffer;
  unit: number;
  hasOwnSpacings: boolean;
}

export function errorAt(
  { name, bytes }: File,
  position: number,
  cause: string,
  remedy = 'Correct that line, or export the DEF again.',
): InputError {
  const lineEnd = bytes.includes(NEWLINE) ? NEWLINE : RETURN;
  let [line, start] = [1, 0];
  for (let at = 0; at < position; at++) if (bytes[at] === lineEnd) [line, start] = [line + 1, at];
  // A no-break space looks like any other, so the cause would make no sense.
  const text = bytes
    .toString('utf8', Math.max(start, position - 80), position + 80)
    .split(/[\r\n]+/)
    .find(Boolean);
  const hint = text?.includes('\u00a0') ? 'That line has a no-break space: replace it with a plain one.' : remedy;
  return new InputError(`${name}:${line}`, cause, hint);
}

export class Scanner {
  /** The current word, and the end of the one before it. */
  start = 0;
  end = 0;
  previousEnd = 0;
  /** Where the first length that was read starts. */
  firstLength: number | undefined = undefined;
  /** The statement or section that is being read. */
  inside = 'the design';
  /** The point that a "*" repeats. No statement or item starts with one. */
  last: Point | undefined = undefined;
  readonly file: File;
  private readonly bytes: Buffer;

  constructor(file: File, start = 0) {
    this.file = file;
    this.bytes = file.bytes;
    this.seek(start);
  }

  seek(position: number): void {
    this.end = position;
    this.scan();
  }

  get done(): boolean {
    return this.start >= this.bytes.length;
  }

  get atOptionEnd(): boolean {
    const byte = this.bytes[this.start];
    return this.end - this.start === 1 && (byte === PLUS || byte === SEMICOLON);
  }

  /** `word` is in upper case; the file's may be in either. */
  is(word: string): boolean {
    if (this.end - this.start !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      const byte = this.bytes[this.start + i];
      const code = word.charCodeAt(i);
      if (byte !== code && !(code >= 65 && (byte & UPPER_CASE) === code)) return false;
    }
    return true;
  }

  accept(word: string): boolean {
    const found = this.is(word);
    if (found) this.scan();
    return found;
  }

  acceptAny<T extends string>(words: readonly T[]): T | undefined {
    for (const word of words) if (this.accept(word)) return word;
    return undefined;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.unexpected(`"${word}"`);
  }

  /** Reads a section from its count on. Gives that count, how many items there were, and where its END starts. */
  section(readItem: (start: number) => void): { stated: number; found: number; end: number } {
    const stated = this.count();
    this.expect(';');
    let found = 0;
    for (; !this.is('END'); found++) {
      const { start } = this;
      this.expect('-');
      this.last = undefined;
      readItem(start);
    }
    const end = this.start;
    this.expect('END');
    this.expect(this.inside);
    return { stated, found, end };
  }

  name(): string {
    if (this.is(';')) this.unexpected('a name');
    if (this.end - this.start > MAX_NAME)
      this.fail(`a word in ${this.inside} has more than ${count(MAX_NAME)} characters, which is the limit.`);
    const text = this.bytes.toString('latin1', this.start, this.end);
    this.skip();
    return decode(text);
  }

  keyword(): string {
    return this.name().toUpperCase();
  }

  orientation(): Orientation {
    const { start } = this;
    const word = this.keyword();
    return isOrientation(word)
      ? word
      : this.fail(`"${word}" is no orientation.`, 'Give one of N, S, E, W, FN, FS, FE and FW.', start);
  }

  /** A whole number, of `least` or more. */
  count(least = 0): number {
    const value = this.number();
    if (!Number.isInteger(value) || value < least) this.unexpected(`a whole number of ${least} or more`);
    this.scan();
    return value;
  }

  length(): number {
    const length = this.number() * this.file.unit;
    if (!isWhole(length)) this.fail('a coordinate lies on no database grid, and Sidewall does not round geometry.');
    this.firstLength ??= this.start;
    this.scan();
    return Math.round(length) + 0;
  }

  /** A length that cannot be negative. */
  size(): number {
    if (this.number() < 0) this.unexpected('a size of 0 or more');
    return this.length();
  }

  /** Two lengths without brackets. */
  pair(): Point {
    return [this.length(), this.length()];
  }

  /** Passes over a shape's own SPACING or DESIGNRULEWIDTH, which the verdict lists as unchecked. */
  passOwnSpacing(): void {
    this.length();
    this.file.hasOwnSpacings = true;
  }

  point(): Point {
    this.expect('(');
    const point = this.coordinates();
    this.expect(')');
    return point;
  }

  /** What a point has in its brackets. */
  coordinates(): Point {
    return (this.last = [this.coordinate(0), this.coordinate(1)]);
  }

  skip(): void {
    if (this.done) this.cutOff();
    this.scan();
  }

  /** Passes over a word of a statement. The next item or the section's end shows that a ";" is missing. */
  skipInside(): void {
    if (this.end - this.start > 3) return this.scan();
    if (this.is('-') || (this.is('END') && this.bytes.subarray(this.previousEnd, this.start).includes(NEWLINE)))
      this.fail(`a statement in ${this.inside} does not end with ";".`, undefined, this.previousEnd);
    this.skip();
  }

  /** Passes over the rest of an option, up to the next "+" or the ";". */
  skipOption(): void {
    if (this.accept('BEGINEXT')) this.skipPast('ENDEXT');
    else while (!this.atOptionEnd) this.skipInside();
  }

  /** Passes over everything up to and including one word, or two in a row. */
  skipPast(first: string, second?: string): void {
    for (;;) {
      if (!this.accept(first)) this.skip();
      else if (second === undefined || this.accept(second)) return;
    }
  }

  /** Passes over free text, in which quotes and "#" mean nothing, up to its ";". */
  skipText(): void {
    const end = this.bytes.indexOf(SEMICOLON, this.previousEnd);
    this.seek(end < 0 ? this.bytes.length : end + 1);
  }

  fail(cause: string, remedy?: string, position = this.done ? this.previousEnd : this.start): never {
    throw errorAt(this.file, position, cause, remedy);
  }

  unexpected(expected: string): never {
    if (this.done || this.end === this.bytes.length) this.cutOff();
    const found = decode(this.bytes.toString('latin1', this.start, Math.min(this.end, this.start + 40)));
    const remedy = /^\(.|.\)$/.test(found) ? 'DEF needs a space on each side of a bracket.' : undefined;
    this.fail(`expected ${expected} in ${this.inside}, but found "${found}".`, remedy);
  }

  private cutOff(): never {
    this.fail(`the file ends in the middle of ${this.inside}.`, 'It is cut off: copy or export it again.');
  }

  private coordinate(axis: 0 | 1): number {
    if (!this.is('*')) return this.length();
    if (!this.last) this.fail('a "*" repeats a coordinate, but no point of its statement comes before it.');
    this.scan();
    return this.last[axis];
  }

  /** The value of the current word, which is not passed. */
  private number(): number {
    const negative = this.bytes[this.start] === MINUS;
    let value = 0;
    let at = this.start + Number(negative);
    for (let digit; at < this.end && (digit = this.bytes[at] - ZERO) >= 0 && digit <= 9; at++)
      value = 10 * value + digit;
    if (at < this.end || at === this.start + Number(negative)) {
      const text = this.end - this.start > MAX_NAME ? '' : this.bytes.toString('latin1', this.start, this.end);
      if (!isNumber(text)) this.unexpected('a number');
      value = Math.abs(Number(text));
    }
    if (value > MAX_NUMBER) this.unexpected(`a number up to DEF's limit of ${count(MAX_NUMBER)}`);
    return negative ? 0 - value : value;
  }

  private scan(): void {
    const { bytes } = this;
    const size = bytes.length;
    let at = (this.previousEnd = this.end);
    for (;;) {
      while (at < size && bytes[at] <= SPACE) at++;
      if (at === size || bytes[at] !== HASH) break;
      while (at < size && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    }
    this.start = at;
    if (at < size && bytes[at] === SEMICOLON) at++;
    else if (at < size && bytes[at] === QUOTE) at = this.stringEnd(at);
    if (at === this.start)
      while (at < size && bytes[at] > SPACE && (bytes[at] !== SEMICOLON || bytes[at - 1] === BACKSLASH)) at++;
    this.end = at;
  }

  /** Past the closing quote. A name may start with a quote too: then no word ends at the next one, and this gives `start`. */
  private stringEnd(start: number): number {
    const { bytes } = this;
    let at = start + 1;
    while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH && bytes[at + 1] > SPACE ? 2 : 1;
    return bytes[at + 1] <= SPACE || bytes[at + 1] === SEMICOLON ? at + 1 : start;
  }
}
