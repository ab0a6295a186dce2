// The state of a sweep. The x axis is cut into columns at every edge, and a stretch of columns that the rectangles of
// either list cover equally often is kept in its first column alone. So a long wire costs no more than a short one.

/** `unequal` keeps what the two lists cover a different number of times. */
export type Operation = 'subtract' | 'intersect' | 'unequal';

/** A stretch's bits: whether the result covers it just below the line, and just above. */
const [BELOW, ABOVE] = [1, 2];

export class ScanLine {
  /** A bit for each column that begins a stretch. */
  private readonly firsts: Int32Array;
  /** For each stretch, the two lists in turn: their counts, and the steps in those that are yet to be taken. */
  private readonly counts: Int32Array;
  private readonly steps: Int32Array;
  private readonly sides: Uint8Array;
  /** The index in the result of the last rectangle that began in each column. */
  private readonly open: Int32Array;
  /** The stretches at which the result changes on this level. */
  private readonly changes: Int32Array;
  private changeCount = 0;

  constructor(columns: number) {
    this.firsts = new Int32Array((columns >> 5) + 1);
    [this.counts, this.steps] = [new Int32Array(2 * columns + 2), new Int32Array(2 * columns + 2)];
    [this.open, this.changes] = [new Int32Array(columns), new Int32Array(columns)];
    this.sides = new Uint8Array(columns + 1);
  }

  /** An empty stretch begins at either end, so that each search for a neighbour finds one. */
  clear(columns: number): void {
    for (let word = 0; word <= columns >> 5; word++) this.firsts[word] = 0;
    this.begin(0, 0, 0, 0);
    this.begin(columns, 0, 0, 0);
  }

  /** Notes that the list's count is to change between two columns. */
  add(lo: number, hi: number, list: number, step: number): void {
    this.split(lo);
    this.split(hi);
    this.steps[2 * lo + list] += step;
    this.steps[2 * hi + list] -= step;
  }

  /** Takes the steps of edges that lie between these columns. The ranges of a level come from left to right. */
  count(lo: number, hi: number, operation: Operation): void {
    const { counts, steps, sides } = this;
    const isUnequal = operation === 'unequal';
    const needsBoth = operation === 'intersect';
    for (let column = lo, moreA = 0, moreB = 0; column < hi; column = this.after(column)) {
      const a = (counts[2 * column] += moreA += steps[2 * column]);
      const b = (counts[2 * column + 1] += moreB += steps[2 * column + 1]);
      steps[2 * column] = steps[2 * column + 1] = 0;
      if ((isUnequal ? a !== b : a > 0 && b > 0 === needsBoth) === sides[column] > 0) continue;
      sides[column] ^= ABOVE;
      this.changes[this.changeCount++] = column;
    }
    steps[2 * hi] = steps[2 * hi + 1] = 0;
  }

  /** Ends the result's rectangles that touch a change, and begins those that take their place. */
  redraw(xs: readonly number[], y: number, result: number[][]): void {
    const { sides, open, changes } = this;
    for (let change = 0, column = 0; change < this.changeCount; change++) {
      if (changes[change] < column) continue;
      column = changes[change];
      for (let left; column > 0 && sides[(left = this.before(column))] > 0;) column = left;
      for (let last = 0, start = 0; ; column = this.after(column)) {
        const own = sides[column];
        if (own & ~last & BELOW) result[open[column]][3] = y;
        if (own & ~last & ABOVE) start = column;
        if (last & ~own & ABOVE) open[start] = result.push([xs[start], y, xs[column], y]) - 1;
        if (own === 0) break;
        sides[column] = own & ABOVE ? BELOW + ABOVE : 0;
        last = own;
      }
    }
    this.changeCount = 0;
  }

  /** Joins a stretch to the one before it, if they are alike. */
  join(column: number): void {
    if (column === 0) return;
    const { counts } = this;
    const left = this.before(column);
    if (counts[2 * left] === counts[2 * column] && counts[2 * left + 1] === counts[2 * column + 1])
      this.firsts[column >> 5] &= ~(1 << column);
  }

  private split(column: number): void {
    if (this.firsts[column >> 5] & (1 << column)) return;
    const left = this.before(column);
    this.begin(column, this.counts[2 * left], this.counts[2 * left + 1], this.sides[left]);
  }

  private begin(column: number, a: number, b: number, sides: number): void {
    this.firsts[column >> 5] |= 1 << column;
    this.counts[2 * column] = a;
    this.counts[2 * column + 1] = b;
    this.sides[column] = sides;
  }

  private before(column: number): number {
    let word = column >> 5;
    let bits = this.firsts[word] & ~(-1 << column);
    while (bits === 0) bits = this.firsts[--word];
    return 32 * word + 31 - Math.clz32(bits);
  }

  private after(column: number): number {
    let word = column >> 5;
    let bits = this.firsts[word] & (-2 << column);
    while (bits === 0) bits = this.firsts[++word];
    return 32 * word + 31 - Math.clz32(bits & -bits);
  }
}
