import type { Design, Instance, Row } from './design.ts';
import type { Wire } from './routing.ts';
import type { Wiring } from './wiring.ts';

export const LEGALIZE_METHODS = ['optimal', 'greedy'] as const;

export interface LegalizeOptions {
  method: (typeof LEGALIZE_METHODS)[number];
  /** Lengthen the rows, if nothing else removes every conflict. */
  grow: boolean;
  /** Move the fewest cells, instead of seeking the least wire. */
  minimal: boolean;
  /** Add variant masters, in other colourings, where they help. */
  variants: boolean;
  /** Give each instance an access pattern. */
  access: boolean;
}

export interface AccessChoice {
  /** An index into its master's stored access patterns. */
  pattern: number;
  /** In die coordinates, on the masks that it is to be printed with. A pin whose net keeps its wiring has none. */
  wiring: Wiring;
}

/** The result of legalising a design. */
export interface Legalization {
  /** One for each of the design's instances: the same object if it is unchanged, or undefined for a removed filler. */
  instances: (Instance | undefined)[];
  fillers: Instance[];
  /**
   * Variant masters, numbered on from the library's. Each is one of its cells in another `candidate` colouring,
   * unless that is -1, and perhaps with its access wires on the other masks.
   */
  variants: { master: number; candidate: number; swapsWires: boolean }[];
  /** One for each of the design's rows, before they grow: the same object, unless it is flipped. */
  rows: Row[];
  /** The length that is added to the rows at the core's right edge. */
  growth: number;
  /** The wires that carry the supplies' rails along that length. */
  rails: (Wire & { net: string })[];
  /** The nets that lose their routed wiring, because a pin has moved or they are `crossed`. */
  stripped: ReadonlySet<number>;
  /** The nets whose wiring lies where an instance or an access wire had to go. */
  crossed: ReadonlySet<number>;
  /** Sites of a filled design that no filler could take. */
  unfilledSites: number;
  /** By instance index. */
  access: Map<number, AccessChoice>;
  /** By instance name, for each that is left with a violation: why it keeps that. */
  reasons: Map<string, string>;
  /** Why rows that abut cannot be flipped to alternate, as a sentence. Their supplies then stay shorted. */
  railShort?: string;
}

export const unchanged = ({ instances, rows }: Design): Legalization => ({
  instances,
  fillers: [],
  variants: [],
  rows,
  growth: 0,
  rails: [],
  stripped: new Set(),
  crossed: new Set(),
  unfilledSites: 0,
  access: new Map(),
  reasons: new Map(),
});
