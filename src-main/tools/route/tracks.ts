// The tracks of the die: those of the DEF, and those that are made for the layers that it gives none.
import { ceilTo, floorTo } from '../../base/units.ts';
import { rowRect } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Tracks } from '../../db/routing.ts';
import { patternedLayers, trackGaps } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import { boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';

/** The axis across a layer's wires. */
export const acrossOf = ({ direction }: Pick<Layer, 'direction'>): 0 | 1 => (direction === 'vertical' ? 0 : 1);

/** The deck's tracks repeat from the corner of the core, and the LEF's from the origin. */
export function missingTracks(design: Design, { layers }: Technology, rules: Rules): Tracks[] {
  const core = boundsOf(design.rows.map(rowRect));
  const die = design.die.length > 0 ? boundsOf(design.die) : core;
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
    const room = grow(die, -width / 2);
    const gaps = trackGaps({ period, offsets });
    const isEven = gaps.every((gap) => gap === gaps[0]);
    return (isEven ? offsets.slice(0, 1) : offsets).flatMap((own) =>
      tracksIn(room, { layer: layer.name, across, start: origin + own, step: isEven ? gaps[0] : period }),
    );
  });
}

function tracksIn(room: Rect, tracks: Omit<Tracks, 'count'>): Tracks[] {
  const { across, step } = tracks;
  const start = tracks.start + ceilTo(room[across] - tracks.start, step);
  const count = Math.floor((room[across + 2] - start) / step) + 1;
  return count > 0 && Number.isFinite(count) ? [{ ...tracks, start, count }] : [];
}
