// The checker's reading of a die's tracks, and of the masks that they are on.
import { minBy } from '../../base/collections.ts';
import type { Design } from '../../db/design.ts';
import type { Tracks } from '../../db/routing.ts';
import type { AccessRules } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';

/** The tracks of one layer that the DEF gives, in the direction of its wires. */
export class GivenTracks {
  private readonly statements: Tracks[];
  private readonly masks: number;

  constructor({ tracks }: Design, { name, masks = 2 }: Layer, across: 0 | 1) {
    this.statements = tracks.filter((track) => track.layer === name && track.across === across);
    this.masks = Math.max(2, masks);
  }

  /** True too where the DEF gives none. */
  has(position: number): boolean {
    return this.statements.length === 0 || this.statements.some((tracks) => numberIn(tracks, position) >= 0);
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
export function deckTrackMasks({ rows }: Design, { access }: AccessRules): (position: number) => number | undefined {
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
