// The settings of SADP, and their defaults.
import { InputError } from '../../base/errors.ts';
import { nm } from '../../base/text.ts';
import { floorTo, fromNm } from '../../base/units.ts';
import type { Resolved, TargetLayer } from '../../db/masks.ts';
import { oneWayTrim } from '../../db/spacer-rules.ts';
import {
  coloringDistance,
  layerSizes,
  overlayFiles,
  overlayModel,
  refuseMasksAbove,
  yieldNote,
} from '../patterning/index.ts';
import type { OverlayModel, SettingsOf } from '../patterning/index.ts';
import type { SADP } from './arguments.ts';
import type { SadpRules } from './model.ts';

export type SadpSettings = SettingsOf<typeof SADP.settings>;
export type DoubleRules = SadpRules & { yieldModel: OverlayModel };

const NOTES = [
  'The trim mask marks what is removed. The metal is the field, less the spacer round the core, the trim and the shots.',
  'Conflicts are merges too narrow to cut, and metal under the spacer. Errors of width and space on the masks are counted apart, and marked too.',
];

export function resolveSadp(settings: SadpSettings, target: TargetLayer): Resolved<DoubleRules> {
  const { grid, patterned } = target;
  const { width, space } = layerSizes(target);
  settings.record('masks', 2);
  refuseMasksAbove(2, target, 'it has shapes on mask 3 or 4, and SADP has two kinds.');

  const distance = coloringDistance(settings, target, { width, space });
  const spacer = patterned
    ? settings.length('spacer', patterned.pitch - patterned.width, "the deck's pitch, less a wire")
    : settings.length('spacer', space, 'the least space');
  const etchBias = settings.length('etchBias', 0);
  const overlay = settings.length('overlay', floorTo(spacer / 6, grid), 'a sixth of the spacer');
  if (2 * overlay > spacer)
    throw new InputError('--overlay', `${nm(overlay)} is more than half the spacer of ${nm(spacer)}.`, 'Give less.');
  if (2 * etchBias >= distance) {
    const cause = `${nm(etchBias)} at each edge closes the distance of ${nm(distance)}.`;
    throw new InputError('--etch-bias', cause, 'Give less.');
  }
  const coreWidth = settings.distance('coreWidth', width + 2 * etchBias, "a wire's width, before the etch");
  const allowed = patterned && oneWayTrim(patterned, spacer, overlay);
  const usual = (key: 'width' | 'space', size: number, reason: string): [number, string] =>
    allowed && allowed[key] < size ? [allowed[key], "the least that the deck's wiring needs"] : [size, reason];
  const rules = {
    width,
    space,
    grid,
    distance,
    spacer,
    etchBias,
    overlay,
    coreWidth,
    coreSpace: settings.distance('coreSpace', distance - 2 * etchBias, 'the distance, before the etch'),
    trimWidth: settings.distance('trimWidth', ...usual('width', space, 'the least space')),
    trimSpace: settings.distance(
      'trimSpace',
      ...usual('space', Math.min(distance, width + spacer), 'the distance, or a wire and a spacer if less'),
    ),
    method: settings.value('method', 'search'),
    assists: settings.value('assists', 'directional'),
    maxWidening: settings.length('maxWidening', 0),
    ebeam: settings.value('ebeam', false),
    maxShot: settings.length('maxShot', fromNm(1000)),
    margin: settings.length('margin', 2 * (spacer + Math.max(coreWidth, distance)), 'room for assists'),
  };
  // Overlay moves only the edges that the trim mask defines, and there it changes a wire's width: that is negative tone.
  const yieldModel = overlayModel(rules, overlay, 'negative', settings.given.yieldModel);
  const notes = [...NOTES, yieldNote(settings.given.yieldModel)];
  return { rules: { ...rules, yieldModel }, notes, files: overlayFiles(yieldModel) };
}
