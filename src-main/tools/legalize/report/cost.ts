// What a legalisation has cost in wirelength, area and moves. Lengths are in nm.
import { sum } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import type { Cell } from '../../../db/cell.ts';
import { baseRows, isFiller, isMirrored } from '../../../db/design.ts';
import type { Design } from '../../../db/design.ts';
import type { Legalization } from '../../../db/legalization.ts';
import type { Site } from '../../../db/technology.ts';
import type { PlacementFigures } from '../../../report/design/json.ts';

export interface Movement {
  /** Cells that had a place, and are neither fixed nor fillers. */
  cells: number;
  /** Those that had none, and now have one. */
  placed: number;
  moved: number;
  flipped: number;
  displacement: {
    mean: number;
    max: number;
    meanSites: number;
    /** Cells by whole sites moved; the last entry takes all beyond. */
    histogram: number[];
  };
}

const HISTOGRAM_SITES = 10;

export const wirelengthGrowth = ({ before, after }: Record<'before' | 'after', PlacementFigures>): number =>
  before.hpwl > 0 ? after.hpwl / before.hpwl - 1 : 0;

export function areaGrowth(before: Design, after: Design): number {
  const area = ({ rows }: Design): number =>
    sum(baseRows(rows).map(({ sites, step, height }) => sites * step * height));
  return area(before) > 0 ? area(after) / area(before) - 1 : 0;
}

export function movementOf(
  { instances }: Design,
  result: Pick<Legalization, 'instances'>,
  cells: readonly Cell[],
  site: Site,
): Movement {
  const fillers = cells.map(isFiller);
  const histogram = new Array<number>(HISTOGRAM_SITES + 1).fill(0);
  let [movable, flipped, total, max] = [0, 0, 0, 0];
  instances.forEach((before, i) => {
    if (before.unplaced || before.fixed || fillers[before.master] || !cells[before.master].inRows) return;
    const after = result.instances[i]!;
    const distance = Math.abs(after.x - before.x) + Math.abs(after.y - before.y);
    histogram[Math.min(HISTOGRAM_SITES, Math.ceil(distance / site.width))]++;
    movable++;
    flipped += Number(isMirrored(after.orientation) !== isMirrored(before.orientation));
    total += distance;
    max = Math.max(max, distance);
  });
  const placed = result.instances.filter((after, i) => after && !after.unplaced && instances[i].unplaced);
  const mean = total / Math.max(1, movable);
  return {
    cells: movable,
    placed: placed.length,
    moved: movable - histogram[0],
    flipped,
    displacement: { mean: toNm(mean), max: toNm(max), meanSites: mean / site.width, histogram },
  };
}
