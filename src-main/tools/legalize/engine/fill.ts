// Puts the fillers back. One whose place is still free and clean stays as it was; the holes are filled afresh.
import { sum } from '../../../base/collections.ts';
import { hasFillerName, isFiller } from '../../../db/design.ts';
import type { Interval } from '../../../geometry/rect.ts';
import { segmentUnder } from './assign.ts';
import { segmentEnd } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { Look } from './catalog.ts';
import { firstFrom } from './floor.ts';
import type { Room } from './implants.ts';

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
  private readonly widest: number;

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
    for (const piece of lifted.filter(({ home }) => !home.unplaced))
      this.old.get(segmentUnder(board, piece)!)?.push(piece);
    const used = new Set(lifted.map(({ home }) => home.master));
    const { masters, design } = board.input;
    // A spacer that the design only fixes is there for a purpose of its own.
    const fixed = new Set(design.instances.flatMap((instance) => (instance.fixed ? instance.master : [])));
    const isFree = (master: number): boolean =>
      used.has(master) || !fixed.has(master) || hasFillerName(masters[master].cell);
    this.masters = [...masters.keys()]
      .filter((master) => isFiller(masters[master].cell) && masters[master].coloring && masters[master].cell.width > 0)
      .filter(isFree)
      .sort((a, b) => Number(used.has(b)) - Number(used.has(a)) || masters[b].cell.width - masters[a].cell.width);
    this.widest = Math.max(0, ...this.masters.map((master) => masters[master].cell.width));
  }

  /** Adds the segment's fillers to its pieces. */
  refill(segment: Segment): void {
    const { pieces } = segment;
    const old = (this.old.get(segment) ?? []).sort((a, b) => a.x - b.x);
    const lost = old.filter((filler) => {
      const at = firstFrom(pieces, filler.x, ({ x }) => x);
      const [from, to] = this.holeAt(segment, at);
      if (from > filler.x || to < filler.x + filler.look.body.width || !this.isClear(filler, segment)) return true;
      pieces.splice(at, 0, filler);
      return false;
    });
    const isToFill = (from: number, to: number): boolean =>
      this.isFilled || lost.some(({ x, look }) => x < to && x + look.body.width > from);
    if (lost.length > 0 || (segment.touched && this.isFilled)) this.fillHoles(segment, isToFill);
    if (this.board.implants.reach > 0)
      for (let at = 0; at <= pieces.length; at++) while (this.mendImplant(segment, at));
  }

  /** Leaves no hole in a segment that is refilled already. */
  fillWhole(segment: Segment): void {
    if (!this.isFilled) this.fillHoles(segment, () => true);
  }

  private fillHoles(segment: Segment, isToFill: (from: number, to: number) => boolean): void {
    for (let at = 0; at <= segment.pieces.length; at++) {
      const [from, to] = this.holeAt(segment, at);
      if (from < to && isToFill(from, to)) at = this.fillHole(segment, at);
    }
  }

  /** Puts into a hole the few fillers that an implant beside it needs. False if it needs none, or none will do. */
  private mendImplant(segment: Segment, at: number): boolean {
    const { pieces, row, level } = segment;
    const [from, to] = this.holeAt(segment, at);
    const room = this.board.roomOn(level);
    const elsewhere: Room = (lo, hi) => room(lo, hi) - Math.max(0, Math.min(hi, to) - Math.max(lo, from));
    const faultsWith = (own: Room): number => this.implantFaults(segment, [from, to], own);
    const faults = from < to ? faultsWith(elsewhere) : 0;
    if (faults === 0 || faults <= faultsWith(room)) return false;
    const most = Math.min(to - from, this.board.implants.reach + this.widest);
    for (let length = row.step; length <= most; length += row.step) {
      for (const start of [from, to - length]) {
        const count = pieces.length;
        if (!this.cover(segment, at, start, start + length)) continue;
        if (faultsWith(elsewhere) < faults) return true;
        pieces.splice(at, pieces.length - count);
      }
    }
    return false;
  }

  private implantFaults({ row }: Segment, [x0, x1]: Interval, room: Room, added: Piece[] = []): number {
    const span = this.board.implantSpan(x0, x1);
    const pieces = [...this.board.inRow(span, row.y, row.y + row.height), ...added].sort((a, b) => a.x - b.x);
    return this.board.implants.faultsIn(pieces, span, room).length;
  }

  /** It has no fault, and leaves every implant that could be made whole still so. */
  private isClear(filler: Piece, segment: Segment): boolean {
    const { board } = this;
    if (board.faultsAt(filler) > 0) return false;
    if (board.implants.reach === 0) return true;
    const [span, room] = [[filler.x, filler.x + filler.look.body.width] as const, board.roomOn(segment.level)];
    return this.implantFaults(segment, span, room, [filler]) <= this.implantFaults(segment, span, room);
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
      if (x + piece.look.body.width > to || tried.has(key) || !this.isClear(piece, segment)) continue;
      tried.add(key);
      pieces.splice(at + chosen.length, 0, piece);
      chosen.push(next);
      [x, next] = [x + piece.look.body.width, -1];
    }
    return true;
  }
}
