// The schemas of arguments that the operations of several tools take.
import { z } from 'zod';
import { PER_MICRON } from '../../base/units.ts';
import { PRESETS } from '../../formats/rules/presets.ts';
import { hasArea } from '../../geometry/rect.ts';

export const text = z
  .string()
  .min(1, 'must not be empty')
  .regex(/^[^\0]*$/, 'must not hold a null character');
export const label = text.max(500);
export const index = z.int().min(0);
export const flag = z.boolean().default(false);

const inCell = z
  .int()
  .min(-1000 * PER_MICRON)
  .max(1000 * PER_MICRON);

export const rect = z
  .tuple([inCell, inCell, inCell, inCell])
  .readonly()
  .refine(hasArea, 'a rectangle must have an area');

const box = z.strictObject({
  layer: text,
  pin: z.string().nullable(),
  rect,
  mask: z.int().min(1).max(15).optional(),
});

export const cellEdit = z.strictObject({ removed: z.array(box), added: z.array(box) });

export const rulesFile = z.strictObject({ name: text, text: z.string() });

export const deckName = z.enum(['auto', ...PRESETS]);
