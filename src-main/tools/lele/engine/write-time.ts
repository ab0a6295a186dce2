import { PER_MICRON } from '../../../base/units.ts';
import { heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';

export interface Writer {
  /** In µC/cm². */
  dose: number;
  /** In pA. */
  beamCurrent: number;
  /** The side of a subfield, in µm. */
  subfield: number;
  /** In mm/s. */
  stageSpeed: number;
  /** After each move of the stage, in ms. */
  settlingTime: number;
}

/** A JEOL 6300FS and UVIII resist, as Yang et al. (2016) give them. */
export const USUAL_WRITER: Writer = {
  dose: 100,
  beamCurrent: 500,
  subfield: 62.5,
  stageSpeed: 30,
  settlingTime: 183.3,
};

/** An estimate in ms, for `area` nm²: the exposure, and the stage's way through a square of subfields that holds `bounds`. */
export function writeTime(area: number, bounds: Rect, writer: Writer): number {
  if (area === 0) return 0;
  const { dose, beamCurrent, subfield, stageSpeed, settlingTime } = writer;
  const exposure = (area * dose) / beamCurrent / 1e5;
  const moves = Math.ceil(Math.max(widthOf(bounds), heightOf(bounds)) / PER_MICRON / subfield) ** 2 - 1;
  return Number((exposure + moves * (subfield / stageSpeed + settlingTime)).toFixed(3));
}
