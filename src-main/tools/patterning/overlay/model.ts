// What misalignment between masks does to wires. Unlike the rest of the model, this is in nm.
import type { Point } from '../../../geometry/rect.ts';

/** Lines are printed, so that overlay changes spaces; or spaces are, so that it changes widths too. */
export const TONES = ['positive', 'negative'] as const;
export type Tone = (typeof TONES)[number];

/** The components of the total overlay, as shares of it. A pair is for the wafer and for the field. */
export interface OverlayShares {
  random: number;
  translation: number;
  magnification: Point;
  rotation: Point;
}

export interface Wires {
  tone: Tone;
  length: number;
  thickness: number;
  /** Of the dielectric below. */
  height: number;
  /** Relative. */
  permittivity: number;
  /** In µΩ·cm. */
  resistivity: number;
  /** The share of the tracks that hold a wire. */
  occupancy: number;
}

export interface Limits {
  minWidth: number;
  minSpace: number;
  maxHalfPitch: number;
  /** RC of a wire 1 mm long, in ps. */
  maxDelay: number;
  /** In pF/cm. */
  maxCapacitance: number;
  /** As a share of the resistance without overlay. */
  maxResistanceChange: number;
}

/** Where the die is exposed, in mm. */
export interface Exposure {
  waferRadius: number;
  fieldHalfSize: number;
  /** On the wafer. */
  fieldOrigin: Point;
  /** In the field. */
  dieOrigin: Point;
  die: Point;
  /** Columns and rows. */
  bins: Point;
}

export interface OverlayModel extends Wires, Limits, Exposure, OverlayShares {
  /** In all, at three sigma. */
  overlay: number;
  width: number;
  space: number;
  /** The a and b of the Kumaraswamy distribution of width and space. */
  distribution: Point;
}

/** Edges that face each other at one distance, and their length. */
export interface Gap {
  gap: number;
  length: number;
}
