// The rules of `vias`: the user's settings, and for the rest the published ones, scaled to the layer's vias.
import { mostCommon } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { count, nm, plural } from '../../base/text.ts';
import { fromNm, toNm } from '../../base/units.ts';
import type { Resolved, TargetLayer } from '../../db/masks.ts';
import { centreOf } from '../../geometry/rect.ts';
import type { SettingsOf } from '../patterning/index.ts';
import type { DSA_VIAS } from './arguments.ts';
import { isBar, sidesOf, viaShapesOf } from './engine/graph.ts';
import type { ViaShape } from './engine/graph.ts';
import { canDrop, isHeuristic } from './engine/heuristics.ts';
import { expandPatterns } from './model.ts';
import type { ViaRules } from './model.ts';
import { parseGrid, readHotspots } from './read-hotspots.ts';

/** Of Badr, Torres and Gupta, in nm. */
const PUBLISHED = { hole: 14, minPitch: 34, maxPitch: 56, lithoPitch: 80 };
/** In holes. Beyond it, every via has hundreds of neighbours. */
const LARGEST_LITHO_PITCH = 25;

export type ViaSettings = SettingsOf<typeof DSA_VIAS.settings>;

export function resolveVias(settings: ViaSettings, target: TargetLayer): Resolved<ViaRules> {
  const sheets = target.sheets.map((sheet) => viaShapesOf({ ...sheet, masks: undefined }));
  const vias = sheets.flat();
  requireVias(vias, target.name);
  const masks = settings.value('masks', 2);
  requireMasks(target, masks);
  const method = settings.value('method', 'exact');
  const hole = holeOf(vias, settings);
  const pitches = pitchesOf(hole, settings);
  const maxGroup = settings.value('maxGroup', 4, 'as published');
  const bars = vias.filter((via) => isBar(via, hole)).length;
  const why = bars > 0 ? `the layer has ${plural(bars, 'bar via')}` : 'the layer has no bar via';
  const directMasks = settings.value('directMasks', Number(bars > 0), why);
  if (directMasks > masks)
    throw new InputError('--direct-masks', `${directMasks} is more than all ${masks}.`, 'Lower it, or raise --masks.');
  const overlap = settings.value('overlap', false, 'as published');
  const hotspots = hotspotsOf(settings);

  const rules = { method, masks, directMasks, hole, ...pitches, maxGroup, overlap, hotspots };
  if (method === 'dropping' && !canDrop(rules))
    throw new InputError(
      '--method',
      `dropping needs a litho pitch above ${nm(Math.SQRT2 * rules.maxPitch)}, the diagonal of the greatest DSA pitch.`,
      'Lower --max-pitch, or use exact or matching.',
    );
  const notes = [
    'The cost is the conflicts, counted as pairs of vias, plus the hotspots.',
    ...(isHeuristic(method) ? ['A heuristic proves no lower bound above 0.'] : []),
    ...(directMasks === masks ? ['Every mask prints directly, so no vias are grouped.'] : []),
    ...crowdingNotes(sheets, rules),
  ];
  return { rules, notes };
}

function requireVias(drawn: readonly ViaShape[], layer: string): void {
  const wires = drawn.filter(({ box, solid }) => !solid || sidesOf(box)[1] > 3 * sidesOf(box)[0]).length;
  if (3 * wires > drawn.length)
    throw new InputError(
      `layer ${layer}`,
      `${count(wires)} of its ${plural(drawn.length, 'shape')} are long or bent, so it holds wires, not vias.`,
      'Use `sidewall decompose` for a layer of wires, or name a via layer.',
    );
}

function requireMasks({ name, sheets }: TargetLayer, masks: number): void {
  const beyond = sheets.flatMap((sheet) => sheet.masks?.find((mask) => mask > masks) ?? []);
  const cause = `the input has ${name} on mask ${beyond[0]}, which is kept, but there are only ${masks}.`;
  if (beyond.length > 0) throw new InputError('--masks', cause, 'Raise --masks.');
}

/** The commonest via that is about square; if none is, a square as wide as the commonest. */
function holeOf(vias: readonly ViaShape[], settings: ViaSettings): ViaRules['hole'] {
  const sizes = vias.map(({ box }) => sidesOf(box));
  const squarish = sizes.filter(([short, long]) => long <= 1.5 * short);
  const short = mostCommon((squarish.length > 0 ? squarish : sizes).map(([side]) => side)) ?? fromNm(PUBLISHED.hole);
  const long = mostCommon(squarish.filter(([side]) => side === short).map(([, side]) => side)) ?? short;
  const reason =
    squarish.length > 0 ? `the commonest via is ${toNm(short)} by ${nm(long)}` : 'the width of the commonest via';
  const side = settings.distance('holeSize', short, reason);
  return [side, settings.given.holeSize === undefined ? long : side];
}

function pitchesOf(
  [hole, long]: ViaRules['hole'],
  settings: ViaSettings,
): Pick<ViaRules, 'lithoPitch' | 'minPitch' | 'maxPitch'> {
  // `most` keeps a default in order with what the user has given.
  const pitch = (name: 'lithoPitch' | 'minPitch' | 'maxPitch', most = Infinity, bound = ''): number => {
    const scaled = fromNm(Number(((PUBLISHED[name] * toNm(hole)) / PUBLISHED.hole).toFixed(2)));
    const reason = `the published ${PUBLISHED[name]} nm for a hole of ${PUBLISHED.hole} nm, scaled to this one`;
    return settings.distance(name, Math.min(scaled, most), scaled <= most ? reason : bound);
  };
  const { given } = settings;
  const { minSpacing } = given;
  if (minSpacing !== undefined && given.lithoPitch !== undefined)
    throw new InputError('--min-spacing', 'it says the same as --litho-pitch.', 'Give one of the two.');
  settings.record('minSpacing');
  const lithoPitch =
    minSpacing === undefined
      ? pitch('lithoPitch')
      : settings.distance('lithoPitch', fromNm(minSpacing) + hole, 'the least spacing and a hole');
  if (lithoPitch <= long || lithoPitch > LARGEST_LITHO_PITCH * hole)
    throw new InputError(
      minSpacing === undefined ? '--litho-pitch' : '--min-spacing',
      `a litho pitch of ${nm(lithoPitch)} does not suit holes of ${nm(hole)}.`,
      `Give one above ${nm(long)}, and up to ${nm(LARGEST_LITHO_PITCH * hole)}.`,
    );
  const maxPitch = pitch('maxPitch', lithoPitch - 1, 'just below the litho pitch');
  const minPitch = pitch('minPitch', given.maxPitch === undefined ? Infinity : maxPitch, 'the greatest DSA pitch');
  if (maxPitch >= lithoPitch)
    throw new InputError(
      '--max-pitch',
      `${nm(maxPitch)} is not below the litho pitch of ${nm(lithoPitch)}.`,
      'Lower it: vias that far apart need no group.',
    );
  if (given.minPitch !== undefined && minPitch > maxPitch)
    throw new InputError(
      '--min-pitch',
      `${nm(minPitch)} is above the greatest DSA pitch of ${nm(maxPitch)}.`,
      'Lower it, or raise --max-pitch.',
    );
  if (minPitch <= long)
    throw new InputError(
      given.minPitch === undefined ? '--max-pitch' : '--min-pitch',
      `holes of ${nm(long)} would touch at a pitch of ${nm(minPitch)}.`,
      'Give the distance between their centres.',
    );
  return { lithoPitch, minPitch, maxPitch };
}

function hotspotsOf(settings: ViaSettings): ViaRules['hotspots'] {
  const { hotspots: source, hotspotGrid, hotspotSymmetry } = settings.given;
  if (!source) {
    if (hotspotGrid === undefined && hotspotSymmetry === undefined) return undefined;
    const flag = hotspotGrid === undefined ? '--hotspot-symmetry' : '--hotspot-grid';
    throw new InputError(flag, 'there are no patterns for it.', 'Add --hotspots FILE, or leave it out.');
  }
  const given = readHotspots(source);
  const grid = hotspotGrid === undefined ? given.grid : parseGrid(hotspotGrid, '--hotspot-grid');
  if (!grid)
    throw new InputError(
      source.name,
      'the pitch of its sites is not given.',
      'Add a line such as "grid 45", or give --hotspot-grid.',
    );
  settings.record('hotspots');
  settings.record('hotspotGrid', grid.map(toNm).join('x'), 'from the pattern file');
  const symmetry = settings.value('hotspotSymmetry', 'all');
  return { grid, patterns: expandPatterns(given.patterns, symmetry) };
}

/** Says so if many vias follow their neighbour in a row more closely than DSA can, as those of power rails do. */
function crowdingNotes(sheets: readonly ViaShape[][], { minPitch, lithoPitch }: ViaRules): string[] {
  const crowded: number[] = [];
  for (const vias of sheets) {
    for (let i = 1; i < vias.length; i++) {
      const [[left, row], [x, y]] = [centreOf(vias[i - 1].box), centreOf(vias[i].box)];
      if (y === row && x - left < Math.min(minPitch, lithoPitch)) crowded.push(x - left);
    }
  }
  if (10 * crowded.length <= sheets.flat().length) return [];
  return [
    `${plural(crowded.length, 'via')} are too near the next in their row to share its template, most often at ${nm(mostCommon(crowded)!)}. The least DSA pitch (--min-pitch) is ${nm(minPitch)}.`,
  ];
}
