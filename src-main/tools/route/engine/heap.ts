/** A binary heap in one typed array. Keys are whole numbers, so that a search makes no garbage by passing them. */
export class Heap {
  private size = 0;
  /** A key and its value, and so on. */
  private entries = new Int32Array(4096);

  /** Above `MAX_KEY` if it is empty. */
  get leastKey(): number {
    return this.size === 0 ? MAX_KEY + 1 : this.entries[0];
  }

  clear(): void {
    this.size = 0;
  }

  /** Of equal keys the latest comes first, which keeps a search going the way that it has taken. */
  push(value: number, key: number): void {
    if (this.size === this.entries.length) {
      const full = this.entries;
      this.entries = new Int32Array(2 * this.size);
      this.entries.set(full);
    }
    const { entries } = this;
    let at = this.size;
    this.size += 2;
    while (at > 0) {
      const parent = ((at - 2) >> 2) << 1;
      if (entries[parent] < key) break;
      entries[at] = entries[parent];
      entries[at + 1] = entries[parent + 1];
      at = parent;
    }
    entries[at] = key;
    entries[at + 1] = value;
  }

  pop(): number {
    const { entries } = this;
    const top = entries[1];
    const size = (this.size -= 2);
    const key = entries[size];
    let at = 0;
    for (let child = 2; child < size; child = 2 * at + 2) {
      if (child + 2 < size && entries[child + 2] < entries[child]) child += 2;
      if (entries[child] >= key) break;
      entries[at] = entries[child];
      entries[at + 1] = entries[child + 1];
      at = child;
    }
    entries[at] = key;
    entries[at + 1] = entries[size + 1];
    return top;
  }
}

export const MAX_KEY = 2 ** 30 - 2;
