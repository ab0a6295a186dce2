// The lines of a layer's lattice along one axis.
import { range, unique } from '../../../../base/collections.ts';
import type { Tracks } from '../../../../db/routing.ts';
import type { Interval } from '../../../../geometry/rect.ts';

/** Line 0 is the lowest track. Beyond the tracks the lines go on at the pitch, since the masks must. */
export class Lines {
  private readonly tracks: number[];
  private readonly pitch: number;

  constructor(statements: readonly Tracks[], pitch: number) {
    const positions = statements.flatMap(({ start, count, step }) => range(count).map((i) => start + i * step));
    this.tracks = unique(positions).sort((a, b) => a - b);
    this.pitch = pitch;
  }

  get gaps(): number[] {
    return this.tracks.slice(1).map((track, i) => track - this.tracks[i]);
  }

  get isEmpty(): boolean {
    return this.tracks.length === 0;
  }

  at(index: number): number {
    const nearest = Math.max(0, Math.min(this.tracks.length - 1, index));
    return this.tracks[nearest] + (index - nearest) * this.pitch;
  }

  /** The last line at or below a position. */
  floor(position: number): number {
    const { tracks, pitch } = this;
    let [lo, hi] = [0, tracks.length - 1];
    while (lo < hi) {
      const middle = (lo + hi + 1) >> 1;
      if (tracks[middle] <= position) lo = middle;
      else hi = middle - 1;
    }
    const isBeyond = position < tracks[0] || lo === tracks.length - 1;
    return isBeyond ? lo + Math.floor((position - tracks[lo]) / pitch) : lo;
  }

  ceil(position: number): number {
    const index = this.floor(position);
    return this.at(index) === position ? index : index + 1;
  }

  isTrack(position: number): boolean {
    return this.tracks[this.floor(position)] === position;
  }

  /** The lines from the last at or below `lo` to the first at or above `hi`. */
  around(lo: number, hi: number): Interval {
    return [this.floor(lo), this.ceil(hi)];
  }
}
