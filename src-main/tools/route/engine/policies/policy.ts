// What a routing method adds to the core, in one tile. Every hook may be left out: the core then allows every step, has
// one state, and rips up both nets of a violation. The rules of line ends are the core's, since any LEF may have some.
import type { Shape, Violation } from '../detail/shape.ts';
import type { Subnet } from '../detail/subnets.ts';

export interface Policy {
  /** The search keeps a label for each node in each state, such as a mask. The route's are in `Subnet.states`. */
  states?: number;
  /**
   * What a step from one node to the next adds to its cost, in model units of wire. Infinity forbids the edge, the turn
   * from the node `before` (or -1), or the change of state. No step costs less than nothing in all.
   */
  stepCost?: (before: number, from: number, to: number, state: number, nextState: number) => number;
  /** What a shape at a pin would cost among those near it, in violations. */
  shapeCost?: (shape: Shape, near: readonly Shape[]) => number;
  /** Colours a subnet that has just been drawn. It may be drawn again, or put back as it was, at any time. */
  commit?: (subnet: Subnet) => void;
  /** The method's own violations. They are negotiated like any other. */
  violationsOf?: (subnet: Subnet) => Violation[];
  /** The subnets that are to be routed again for a violation. */
  ripUp?: (violation: Violation) => Subnet[];
  /** Before anything is routed, and after the last round. */
  prepare?: () => void;
  finish?: () => void;
  /** Of the first routing. By default the small go first. */
  order?: (subnets: readonly Subnet[]) => Subnet[];
}
