// The access wires and vias of placed cells.
import type { AccessPattern } from './access.ts';
import { lefShapes, onLayer, rectsOf } from './cell.ts';
import type { Cell } from './cell.ts';
import { coreRight } from './design.ts';
import type { Design } from './design.ts';
import { boundsOf, centreOf } from './geometry.ts';
import type { Rect } from './geometry.ts';
import { piecesOf } from './region.ts';
import { trackPositions } from './rules.ts';
import type { AccessRules } from './rules.ts';
import { applyToRect } from './transform.ts';
import type { Transform } from './transform.ts';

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
 * A function that gives the mask of the die's track under a wire, or undefined off the tracks. The cells' tracks repeat
 * from the core's corner. Masks alternate from mask 1, unless the design's TRACKS say otherwise, and a gap that is wider
 * than the pitch is taken to hold one more track, such as a rail.
 */
export function trackMasker({ rows, trackMasks }: Design, rules: AccessRules): (wire: Rect) => number | undefined {
  const across = acrossAxis(rules);
  const origin = rows.reduce((least, row) => Math.min(least, across ? row.y : row.x), Infinity);
  const end = across ? rows.reduce((top, row) => Math.max(top, row.y + row.height), origin) : coreRight(rows);
  const masks = new Map<number, number>();
  // Twice the extent leaves room for rows to grow.
  const positions = rows.length > 0 ? trackPositions(rules, 2 * (end - origin)) : [];
  let mask = 2;
  positions.forEach((position, i) => {
    if (i === 0 || position - positions[i - 1] <= rules.access.pitch) mask = 3 - mask;
    masks.set(origin + position, mask);
  });
  const given = trackMasks.find((track) => track.layer === rules.access.layer && track.across === across);
  const steps = given ? (origin + positions[0] - given.position) / rules.access.pitch : NaN;
  const swapped = Number.isInteger(steps) && (given!.mask + steps) % 2 === 0;
  return (wire) => {
    const found = masks.get(centreOf(wire)[across]);
    return found && swapped ? 3 - found : found;
  };
}
