// Makes room in a segment that is too full for its gaps: by reordering neighbours, by moving a cell to a segment nearby,
// or by trading it for one there. Each step is the cheapest for the room that it makes.
import { remember, sum } from '../../../base/collections.ts';
import { suits } from './assign.ts';
import { segmentEnd } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { Capacity } from './capacity.ts';
import { firstFrom } from './floor.ts';
import type { Optimizer } from './optimal.ts';
import { pack } from './pack.ts';

/** One segment's pieces from `from` up to `to` give way to others, each with the x that it should be near. */
interface Splice {
  segment: Segment;
  from: number;
  to: number;
  pieces: [Piece, x: number][];
}

/** How many places a cell may move in its own segment, how many rows away it may go, and how many cells are tried. */
const MAX_REORDER = 3;
const MAX_ROWS = 32;
const MAX_MOVERS = 48;
const MAX_SUSPECTS = 6;
/** Cells that make way for a newcomer move too: about this many times the room that it lacks, in all. */
const PUSH = 2;

export class Reliever {
  private readonly optimizer: Optimizer;
  private readonly capacities = new Map<Segment, Capacity>();

  constructor(optimizer: Optimizer) {
    this.optimizer = optimizer;
  }

  /** Makes the room, and mends the segments that have changed. If that shorts a cell or breaks a rule, it is taken back. */
  relieve(segment: Segment): void {
    const { optimizer } = this;
    const { board } = optimizer;
    const changed = new Map<Segment, { illegalities: number; restore: () => void }>();
    this.capacities.clear();
    for (let rows = 1; rows <= MAX_ROWS && this.capacityOf(segment).excess > 0;) {
      const step = this.cheapestStep(segment, rows);
      if (!step) rows *= 2;
      for (const { segment: own } of step ?? [])
        remember(changed, own, () => ({ illegalities: board.illegalitiesIn(own), restore: board.save([own]) }));
      for (const splice of step ?? []) {
        apply(board, splice);
        this.capacities.delete(splice.segment);
      }
    }
    for (const own of changed.keys()) optimizer.mend(own);
    if (sum([...changed].map(([own, { illegalities }]) => board.illegalitiesIn(own) - illegalities)) > 0)
      for (const { restore } of changed.values()) restore();
  }

  /** For faults that are not for want of room: tries other orders around each, and keeps any that leaves fewer. */
  reorder(segment: Segment): void {
    const { optimizer } = this;
    const { board } = optimizer;
    const faultsOf = (): number => sum(board.faultsIn(segment));
    for (const suspect of optimizer
      .faulty(segment)
      .slice(0, MAX_SUSPECTS)
      .map((i) => segment.pieces[i])) {
      const [faults, restore] = [faultsOf(), board.save([segment])];
      const at = segment.pieces.indexOf(suspect);
      for (const [splice] of board.faultsIn(segment)[at] > 0
        ? [...reorderings(segment, at), ...reorderings(segment, Math.max(0, at - 1))]
        : []) {
        apply(board, splice);
        optimizer.mend(segment);
        if (faultsOf() < faults) break;
        restore();
      }
    }
  }

  private capacityOf(segment: Segment): Capacity {
    return remember(this.capacities, segment, () => this.optimizer.capacityOf(segment));
  }

  private cheapestStep(segment: Segment, rows: number): Splice[] | undefined {
    const { board } = this.optimizer;
    const { excess } = this.capacityOf(segment);
    const prices = new Map<Piece, ReturnType<Optimizer['priceOf']>>();
    const excessAfter = ({ segment: own, from, to, pieces }: Splice): number =>
      this.capacityOf(own).excessWith(
        from,
        to,
        pieces.map(([piece]) => piece),
      );
    const width = (pieces: readonly Piece[]): number => pieces.reduce((total, { look }) => total + look.body.width, 0);
    const costOf = ({ segment: own, from, to, pieces }: Splice): number => {
      const room =
        (own.pieces[to]?.x ?? segmentEnd(own)) -
        (from > 0 ? own.pieces[from - 1].x + width([own.pieces[from - 1]]) : own.x);
      return pieces.reduce(
        (total, [piece, x]) => {
          const price = remember(prices, piece, () => this.optimizer.priceOf(piece));
          return (
            total +
            Math.min(...board.facings(piece, own.row).map((look) => price(look, x, own.row.y))) -
            price(piece.look, piece.x, piece.y)
          );
        },
        PUSH * Math.max(0, width(pieces.map(([piece]) => piece)) - room),
      );
    };
    const fits = ({ segment: own, from, to, pieces }: Splice): boolean =>
      own.pieces
        .toSpliced(from, to - from, ...pieces.map(([piece]) => piece))
        .reduce((total, piece) => total + board.spanOf(piece, own.row), 0) <= own.sites;

    let best: Splice[] | undefined;
    let least = Infinity;
    for (const step of this.steps(segment, rows)) {
      const [here, there] = step as [Splice, Splice?];
      const gain = Math.min(excess, excess - excessAfter(here));
      if (gain <= 0 || (there && excessAfter(there) > Math.max(0, this.capacityOf(there.segment).excess))) continue;
      const cost = step.reduce((total, splice) => total + costOf(splice), 0);
      const rate = cost < 0 ? cost : cost / gain;
      if (rate < least && step.every(fits)) [best, least] = [step, rate];
    }
    return best;
  }

  private *steps(segment: Segment, rows: number): Generator<Splice[]> {
    const { board } = this.optimizer;
    const { pieces, level, row } = segment;
    const centre = pieces.length > MAX_MOVERS ? (this.optimizer.faulty(segment).at(0) ?? 0) : 0;
    const start = Math.max(0, Math.min(pieces.length - MAX_MOVERS, centre - MAX_MOVERS / 2));
    for (let i = start; i < Math.min(pieces.length, start + MAX_MOVERS); i++) {
      yield* reorderings(segment, i);
      const piece = pieces[i];
      for (const other of board.segments.slice(Math.max(0, level - rows), level + rows + 1).flat()) {
        const isNear = other.x - piece.x < rows * row.height && piece.x - segmentEnd(other) < rows * row.height;
        if (other === segment || !isNear || !suits(board, piece, other)) continue;
        const x = Math.max(other.x, Math.min(segmentEnd(other) - piece.look.body.width, piece.x));
        const place = firstFrom(other.pieces, x, (neighbour) => neighbour.x);
        for (let j = Math.max(0, place - 2); j <= Math.min(other.pieces.length, place + 1); j++) {
          const [before, after] = [other.pieces[j - 1], other.pieces[j]] as (Piece | undefined)[];
          const between = Math.max(
            before ? before.x + before.look.body.width / 2 : other.x,
            Math.min(after?.x ?? x, x),
          );
          yield [
            { segment, from: i, to: i + 1, pieces: [] },
            { segment: other, from: j, to: j, pieces: [[piece, between]] },
          ];
          if (!after || !suits(board, after, segment)) continue;
          yield [
            { segment, from: i, to: i + 1, pieces: [[after, piece.x]] },
            { segment: other, from: j, to: j + 1, pieces: [[piece, after.x]] },
          ];
        }
      }
    }
  }
}

function apply(board: Board, { segment, from, to, pieces }: Splice): void {
  segment.pieces.splice(from, to - from, ...pieces.map(([piece, x]) => Object.assign(piece, { x })));
  segment.touched = true;
  pack(board, segment);
}

/** The pieces from `first` on, with the first of a few moved behind the others, or the last before them. */
function* reorderings(segment: Segment, first: number): Generator<Splice[]> {
  for (let count = 2; count <= MAX_REORDER + 1 && first + count <= segment.pieces.length; count++) {
    const group = segment.pieces.slice(first, first + count);
    for (const turn of count === 2 ? [1] : [1, count - 1]) {
      let x = group[0].x;
      const pieces = [...group.slice(turn), ...group.slice(0, turn)].map((piece): [Piece, number] => [
        piece,
        (x += piece.look.body.width) - piece.look.body.width,
      ]);
      yield [{ segment, from: first, to: first + count, pieces }];
    }
  }
}
