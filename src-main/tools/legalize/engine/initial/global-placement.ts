// A simple global placement of the UNPLACED instances. Each round pulls them towards the centres of their nets and then
// spreads them over the free area, and each round ties them more strongly to where the last one spread them.
import { range, sum } from '../../../../base/collections.ts';
import { each } from '../../../../base/steps.ts';
import type { Steps } from '../../../../base/steps.ts';
import type { Cell } from '../../../../db/cell.ts';
import { baseRows, footprintOf, isFiller, rowRect } from '../../../../db/design.ts';
import type { Instance } from '../../../../db/design.ts';
import { boundsOf, centreOf, heightOf, widthOf } from '../../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../../geometry/rect.ts';
import type { LegalizeInput } from '../input.ts';

const ROUNDS = 40;
const SWEEPS = 25;
/** By how much each round raises the weight of an instance's spread position, against 1 for each of its nets. */
const PULL = 0.01;
/** A larger net, such as a clock, says little of where its instances belong. */
const LARGE_NET = 64;
/** The share of the free sites that is filled, unless the design needs more. The rest is for the gaps between cells. */
const DENSITY = 0.7;
const [BIN_ROWS, MAX_BINS] = [2, 512];

/** By axis, the centre of each instance. */
type Centres = Float64Array[];

/** The instances, with an x and a y for each unplaced standard cell. Those are still marked `unplaced`. */
export function* placeGlobally(input: LegalizeInput): Steps<Instance[]> {
  const { instances, rows } = input.design;
  const cellOf = (i: number): Cell => input.masters[instances[i].master].cell;
  const movable = [...instances.keys()].filter(
    (i) => instances[i].unplaced && !instances[i].fixed && cellOf(i).inRows && !isFiller(cellOf(i)),
  );
  if (movable.length === 0 || rows.length === 0) return instances;

  const bins = new Bins(input);
  const sizeOf = (i: number, axis: number): number => (axis ? cellOf(i).height : cellOf(i).width);
  const centres = centreOf(bins.core).map((middle, axis) =>
    Float64Array.from(instances, (one, i) => (one.unplaced ? middle : (axis ? one.y : one.x) + sizeOf(i, axis) / 2)),
  );
  const spread = centres.map((along) => along.slice());
  yield* each('Placing', range(ROUNDS), (round) => {
    for (const axis of [0, 1]) {
      relax(input, movable, axis, centres[axis], spread[axis], PULL * round);
      spread[axis].set(centres[axis]);
    }
    bins.spread(movable, spread, (i) => sizeOf(i, 0) * sizeOf(i, 1));
  });
  const placed = [...instances];
  for (const i of movable) {
    const [x, y] = [0, 1].map((axis) => Math.round(spread[axis][i] - sizeOf(i, axis) / 2));
    placed[i] = { ...instances[i], x, y };
  }
  return placed;
}

/** Moves each instance repeatedly to the weighted mean of the centres of its nets and of its target. */
function relax(
  { design: { nets, ports } }: LegalizeInput,
  movable: readonly number[],
  axis: number,
  centres: Float64Array,
  targets: Float64Array,
  pull: number,
): void {
  const [totals, weights] = range(2).map(() => new Float64Array(centres.length));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    totals.fill(0);
    weights.fill(0);
    for (let net = 0; net + 1 < nets.first.length; net++) {
      const [from, to] = [nets.first[net], nets.first[net + 1]];
      if (to - from < 2 || to - from > LARGE_NET) continue;
      let total = 0;
      for (let t = from; t < to; t++)
        total += nets.instance[t] < 0 ? ports[nets.pin[t]][axis] : centres[nets.instance[t]];
      for (let t = from; t < to; t++) {
        if (nets.instance[t] < 0) continue;
        totals[nets.instance[t]] += total / (to - from);
        weights[nets.instance[t]]++;
      }
    }
    for (const i of movable) if (weights[i] > 0) centres[i] = (totals[i] + pull * targets[i]) / (weights[i] + pull);
  }
}

/** The free area of the rows, in square bins. */
class Bins {
  readonly core: Rect;
  private readonly size: number;
  private readonly counts: [number, number];
  /** The free area below and to the left of each corner of a bin. */
  private readonly sums: Float64Array[];

  constructor({ design, masters, site }: LegalizeInput) {
    const rows = baseRows(design.rows).map(rowRect);
    const core = (this.core = boundsOf(rows));
    const size = (this.size = Math.max(BIN_ROWS * site.height, widthOf(core) / MAX_BINS, heightOf(core) / MAX_BINS));
    const [columns, levels] = (this.counts = [Math.ceil(widthOf(core) / size), Math.ceil(heightOf(core) / size)]);
    const free = range(columns).map(() => new Float64Array(levels));
    const add = (rect: Rect, sign: number): void => {
      const [xs, ys] = [0, 1].map((axis) => this.sharesOf(rect, axis));
      for (const [i, width] of xs) for (const [j, height] of ys) free[i][j] += sign * width * height;
    };
    for (const rect of rows) add(rect, 1);
    for (const rect of design.blockages) add(rect, -1);
    for (const instance of design.instances) {
      const { cell } = masters[instance.master];
      if (instance.unplaced || cell.class[0] === 'COVER' || (isFiller(cell) && !instance.fixed)) continue;
      for (const rect of footprintOf(instance, cell)) add(rect, -1);
    }
    const sums = (this.sums = range(columns + 1).map(() => new Float64Array(levels + 1)));
    for (let i = 0; i < columns; i++)
      for (let j = 0; j < levels; j++)
        sums[i + 1][j + 1] = Math.max(0, free[i][j]) + sums[i][j + 1] + sums[i + 1][j] - sums[i][j];
  }

  /** Bisects the bins recursively. A half that is too full passes the instances nearest the cut to the other. */
  spread(
    cells: number[],
    centres: Centres,
    areaOf: (cell: number) => number,
    box = this.counts.map((n): Interval => [0, n]),
  ): void {
    if (cells.length === 0) return;
    const axis = Number(box[1][1] - box[1][0] > box[0][1] - box[0][0]);
    const [lo, hi] = box[axis];
    if (hi - lo <= 1) {
      for (const [own, [first, end]] of box.entries())
        for (const cell of cells)
          centres[own][cell] = Math.max(this.edge(own, first), Math.min(this.edge(own, end), centres[own][cell]));
      return;
    }
    const middle = (lo + hi) >> 1;
    const halves = [box.with(axis, [lo, middle]), box.with(axis, [middle, hi])];
    const [total, rooms] = [sum(cells.map(areaOf)), halves.map((half) => this.roomIn(half))];
    const density = Math.max(DENSITY, total / (sum(rooms) || 1));
    cells.sort((a, b) => centres[axis][a] - centres[axis][b] || a - b);
    const wanted = sum(cells.filter((cell) => centres[axis][cell] < this.edge(axis, middle)).map(areaOf));
    let left = Math.min(density * rooms[0], Math.max(total - density * rooms[1], wanted));
    let count = 0;
    while (count < cells.length && left >= areaOf(cells[count]) / 2) left -= areaOf(cells[count++]);
    this.spread(cells.slice(0, count), centres, areaOf, halves[0]);
    this.spread(cells.slice(count), centres, areaOf, halves[1]);
  }

  private edge(axis: number, index: number): number {
    return this.core[axis] + index * this.size;
  }

  private roomIn([[i0, i1], [j0, j1]]: Interval[]): number {
    const { sums } = this;
    return sums[i1][j1] - sums[i0][j1] - sums[i1][j0] + sums[i0][j0];
  }

  /** Each bin that a rectangle overlaps along an axis, and by how much. */
  private sharesOf(rect: Rect, axis: number): [index: number, length: number][] {
    const first = Math.max(0, Math.floor((rect[axis] - this.core[axis]) / this.size));
    const end = Math.min(this.counts[axis], Math.ceil((rect[axis + 2] - this.core[axis]) / this.size));
    return range(end - first).map((i) => [
      first + i,
      Math.min(rect[axis + 2], this.edge(axis, first + i + 1)) - Math.max(rect[axis], this.edge(axis, first + i)),
    ]);
  }
}
