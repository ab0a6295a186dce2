// The default method: the best placement of each segment that has a fault, for the order that its cells are in.
import { sum } from '../../../base/collections.ts';
import type { LegalizeOptions } from '../../../db/legalization.ts';
import type { Board, Piece, Segment } from './board.ts';
import { Capacity } from './capacity.ts';
import type { Look } from './catalog.ts';
import { solveChain } from './chain.ts';
import type { Gaps } from './gaps.ts';
import { FAULT } from './interplay.ts';

/** The window of sites on each side of a cell: at first, and at the most. */
const FIRST_RADIUS = 2;
const LAST_RADIUS = 64;
/** With no more than this many cells times free sites, a segment is searched whole from the start. */
const SMALL_SEGMENT = 256;

/** Prices, in site widths of wire: for changing a cell at all, as a rule and under --minimal, and for a further master. */
const CHANGE = 0.01;
const MINIMAL_CHANGE = 1e4;
const VARIANT = 2;

export class Optimizer {
  readonly board: Board;
  /** The wire that a move must save, for each unit of its length. */
  displacementWeight = 2.5;
  /** Whether each piece is to have an access pattern. */
  wired = false;
  private readonly gaps: Gaps;
  private readonly options: LegalizeOptions;
  /** The pieces that have had a fault. Only these are offered other colourings. */
  private readonly troubled = new Set<Piece>();

  constructor(board: Board, gaps: Gaps, options: LegalizeOptions) {
    this.board = board;
    this.gaps = gaps;
    this.options = options;
  }

  /** The indices of the pieces with a fault of a kind that is being worked on. */
  faulty(segment: Segment): number[] {
    const isBeforeAccess = this.options.access && !this.wired;
    const counts = (faults: number): boolean =>
      isBeforeAccess ? faults >= FAULT.conflict || faults % FAULT.access > 0 : faults > 0;
    return this.board.faultsIn(segment).flatMap((faults, i) => (counts(faults) ? i : []));
  }

  /** What it costs for a piece to be somewhere, all others staying where they are. */
  priceOf(piece: Piece): (look: Look, x: number, y: number) => number {
    const wire = this.board.wires.costOf(piece.index);
    const { home } = piece;
    const site = this.board.input.site.width;
    const change = site * (this.options.minimal ? MINIMAL_CHANGE : CHANGE);
    return ({ body, pattern }, x, y) => {
      const displacement = Math.abs(x - home.x) + Math.abs(y - home.y);
      const changed = displacement > 0 || body.orientation !== home.orientation;
      // Stored patterns come in the order of their extension.
      return (
        wire(body, x, y) +
        this.displacementWeight * displacement +
        (changed ? change : 0) +
        (body.candidate < 0 ? 0 : VARIANT * site) +
        pattern * 1e-3
      );
    };
  }

  /** Solves the segment, in wider and wider windows around the faults that remain. True if none does. */
  mend(segment: Segment): boolean {
    const { pieces } = segment;
    const slack = pieces.reduce((free, piece) => free - this.board.spanOf(piece, segment.row), segment.sites);
    // Once the colours are settled, cells move for their access only where a change of pattern does not do.
    const radii = pieces.map(() => (this.wired ? -1 : pieces.length * slack <= SMALL_SEGMENT ? slack : FIRST_RADIUS));
    let faulty = this.options.variants ? this.faulty(segment) : [];
    for (let radius = this.wired ? 1 : 2 * FIRST_RADIUS; ; radius *= 2) {
      if (this.options.variants) for (const i of faulty) this.troubled.add(pieces[i]);
      this.solve(segment, (i) => radii[i]);
      faulty = this.faulty(segment);

      const isExhausted =
        radii.every((own) => own >= slack) &&
        faulty.every((i) => !this.options.variants || this.troubled.has(pieces[i]));
      if (faulty.length === 0 || isExhausted || radius > (this.wired ? 4 * FIRST_RADIUS : LAST_RADIUS))
        return faulty.length === 0;
      for (const i of faulty)
        for (let j = Math.max(0, i - 4 * radius); j <= Math.min(radii.length - 1, i + 4 * radius); j++)
          radii[j] = Math.max(radii[j], radius);
    }
  }

  /** Solves the segment again for its wire, and keeps the result only if that is shorter. Returns by how much. */
  shorten(segment: Segment): number {
    const { board } = this;
    const indices = segment.pieces.map(({ index }) => index);
    const [before, restore] = [board.wires.length(indices), board.save([segment])];
    this.solve(segment, () => FIRST_RADIUS);
    const saved = before - board.wires.length(indices);
    if (saved <= 0) restore();
    return Math.max(0, saved);
  }

  capacityOf(segment: Segment): Capacity {
    return new Capacity(this.board, segment, this.gaps, (piece) => this.coloredLooks(piece, segment));
  }

  /** A search that is cut short may miss the placement that it began with, so that is kept if it was better. */
  private solve(segment: Segment, radiusAt: (index: number) => number): void {
    const { board } = this;
    const back = board.save([segment]);
    if (this.search(segment, radiusAt)) return;
    const gravity = (): number => sum(board.faultsIn(segment).map((faults) => Math.floor(faults / FAULT.conflict)));
    const [found, forth] = [gravity(), board.save([segment])];
    back();
    if (found <= gravity()) forth();
    else if (this.wired) this.search(segment, () => -1);
  }

  /** A radius below 0 holds a cell as it stands. */
  private search(segment: Segment, radiusAt: (index: number) => number): boolean {
    return solveChain(this.board, segment, this.gaps, (piece, i) => {
      const price = this.priceOf(piece);
      const looks = radiusAt(i) < 0 ? [piece.look] : this.coloredLooks(piece, segment);
      return {
        looks: this.wired ? looks.flatMap(({ body }) => this.board.catalog.wired(body)) : looks,
        radius: Math.max(0, radiusAt(i)),
        price: (look, x) => price(look, x, segment.row.y),
      };
    });
  }

  private coloredLooks(piece: Piece, { row }: Segment): Look[] {
    const { catalog } = this.board;
    const looks = this.board.facings(piece, row);
    if (!this.troubled.has(piece)) return looks;
    return looks.flatMap(({ body }) => [catalog.plain(body.master, body.orientation), ...catalog.variantsOf(body)]);
  }
}
