// What a design draws on its routing and cut layers, in die coordinates.
import { translate } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import type { Shape, Supply } from './cell.ts';

/** A segment with its extensions, or a rectangle of a patch or a polygon. */
export interface Wire {
  layer: string;
  /** The bounding box, if it is slanted. */
  rect: Rect;
  mask?: number;
  slanted?: true;
  /** It is of SPECIALNETS, so no signal router takes it away. */
  special?: true;
  /** It is FIXED or COVER wiring of NETS. */
  fixed?: true;
}

export interface PlacedVia {
  /** About (x, y), turned and on their masks. Vias of one kind share the list. */
  shapes: readonly Shape[];
  x: number;
  y: number;
  special?: true;
  fixed?: true;
}

export interface Wired {
  wires: Wire[];
  vias: PlacedVia[];
}

/** A net of NETS, of SPECIALNETS or of both. */
export interface Net extends Wired {
  name: string;
  /** As its USE says. */
  supply?: Supply;
  /** Its USE in SPECIALNETS is neither supply. */
  isSignal?: boolean;
  /** Some of its wiring in NETS is FIXED or COVER. */
  fixed: boolean;
  /** Each of its PINS that is placed, with its shapes. */
  ports: (Wired & { name: string })[];
  /** What SPECIALNETS connects it to, by pin name: every instance, or those with these names. */
  specialPins: { pin: string; instance?: string }[];
}

/** Where no wiring may be. Those that bind only fill or slots are left out. */
export interface RoutingBlockage {
  layer: string;
  rects: Rect[];
  /** Supply nets may cross it. */
  exceptSupplies: boolean;
  /** In place of the layer's own. */
  spacing?: number;
}

export interface Routing {
  /** Those of `Design.nets` at the same indices, and then those that only SPECIALNETS or PINS name. */
  nets: Net[];
  fills: Wired;
  blockages: RoutingBlockage[];
  /** What the files ask of the wiring beyond this, a sentence each. */
  unread: string[];
}

/** A TRACKS statement, for one of its layers. */
export interface Tracks {
  layer: string;
  /** The axis of their positions. */
  across: 0 | 1;
  start: number;
  count: number;
  step: number;
  /** That of the first. The others go through the layer's masks in turn, unless all are on the `sameMask`. */
  mask?: number;
  sameMask?: true;
}

export const hasSignalWiring = ({ wires, vias }: Net): boolean =>
  wires.some(({ special }) => !special) || vias.some(({ special }) => !special);

export const hasSignalMasks = ({ wires, vias }: Net): boolean =>
  wires.some(({ special, mask }) => !special && mask) ||
  vias.some(({ special, shapes }) => !special && shapes.some(({ mask }) => mask));

/** The wires, and then each shape of each via. */
export function* drawnBy({ wires, vias }: Wired): Generator<Wire> {
  yield* wires;
  for (const { shapes, x, y, special } of vias)
    for (const { layer, rects, mask, slanted } of shapes)
      for (const rect of rects) yield { layer, rect: translate(rect, x, y), mask: mask || undefined, slanted, special };
}
