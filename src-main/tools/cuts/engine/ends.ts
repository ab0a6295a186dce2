// The line ends of a layer, and where they stand. Wire w has the ends 2w, its low one, and 2w + 1.
import { range, sum } from '../../../base/collections.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import type { Difference } from '../../../solve/differences/clauses.ts';
import type { CutPlan, Lines } from '../model.ts';

/** An end's cut is printed unless it is dropped: to a conflict, or to e-beam. One that is kept cannot be dropped any more. */
export const [OPEN, KEPT, DROPPED] = [0, 1, 2];

export const isHigh = (end: number): boolean => end % 2 === 1;

export class Ends {
  readonly lines: Lines;
  /** Those that need a cut and have room for one, and those that have none. */
  readonly cut: number[] = [];
  readonly withoutRoom: number[] = [];
  /** As drawn, and how low and how high each may go. */
  readonly drawn: Float64Array;
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  /** The end across the gap, or -1. */
  readonly facing: Int32Array;
  readonly at: Float64Array;
  readonly status: Int8Array;
  /** The ends of one template form a ring: a circular list, in which this is each end's next. */
  readonly ring: Int32Array;
  /** Whether an end may be relied on to complete a template or a stack of cuts. */
  isVisible: (end: number) => boolean = () => true;
  private readonly isCut: Uint8Array;
  private readonly leastGap: number;

  /** `leastGap` is between facing ends, and `outerCut` is the cut of an end that faces none. */
  constructor(lines: Lines, leastGap: number, outerCut: number, needsCut: (drawn: number, end: number) => boolean) {
    const { wires, limits } = lines;
    [this.lines, this.leastGap] = [lines, leastGap];
    this.drawn = Float64Array.from(wires.flatMap(({ lo, hi }) => [lo, hi]));
    [this.at, this.lowest, this.highest] = [this.drawn.slice(), this.drawn.slice(), this.drawn.slice()];
    this.status = new Int8Array(this.drawn.length);
    this.isCut = new Uint8Array(this.drawn.length);
    this.ring = Int32Array.from(range(this.drawn.length));
    this.facing = this.ring.map(() => -1);
    this.drawn.forEach((drawn, end) => {
      const [side, way, { track, walls, allowance }] = [end % 2, isHigh(end) ? 1 : -1, wires[end >> 1]];
      const toWall = way * ((walls?.[side] ?? way * Infinity) - drawn);
      const toNext = wires[(end + way) >> 1]?.track === track ? way * (this.drawn[end + way] - drawn) : Infinity;
      if (toNext < Infinity && toNext <= toWall) this.facing[end] = end + way;
      else if (!needsCut(drawn, end)) return;
      const room = this.facing[end] >= 0 ? toNext - leastGap : toWall - outerCut;
      (room < 0 ? this.withoutRoom : this.cut).push(end);
      this.isCut[end] = Number(room >= 0);
      (isHigh(end) ? this.highest : this.lowest)[end] +=
        way * Math.max(0, Math.min(room, allowance, way * (limits[side] - drawn)));
    });
  }

  trackOf(end: number): number {
    return this.lines.wires[end >> 1].track;
  }

  extensionOf(end: number): number {
    return Math.abs(this.at[end] - this.drawn[end]);
  }

  extended(): Pick<CutPlan, 'ends' | 'extension'> {
    const ends = this.lines.wires.map((_, wire): Interval => [this.at[2 * wire], this.at[2 * wire + 1]]);
    return { ends, extension: sum(this.cut.map((end) => this.extensionOf(end))) };
  }

  /** What always holds between an end and the next along its track, either way: a wire's allowance, and a gap's room. */
  linksOf(end: number): Difference[] {
    const [low, facing] = [end & ~1, this.facing[end]];
    const { lo, hi, allowance } = this.lines.wires[end >> 1];
    const links: Difference[] = [[low, low + 1, lo - hi - allowance]];
    if (facing >= 0) links.push([Math.max(end, facing), Math.min(end, facing), this.leastGap]);
    return links.filter(([later, earlier, least]) => this.lowest[later] - this.highest[earlier] < least);
  }

  /** The ends with a cut on a track that could come between these two positions. */
  within(track: number, lo: number, hi: number): number[] {
    let [first, last] = [0, this.drawn.length];
    while (first < last) {
      const middle = (first + last) >> 1;
      const isBefore = this.trackOf(middle) < track || (this.trackOf(middle) === track && this.highest[middle] < lo);
      if (isBefore) first = middle + 1;
      else last = middle;
    }
    const found = [];
    for (let end = first; end < this.drawn.length && this.trackOf(end) === track && this.lowest[end] <= hi; end++)
      if (this.isCut[end]) found.push(end);
    return found;
  }

  /** For each end, those whose cuts it can come near. `spanOf` gives all that the cut of one of `owners` can cover. */
  neighbours(owners: readonly number[], spanOf: (end: number) => Interval, along: number, across: number): number[][] {
    const near = Array.from(this.drawn, (): number[] => []);
    const boxes = owners.map((end): Rect => {
      const [[lo, hi], track] = [spanOf(end), this.trackOf(end)];
      return [lo, track, hi, track];
    });
    eachNearPair(boxes, along, across, (a, b) => {
      near[owners[a]].push(owners[b]);
      near[owners[b]].push(owners[a]);
    });
    return near;
  }

  /** Joins two rings, or splits one that it has joined. */
  splice(a: number, b: number): void {
    [this.ring[a], this.ring[b]] = [this.ring[b], this.ring[a]];
  }

  ringOf(end: number): number[] {
    const members = [end];
    for (let other = this.ring[end]; other !== end; other = this.ring[other]) members.push(other);
    return members;
  }

  /** Puts whole rings back as they were drawn. Returns a function that undoes that. */
  reset(ends: readonly number[]): () => void {
    const { at, status, ring, drawn } = this;
    const before = ends.map((end) => [at[end], status[end], ring[end]]);
    for (const end of ends) [at[end], status[end], ring[end]] = [drawn[end], OPEN, end];
    return () => ends.forEach((end, i) => ([at[end], status[end], ring[end]] = before[i]));
  }
}
