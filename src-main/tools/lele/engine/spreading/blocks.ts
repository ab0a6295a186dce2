// With two masks, the biconnected blocks of the fragments are independent, and only those with an odd cycle cost
// anything.
import { range } from '../../../../base/collections.ts';
import { graphOf } from '../../../../solve/graph/graph.ts';
import type { Edge } from '../../../../solve/graph/graph.ts';
import { ParitySets } from '../../../../solve/graph/parity-sets.ts';
import { blocksOf } from '../../../../solve/graph/reductions.ts';
import type { Factor } from '../../../../solve/network/network.ts';
import type { FragmentNetwork } from '../fragment-network.ts';

/** All fragments that have a mask are this one node, which stands for the first mask. */
const ANCHOR = 0;

/** A fragment's value is 1 if its mask differs from that of its block's first node. So blocks share no variable. */
export class Blocks {
  /** They use no stitch, and cost nothing in a block without an odd cycle. */
  readonly values: number[];
  private readonly allowed: FragmentNetwork['allowed'];
  private readonly blocks: number[][];
  /** For each node, the block in which it is not the first. */
  private readonly homes: Int32Array;
  private readonly odd = new Set<number>();
  private readonly scratch: Int32Array;

  constructor({ allowed, closePairs, stitches, featureOf }: FragmentNetwork) {
    this.allowed = allowed;
    this.scratch = new Int32Array(allowed.length);
    const close = closePairs.flat();
    const edges = [...stitches, ...close].map(([a, b]): Edge => [this.nodeOf(a), this.nodeOf(b)]);
    this.blocks = blocksOf(graphOf(allowed.length + 1, edges));
    this.homes = new Int32Array(allowed.length + 1).fill(-1);
    this.blocks.forEach((nodes, block) => nodes.slice(1).forEach((node) => (this.homes[node] = block)));

    const sets = new ParitySets(allowed.length + 1);
    const require = ([a, b]: Edge, parity: number): void => {
      const block = this.blockOf([a, b]);
      const [from, to] = [a, b].map((fragment) => (this.isFree(fragment, block) ? fragment + 1 : ANCHOR));
      if (!sets.join(from, to, parity ^ (allowed[a][0] - 1) ^ (allowed[b][0] - 1))) this.odd.add(block);
    };
    for (const edge of stitches) require(edge, 0);
    for (const [a, b] of close) if (featureOf[a] !== featureOf[b]) require([a, b], 1);
    this.values = range(allowed.length).map((fragment) => sets.parityOf(fragment + 1));
  }

  /** Whether the block of these fragments has an odd cycle. */
  isOdd(fragments: readonly number[]): boolean {
    return this.odd.has(this.blockOf(fragments));
  }

  /** A factor of the fragments' masks as one of their values. */
  relative({ scope, cost }: Factor): Factor {
    const { scratch } = this;
    const block = this.blockOf(scope);
    const free = scope.filter((fragment) => this.isFree(fragment, block));
    return {
      scope: free,
      cost: (values) => {
        for (const fragment of scope) scratch[fragment] = 0;
        for (const fragment of free) scratch[fragment] = values[fragment];
        return cost(scratch);
      },
    };
  }

  /** Each block is inverted or not, to agree with those before it. */
  masks(values: Int32Array): number[] {
    const colors = new Uint8Array(this.homes.length);
    for (const [first, ...rest] of this.blocks)
      for (const node of rest) colors[node] = colors[first] ^ values[node - 1];
    return this.allowed.map((masks, fragment) => masks[colors[fragment + 1]]);
  }

  private nodeOf(fragment: number): number {
    return this.allowed[fragment].length > 1 ? fragment + 1 : ANCHOR;
  }

  private blockOf(fragments: readonly number[]): number {
    return fragments.reduce((block, fragment) => Math.max(block, this.homes[this.nodeOf(fragment)]), -1);
  }

  private isFree(fragment: number, block: number): boolean {
    return block >= 0 && this.homes[this.nodeOf(fragment)] === block;
  }
}
