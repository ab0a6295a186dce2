// The die's tracks on the access layer.
import { minBy, remember } from '../base/collections.ts';
import { hasMasks, onLayer, rectsOf } from '../db/cell.ts';
import type { Cell } from '../db/cell.ts';
import { coreRight, isUpright } from '../db/design.ts';
import type { Design } from '../db/design.ts';
import { rotateMask } from '../db/mask-shift.ts';
import type { Tracks } from '../db/routing.ts';
import { trackPositions } from '../db/rules.ts';
import type { AccessRules } from '../db/rules.ts';
import { acrossAxis } from '../db/wiring.ts';
import { around, centreOf } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';

/** The number of the track at this position, if there is one. It may exceed the TRACKS statement's count. */
function trackIndex({ start, step }: Tracks, position: number): number | undefined {
  const index = position === start ? 0 : (position - start) / step;
  return Number.isInteger(index) && index >= 0 ? index : undefined;
}

const accessTracks = ({ tracks }: Design, rules: AccessRules): Tracks[] =>
  tracks.filter(({ layer, across }) => layer === rules.access.layer && across === acrossAxis(rules));

/** Whether a wire lies on one of the design's TRACKS. In a design without any, every wire does. */
export function trackTest(design: Design, rules: AccessRules): (wire: Rect) => boolean {
  const axis = acrossAxis(rules);
  const all = accessTracks(design, rules);
  // Vertical tracks are added as the rows grow.
  const right = axis === 0 ? coreRight(design.rows) : Infinity;
  return (wire) => {
    const position = centreOf(wire)[axis];
    const isOn = (tracks: Tracks): boolean => {
      const index = trackIndex(tracks, position);
      return index !== undefined && (index < tracks.count || position > right);
    };
    return all.length === 0 || all.some(isOn);
  };
}

/**
 * A function that gives the mask of the die's track under a wire, or undefined off the tracks. A track that the DEF
 * colours has that mask. The others repeat from the core's corner, and alternate in step with those, or else from
 * mask 1. A gap that is wider than the pitch is taken to hold one more track, such as a rail.
 */
export function trackMasker(design: Design, rules: AccessRules, maskCount = 2): (wire: Rect) => number | undefined {
  const across = acrossAxis(rules);
  const origin = design.rows.reduce((least, row) => Math.min(least, across ? row.y : row.x), Infinity);
  const { pitch, tracks } = rules.access;
  const positions = trackPositions(rules, 2 * tracks.period + 1);
  const masks = new Map<number, number>();
  let mask = 2;
  positions.forEach((position, i) => {
    if (i === 0 || position - positions[i - 1] <= pitch) mask = 3 - mask;
    masks.set(position, mask);
  });
  const [first] = positions;
  const swapsInPeriod = Number(masks.get(first + tracks.period) !== masks.get(first));
  const stepsFrom = ({ start }: Tracks): number => (origin + first - start) / pitch;
  const colored = accessTracks(design, rules).filter((own) => own.mask);
  // Tracks that are all on one mask say nothing of how masks alternate.
  const given = colored.find((own) => !(own.sameMask && own.step === pitch) && Number.isInteger(stepsFrom(own)));
  const swaps = given ? given.mask! + stepsFrom(given) + 1 : 0;
  return (wire) => {
    const position = centreOf(wire)[across];
    for (const own of colored) {
      const index = trackIndex(own, position) ?? Infinity;
      if (index < own.count) return rotateMask(own.mask!, own.sameMask ? 0 : index, Math.max(2, maskCount));
    }
    const offset = position - origin;
    const periods = Math.floor((offset - first) / tracks.period);
    const found = periods >= 0 ? masks.get(offset - periods * tracks.period) : undefined;
    return found && (swaps + periods * swapsInPeriod) % 2 !== 0 ? 3 - found : found;
  };
}

/**
 * The same, for a design with these masters. A promoted cell's masks are mirrored with its row. Where a track, a gap or a
 * rail lies on the rows' border, the tracks of the die are then mirrored about it too, unless the DEF colours them.
 */
export function rowTrackMasker(
  design: Design,
  cells: readonly Cell[],
  rules: AccessRules,
  maskCount?: number,
): (wire: Rect) => number | undefined {
  const maskOf = trackMasker(design, rules, maskCount);
  const isMirrored =
    acrossAxis(rules) === 1 &&
    cells.some((cell) => hasMasks(cell, rules.access.layer)) &&
    hasLineOnBorder(cells, rules) &&
    !accessTracks(design, rules).some(({ mask }) => mask);
  if (!isMirrored) return maskOf;
  const rows = design.rows.toSorted((a, b) => a.height - b.height);
  const origin = minBy(rows, ({ y }) => y)?.y ?? 0;
  const masks = new Map<number, number | undefined>();
  return (wire) => {
    const [, position] = centreOf(wire);
    return remember(masks, position, () => {
      const row = rows.find(({ y, height }) => y < position && position < y + height);
      if (!row) return maskOf(wire);
      const offset = isUpright(row.orientation) ? position - row.y : row.y + row.height - position;
      return maskOf(around([0, origin + offset], 0));
    });
  };
}

function hasLineOnBorder(cells: readonly Cell[], rules: AccessRules): boolean {
  const { layer, pitch, tracks } = rules.access;
  const [first] = trackPositions(rules, tracks.period + 1);
  const supplies = cells.flatMap(({ pins }) => pins.flatMap(({ use, shapes }) => (use === 'signal' ? [] : shapes)));
  return 2 * first > pitch || rectsOf(onLayer(supplies, layer)).some(([, y0, , y1]) => y0 < 0 && y1 > first);
}
