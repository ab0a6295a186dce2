// The parameters of the yield estimate, as users write them. Unlike the rest of the model, lengths are in nm.
import { z } from 'zod';
import { parseJsonc } from '../../../formats/jsonc.ts';
import type { Source } from '../../../formats/source.ts';
import type { TONES } from '../arguments.ts';

const positive = z.number().min(0.001).max(1e9);
const share = z.number().min(0).max(1);
const place = z.number().min(-1000).max(1000);
const pair = <T extends z.ZodType>(item: T): z.ZodTuple<[T, T], null> => z.tuple([item, item]);

const schema = z.strictObject({
  length: positive,
  thickness: positive,
  /** Of the dielectric below. */
  height: positive,
  /** Relative. */
  permittivity: positive,
  /** In µΩ·cm. */
  resistivity: positive,
  /** The share of the tracks that hold a wire. */
  occupancy: share,

  minWidth: positive,
  minSpace: positive,
  maxHalfPitch: positive,
  /** RC of a wire 1 mm long, in ps. */
  maxDelay: positive,
  /** In pF/cm. */
  maxCapacitance: positive,
  /** As a share of the resistance without overlay. */
  maxResistanceChange: positive,

  // The components of the total overlay. A pair is for the edge of the wafer and for that of the field.
  random: share,
  translation: share,
  magnification: pair(share),
  rotation: pair(share),

  // Where the die is exposed, in mm: the field on the wafer, and the die in the field.
  waferRadius: positive,
  fieldHalfSize: positive,
  fieldOrigin: pair(place),
  dieOrigin: pair(place),
  die: pair(positive),
  /** Columns and rows. */
  bins: pair(z.int().min(1).max(32)),
  /** The a and b of the Kumaraswamy distribution of width and space. */
  distribution: pair(z.number().min(1).max(100)),
});

export interface OverlayModel extends z.infer<typeof schema> {
  tone: (typeof TONES)[number];
  /** In all, at three sigma. */
  overlay: number;
  width: number;
  space: number;
}

const KIND = { file: 'a yield model', key: 'parameter', help: 'docs/tools/overlay.md lists the keys.' };

export const readYieldModel = (source: Source): Partial<OverlayModel> =>
  parseJsonc(source, schema.partial(), KIND).json;
