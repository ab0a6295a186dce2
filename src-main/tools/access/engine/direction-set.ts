// A set of direction vectors, one bit for each. Bit i of a vector is 1 if pin i is reached toward high u.

/** In a 32-bit word, the vectors whose bit i is 1, for the five pins that index within a word. */
const HIGH_IN_WORD = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((bits) => bits | 0);

export class DirectionSet {
  private readonly pins: number;
  private readonly words: Int32Array;

  /** Starts with every vector. */
  constructor(pins: number) {
    this.pins = pins;
    this.words = new Int32Array(2 ** Math.max(0, pins - 5)).fill(pins >= 5 ? -1 : 2 ** (2 ** pins) - 1);
  }

  copyFrom(other: DirectionSet): void {
    const { words } = this;
    for (let i = 0; i < words.length; i++) words[i] = other.words[i];
  }

  /** Removes every vector in which the pins of `low` are 0 and those of `high` are 1. */
  remove(low: number, high: number): void {
    if (low & high) return;
    let bits = -1;
    for (let pin = 0; pin < 5; pin++) {
      if (low & (1 << pin)) bits &= ~HIGH_IN_WORD[pin];
      else if (high & (1 << pin)) bits &= HIGH_IN_WORD[pin];
    }
    const free = (this.words.length - 1) & ~((low | high) >> 5);
    for (let subset = free; ; subset = (subset - 1) & free) {
      this.words[subset | (high >> 5)] &= ~bits;
      if (subset === 0) return;
    }
  }

  removeOne(vector: number): void {
    this.words[vector >> 5] &= ~(1 << (vector & 31));
  }

  clear(): void {
    this.words.fill(0);
  }

  /** The least vector from `from` on, or -1. */
  next(from = 0): number {
    for (let i = from >> 5; i < this.words.length; i++) {
      const word = i === from >> 5 ? this.words[i] & (-1 << (from & 31)) : this.words[i];
      if (word !== 0) return 32 * i + 31 - Math.clz32(word & -word);
    }
    return -1;
  }

  /** The number of vectors. `highs` gets, for each pin, the number in which it is 1. */
  count(highs: Int32Array): number {
    highs.fill(0);
    let total = 0;
    for (let i = 0; i < this.words.length; i++) {
      const word = this.words[i];
      if (word === 0) continue;
      const size = ones(word);
      total += size;
      for (let pin = 0; pin < this.pins; pin++) {
        highs[pin] += pin < 5 ? ones(word & HIGH_IN_WORD[pin]) : ((i >> (pin - 5)) & 1) * size;
      }
    }
    return total;
  }
}

function ones(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
