// Resistance and capacitance of a vertical wire whose neighbours are on another mask (Mirsaeedi and Anis, 2011).
import type { OverlayModel } from './model.ts';

type Size = 'length' | 'thickness' | 'height';
type Wires = Pick<OverlayModel, Size | 'tone' | 'permittivity' | 'resistivity' | 'occupancy'>;

/** In F/nm. */
const VACUUM = 8.8541878e-21;
/** In Ω·nm. */
const MICRO_OHM_CM = 10;

/** Of one mask against the other, across the wire. */
export interface Misalignment {
  /** From magnification and rotation alone: d′. */
  systematic: number;
  /** With the translation: d. */
  shift: number;
  magnification: number;
  rotation: number;
}

export const ALIGNED: Misalignment = { systematic: 0, shift: 0, magnification: 0, rotation: 0 };

/** In F and Ω, for the whole wire. */
interface Parasitics {
  oneNeighbour: number;
  twoNeighbours: number;
  /** Expected, at the tracks' occupancy. */
  coupling: number;
  capacitance: number;
  resistance: number;
  resistanceChange: number;
  /** As printed, anywhere along the wire. */
  leastWidth: number;
  leastGap: number;
}

/** The integral of 1/gap along a wire whose gap starts at `gap` and grows by `slope`. */
export const inverseIntegral = (gap: number, slope: number, length: number): number =>
  slope === 0 ? length / gap : Math.log1p((slope * length) / gap) / slope;

/** Undefined if a gap closes or the wire breaks. */
export function parasitics(wires: Wires, w: number, s: number, misalignment: Misalignment): Parasitics | undefined {
  const { length, thickness, height, occupancy } = wires;
  const { systematic, shift, magnification, rotation } = misalignment;
  const isPositive = wires.tone === 'positive';
  const taper = rotation * length;
  const near = isPositive ? s - shift + s * magnification : s + systematic + w * magnification - taper;
  const far = isPositive ? s + shift + (s + w) * magnification - taper : s;
  const width = isPositive ? w : w - shift - w * magnification;
  const farSlope = isPositive ? rotation : 0;
  const widthSlope = rotation - farSlope;
  const leastGap = Math.min(near, near + taper, far, far + farSlope * length);
  const leastWidth = Math.min(width, width + widthSlope * length);
  if (leastGap <= 0 || leastWidth <= 0) return undefined;

  const permittivity = VACUUM * wires.permittivity;
  const oneNeighbour = permittivity * thickness * inverseIntegral(near, rotation, length);
  const twoNeighbours = oneNeighbour + permittivity * thickness * inverseIntegral(far, farSlope, length);
  const coupling = occupancy * occupancy * (2 * (1 - occupancy) * oneNeighbour + occupancy * twoNeighbours);
  const toGround = ((permittivity * length) / height) * (width + (widthSlope * length) / 2);
  const squares = inverseIntegral(width, widthSlope, length);
  return {
    oneNeighbour,
    twoNeighbours,
    coupling,
    capacitance: coupling + toGround,
    resistance: (MICRO_OHM_CM * wires.resistivity * squares) / thickness,
    resistanceChange: (squares * w) / length - 1,
    leastWidth,
    leastGap,
  };
}

/** In pF/cm. */
export const capacitancePerCm = ({ capacitance }: Parasitics, { length }: Wires): number =>
  (1e19 * capacitance) / length;

/** RC of 1 mm, in ps. */
export const delayPerMm = ({ resistance, capacitance }: Parasitics, { length }: Wires): number =>
  (1e24 * resistance * capacitance) / (length * length);
