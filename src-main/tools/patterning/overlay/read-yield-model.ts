// The parameters of the yield estimate, as users write them.
import { z } from 'zod';
import { parseJsonc } from '../../../formats/jsonc.ts';
import type { Source } from '../../../formats/source.ts';

const LARGEST = 1e9;
const positive = z.number().min(0.001).max(LARGEST);
const share = z.number().min(0).max(1);
const place = z.number().min(-1000).max(1000);
const pair = <T extends z.ZodType>(item: T): z.ZodTuple<[T, T], null> => z.tuple([item, item]);

const schema = z
  .strictObject({
    length: positive,
    thickness: positive,
    height: positive,
    permittivity: positive,
    resistivity: positive,
    occupancy: share,
    minWidth: positive,
    minSpace: positive,
    maxHalfPitch: positive,
    maxDelay: positive,
    maxCapacitance: positive,
    maxResistanceChange: positive,
    random: share,
    translation: share,
    magnification: pair(share),
    rotation: pair(share),
    waferRadius: positive,
    fieldHalfSize: positive,
    fieldOrigin: pair(place),
    dieOrigin: pair(place),
    die: pair(positive),
    bins: pair(z.int().min(1).max(32)),
    distribution: pair(z.number().min(1).max(100)),
  })
  .partial();

export const readYieldModel = (source: Source): z.infer<typeof schema> =>
  parseJsonc(source, schema, { file: 'a yield model', key: 'parameter', help: 'docs/tools/overlay.md lists the keys.' })
    .json;
