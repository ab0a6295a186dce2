// The checker's reading of a die's tracks, and of the masks that they are on.
import { minBy, mostCommon, remember, sum, unique, uniqueBy } from '../../base/collections.ts';
import { hasMasks, isStandardCell, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Pin } from '../../db/cell.ts';
import { isUpright } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Tracks } from '../../db/routing.ts';
import type { AccessRules, PatternedLayer, Rules } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { BoxViolation } from '../layout/layer.ts';
import { isRouted } from './flat-design.ts';
import type { DesignBox, DesignLayer } from './flat-design.ts';

export interface TrackWire {
  rect: Rect;
  /** Across the tracks. */
  middle: number;
  mask?: number;
  /** The box that gives it its mask, if it has one. */
  box: DesignBox;
}

export const acrossOf = ({ direction }: PatternedLayer): 0 | 1 => (direction === 'horizontal' ? 1 : 0);

export function* trackViolations(
  layout: DesignLayer,
  wires: readonly TrackWire[],
  tracks: GivenTracks,
  maskAt: TrackMasks,
): Generator<BoxViolation<DesignBox>> {
  for (const { rect, middle, mask, box } of wires) {
    const violation = (rule: string, cause: string): BoxViolation<DesignBox> =>
      layout.violation(rule, rect, `A wire on ${layout.layer.name} ${cause}`, [box]);
    if (!tracks.has(middle)) yield violation('access.tracks', 'is off the tracks of the die');
    else if (mask && (maskAt(middle) ?? mask) !== mask)
      yield violation('mask', `is on mask ${mask}; its track is on mask ${maskAt(middle)}`);
  }
}

/**
 * The mask of each track: the DEF's, or else that of the deck's track, or else by turns. Where the DEF gives no masks
 * and no cell has a coloured wire, the tracks may begin with either mask, and most of the wires decide.
 */
export function trackMasks(
  wires: readonly TrackWire[],
  tracks: GivenTracks,
  design: Design,
  cells: readonly Cell[],
  rules: Rules,
): TrackMasks {
  const masked = wires.filter(({ mask }) => mask);
  const fromCorner = deckTrackMasks(design, rules);
  const isMirrored = !tracks.hasMasks && mirrorsWithRows(design, cells, rules);
  const byDeck = isMirrored ? mirroredWithRows(design, fromCorner) : fromCorner;
  const isAllRouted = masked.every(({ box }) => isRouted(box));
  const isOfDeck = tracks.layer === rules.access.layer && (!isAllRouted || masked.some(({ middle }) => byDeck(middle)));
  const usualAt = isOfDeck ? byDeck : tracks.alternatingMasks();
  const agrees = masked.flatMap(({ middle, mask }) => (usualAt(middle) ? usualAt(middle) === mask : []));
  const isSwapped = (isAllRouted || !isOfDeck) && mostCommon(agrees) === false;
  const known = new Map<number, number | undefined>();
  return (position) =>
    remember(known, position, () => {
      const usual = usualAt(position);
      return tracks.maskAt(position) ?? (usual && isSwapped ? 3 - usual : usual);
    });
}

/** The tracks of one layer that the DEF gives, in the direction of its wires. */
export class GivenTracks {
  readonly layer: string;
  private readonly statements: Tracks[];
  private readonly masks: number;

  constructor({ tracks }: Design, { name, masks = 2 }: Layer, across: 0 | 1) {
    this.layer = name;
    this.statements = tracks.filter((track) => track.layer === name && track.across === across);
    this.masks = Math.max(2, masks);
  }

  get hasMasks(): boolean {
    return this.statements.some(({ mask }) => mask);
  }

  /** True too where the DEF gives none. */
  has(position: number): boolean {
    return this.statements.length === 0 || this.statements.some((tracks) => numberIn(tracks, position) >= 0);
  }

  /** Masks 1 and 2 in turn, from the lowest track on. */
  alternatingMasks(): TrackMasks {
    const below = ({ start, step, count }: Tracks, position: number): number =>
      position <= start ? 0 : Math.min(count, Math.ceil((position - start) / step));
    // Some DEFs repeat a statement.
    const distinct = uniqueBy(this.statements, ({ start, step }) => `${start} ${step}`);
    return (position) =>
      distinct.some((tracks) => numberIn(tracks, position) >= 0)
        ? 1 + (sum(distinct.map((tracks) => below(tracks, position))) % 2)
        : undefined;
  }

  maskAt(position: number): number | undefined {
    const tracks = this.statements.find((each) => each.mask && numberIn(each, position) >= 0);
    return tracks && 1 + ((tracks.mask! - 1 + (tracks.sameMask ? 0 : numberIn(tracks, position))) % this.masks);
  }
}

function numberIn({ start, step, count }: Tracks, position: number): number {
  const number = position === start ? 0 : (position - start) / step;
  return Number.isInteger(number) && number >= 0 && number < count ? number : -1;
}

/**
 * A function that gives the mask of the deck's track at a position, or undefined off the tracks. They repeat from the
 * corner of the core, where the first is on mask 1. A gap wider than the pitch holds one more track, such as a rail.
 */
function deckTrackMasks({ rows }: Design, { access }: AccessRules): TrackMasks {
  const corner = (row: Design['rows'][number]): number => (access.direction === 'horizontal' ? row.y : row.x);
  const origin = rows.length > 0 ? corner(minBy(rows, corner)!) : NaN;
  const { period, offsets } = access.tracks;
  const cycle = [...new Set(offsets.map((offset) => offset % period || period))].sort((a, b) => a - b);
  const swapsUpTo = (end: number): number =>
    cycle.slice(0, end).filter((track, i) => (cycle[i + 1] ?? cycle[0] + period) - track <= access.pitch).length;
  const swapsBefore = new Map(cycle.map((track, i) => [track, swapsUpTo(i)]));
  const swapsInPeriod = swapsUpTo(cycle.length);
  return (position) => {
    const periods = Math.ceil((position - origin) / period) - 1;
    const swaps = swapsBefore.get(position - origin - periods * period);
    return swaps === undefined ? undefined : 1 + Math.abs((swaps + periods * swapsInPeriod) % 2);
  };
}

/**
 * Whether the masters in use have coloured horizontal wires, and one line lies on the border of two rows: a track, the one
 * that a gap holds, or a rail over the nearest tracks. The tracks on its two sides then have the same mask.
 */
function mirrorsWithRows({ instances }: Design, cells: readonly Cell[], { access }: AccessRules): boolean {
  const used = unique(instances.map(({ master }) => cells[master])).filter(isStandardCell);
  if (access.direction !== 'horizontal' || !used.some((cell) => hasMasks(cell, access.layer))) return false;
  const nearest = Math.min(
    ...access.tracks.offsets.map((offset) => offset % access.tracks.period || access.tracks.period),
  );
  const isRail = ({ use, shapes }: Pin): boolean =>
    use !== 'signal' && rectsOf(onLayer(shapes, access.layer)).some((rect) => rect[1] < 0 && nearest < rect[3]);
  return nearest > access.pitch / 2 || used.some(({ pins }) => pins.some(isRail));
}

export type TrackMasks = (position: number) => number | undefined;

/** Each row has the masks that the lowest would have, were it upright, and a flipped row has them from its top down. */
function mirroredWithRows({ rows }: Design, fromCorner: TrackMasks): TrackMasks {
  const bottom = minBy(rows, ({ y }) => y)?.y ?? 0;
  const known = new Map<number, number | undefined>();
  return (position) =>
    remember(known, position, () => {
      const around = rows.filter(({ y, height }) => position > y && position - y < height);
      const row = minBy(around, ({ height }) => height);
      if (!row) return fromCorner(position);
      const above = position - row.y;
      return fromCorner(bottom + (isUpright(row.orientation) ? above : row.height - above));
    });
}
