// What a search finds.
import type { Ending, TileTerminal } from './subnets.ts';

export interface Tree {
  /** Each as its nodes, from the new end back to the tree. */
  paths: number[][];
  endings: [TileTerminal, Ending][];
  states: Map<number, number>;
  cost: number;
}

/** By node, where the method gives wires their masks. */
export type NodeMasks = ReadonlyMap<number, number>;
