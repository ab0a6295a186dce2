// The rows of a design: which sites are free, and in which orientations a master may be placed on them.
import { groupBy, maxOf, remember } from '../../../../base/collections.ts';
import type { Cell, Supply } from '../../../../db/cell.ts';
import { baseRows, isUpright, joinedRows, orientationOf, rowEnd, rowRect, supplyAt } from '../../../../db/design.ts';
import type { Design, Row } from '../../../../db/design.ts';
import { boundsOf, intersectIntervals, subtractIntervals } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import { spansCovering, subtract } from '../../../../geometry/region.ts';
import type { Orientation } from '../../../../geometry/transform.ts';
import { supplyBelow } from '../initial/orient-rows.ts';

/** The rows at one y. */
export interface Level {
  y: number;
  top: number;
  rows: Row[];
  /** The intervals of x taken by blockages, by preplaced instances, and by what is outside the die. */
  blocked: Interval[];
  /** The intervals of x that fences cover. */
  fences: { region: number; span: Interval }[];
}

/** The index of the first item, in ascending order, whose key is at least `value`. */
export function firstFrom<T>(items: readonly T[], value: number, keyOf: (item: T) => number): number {
  let [lo, hi] = [0, items.length];
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (keyOf(items[middle]) < value) lo = middle + 1;
    else hi = middle;
  }
  return lo;
}

const topOf = (level: Level): number => level.top;
const yOf = ({ y }: Level | Row): number => y;

export class Floorplan {
  readonly levels: Level[];
  private readonly design: Design;
  private readonly rowsBySite = new Map<string, Map<number, Row[]>>();
  /** The supply along the bottom of an upright row. */
  private readonly below: Supply;
  private readonly knownOrientations = new Map<Cell, Map<Row, Orientation[]>>();

  constructor(design: Design, cells: readonly Cell[]) {
    this.design = design;
    this.levels = [...groupBy(baseRows(design.rows), yOf)].map(([y, rows]) => ({
      y,
      top: y + maxOf(rows, ({ height }) => height),
      rows,
      blocked: [],
      fences: [],
    }));
    const bySite = groupBy(joinedRows(design.rows), ({ site }) => site);
    for (const [site, rows] of bySite) this.rowsBySite.set(site, groupBy(rows, yOf));
    this.below = supplyBelow(cells);
    const core = boundsOf(design.rows.map(rowRect));
    for (const rect of [...design.blockages, ...(design.die.length > 0 ? subtract([core], design.die) : [])])
      this.block(rect);
    design.regions.forEach(({ fence, rects }, region) => {
      for (const [x0, y0, x1, y1] of fence ? rects : [])
        for (const level of this.levels.slice(...this.levelsIn(y0, y1))) level.fences.push({ region, span: [x0, x1] });
    });
  }

  /** The index of the first level at or above `y`. */
  levelFrom(y: number): number {
    return firstFrom(this.levels, y, yOf);
  }

  /** The indices of all levels, from the nearest to `y` outward. Of two that are equally near, the lower is first. */
  *levelsNear(y: number): Generator<number> {
    const { levels } = this;
    let above = this.levelFrom(y);
    let below = above - 1;
    while (below >= 0 || above < levels.length) {
      const isAboveNearer = below < 0 || (above < levels.length && levels[above].y - y < y - levels[below].y);
      yield isAboveNearer ? above++ : below--;
    }
  }

  /** The range of the levels that overlap the band from `y0` to `y1`. */
  levelsIn(y0: number, y1: number): Interval {
    const first = firstFrom(this.levels, y0 + 1, topOf);
    let end = first;
    while (end < this.levels.length && this.levels[end].y < y1) end++;
    return [first, end];
  }

  block([x0, y0, x1, y1]: Rect): void {
    for (const level of this.levels.slice(...this.levelsIn(y0, y1))) level.blocked.push([x0, x1]);
  }

  /** Where in a row the instances of a region may lie; without a region, those that belong to none. */
  freeSpans(level: Level, row: Row, region: number | undefined): Interval[] {
    const { regions } = this.design;
    const whole: Interval[] = [[row.x, rowEnd(row)]];
    const outside =
      region === undefined ? [] : subtractIntervals(whole, spansCovering(regions[region].rects, [level.y, level.top]));
    const free: Interval[] = [];
    let from = row.x;
    for (const [lo, hi] of [
      ...level.blocked,
      ...outside,
      ...level.fences.filter((fence) => fence.region !== region).map(({ span }) => span),
      [rowEnd(row), Infinity],
    ].sort((a, b) => a[0] - b[0])) {
      if (Math.min(lo, rowEnd(row)) > from) free.push([from, Math.min(lo, rowEnd(row))]);
      from = Math.max(from, hi);
    }
    return free;
  }

  /** Where a master may lie with its bottom on this row. The rows above it that it needs must be free too. */
  spansFor(cell: Cell, index: number, row: Row, region: number | undefined): Interval[] {
    const own = this.ownRows(cell, row)?.map((other): Interval => [other.x, rowEnd(other)]);
    let spans = this.freeSpans(this.levels[index], row, region);
    if (own) spans = intersectIntervals(spans, own);
    for (let top = row.y + row.height; top < row.y + cell.height; top = this.levels[index].top) {
      const level = this.levels.at(++index);
      if (level?.y !== top) return [];
      const free = level.rows.flatMap((other) => this.freeSpans(level, other, region));
      spans = intersectIntervals(spans, free);
    }
    return spans;
  }

  /** The orientations that a master may take with its bottom on this row, if any. The unmirrored come first. */
  orientations(cell: Cell, row: Row): Orientation[] {
    const known = remember(this.knownOrientations, cell, () => new Map<Row, Orientation[]>());
    return remember(known, row, () => this.allowedOrientations(cell, row));
  }

  private allowedOrientations(cell: Cell, row: Row): Orientation[] {
    const own = this.ownRows(cell, row);
    if (own?.length === 0 || cell.height < row.height) return [];
    const guide = own?.[0] ?? row;
    const supply = isUpright(row.orientation) === (this.below === 'ground') ? 'ground' : 'power';
    const [bottom, top] = [supplyAt(cell, 0), supplyAt(cell, cell.height)];
    const meetsRail = (upright: boolean): boolean =>
      (upright ? bottom : top) === supply && (upright || bottom !== top || cell.symmetry.includes('X'));
    // A master that is one row high, or has no rails, is oriented as its row is.
    const isLikeRow = cell.height === row.height || !bottom;
    return (isLikeRow ? [isUpright(guide.orientation)] : [true, false].filter(meetsRail)).flatMap((upright) => {
      const [plain, mirrored] = [orientationOf(upright, false), orientationOf(upright, true)];
      return cell.symmetry.includes('Y') || mirrored === guide.orientation ? [plain, mirrored] : [plain];
    });
  }

  /** If the design has rows of the master's own site, it must be placed on one. These are the ones at this row. */
  private ownRows(cell: Cell, row: Row): Row[] | undefined {
    const byY = this.rowsBySite.get(cell.site ?? '');
    return byY && (byY.get(row.y) ?? []).filter((other) => other.x < rowEnd(row) && row.x < rowEnd(other));
  }
}
