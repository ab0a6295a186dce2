// The access wires and vias of placed cells.
import type { AccessPattern } from './access.ts';
import { lefShapes, onLayer, rectsOf } from './cell.ts';
import type { Cell } from './cell.ts';
import type { Design } from './design.ts';
import { boundsOf, centreOf } from './geometry.ts';
import type { Rect } from './geometry.ts';
import { piecesOf } from './region.ts';
import type { Tracks } from './routing.ts';
import { trackPositions } from './rules.ts';
import type { AccessRules } from './rules.ts';
import { applyToRect } from './transform.ts';
import type { Transform } from './transform.ts';
import { rotateMask } from './mask-shift.ts';

export interface Part {
  rect: Rect;
  mask: number;
  pin?: string | null;
}

export interface Wiring {
  wires: Part[];
  vias: Part[];
  /** Shapes off the tracks, which wires keep clear of. */
  obstacles: Rect[];
  /** The cell's LEF fixes the masks of its wires. Otherwise they are those of the die's tracks. */
  fixedMasks: boolean;
}

/** The wiring that a cell's LEF has on masks already, as a promoted cell does. */
export function promotedWiring(cell: Cell, { via, access }: AccessRules): Wiring | undefined {
  const partsOn = (layer: string): Part[] =>
    [1, 2].flatMap((mask) =>
      piecesOf(rectsOf(onLayer(lefShapes(cell), layer).filter((shape) => shape.mask === mask))).map((piece) => ({
        rect: boundsOf(piece),
        mask,
      })),
    );
  const [wires, vias] = [access.layer, via.layer].map(partsOn);
  const obstacles = rectsOf(onLayer(lefShapes(cell), access.layer).filter(({ mask }) => !mask));
  return wires.length + vias.length > 0 ? { wires, vias, obstacles, fixedMasks: true } : undefined;
}

export function patternWiring(
  { wires, vias }: AccessPattern,
  obstacles: Rect[],
  swapVias: boolean,
  fixedMasks: boolean,
): Wiring {
  return {
    wires: wires.map(({ rect, mask, pin }) => ({ rect, mask, pin })),
    vias: vias.map(({ rect, mask, pin }) => ({ rect, mask: swapVias ? 3 - mask : mask, pin })),
    obstacles,
    fixedMasks,
  };
}

export function placeWiring({ wires, vias, obstacles, fixedMasks }: Wiring, transform: Transform): Wiring {
  const place = (part: Part): Part => ({ ...part, rect: applyToRect(transform, part.rect) });
  return {
    wires: wires.map(place),
    vias: vias.map(place),
    obstacles: obstacles.map((rect) => applyToRect(transform, rect)),
    fixedMasks,
  };
}

/** How far apart two cells' wires and vias can be and still break a rule. */
export const wiringReach = ({ via, access }: AccessRules): number =>
  Math.max(
    via.minDistance,
    via.sameMaskDistance,
    access.pitch,
    access.onTrackSpace,
    access.offTrackSpace,
    access.offTrackOffset,
  );

export const acrossAxis = ({ access }: AccessRules): 0 | 1 => (access.direction === 'horizontal' ? 1 : 0);

/**
 * A function that gives the mask of the die's track under a wire, or undefined off the tracks. A track that the DEF
 * colours has that mask. The others repeat from the core's corner, and alternate in step with those, or else from
 * mask 1. A gap that is wider than the pitch is taken to hold one more track, such as a rail.
 */
export function trackMasker(
  { rows, tracks: dieTracks }: Design,
  rules: AccessRules,
  maskCount = 2,
): (wire: Rect) => number | undefined {
  const across = acrossAxis(rules);
  const origin = rows.reduce((least, row) => Math.min(least, across ? row.y : row.x), Infinity);
  const { layer, pitch, tracks } = rules.access;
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
  // Tracks that are all on one mask say nothing of how masks alternate.
  const given = dieTracks.find(
    (track) =>
      track.layer === layer &&
      track.across === across &&
      track.mask &&
      !(track.sameMask && track.step === pitch) &&
      Number.isInteger(stepsFrom(track)),
  );
  const swaps = given ? given.mask! + stepsFrom(given) + 1 : 0;
  const colored = dieTracks.filter((track) => track.layer === layer && track.across === across && track.mask);
  return (wire) => {
    const position = centreOf(wire)[across];
    for (const { start, step, count, mask, sameMask } of colored) {
      const i = position === start ? 0 : (position - start) / step;
      if (Number.isInteger(i) && i >= 0 && i < count)
        return rotateMask(mask!, sameMask ? 0 : i, Math.max(2, maskCount));
    }
    const offset = position - origin;
    const periods = Math.floor((offset - first) / tracks.period);
    const found = periods >= 0 ? masks.get(offset - periods * tracks.period) : undefined;
    return found && (swaps + periods * swapsInPeriod) % 2 !== 0 ? 3 - found : found;
  };
}
