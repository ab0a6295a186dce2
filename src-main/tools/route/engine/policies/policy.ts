// What a routing method adds to the core, in one tile. Every hook may be left out: the core then allows every step, has
// one state, and rips up both nets of a violation. The rules between two shapes are the core's, in detail/rules.ts.
import type { Rect } from '../../../../geometry/rect.ts';
import type { Shape, Violation } from '../detail/shape.ts';
import type { Ending, Subnet } from '../detail/subnets.ts';
import type { NodeMasks, Tree } from '../detail/tree.ts';

/** One search. Costs are in model units of wire. */
export interface Attempt {
  subnet: Subnet;
  round: number;
  /** It is to better a legal route. */
  isPolish: boolean;
  /** What it costs to share a node with one shape that can move, and with those of a count. */
  present: number;
  priceOf: (use: number) => number;
}

export interface Policy {
  /** The search keeps a label for each node in each state, such as a mask. */
  states?: number;
  /** What the search multiplies the distance that is left by. */
  greed?: number;
  /** In pitches: what a shared node costs at first, and what each violation adds to its place. */
  prices?: { present: number; history: number };
  begin?: (attempt: Attempt) => void;
  /**
   * What a step from one node to the next adds to its cost. Infinity forbids the edge, the turn from the node `before`
   * (or -1), or the change of state. No step costs less than nothing in all.
   */
  stepCost?: (before: number, from: number, to: number, state: number, nextState: number) => number;
  /** What it adds to start or to end there in a state. */
  endCost?: (ending: Ending, state: number) => number;
  /** What a shape at a pin would cost among those near it, in violations. */
  shapeCost?: (shape: Shape, near: readonly Shape[]) => number;
  /** A path has joined the tree that is being searched, or with a negative `sign` has left it. */
  stampPath?: (path: readonly number[], sign: number) => void;
  /** Of a tree that has just been found. */
  masksOf?: (tree: Tree) => NodeMasks;
  /** A subnet has been drawn. It may be drawn again, or put back as it was, at any time. */
  commit?: (subnet: Subnet) => void;
  /** The method's own violations. They are negotiated like any other. */
  violationsOf?: (subnet: Subnet) => Violation[];
  penalise?: (violation: Violation, amount: number) => void;
  /** While every subnet is in its place. */
  beforeRound?: () => void;
  /** Of the first routing. It is given the small ones first. */
  order?: (subnets: readonly Subnet[]) => Subnet[];
  /** In the first routing, the nets hardly heed each other. */
  startsIndependently?: boolean;
  /** Of the two nets of a violation, only the one that gains more is routed again. */
  ripsUpBySaving?: boolean;
  /** How often the legal subnets are routed again at the end, without history, and those that need not be. */
  polishes?: number;
  isSettled?: (subnet: Subnet) => boolean;
  /** A subnet that is polished may push others aside. */
  pushes?: boolean;
  /** The places of what is legal but unwanted. Then only subnets that have some are polished, but in further passes too. */
  flawsOf?: (subnet: Subnet) => Rect[];
}
