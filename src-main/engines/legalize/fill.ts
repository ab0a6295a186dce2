// Puts the fillers back. One whose place is still free and clean stays as it was; the holes are filled afresh.
import { sum } from '../../model/collections.ts';
import { isFiller } from '../../model/design.ts';
import { segmentUnder } from './assign.ts';
import { segmentEnd } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { Look } from './catalog.ts';
import { firstFrom } from './floor.ts';

/** With at least this share of its free sites filled, a design is meant to have no holes. */
const FILLED = 0.9;

export class Filler {
  /** Sites that were to be filled, and that no filler could take. */
  unfilled = 0;
  private readonly board: Board;
  private readonly old = new Map<Segment, Piece[]>();
  private readonly fillers: Set<Piece>;
  private readonly isFilled: boolean;
  /** Those that the design uses come first, then the widest. */
  private readonly masters: number[];

  /** To be made before the rows grow. */
  constructor(board: Board, lifted: readonly Piece[]) {
    this.board = board;
    this.fillers = new Set(lifted);
    const segments = board.segments.flat();
    const width = (pieces: readonly Piece[]): number => sum(pieces.map(({ look }) => look.body.width));
    this.isFilled =
      lifted.length > 0 &&
      width(lifted) >=
        FILLED * sum(segments.map((segment) => segment.sites * segment.row.step - width(segment.pieces)));
    for (const segment of segments) this.old.set(segment, []);
    for (const piece of lifted) this.old.get(segmentUnder(board, piece)!)?.push(piece);
    const used = new Set(lifted.map(({ home }) => home.master));
    const { masters } = board.input;
    this.masters = [...masters.keys()]
      .filter((master) => isFiller(masters[master].cell) && masters[master].coloring && masters[master].cell.width > 0)
      .sort((a, b) => Number(used.has(b)) - Number(used.has(a)) || masters[b].cell.width - masters[a].cell.width);
  }

  /** Adds the segment's fillers to its pieces. */
  refill(segment: Segment): void {
    const { pieces } = segment;
    const old = (this.old.get(segment) ?? []).sort((a, b) => a.x - b.x);
    const lost = old.filter((filler) => {
      const at = firstFrom(pieces, filler.x, ({ x }) => x);
      const [from, to] = this.holeAt(segment, at);
      if (from > filler.x || to < filler.x + filler.look.body.width || this.board.faultsAt(filler) > 0) return true;
      pieces.splice(at, 0, filler);
      return false;
    });
    if (lost.length === 0 && !(segment.touched && this.isFilled)) return;

    for (let at = 0; at <= pieces.length; at++) {
      const [from, to] = this.holeAt(segment, at);
      if (from < to && (this.isFilled || lost.some(({ x, look }) => x < to && x + look.body.width > from)))
        at = this.fillHole(segment, at);
    }
  }

  private holeAt(segment: Segment, at: number): [from: number, to: number] {
    const before = segment.pieces[at - 1] as Piece | undefined;
    const { step } = segment.row;
    return [
      before ? before.x + Math.ceil(before.look.body.width / step) * step : segment.x,
      segment.pieces[at]?.x ?? segmentEnd(segment),
    ];
  }

  /** Where no fillers suit a hole, it takes in the fillers beside it. Returns the index of the piece after it. */
  private fillHole(segment: Segment, start: number): number {
    const { pieces, row } = segment;
    const isFill = (piece: Piece | undefined): boolean =>
      piece !== undefined && (piece.index < 0 || this.fillers.has(piece));
    for (let at = start, skipped = 0; ;) {
      const [from, to] = this.holeAt(segment, at);
      const count = pieces.length;
      if (this.cover(segment, at, from, to - skipped * row.step)) {
        this.unfilled += skipped;
        return at + pieces.length - count;
      }
      if (isFill(pieces[at])) pieces.splice(at, 1);
      else if (isFill(pieces[at - 1])) pieces.splice(--at, 1);
      else skipped++;
    }
  }

  /** Depth first, with a stack of its own, since a hole can be a whole row long. */
  private cover(segment: Segment, at: number, from: number, to: number): boolean {
    const { board } = this;
    const { pieces, row } = segment;
    const looks = this.masters.flatMap((master) => {
      const { cell } = board.input.masters[master];
      return cell.height === row.height && cell.width % row.step === 0
        ? board.floor.orientations(cell, row).map((turn) => board.catalog.plain(master, turn))
        : [];
    });
    const pieceOf = (look: Look, x: number): Piece => {
      const { master, orientation } = look.body;
      return { index: -1, home: { name: '', master, x, y: row.y, orientation, fixed: false }, look, x, y: row.y };
    };
    const tried = new Set<number>();
    const chosen: number[] = [];
    for (let [x, next] = [from, 0]; x < to; next++) {
      if (next === looks.length) {
        if (chosen.length === 0) return false;
        next = chosen.pop()!;
        x = pieces.splice(at + chosen.length, 1)[0].x;
        continue;
      }
      const key = ((x - from) / row.step) * looks.length + next;
      const piece = pieceOf(looks[next], x);
      if (x + piece.look.body.width > to || tried.has(key) || board.faultsAt(piece) > 0) continue;
      tried.add(key);
      pieces.splice(at + chosen.length, 0, piece);
      chosen.push(next);
      [x, next] = [x + piece.look.body.width, -1];
    }
    return true;
  }
}
