// The routing grid. Every rule is a set of numbered resources that one piece of wire at most may take.
import { groupBy } from '../../../base/collections.ts';
import { mergeIntervals } from '../../../geometry/rect.ts';
import type { Interval } from '../../../geometry/rect.ts';
import type { Columns } from './columns.ts';
import { tracksOf } from './split.ts';
import type { Band, Split } from './split.ts';

/** On M1 and the cuts, `line` is a track and the ends are columns. On CA and M2 it is the other way round. */
export interface Piece {
  layer: 'CA' | 'V0' | 'M1' | 'V1' | 'M2';
  line: number;
  lo: number;
  hi: number;
}

export type Metal = 'M1' | 'M2';
export type End = 'lo' | 'hi';

const KINDS = { point: 0, facing: 1, facingBack: 2 };
const PLANES = 7;

export class Grid {
  readonly columns: Columns;
  readonly split: Split;
  readonly bands: Record<Band, number[]>;
  readonly tracks: number;
  readonly size: number;

  constructor(columns: Columns, split: Split) {
    this.columns = columns;
    this.split = split;
    this.bands = tracksOf(split);
    this.tracks = split.n + split.middle + split.p;
    this.size = (columns.last + 2) * (this.tracks + 2) * PLANES;
  }

  bandOf(track: number): Band {
    return track < this.split.n ? 'n' : track < this.split.n + this.split.middle ? 'middle' : 'p';
  }

  /** Wires keep off the edges, so that any two cells abut. */
  isInside(column: number): boolean {
    return column > 0 && column < this.columns.last;
  }

  columnOf(resource: number): number {
    return Math.floor(resource / PLANES / (this.tracks + 2));
  }

  points(layer: Metal, line: number, lo: number, hi: number): number[] {
    const taken = [];
    for (let at = lo; at <= hi; at++) taken.push(this.onMetal(layer, KINDS.point, line, at));
    return taken;
  }

  /**
   * Wires on one line are a free point apart, which the lower one takes. Ends that face each other from adjacent lines
   * may not be level: that is too little both as an overlap and as a gap. All other steps of the grid are legal.
   */
  end(layer: Metal, line: number, at: number, end: End): number[] {
    const [own, back] = end === 'hi' ? [line, line - 1] : [line - 1, line];
    return [
      this.onMetal(layer, KINDS.facing, own, at),
      this.onMetal(layer, KINDS.facingBack, back, at),
      ...(end === 'hi' ? this.points(layer, line, at + 1, at + 1) : []),
    ];
  }

  /** CA takes the steps between tracks. Where it ends, its via takes the point of M1. */
  steps(column: number, lo: number, hi: number): number[] {
    const taken = [];
    for (let track = lo; track < hi; track++) taken.push(this.at(PLANES - 1, column, track));
    return taken;
  }

  private onMetal(layer: Metal, kind: number, line: number, at: number): number {
    return layer === 'M1' ? this.at(kind, at, line) : this.at(3 + kind, line, at);
  }

  private at(plane: number, column: number, track: number): number {
    return (column * (this.tracks + 2) + track + 1) * PLANES + plane;
  }
}

/** Metal on neighbouring points of a line becomes one wire, as does CA that touches. */
export function mergePieces(pieces: readonly Piece[]): Piece[] {
  return [...groupBy(pieces, ({ layer, line }) => `${layer} ${line}`).values()].flatMap((own) => {
    const reach = Number(own[0].layer === 'M1' || own[0].layer === 'M2');
    const spans = mergeIntervals(own.map(({ lo, hi }): Interval => [lo, hi + reach]));
    return spans.map(([lo, hi]) => ({ ...own[0], lo, hi: hi - reach }));
  });
}
