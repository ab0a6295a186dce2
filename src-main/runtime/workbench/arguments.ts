import { z } from 'zod';
import { PER_MICRON } from '../../base/units.ts';
import { ACCESS_ENGINES, ACCESS_METHODS } from '../../db/access.ts';
import { PRESETS } from '../../formats/rules/presets.ts';
import { hasArea } from '../../geometry/rect.ts';
import { ORIENTATIONS } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';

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

export const picks = z.array(z.strictObject({ pin: z.string(), hitPoint: index, direction: z.enum(['low', 'high']) }));

export const accessOptions = { method: z.enum(ACCESS_METHODS), engine: z.enum(ACCESS_ENGINES) };

export const deckName = z.enum(['auto', ...PRESETS]);
export const rulesFile = z.strictObject({ name: text, text: z.string() });
export const rulesEdit = z.union([deckName, rulesFile]);

const place = z.strictObject({
  x: z.int(),
  y: z.int(),
  orientation: z.enum(Object.keys(ORIENTATIONS) as Orientation[]),
  locked: z.literal(true).optional(),
  lifted: z.literal(true).optional(),
});

export const moves = z.array(z.tuple([index, place.nullable()]).readonly());

export const scope = z.union([
  z.literal('all'),
  z.strictObject({ rows: z.array(z.int()).min(1) }),
  z.strictObject({ instances: z.array(index).min(1) }),
]);
