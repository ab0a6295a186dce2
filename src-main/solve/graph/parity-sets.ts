import { range } from '../../base/collections.ts';

/** Union-find that knows whether two members of a set have equal or opposite colours, with undo. */
export class ParitySets {
  /** The smaller tree goes under the larger, since undo rules out shortening the paths. */
  private readonly parents: number[];
  private readonly flipped: number[];
  /** For the top of each tree: its members, and the lowest of them. */
  private readonly sizes: number[];
  private readonly lowest: number[];
  /** For each join: the top that went under the other, and that one's lowest member before. */
  private readonly joins: number[] = [];

  constructor(size: number) {
    [this.parents, this.lowest] = [range(size), range(size)];
    [this.flipped, this.sizes] = [this.parents.map(() => 0), this.parents.map(() => 1)];
  }

  /** The lowest member of its set. */
  rootOf(member: number): number {
    return this.lowest[this.topOf(member)];
  }

  /** 1 if its colour differs from its root's, else 0. */
  parityOf(member: number): number {
    return this.parityToTop(member) ^ this.parityToTop(this.rootOf(member));
  }

  /** Requires opposite colours, or equal ones for parity 0. False, and no change, if that closes an odd cycle. */
  join(a: number, b: number, parity = 1): boolean {
    const { sizes, lowest } = this;
    const topA = this.topOf(a);
    const topB = this.topOf(b);
    const flipped = this.parityToTop(a) ^ this.parityToTop(b) ^ parity;
    if (topA === topB) return flipped === 0;
    const child = sizes[topA] < sizes[topB] ? topA : topB;
    const top = topA + topB - child;
    this.joins.push(lowest[top], child);
    this.parents[child] = top;
    this.flipped[child] = flipped;
    sizes[top] += sizes[child];
    lowest[top] = Math.min(lowest[top], lowest[child]);
    return true;
  }

  get mark(): number {
    return this.joins.length;
  }

  undoTo(mark: number): void {
    while (this.joins.length > mark) {
      const child = this.joins.pop()!;
      const top = this.parents[child];
      this.lowest[top] = this.joins.pop()!;
      this.sizes[top] -= this.sizes[child];
      this.parents[child] = child;
    }
  }

  private topOf(member: number): number {
    while (this.parents[member] !== member) member = this.parents[member];
    return member;
  }

  private parityToTop(member: number): number {
    let parity = 0;
    for (; this.parents[member] !== member; member = this.parents[member]) parity ^= this.flipped[member];
    return parity;
  }
}
