// The last resort for a cell that shorts or breaks a rule wherever it stands in its segment: a free place in another.
import { sum } from '../../../base/collections.ts';
import { suits } from './assign.ts';
import { segmentEnd } from './board.ts';
import type { Piece, Segment } from './board.ts';
import type { Look } from './catalog.ts';
import { FAULT } from './interplay.ts';
import type { Optimizer } from './optimal.ts';

/** How far it looks, in rows, one time after the other. */
const REACHES = [2, 8, 32];
/** How many of the cheapest places are tried with all that they do to their rows. */
const MAX_TRIES = 16;

interface Place {
  segment: Segment;
  look: Look;
  x: number;
}

/** Returns the segment that it has gone to, if that leaves fewer illegal things. */
export function rehome(optimizer: Optimizer, piece: Piece, from: Segment): Segment | undefined {
  const { board } = optimizer;
  const price = optimizer.priceOf(piece);
  for (const rows of REACHES) {
    const places = [...clearPlaces(optimizer, piece, from, rows)]
      .map(({ place, faults }) => ({ ...place, faults, price: price(place.look, place.x, place.segment.row.y) }))
      .sort((a, b) => a.faults - b.faults || a.price - b.price);
    for (const { segment, look, x } of places.slice(0, MAX_TRIES)) {
      const both = [...new Set([from, segment])];
      const illegalities = (): number => sum(both.map((one) => board.illegalitiesIn(one)));
      const [before, restore] = [illegalities(), board.save(both)];
      from.pieces = from.pieces.filter((other) => other !== piece);
      board.move(piece, look, x, segment.row.y);
      segment.pieces = [...segment.pieces, piece].sort((a, b) => a.x - b.x);
      from.touched = segment.touched = true;
      if (illegalities() < before) return segment;
      restore();
    }
  }
  return undefined;
}

function* clearPlaces(
  { board }: Optimizer,
  piece: Piece,
  from: Segment,
  rows: number,
): Generator<{ place: Place; faults: number }> {
  const reach = rows * from.row.height;
  for (const segment of board.segments.slice(Math.max(0, from.level - rows), from.level + rows + 1).flat()) {
    if (segment.x > piece.x + reach || segmentEnd(segment) < piece.x - reach || !suits(board, piece, segment)) continue;
    const { row } = segment;
    const span = board.spanOf(piece, row);
    let site = 0;
    for (const next of [...segment.pieces.filter((other) => other !== piece), undefined]) {
      const end = next ? board.siteOf(next, segment) : segment.sites;
      for (; site + span <= end; site++) {
        const x = board.xAt(piece, segment, site);
        for (const look of Math.abs(x - piece.x) <= reach ? board.facings(piece, row) : []) {
          const faults = board.faultsAt(piece, look, x, row.y);
          if (faults < FAULT.illegal) yield { place: { segment, look, x }, faults };
        }
      }
      if (next) site = end + board.spanOf(next, row);
    }
  }
}
