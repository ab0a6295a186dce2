// The tracks of the die: those of the DEF, and those that are made for the layers that it gives none.
import { range, sum, unique } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import { ceilTo, floorTo } from '../../base/units.ts';
import { rowRect } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Tracks } from '../../db/routing.ts';
import { patternedLayers, trackGaps } from '../../db/rules.ts';
import type { PatternedLayer, Rules } from '../../db/rules.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import { boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';

/** The axis across a layer's wires. */
export const acrossOf = ({ direction }: Pick<Layer, 'direction'>): 0 | 1 => (direction === 'vertical' ? 0 : 1);

/** The deck's tracks repeat from the corner of the core, and the LEF's from the origin. */
export function missingTracks(design: Design, { layers }: Technology, rules: Rules): Tracks[] {
  const core = boundsOf(design.rows.map(rowRect));
  const routing = layers.filter(({ type }) => type === 'routing');
  return routing.flatMap((layer) => {
    const patterned = patternedLayers(rules).find((own) => own.layer === layer.name);
    const { direction, width = 0 } = patterned ?? layer;
    const across = acrossOf({ direction });
    if (!direction || design.tracks.some((own) => own.layer === layer.name && own.across === across)) return [];
    const pitch = ceilTo(patterned?.pitch ?? layer.pitch?.[across] ?? width + (layer.spacing ?? width), design.unit);
    const offset = floorTo(layer.offset?.[across] ?? pitch / 2, design.unit);
    const { period, offsets } = patterned?.tracks ?? { period: pitch, offsets: [offset] };
    const origin = patterned?.tracks && design.rows.length > 0 ? core[across] : 0;
    const room = grow(dieOf(design), -width / 2);
    const gaps = trackGaps({ period, offsets });
    const isEven = gaps.every((gap) => gap === gaps[0]);
    return (isEven ? offsets.slice(0, 1) : offsets).flatMap((own) =>
      tracksIn(room, { layer: layer.name, across, start: origin + own, step: isEven ? gaps[0] : period }),
    );
  });
}

/** Whether they are the lines of a lattice that cross a layer's own tracks. */
export const isCrossTrack = ({ layer, across, step }: Tracks, own: PatternedLayer): boolean =>
  layer === own.layer && across !== acrossOf(own) && step === own.pitch;

/** For each patterned layer that has none. They start on a track of a layer that crosses it, so that vias meet them. */
export function missingCrossTracks(design: Design, { layers }: Technology, rules: Rules): Tracks[] {
  const names = layers.filter(({ type }) => type === 'routing').map(({ name }) => name);
  return patternedLayers(rules).flatMap((own) => {
    if (design.tracks.some((tracks) => isCrossTrack(tracks, own))) return [];
    const { layer, pitch, width } = own;
    const across = acrossOf(own) === 0 ? 1 : 0;
    const crossing = (step: number): Tracks | undefined =>
      design.tracks.find((tracks) => tracks.across === across && tracks.layer === names[names.indexOf(layer) + step]);
    const { start = 0 } = (layer === rules.access.layer ? crossing(1) : crossing(-1)) ?? {};
    return tracksIn(grow(dieOf(design), -width / 2), { layer, across, start, step: ceilTo(pitch, design.unit) });
  });
}

const MAX_TRACKS = 1_000_000;

/** Of some statements of one layer, ascending. */
export function trackPlaces(statements: readonly Tracks[]): number[] {
  if (sum(statements.map((tracks) => tracks.count)) > MAX_TRACKS) {
    const cause = `${statements[0].layer} has more than ${count(MAX_TRACKS)} tracks, which is the limit.`;
    throw new InputError(undefined, cause, 'Correct its TRACKS.');
  }
  const places = statements.flatMap(({ start, count: tracks, step }) => range(tracks).map((i) => start + i * step));
  return unique(places).sort((a, b) => a - b);
}

const dieOf = ({ die, rows }: Design): Rect => boundsOf(die.length > 0 ? die : rows.map(rowRect));

function tracksIn(room: Rect, tracks: Omit<Tracks, 'count'>): Tracks[] {
  const { across, step } = tracks;
  const start = tracks.start + ceilTo(room[across] - tracks.start, step);
  const fitting = Math.floor((room[across + 2] - start) / step) + 1;
  return fitting > 0 && Number.isFinite(fitting) ? [{ ...tracks, start, count: fitting }] : [];
}
