// Gives a region its width and space by local search. Each step adds or removes the rectangle that helps most.
import { remember, unique } from '../../base/collections.ts';
import { DisjointSets } from '../../base/disjoint-sets.ts';
import { ceilTo, floorTo } from '../../base/units.ts';
import { eachNearPair } from '../../geometry/near-pairs.ts';
import {
  between,
  boundsOf,
  contains,
  grow,
  heightOf,
  overlaps,
  touches,
  translate,
  transpose,
  widthOf,
} from '../../geometry/rect.ts';
import type { Interval, Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { subtract, union } from '../../geometry/region.ts';
import { FIXED, IN, Raster } from './raster.ts';
import type { Flaw, Least } from './raster.ts';

export interface Freedom {
  /** What the region must cover, and what it must avoid. */
  inside: readonly Rect[];
  outside: readonly Rect[];
  /** Flaws that are known to have no cure. Less work is spent beside them. */
  forced?: () => readonly Rect[];
  least: Least;
  grid: number;
}

/** Costs that differ by less are equal, and the smaller change is taken. */
const TIE = 1e-6;
const MOST_TRIES = 3;
/** A displacement is given up after so many steps, or with more flaws at once. */
const DISPLACED = { steps: 8, flaws: 2 };
/** Against an error, so that a change that only makes one smaller is taken too. */
const PER_FLAW = 0.1;

/** Wide changes reach further than plain ones, and bold ones also take in the slivers that they leave. */
type Effort = 'plain' | 'wide' | 'bold';

interface Change {
  rect: Rect;
  value: number;
}

/** Flaws of one kind that touch are one error. */
function costOf(flaws: readonly Flaw[]): number {
  const errors = new DisjointSets(flaws.length);
  let cost = 0;
  flaws.forEach((flaw, i) => {
    cost += 1 + PER_FLAW * flaw.cost;
    for (let j = 0; j < i; j++)
      if (flaws[j].value === flaw.value && touches(flaws[j].rect, flaw.rect) && errors.rootOf(i) !== errors.rootOf(j)) {
        errors.join(i, j);
        cost--;
      }
  });
  return cost;
}

/** `region` is canonical. The `flaws` are those that it found no way to mend, which does not prove that there is none. */
export function mended(region: Rect[], freedom: Freedom): { region: Rect[]; flaws: Rect[] } {
  const suspects = suspectsIn(region, freedom.least);
  if (suspects.length === 0) return { region, flaws: [] };
  const draft = new Draft(region, freedom);
  const stuck = new Map<string, Rect>();
  // A change lowers the cost of the flaws in its own window, which another window may undo.
  const tries = new Map<string, number>();
  const forced = new RectIndex(freedom.forced?.() ?? []);
  for (let place; (place = suspects.pop());)
    for (const flaw of draft.flawsAt(place)) {
      const key = String(flaw.rect);
      if (stuck.has(key)) continue;
      tries.set(key, (tries.get(key) ?? 0) + 1);
      const isClear = (by: number): boolean => forced.overlapping(grow(flaw.rect, by)).length === 0;
      const harder = (): Rect | undefined => {
        if (isClear(draft.reach)) return draft.improve(flaw, 'bold') ?? draft.displace(flaw);
        return isClear(0) ? draft.improve(flaw, 'wide') : undefined;
      };
      const changed = tries.get(key)! <= MOST_TRIES && (draft.improve(flaw, 'plain') ?? harder());
      if (changed) {
        suspects.push(place, changed);
        break;
      }
      stuck.set(key, flaw.rect);
    }
  return {
    region: draft.result(),
    get flaws() {
      return [...stuck.values()].flatMap((place) => draft.flawsAt(place).map(({ rect }) => rect));
    },
  };
}

/** Every flaw touches one of these. */
function suspectsIn(region: Rect[], { run, corner }: Least): Rect[] {
  const narrow = (runs: Rect[]): Rect[] => runs.filter((rect) => widthOf(rect) < run[1]);
  const suspects = [...narrow(region), ...narrow(union(region.map(transpose))).map(transpose)];
  eachNearPair(region, run[0], Math.max(run[0], corner[1]) - 1, (i, j) => {
    const box = between(region[i], region[j]);
    const isStacked = region[i][0] <= region[j][2] && region[j][0] <= region[i][2];
    const isNeck = isStacked && widthOf(box) < corner[1];
    const isGap = isStacked ? heightOf(box) > 0 && heightOf(box) < run[0] : widthOf(box) < run[0];
    if (isNeck || isGap) suspects.push(box);
  });
  return suspects;
}

/** The region with the changes so far. */
class Draft {
  private readonly freedom: Freedom;
  private readonly indices: RectIndex[];
  readonly reach: number;
  private readonly changes: Change[] = [];
  /** The changes that touch each square of a coarse grid. */
  private readonly squares = new Map<number, number[]>();
  /** The best changes in each window so far, so that equal windows are solved once. */
  private readonly known = new Map<string, Change[]>();

  constructor(region: Rect[], freedom: Freedom) {
    this.freedom = freedom;
    this.indices = [region, freedom.inside, freedom.outside].map((rects) => new RectIndex(rects));
    this.reach = Math.max(...freedom.least.run) + freedom.grid;
  }

  flawsAt(place: Rect): Flaw[] {
    const { raster, cells } = this.view(grow(place, this.reach));
    return raster.flaws(cells, this.freedom.least).filter(({ rect }) => touches(rect, place));
  }

  /** Makes the best change, if any helps, and gives the place where it may have left flaws. It cannot undo `held`. */
  improve(flaw: Flaw, effort: Effort, held: readonly Change[] = []): Rect | undefined {
    const isBold = effort === 'bold';
    const options = this.optionsFor(flaw, effort !== 'plain');
    const rects = options.map(({ rect }) => rect);
    const window = grow(boundsOf(rects), isBold ? 2 * this.reach : this.reach);
    const { raster, cells } = this.view(window, rects);
    for (const { rect, value } of held) if (overlaps(rect, window)) raster.paint(cells, rect, value | FIXED);
    const [x, y] = flaw.rect;
    const key = `${effort} ${widthOf(flaw.rect)} ${heightOf(flaw.rect)} ${raster.keyOf(cells, x, y)}`;
    const changes = remember(this.known, key, () =>
      this.bestChanges(options, raster, cells, isBold).map(({ rect, value }) => ({
        rect: translate(rect, -x, -y),
        value,
      })),
    ).map(({ rect, value }) => ({ rect: translate(rect, x, y), value }));
    return this.apply(changes);
  }

  /** Trades the flaw for others, if those can then all be mended. */
  displace(flaw: Flaw): Rect | undefined {
    const count = this.changes.length;
    for (const { rect, value } of this.optionsFor(flaw, false)) {
      const { raster, cells } = this.view(grow(rect, 1), [rect]);
      const painted: Rect[] = [];
      raster.paint(cells, rect, value, painted);
      let changed = this.apply(union(painted).map((piece) => ({ rect: piece, value })));
      for (let step = 0, place = flaw.rect; changed; step++) {
        place = boundsOf([place, changed]);
        const left = this.flawsAt(place);
        if (left.length === 0) return place;
        changed =
          step < DISPLACED.steps && left.length <= DISPLACED.flaws
            ? this.improve(left[0], 'wide', this.changes.slice(count))
            : undefined;
      }
      for (const undone of this.changes.splice(count))
        for (const at of this.squaresOf(undone.rect)) this.squares.get(at)!.pop();
    }
    return undefined;
  }

  private apply(changes: readonly Change[]): Rect | undefined {
    for (const change of changes) {
      for (const at of this.squaresOf(change.rect)) remember(this.squares, at, () => []).push(this.changes.length);
      this.changes.push(change);
    }
    return changes.length > 0 ? boundsOf(changes.map(({ rect }) => rect)) : undefined;
  }

  private bestChanges(options: Change[], raster: Raster, cells: Uint8Array, isBold: boolean): Change[] {
    const { least } = this.freedom;
    let best = { cost: costOf(raster.flaws(cells, least)) - 2 * TIE, area: 0, value: 0, steps: [] as Rect[] };
    const tried = raster.blank();
    const seen = new Set<string>();
    for (const { rect, value } of options) {
      tried.set(cells);
      const painted: Rect[] = [];
      let area = raster.paint(tried, rect, value, painted);
      if (area === 0) continue;
      // Most cells are fixed, so many options make the same change.
      const key = `${value} ${String(isBold ? rect : boundsOf(painted))}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const steps = [rect];
      const weigh = (): Flaw[] => {
        const flaws = raster.flaws(tried, least);
        const cost = costOf(flaws);
        if (cost < best.cost - TIE || (cost < best.cost + TIE && area < best.area))
          best = { cost, area, value, steps: [...steps] };
        return flaws;
      };
      const flaws = weigh();
      const room = grow(rect, this.reach);
      for (const sliver of isBold ? flaws : [])
        if (sliver.value !== value && touches(sliver.rect, rect) && contains(room, sliver.rect)) {
          area += raster.paint(tried, sliver.rect, value);
          steps.push(sliver.rect);
        }
      if (steps.length > 1) weigh();
    }
    const changed: Rect[] = [];
    for (const rect of best.steps) raster.paint(cells, rect, best.value, changed);
    return union(changed).map((rect) => ({ rect, value: best.value }));
  }

  result(): Rect[] {
    const lasting = [0, 1].map((value) =>
      this.changes.flatMap((change, i) => {
        if (change.value !== value) return [];
        const undone = this.changesIn(change.rect, i).filter((later) => later.value !== value);
        return subtract(
          [change.rect],
          undone.map(({ rect }) => rect),
        );
      }),
    );
    return subtract([...this.indices[0].rects, ...lasting[1]], lasting[0]);
  }

  /** The rectangles that widen the flaw to its least size, and those that remove it. */
  private optionsFor({ rect }: Flaw, isWide: boolean): Change[] {
    const { least, grid } = this.freedom;
    return [0, 1].flatMap((value) => {
      const size = least.run[value];
      const [xs, ys] = [0, 1].map((axis): Interval[] => {
        const [lo, hi] = [rect[axis], rect[axis + 2]];
        const lack = Math.max(0, size - (hi - lo));
        const half = floorTo(lack / 2, grid);
        const around = (by: number): Interval[] =>
          by > 0
            ? [
                [lo - by, hi],
                [lo, hi + by],
                [lo - by, hi + by],
              ]
            : [];
        const centred: Interval[] = lack > 0 && isWide ? [[lo - half, hi + lack - half]] : [];
        // Between corners, less than the whole lack will do.
        const across = rect[3 - axis] - rect[1 - axis];
        const diagonal = ceilTo(Math.sqrt(Math.max(0, size ** 2 - across ** 2)) - (hi - lo), grid);
        const slant = isWide && diagonal < lack ? around(diagonal).slice(0, 2) : [];
        return [[lo, hi], ...slant, ...around(lack), ...centred, ...around(isWide && lack < size ? size : 0)];
      });
      return xs.flatMap(([x0, x1]) => ys.map(([y0, y1]): Change => ({ rect: [x0, y0, x1, y1], value })));
    });
  }

  /** With options to try, it also knows which cells are fixed. */
  private view(window: Rect, options?: Rect[]): { raster: Raster; cells: Uint8Array } {
    const indices = options ? this.indices : this.indices.slice(0, 1);
    const [region, inside = [], outside = []] = indices.map((index) => index.within(window));
    const changes = this.changesIn(window);
    const raster = new Raster(window, [region, inside, outside, options ?? [], changes.map(({ rect }) => rect)]);
    const cells = raster.blank();
    for (const rect of inside) raster.paint(cells, rect, IN | FIXED);
    for (const rect of outside) raster.paint(cells, rect, FIXED);
    for (const rect of region) raster.paint(cells, rect, IN);
    for (const { rect, value } of changes) raster.paint(cells, rect, value);
    return { raster, cells };
  }

  /** In the order in which they were made. */
  private changesIn(window: Rect, after = -1): Change[] {
    return unique(this.squaresOf(window).flatMap((key) => this.squares.get(key) ?? []))
      .filter((i) => i > after && overlaps(this.changes[i].rect, window))
      .sort((a, b) => a - b)
      .map((i) => this.changes[i]);
  }

  private squaresOf(rect: Rect): number[] {
    const [x0, y0, x1, y1] = rect.map((edge) => Math.floor(edge / (8 * this.reach)));
    const keys: number[] = [];
    for (let x = x0; x <= x1; x++) for (let y = y0; y <= y1; y++) keys.push(x * 2 ** 15 + y);
    return keys;
  }
}
