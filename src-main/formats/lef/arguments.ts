import { InputError } from '../../model/errors.ts';
import type { Point } from '../../model/geometry.ts';
import { isWhole, PER_MICRON } from '../../model/units.ts';
import { decode } from '../source.ts';
import { placeOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MAX_MICRONS = 1e6;

export const isNumber = (word: string | undefined): boolean => word !== undefined && NUMBER.test(word);

/** A length in µm as model units, for rules: the nearest one will do. */
export const lengthOf = (word: string | undefined): number | undefined =>
  isNumber(word) ? Math.round(Number(word) * PER_MICRON) + 0 : undefined;

/** Reads a statement's words from left to right. */
export class Arguments {
  private readonly statement: Statement;
  private readonly words: string[];
  private next = 0;

  constructor(statement: Statement) {
    this.statement = statement;
    // Brackets around a point are optional.
    this.words = [];
    for (const { text } of statement.args) if (text !== '(' && text !== ')') this.words.push(text);
  }

  get atNumber(): boolean {
    return isNumber(this.words[this.next]);
  }

  get done(): boolean {
    return this.next >= this.words.length;
  }

  at(keyword: string): boolean {
    return this.words[this.next]?.toUpperCase() === keyword;
  }

  accept(keyword: string): boolean {
    const found = this.at(keyword);
    if (found) this.next++;
    return found;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) this.unexpected(keyword);
  }

  name(): string {
    if (this.done) this.unexpected('a name');
    return decode(this.words[this.next++]);
  }

  oneOf<T extends string>(keywords: readonly T[]): T {
    return keywords.find((keyword) => this.accept(keyword)) ?? this.unexpected(`one of ${keywords.join(', ')}`);
  }

  /** A run of digits, as written. */
  digits(): string {
    if (!/^[0-9a-f]+$/i.test(this.words[this.next] ?? '')) this.unexpected('a whole number');
    return this.words[this.next++];
  }

  count(): number {
    if (!/^\d+$/.test(this.words[this.next] ?? '')) this.unexpected('a whole number');
    return Number(this.words[this.next++]);
  }

  length(): number {
    if (!this.atNumber) this.unexpected('a number');
    const word = this.words[this.next++];
    const length = Number(word) * PER_MICRON;
    if (!(Math.abs(Number(word)) <= MAX_MICRONS)) this.fail(`${word} µm is larger than any chip.`);
    if (!isWhole(length)) this.fail(`${word} µm lies on no LEF database grid, and Sidewall does not round geometry.`);
    return Math.round(length) + 0;
  }

  point(): Point {
    return [this.length(), this.length()];
  }

  end(): void {
    if (!this.done) this.unexpected('";"');
  }

  fail(cause: string, remedy = 'Correct that line, or export the LEF again.'): never {
    throw new InputError(placeOf(this.statement), cause, remedy);
  }

  private unexpected(expected: string): never {
    const found = decode(this.words[this.next] ?? ';').slice(0, 40);
    this.fail(`${this.statement.keyword} needs ${expected} here, but has "${found}".`);
  }
}

const [SPACE, MINUS, DOT, ZERO, NINE] = [...' -.09'].map((character) => character.charCodeAt(0));

/**
 * Fills `lengths` straight from the text, if the statement has just so many plain decimals, all on the grid.
 * Anything else, right or wrong, is for `Arguments`.
 */
export function readPlainLengths({ file: { text }, keyword, start, close }: Statement, lengths: number[]): boolean {
  let at = start + keyword.length;
  for (let i = 0; i < lengths.length; i++) {
    let code = text.charCodeAt(at);
    while (code === SPACE) code = text.charCodeAt(++at);
    const sign = code === MINUS ? -1 : 1;
    if (sign < 0) code = text.charCodeAt(++at);
    const first = at;
    let digits = 0;
    let scale = 1;
    for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) digits = 10 * digits + code - ZERO;
    if (at === first || digits >= MAX_MICRONS) return false;
    if (code === DOT)
      for (; (code = text.charCodeAt(++at)) >= ZERO && code <= NINE; scale *= 10) digits = 10 * digits + code - ZERO;
    const length = (digits * PER_MICRON) / scale;
    if (code !== SPACE || at - first > 11 || !Number.isInteger(length)) return false;
    lengths[i] = Math.round(sign * length + 0);
  }
  while (text.charCodeAt(at) === SPACE) at++;
  return at === close;
}

/** What `read` makes of all of the statement's words. */
export function readAll<T>(statement: Statement, read: (args: Arguments) => T): T {
  const args = new Arguments(statement);
  const value = read(args);
  args.end();
  return value;
}
