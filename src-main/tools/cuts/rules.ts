// The rules of the two cut processes: the user's settings, and for the rest defaults that follow from the tracks.
import { range } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { nm } from '../../base/text.ts';
import { ceilTo, fromNm, toNm } from '../../base/units.ts';
import type { Resolved, TargetLayer } from '../../db/masks.ts';
import { validSetting } from '../patterning/index.ts';
import type { SettingsOf } from '../patterning/index.ts';
import { EBEAM_CUTS } from './arguments.ts';
import type { DSA_CUTS, RULES, TRACKS_AND_METHOD } from './arguments.ts';
import { findTracks } from './engine/lines.ts';
import type { DsaRules, EbeamRules, LineRules, Tracks } from './model.ts';
import { defaultTemplates, readTemplates } from './read-templates.ts';

type LineSettings = SettingsOf<typeof RULES & typeof TRACKS_AND_METHOD>;
export type DsaSettings = SettingsOf<typeof DSA_CUTS.settings>;
export type EbeamSettings = SettingsOf<typeof EBEAM_CUTS.settings>;

export function resolveDsa(settings: DsaSettings, target: TargetLayer): Resolved<DsaRules> {
  const common = lineRules(settings, target);
  const { grid, cutLength, tracks } = common;
  const minSpacing = minSpacingOf(settings, tracks);
  const holePitch =
    cutLength < tracks.pitch
      ? settings.length('holePitch', tracks.pitch, 'the track pitch')
      : settings.length('holePitch', cutLength + tracks.pitch - tracks.width, "a cut and the wires' space");
  const file = settings.given.templates ?? defaultTemplates();
  const templates = readTemplates(file, { grid, cutLength, holePitch });
  settings.record('templates', templates.map(({ name }) => name).join(', '), 'the default set');
  const conflictCost = penaltyOf(common);
  return {
    rules: { ...common, minSpacing, templates, conflictCost },
    notes: [`The cost is the extension, plus ${nm(conflictCost)} for each conflict.`],
    files: settings.given.templates ? undefined : { 'default-templates.json': new TextDecoder().decode(file.bytes) },
  };
}

export function resolveEbeam(settings: EbeamSettings, target: TargetLayer): Resolved<EbeamRules> {
  const style = settings.value('style', 'end-cutting');
  const common = lineRules(settings, target);
  const spacings = spacingsOf(settings, common);
  const shotLength = settings.length('shotLength', common.cutLength, 'the cut length');
  if (shotLength > common.cutLength)
    throw new InputError('--shot-length', `it must be at most the cut length, ${nm(common.cutLength)}.`);
  if (shotLength < common.cutLength && style === 'end-cutting') {
    const remedy = 'Add --style gap-removal, or leave it out.';
    throw new InputError('--shot-length', 'under end cutting, every shot is one cut long.', remedy);
  }
  const { alpha } = settings.given;
  const shotCost = alpha === undefined ? penaltyOf(common) : fromNm(1 / alpha);
  const usualAlpha = Number((1 / toNm(shotCost)).toPrecision(3));
  settings.record('alpha', usualAlpha, 'a shot outweighs the extensions that could avoid it');
  return {
    rules: { ...common, style, spacings, shotLength, shotCost },
    notes: [`The cost is the extension, plus ${nm(shotCost)} (1 / alpha) for each shot.`],
  };
}

function lineRules(settings: LineSettings, target: TargetLayer): LineRules {
  const tracks = tracksOf(settings, target);
  const method = settings.value('method', 'split');
  const { timeLimit } = settings.given;
  if (timeLimit !== undefined && method !== 'ilp')
    throw new InputError('--time-limit', 'it bounds only the ILP.', 'Add --method ilp, or leave it out.');
  settings.record('timeLimit');
  const cutLength = settings.length('cutLength', tracks.width, 'the wire width');
  const maxExtension = settings.length('maxExtension', 3 * tracks.pitch, '3 pitches');
  return { tracks, maxExtension, grid: target.grid, cutLength, method, timeLimit };
}

const FOUND = 'read from the shapes';

function tracksOf(settings: LineSettings, { sheets, layer, source }: TargetLayer): Tracks {
  const { given } = settings;
  const [pitch, width] = [given.pitch, given.width].map((length) => length && fromNm(length));
  const found = findTracks(sheets, { direction: given.direction, pitch, width });
  const isAsInLef = layer?.direction === found.direction && layer.width === found.width;
  const inLef = isAsInLef ? (layer.rowTracks?.pitch ?? layer.pitch?.[Number(found.direction === 'horizontal')]) : 0;
  // A few wires say little of the pitch, but a router may have used finer tracks than the LEF's.
  const takesLef = inLef !== undefined && inLef > found.width && (source === 'cells' || inLef <= found.pitch);
  return {
    direction: settings.value('direction', found.direction, FOUND),
    width: settings.distance('width', found.width, FOUND),
    pitch: takesLef ? settings.distance('pitch', inLef, "the LEF's") : settings.distance('pitch', found.pitch, FOUND),
  };
}

const minSpacingOf = (settings: LineSettings, { pitch }: Tracks): number =>
  settings.distance('minSpacing', Math.ceil(1.5 * pitch), '1.5 pitches');

/** What a conflict or a shot costs: far more than the few extensions that could avoid it, whatever the layout's size. */
const penaltyOf = ({ tracks, maxExtension }: LineRules): number => Math.max(1000 * tracks.pitch, 100 * maxExtension);

/** Without a table, shapes that are a pitch broad keep the least spacing as a Euclidean distance. */
function spacingsOf(settings: EbeamSettings, { grid, tracks }: LineRules): number[] {
  const { spacings: text, minSpacing } = settings.given;
  if (text === undefined) {
    const least = minSpacingOf(settings, tracks);
    const spacings = range(Math.ceil(least / tracks.pitch) + 1).map((k) =>
      ceilTo(Math.sqrt(least ** 2 - (Math.max(0, k - 1) * tracks.pitch) ** 2), grid),
    );
    settings.record('spacings', spacings.map(toNm).join(), 'the least spacing, between shapes a pitch broad');
    return spacings;
  }
  const words = text.trim().split(/\s*,\s*|\s+/);
  const table = words.map(Number);
  for (const spacing of table) validSetting('spacings', EBEAM_CUTS.settings.minSpacing, spacing);
  if (minSpacing !== undefined)
    throw new InputError('--spacings', 'it takes the place of --min-spacing.', 'Give one of the two.');
  settings.inForce.push({ name: 'spacings', value: table.join() });
  return table.map((spacing) => ceilTo(fromNm(spacing), grid));
}
