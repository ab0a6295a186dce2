// How many sites a segment's cells need to be free of faults among themselves and with the segment's ends, if they may
// flip and spread at will. Sums from both ends make it cheap to ask what a small change of order would need.
import { segmentEnd } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { Look } from './catalog.ts';
import type { Gaps } from './gaps.ts';
import { FAULT } from './interplay.ts';

/** For each look of one cell, the sites needed from an end of the segment up to and including it. */
type Front = { look: Look; sites: number }[];

export class Capacity {
  readonly segment: Segment;
  private readonly board: Board;
  private readonly gaps: Gaps;
  private readonly looksOf: (piece: Piece) => readonly Look[];
  private readonly ends: [Piece[], Piece[]];
  private readonly fromLeft: Front[] = [];
  private readonly fromRight: Front[] = [];

  constructor(board: Board, segment: Segment, gaps: Gaps, looksOf: (piece: Piece) => readonly Look[]) {
    this.board = board;
    this.segment = segment;
    this.gaps = gaps;
    this.looksOf = looksOf;
    const { y, height } = segment.row;
    const beside = (x: number): Piece[] =>
      board
        .near(x, y, x, y + height, segment)
        .filter((other) => other.y < y + height && other.y + other.look.body.height > y);
    this.ends = [beside(segment.x), beside(segmentEnd(segment))];
    const { pieces } = segment;
    pieces.forEach((piece, i) => this.fromLeft.push(this.extend(this.fromLeft[i - 1], piece, 0)));
    for (let i = pieces.length - 1; i >= 0; i--) this.fromRight[i] = this.extend(this.fromRight[i + 1], pieces[i], 1);
  }

  /** The sites that the segment is short of; negative if it has some to spare. */
  get excess(): number {
    return this.excessWith(0, 0, []);
  }

  /** The same, if its pieces from `from` up to `to` were replaced by these. */
  excessWith(from: number, to: number, replacement: readonly Piece[]): number {
    const left = replacement.reduce<Front | undefined>(
      (front, piece) => this.extend(front, piece, 0),
      this.fromLeft[from - 1],
    );
    const right = this.fromRight[to] as Front | undefined;
    let least = left || right ? Infinity : 0;
    if (left && right)
      for (const a of left)
        for (const b of right) least = Math.min(least, a.sites + this.gapBetween(a.look, b.look) + b.sites);
    else
      for (const { look, sites } of left ?? right ?? [])
        least = Math.min(least, sites + this.gapToEnd(look, left ? 1 : 0));
    return least - this.segment.sites;
  }

  /** The gap that each piece needs before it, as it faces now, and then the one that the last needs after it. */
  neededGaps(): number[] {
    const looks = this.segment.pieces.map(({ look }) => look);
    return looks.length === 0
      ? []
      : [
          ...looks.map((look, i) => (i > 0 ? this.gapBetween(looks[i - 1], look) : this.gapToEnd(look, 0))),
          this.gapToEnd(looks.at(-1)!, 1),
        ];
  }

  private extend(front: Front | undefined, piece: Piece, side: 0 | 1): Front {
    const span = this.board.spanOf(piece, this.segment.row);
    return this.looksOf(piece).map((look) => {
      let least = front ? Infinity : this.gapToEnd(look, side);
      for (const other of front ?? [])
        least = Math.min(
          least,
          other.sites + (side === 0 ? this.gapBetween(other.look, look) : this.gapBetween(look, other.look)),
        );
      return { look, sites: least + span };
    });
  }

  private paddingOf({ body }: Look, side: 0 | 1): number {
    return this.board.input.masters[body.master].padding[side];
  }

  private gapBetween(a: Look, b: Look): number {
    const { step } = this.segment.row;
    const start = Math.ceil(a.body.width / step);
    return this.leastGap(this.paddingOf(a, 1) + this.paddingOf(b, 0), (sites) =>
      this.board.interplay.faults(a, b, (start + sites) * step, 0),
    );
  }

  private gapToEnd(look: Look, side: 0 | 1): number {
    const { segment } = this;
    const { step, y } = segment.row;
    const xAt = (sites: number): number =>
      side === 0 ? segment.x + sites * step : segmentEnd(segment) - (sites + Math.ceil(look.body.width / step)) * step;
    return this.leastGap(this.paddingOf(look, side), (sites) =>
      this.board.faultsAmong(this.ends[side], look, xAt(sites), y),
    );
  }

  /** Beyond the padding that is there anyway. Access faults are not this class's concern. */
  private leastGap(padding: number, faultsAt: (sites: number) => number): number {
    const far = this.board.interplay.reach / this.segment.row.step;
    let sites = padding;
    while (!this.gaps.isFillable(sites) || (sites < far && faultsAt(sites) >= FAULT.conflict)) sites++;
    return sites - padding;
  }
}
