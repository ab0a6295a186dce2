/** Union-find that knows whether two members of a set have equal or opposite colours, with undo. */
export class ParitySets {
  private readonly parent: number[];
  private readonly flipped: number[];
  private readonly joined: number[] = [];

  constructor(size: number) {
    this.parent = Array.from({ length: size }, (_, i) => i);
    this.flipped = new Array<number>(size).fill(0);
  }

  /** The lowest member of its set. */
  rootOf(member: number): number {
    while (this.parent[member] !== member) member = this.parent[member];
    return member;
  }

  /** 1 if its colour differs from its root's, else 0. */
  parityOf(member: number): number {
    let parity = 0;
    for (; this.parent[member] !== member; member = this.parent[member]) parity ^= this.flipped[member];
    return parity;
  }

  /** Requires opposite colours, or equal ones for parity 0. False, and no change, if that closes an odd cycle. */
  join(a: number, b: number, parity = 1): boolean {
    const rootA = this.rootOf(a);
    const rootB = this.rootOf(b);
    const flipped = this.parityOf(a) ^ this.parityOf(b) ^ parity;
    if (rootA === rootB) return flipped === 0;
    const child = Math.max(rootA, rootB);
    this.parent[child] = Math.min(rootA, rootB);
    this.flipped[child] = flipped;
    this.joined.push(child);
    return true;
  }

  get mark(): number {
    return this.joined.length;
  }

  undoTo(mark: number): void {
    while (this.joined.length > mark) {
      const child = this.joined.pop()!;
      this.parent[child] = child;
    }
  }
}
