// The settings of SADP, and their defaults.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { nm } from '../../base/text.ts';
import { floorTo, fromNm } from '../../base/units.ts';
import type { Target } from '../../db/masks.ts';
import { Choices, coloringDistance, layerSizes, length, seconds, size } from '../patterning/index.ts';
import type { Resolved } from '../patterning/index.ts';
import { SADP_METHODS } from './arguments.ts';
import { ASSIST_STYLES } from './model.ts';
import type { SadpRules } from './model.ts';

export const sadpSchema = z.object({
  masks: z.literal([2, 3], 'must be 2, or 3 for triple patterning').optional(),
  distance: size.optional(),
  method: z.enum(SADP_METHODS, `must be one of ${SADP_METHODS.join(', ')}`).optional(),
  ebeam: z.boolean().optional(),
  maxShot: size.optional(),
  spacer: size.optional(),
  etchBias: length.optional(),
  coreWidth: size.optional(),
  coreSpace: size.optional(),
  trimWidth: size.optional(),
  trimSpace: size.optional(),
  overlay: length.optional(),
  assists: z.enum(ASSIST_STYLES, `must be one of ${ASSIST_STYLES.join(', ')}`).optional(),
  maxWidening: length.optional(),
  margin: length.optional(),
  outerSpacer: size.optional(),
  beta: z.number('must be a number').min(0, 'must not be negative').max(1000, 'must be at most 1000').optional(),
  tile: size.optional(),
  timeLimit: seconds.optional(),
});

export type SadpSettings = z.infer<typeof sadpSchema>;

const NOTES = [
  'The trim mask marks what is removed. The metal is the field, less the spacer round the core, the trim and the shots.',
  'Conflicts are merges that cannot be cut. Errors of width and space on the masks are counted apart, and marked too.',
];

export function resolveSadp(given: SadpSettings, target: Target): Resolved<SadpRules> {
  const [{ grid }, choices, sizes] = [target, new Choices(target.grid), layerSizes(target)];
  const { width, space } = sizes;
  const masks = choices.value('masks', given.masks, 2, 'the default');
  const beyond = target.sheets.find((sheet) => sheet.masks?.some((mask) => mask > 2));
  if (beyond)
    throw new InputError(beyond.name, 'it has shapes on mask 3 or 4, and SADP has two kinds.', 'Add --recolor.');

  const distance = coloringDistance(given.distance, target, sizes, choices);
  const spacer = choices.length('spacer', given.spacer, space, 'the least space');
  const etchBias = choices.length('etchBias', given.etchBias, 0, 'the default');
  const overlay = choices.length('overlay', given.overlay, floorTo(spacer / 6, grid), 'a sixth of the spacer');
  if (2 * overlay > spacer)
    throw new InputError('--overlay', `${nm(overlay)} is more than half the spacer of ${nm(spacer)}.`, 'Give less.');
  if (2 * etchBias >= distance)
    throw new InputError(
      '--etch-bias',
      `${nm(etchBias)} at each edge closes the distance of ${nm(distance)}.`,
      'Give less.',
    );
  const coreWidth = choices.distance(
    'coreWidth',
    given.coreWidth,
    width + 2 * etchBias,
    "a wire's width, before the etch",
  );
  const rules = {
    ...sizes,
    grid,
    masks,
    distance,
    spacer,
    etchBias,
    overlay,
    coreWidth,
    coreSpace: choices.distance('coreSpace', given.coreSpace, distance - 2 * etchBias, 'the distance, before the etch'),
    trimWidth: choices.distance('trimWidth', given.trimWidth, space, 'the least space'),
    trimSpace: choices.distance(
      'trimSpace',
      given.trimSpace,
      Math.min(distance, width + spacer),
      'the distance, or a wire and a spacer if less',
    ),
    method: choices.value('method', given.method, 'search', 'the default'),
    assists: choices.value('assists', given.assists, 'directional', 'the default'),
    maxWidening: choices.length('maxWidening', given.maxWidening, 0, 'the default'),
    ebeam: choices.value('ebeam', given.ebeam, false, 'the default'),
    maxShot: choices.length('maxShot', given.maxShot, fromNm(1000), 'the default'),
    margin: choices.length('margin', given.margin, 2 * (spacer + Math.max(coreWidth, distance)), 'room for assists'),
  };
  return { rules, stated: choices.stated, notes: NOTES };
}
