import { PER_MICRON } from '../../base/units.ts';
import type { Point } from '../../geometry/rect.ts';
import { isNumber } from './arguments.ts';

/** The words of a rule. LEF has more forms than Sidewall knows, so a word out of place marks the rule, and is no error. */
export class Clause {
  private readonly words: readonly string[];
  private next = 0;
  private isUnderstood = true;

  constructor(words: readonly string[]) {
    this.words = words;
  }

  get isDone(): boolean {
    return this.next >= this.words.length;
  }

  get atNumber(): boolean {
    return !this.isDone && isNumber(this.words[this.next]);
  }

  accept(keyword: string): boolean {
    return this.words[this.next] === keyword && ++this.next > 0;
  }

  word(): string {
    this.isUnderstood &&= !this.isDone;
    return this.words[this.next++] ?? '';
  }

  number(): number {
    const value = this.atNumber ? Number(this.word()) : NaN;
    this.isUnderstood &&= value >= 0 && value < Infinity;
    return value;
  }

  length(): number {
    return Math.round(this.number() * PER_MICRON);
  }

  area(): number {
    return Math.round(this.number() * PER_MICRON ** 2);
  }

  pair(): Point {
    return [this.length(), this.length()];
  }

  lengths(): number[] {
    const lengths: number[] = [];
    while (this.atNumber) lengths.push(this.length());
    return lengths;
  }

  lengthAfter(keyword: string): number {
    this.isUnderstood &&= this.accept(keyword);
    return this.length();
  }

  /** Runs `take` if every word was understood, and gives whether it was. */
  finish(take: () => unknown): boolean {
    const isWhole = this.isUnderstood && this.isDone;
    if (isWhole) take();
    return isWhole;
  }

  onlyLength(take: (length: number) => unknown): boolean {
    const length = this.length();
    return this.finish(() => take(length));
  }
}
