// The processes that wiring is routed for, their methods, and the masks that print a layer under them.
import type { Rect } from '../geometry/rect.ts';
import type { PatternedLayer, Rules } from './rules.ts';
import type { Layer } from './technology.ts';

/** The first of each is its best, and is taken where no other is named. */
export const METHODS_OF = {
  sadp: ['one-way', 'panels', 'planning', 'two-color', 'friendly'],
  saqp: ['directed', 'panels'],
  lele: ['doppler', 'shadows', 'double-vias'],
  none: [],
} as const;

export type RoutingProcess = keyof typeof METHODS_OF;
export type RoutingMethod = (typeof METHODS_OF)[RoutingProcess][number];

export const PROCESSES = Object.keys(METHODS_OF) as RoutingProcess[];
export const METHODS: RoutingMethod[] = [...new Set(Object.values(METHODS_OF).flat())];

export interface Patterning {
  process: RoutingProcess;
  /** Only `none` has none. */
  method?: RoutingMethod;
}

/** Its wires bend only on a square lattice: the layer's tracks, and those across them whose step is its pitch. */
export const hasLattice = ({ process, method }: Patterning): boolean =>
  process === 'saqp' || (process === 'sadp' && method !== 'one-way');

/** Under `panels` every wire is the one spacer. `directed` has primary, secondary and tertiary wires, in that order. */
export const kindsOfWire = ({ method }: Patterning): number =>
  method === 'panels' ? 1 : method === 'directed' ? 3 : 2;

/** The distances of a layer whose masks do not go by track. All are between edges, and Euclidean between corners. */
export interface MaskDistances {
  /** The dielectric between two adjacent tracks. */
  spacer: number;
  /** Closer features take different masks. */
  sameMaskSpacing: number;
  /** From `sameMaskSpacing` up to this, features on one mask disturb each other's optical correction. */
  opcSpacing: number;
  /** A mandrel and a trim wire print poorly if they are more than a spacer apart, and less than this. */
  forbiddenSpacing: number;
  stitchOverlap: number;
}

/** With the defaults for what the deck leaves out. By default every other track may have the same mask. */
export function maskDistances(own: PatternedLayer, { pins }: Rules, lef?: Layer): MaskDistances {
  const { pitch, width } = own;
  const usual = Math.min(Math.max(pitch, pins.sameMaskSpacing), 2 * pitch - width);
  return {
    spacer: pitch - width,
    sameMaskSpacing: Math.max(own.sameMaskSpacing ?? usual, lef?.sameMaskSpacing ?? 0),
    opcSpacing: own.opcSpacing ?? 2 * pitch,
    forbiddenSpacing: own.forbiddenSpacing ?? 2 * pitch,
    stitchOverlap: own.stitchOverlap ?? width / 2,
  };
}

/** What the checker measures of a layer, or of all. Each method has some of these. Lengths are in nm. */
export interface MethodFigures {
  jogs?: Record<'preferred' | 'feasible' | 'forbidden', number>;
  /** The edges of the trim wires that lie against a mandrel's spacer, and all others. */
  protectedTrim?: number;
  exposedTrim?: number;
  forbiddenGaps?: number;
  bareTrim?: number;
  wireByKind?: Record<'primary' | 'secondary' | 'tertiary', number>;
  stitches?: number;
  uncolorable?: number;
  opcPairs?: number;
  imbalance?: number;
}

/** What prints one layer under a spacer process. */
export interface SpacerMasks {
  layer: string;
  core: Rect[];
  /** What is removed, or the cut patterns of `two-color`. */
  trim: Rect[];
  /** Mandrels and metal that belong to no net. */
  dummy: Rect[];
}
