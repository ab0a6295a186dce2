// The demo's made-up process, in nm, and the grid that its cells are drawn on.
import type { GdsLayer } from '../../src-main/formats/gds/figure.ts';

/** Of poly and of every metal. Spaces are the same. */
export const WIDTH = 24;
export const PITCH = 2 * WIDTH;
export const LINE_END_SPACE = 32;
export const MIN_LENGTH = 60;

/** Contacts and vias are squares of this size, which a wire encloses by 2 nm at its sides. */
export const CUT = 20;
export const CUT_SPACE = 36;
/** How far M2 and M3 run past a via, and active past a contact. */
export const OVERHANG = 8;

/** One poly pitch: a column of diffusion and a column of gates. */
export const SITE_WIDTH = 2 * PITCH;
/** Even, so that a mirrored row keeps the alternation of M2's masks. */
export const TRACKS = 12;
export const HEIGHT = TRACKS * PITCH;
export const RAIL_WIDTH = 48;
/** The least distance from a cell's side to its M1. Two such wires may abut, but only on different masks. */
export const EDGE_MARGIN = 16;

/** The tracks over the N diffusion, where each half of a gate can be contacted, and over the P diffusion. */
export const TRACKS_OF = { n: [1, 2, 3], nGate: [4, 5], pGate: [6, 7], p: [8, 9, 10] };
/** Active is this tall, which makes it the width of every transistor. */
export const FINGER_WIDTH = 2 * PITCH + CUT + 2 * OVERHANG;

export const GDS_LAYERS = {
  nwell: { layer: 1, datatype: 0 },
  active: { layer: 11, datatype: 0 },
  poly: { layer: 7, datatype: 0 },
  contact: { layer: 18, datatype: 0 },
  M1: { layer: 19, datatype: 0 },
  V1: { layer: 21, datatype: 0 },
  M2: { layer: 20, datatype: 0 },
  label: { layer: 19, datatype: 251 },
  outline: { layer: 100, datatype: 0 },
} satisfies Record<string, GdsLayer>;

export type LayerName = keyof typeof GDS_LAYERS;
