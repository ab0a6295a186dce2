// What the router is given, and what it gives back. A net is an index into the design's nets.
import type { CellAccess } from '../../db/access.ts';
import type { Design } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { NetWiring } from '../../db/net-wiring.ts';
import type { Patterning } from '../../db/patterning.ts';
import type { Rules } from '../../db/rules.ts';
import type { Via, WireRule } from '../../db/technology.ts';
import type { Rect } from '../../geometry/rect.ts';

export interface RouteInput extends Patterning {
  /** With its `routing`, of which the special wiring, ports, fills and blockages are read. */
  design: Design;
  library: Library;
  rules: Rules;
  /** By master, for those in use. */
  access: (CellAccess | undefined)[];
  /** The access is that of the conventional method, which puts a via only in the middle of a hit point. */
  isConventional: boolean;
  /** By name: those of the method's weights that are not to be its paper's. */
  weights?: Readonly<Record<string, number>>;
  /** If given, no other net is routed. The others' wiring stays, unless it is in the way. */
  only?: ReadonlySet<number>;
  /** The lowest and the highest layer for wires. Those below serve only to reach the pins. */
  layers?: readonly [string, string];
  /** By net: its FIXED and COVER wiring, which stays and is joined. */
  fixed: ReadonlyMap<number, NetWiring>;
  /** By net: wiring that stays as far as it is legal and leads somewhere. Other nets are routed afresh. */
  kept: ReadonlyMap<number, NetWiring>;
  /** Where the checker finds the kept wiring at fault. */
  illegal: readonly { net: number; layer: string; where: Rect }[];
  /** By net: its nondefault rule. */
  wireRules: ReadonlyMap<number, WireRule>;
}

/** A violation that the router could not remove, or a pin that it could not reach. */
export interface Leftover {
  /** `unrouted`, `short`, `spacing`, `lineEnd`, `cutSpacing` or `viaMask`. */
  rule: string;
  layer: string;
  nets: number[];
  where: Rect;
  /** For `unrouted`. */
  cause?: string;
}

/** The global router's view of the die. */
export interface Congestion {
  /** The borders of its cells. */
  xs: number[];
  ys: number[];
  /** By cell, row after row from the bottom: the wires that leave it over the tracks that they may use, in the worse direction. */
  use: number[];
}

export interface RouteResult {
  /** By net: all of its wiring but the fixed. A kept net that needed no change is absent. Only cuts have masks yet. */
  wiring: Map<number, NetWiring>;
  /** Those of the wiring's vias that neither the LEF nor the DEF defines. */
  newVias: Via[];
  /** The masks chosen for the masters' own vias on the via layer, instance by instance. */
  cellVias: { rect: Rect; mask: number }[];
  leftovers: Leftover[];
  /** Each pass of the detailed router: the tiles and the nets' parts that it routed, and the violations after it. */
  passes: { tiles: number; reroutes: number; violations: number }[];
  congestion: Congestion;
  /** The layers that it could use, from the bottom up. */
  layers: string[];
  notes: string[];
}
