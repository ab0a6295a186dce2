// The masks of a patterned layer's tracks, which alternate across the die.
import { firstFrom, mostCommon, unique } from '../../../base/collections.ts';
import { hasMasks } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Design } from '../../../db/design.ts';
import { rotateMask } from '../../../db/mask-shift.ts';
import type { Segment } from '../../../db/net-wiring.ts';
import type { RoutingMethod } from '../../../db/patterning.ts';
import type { Tracks } from '../../../db/routing.ts';
import type { PatternedLayer, Rules } from '../../../db/rules.ts';
import { around } from '../../../geometry/rect.ts';
import type { Point } from '../../../geometry/rect.ts';
import { rowTrackMasker } from '../../../solve/track-masks.ts';
import { maskOfLine } from '../engine/lattice.ts';
import { acrossOf, trackPlaces } from '../tracks.ts';

export class TrackMasks {
  private readonly layer: string;
  private readonly across: 0 | 1;
  /** Ascending, and the mask of each. */
  private readonly positions: number[];
  private readonly masks: number[];

  /** The DEF's TRACKS and promoted cells fix masks. Where nothing does, the masks are those that most of the `wires` have. */
  constructor(design: Design, cells: readonly Cell[], rules: Rules, layer: PatternedLayer, wires: readonly Segment[]) {
    this.layer = layer.layer;
    this.across = acrossOf(layer);
    const own = design.tracks.filter((tracks) => this.owns(tracks));
    this.positions = trackPlaces(own);

    const fixed = new Map<number, number | undefined>();
    const used = unique(design.instances.map(({ master }) => cells[master]));
    if (this.layer === rules.access.layer && used.some((cell) => cell.inRows && hasMasks(cell, this.layer))) {
      const maskOf = rowTrackMasker(design, used, rules);
      for (const position of this.positions) fixed.set(position, maskOf(around([position, position], 0)));
    }
    for (const tracks of own.filter(({ mask }) => mask).reverse())
      trackPlaces([tracks]).forEach((position, i) =>
        fixed.set(position, rotateMask(tracks.mask!, tracks.sameMask ? 0 : i, 2)),
      );
    this.masks = alternating(this.positions.map((position) => fixed.get(position)));

    const agree = wires.flatMap(({ layer: name, from, mask }) =>
      name === this.layer && mask ? mask === this.at(from) : [],
    );
    if (fixed.size === 0 && mostCommon(agree) === false) this.masks = this.masks.map((mask) => 3 - mask);
  }

  /** That of the nearest track. */
  at(point: Point): number {
    return this.masks[nearest(this.positions, point[this.across])] ?? 1;
  }

  owns({ layer, across }: Tracks): boolean {
    return layer === this.layer && across === this.across;
  }

  /** A statement's masks alternate or are all the same, so it is split where they do neither. */
  statementsFor(tracks: Tracks): Tracks[] {
    if (tracks.mask || tracks.count === 0) return [tracks];
    const masks = trackPlaces([tracks]).map((position) => this.at([position, position]));
    const statements: Tracks[] = [];
    for (let first = 0, end; first < masks.length; first = end) {
      const isSame = masks[first] === masks[first + 1];
      for (end = first + 1; end < masks.length && (masks[end] === masks[end - 1]) === isSame;) end++;
      const start = tracks.start + first * tracks.step;
      statements.push({ ...tracks, start, count: end - first, mask: masks[first], ...(isSame && { sameMask: true }) });
    }
    return statements;
  }
}

/** Each mask that is not fixed is the other one than its neighbour's. */
function alternating(fixed: readonly (number | undefined)[]): number[] {
  const first = Math.max(0, fixed.findIndex(Boolean));
  let mask = rotateMask(fixed[first] ?? 1, first + 1, 2);
  return fixed.map((own) => (mask = own ?? 3 - mask));
}

function nearest(positions: readonly number[], position: number): number {
  const next = Math.min(positions.length - 1, firstFrom(positions, position));
  return 2 * position <= positions[next - 1] + positions[next] ? next - 1 : next;
}

/** Under a method that gives its wires their masks: those for wiring that comes without any. */
export function lineMasks(design: Design, own: PatternedLayer, method?: RoutingMethod): (point: Point) => number {
  const across = acrossOf(own);
  const positions = trackPlaces(design.tracks.filter((one) => one.layer === own.layer && one.across === across));
  return (point) => maskOfLine(method, nearest(positions, point[across]));
}
