import { isWhole, PER_MICRON } from '../../base/units.ts';
import type { Point } from '../../geometry/rect.ts';
import { decode, isNumber } from '../source.ts';
import { LIMITS } from './limits.ts';
import { failAt, nameOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

/** A length in µm as model units, for rules: the nearest one will do. */
export const lengthOf = (word: string | undefined): number | undefined =>
  isNumber(word) && Math.abs(Number(word)) <= LIMITS.microns ? Math.round(Number(word) * PER_MICRON) + 0 : undefined;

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

  get wordCount(): number {
    return this.words.length;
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

  matching(form: RegExp, expected: string): string {
    if (!form.test(this.words[this.next] ?? '')) this.unexpected(expected);
    return this.words[this.next++];
  }

  count(): number {
    return Number(this.matching(/^\+?0*[1-9]\d{0,14}(\.0*)?$/, 'a whole number from 1 up'));
  }

  /** As written, so in µm or µm². */
  number(): number {
    if (!this.atNumber) this.unexpected('a number');
    const word = this.words[this.next++];
    if (Math.abs(Number(word)) > LIMITS.microns) this.fail(`${word.slice(0, 40)} µm is larger than any chip.`);
    return Number(word);
  }

  length(): number {
    const length = this.number() * PER_MICRON;
    if (!isWhole(length)) {
      const word = this.words[this.next - 1].slice(0, 40);
      this.fail(`${word} µm lies on no LEF database grid, and Sidewall does not round geometry.`);
    }
    return Math.round(length) + 0;
  }

  /** A length that cannot be negative. */
  size(): number {
    const size = this.length();
    return size < 0 ? this.fail(`${this.statement.keyword} cannot be negative.`) : size;
  }

  point(): Point {
    return [this.length(), this.length()];
  }

  end(): void {
    if (!this.done) this.unexpected('";"');
  }

  fail(cause: string, remedy?: string): never {
    failAt(this.statement, cause, remedy);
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
    if (at === first || digits >= LIMITS.microns) return false;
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

/** The same, for a statement that a block has once or not at all. If it has two, tools differ on which one holds. */
export function readOnce<T>(block: Statement, keyword: string, read: (args: Arguments) => T): T | undefined {
  let value: T | undefined;
  for (const statement of block.children) {
    if (statement.keyword !== keyword) continue;
    const next = readAll(statement, read);
    if (value !== undefined && JSON.stringify(next) !== JSON.stringify(value)) {
      const cause = `${block.keyword.toLowerCase()} ${nameOf(block)} has a second ${keyword}, which differs from its first.`;
      failAt(statement, cause, 'Remove one of the two.');
    }
    value = next;
  }
  return value;
}
