// What the insertion of redundant vias works on, and what it gives.
import type { DoubledFigures } from '../../../check/doubling/cuts.ts';
import type { Design } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import type { NetWiring, ViaUse } from '../../../db/net-wiring.ts';
import type { RoutingProcess } from '../../../db/patterning.ts';
import type { Rules } from '../../../db/rules.ts';
import type { Via } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { RouteResult } from '../model.ts';

export interface DoublingInput extends Pick<RouteResult, 'cellVias'> {
  /** With all its wiring. */
  design: Design;
  library: Library;
  rules: Rules;
  /** `sadp` is `one-way`. */
  process: RoutingProcess;
  /** By net, the wiring whose vias are to be doubled. */
  nets: ReadonlyMap<number, NetWiring>;
  /** Those that a second cut may be written as. */
  vias: readonly Via[];
}

/** A rectangle of metal or a cut, which is there already or is to be added. */
export interface Box {
  layer: string;
  rect: Rect;
  mask?: number;
  /** Touching metal has the same `feature`, and if it is on one mask, the same `polygon`. */
  feature?: number;
  polygon?: number;
  /** On a layer under the line-end rules: the whole straight wire that it is a part of, if there is one. */
  wire?: Rect;
  /** It is a blockage, which keeps this much clear. */
  keepOut?: number;
}

/** Metal that leads from a via to its second cut. */
export interface Stub extends Box {
  /** The polygon that it starts from. */
  anchor?: number;
  /** With the metal that it carries on, since a spacing may depend on the length of the run. */
  run: Rect;
  /** The side of `rect` that is away from the via. */
  tip: number;
}

/** A via that has one cut. */
export interface SingleVia {
  net: number;
  use: ViaUse;
  cut: Box;
  /** On the layers below and above. */
  pads: [Box, Box];
}

/** One configuration of one candidate: a second cut, and the masks of its metal. */
export interface Insertion {
  single: SingleVia;
  cut: Box;
  stubs: Stub[];
  stitches: number;
  /** What its net gains. */
  wiring: NetWiring;
}

export interface Doubling extends DoubledFigures {
  /** The vias that had no place for a second cut, or only with a stitch. */
  deadVias: number;
  insertionStitches: number;
  /** No other choice among the candidates is worth more. */
  insertionOptimal: boolean;
}
