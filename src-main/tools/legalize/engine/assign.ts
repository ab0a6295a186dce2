// Gives every cell of one row's height a segment. A cell that is legal stays; the others go where they move least.
import { sum } from '../../../base/collections.ts';
import type { InputError } from '../../../base/errors.ts';
import { count, plural } from '../../../base/text.ts';
import { noRoom } from './anchors.ts';
import { segmentEnd } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import { firstFrom } from './floor.ts';
import { append, pack } from './pack.ts';
import type { Cluster } from './pack.ts';

export const suits = (board: Board, piece: Piece, { row, region }: Segment): boolean =>
  region === piece.home.region &&
  board.masterOf(piece).cell.height === row.height &&
  board.floor.orientations(board.masterOf(piece).cell, row).length > 0;

/** The segment in which the piece stands on the sites and faces rightly, if there is one. */
export function segmentUnder(board: Board, piece: Piece): Segment | undefined {
  const segments = board.segments[firstFrom(board.floor.levels, piece.y, ({ y }) => y)] ?? [];
  const segment = segments[firstFrom(segments, piece.x + 1, ({ x }) => x) - 1] as Segment | undefined;
  if (segment?.row.y !== piece.y) return undefined;
  const site = board.siteOf(piece, segment);
  const { cell } = board.masterOf(piece);
  const fits = Number.isInteger(site) && site >= 0 && site + board.spanOf(piece, segment.row) <= segment.sites;
  return fits &&
    cell.height === segment.row.height &&
    board.floor.orientations(cell, segment.row).includes(piece.look.body.orientation)
    ? segment
    : undefined;
}

export function assignSegments(board: Board, pieces: readonly Piece[]): void {
  const all = board.segments.flat();
  const strays: Piece[] = [];
  for (const piece of pieces) {
    const segment = segmentUnder(board, piece);
    (segment && segment.region === piece.home.region && !piece.home.unplaced ? segment.pieces : strays).push(piece);
  }
  for (const segment of all) {
    let end = 0;
    segment.pieces = segment.pieces
      .sort((a, b) => a.x - b.x)
      .filter((piece) => {
        const site = board.siteOf(piece, segment);
        if (site < end) return !strays.push(piece);
        return (end = site + board.spanOf(piece, segment.row));
      });
  }
  if (strays.length === 0) return;

  const middleOf = (piece: Piece): number => piece.x + piece.look.body.width / 2;
  const settled = new Map(all.flatMap((segment) => segment.pieces.map((piece) => [piece, segment] as const)));
  const widestFirst = (list: readonly Piece[]): Piece[] =>
    list.toSorted((a, b) => b.look.body.width - a.look.body.width);
  // Where the room is tight or broken up, the widest cells must choose first, and in the end without regard to distance.
  const failure =
    seat(
      board,
      pieces.toSorted((a, b) => middleOf(a) - middleOf(b)),
      settled,
      'clusters',
    ) &&
    seat(board, [...settled.keys(), ...widestFirst(strays)], settled, 'nearest') &&
    seat(board, widestFirst(pieces), new Map(), 'nearest') &&
    seat(board, widestFirst(pieces), new Map(), 'tightest');
  if (failure) throw explain(board, failure, pieces);
  for (const segment of all) {
    segment.pieces.sort((a, b) => middleOf(a) - middleOf(b));
    pack(board, segment);
  }
}

/** Fills the segments' lists afresh. Returns the first piece that finds no room, if any. */
function seat(
  board: Board,
  order: readonly Piece[],
  settled: ReadonlyMap<Piece, Segment>,
  aim: 'clusters' | 'nearest' | 'tightest',
): Piece | undefined {
  const { levels } = board.floor;
  const states = new Map(
    board.segments.flat().map((segment) => [segment, { free: segment.sites, last: undefined as Cluster | undefined }]),
  );
  for (const segment of states.keys()) segment.pieces = [];
  for (const [piece, segment] of settled) states.get(segment)!.free -= board.spanOf(piece, segment.row);

  const trial = (piece: Piece, segment: Segment): Cluster =>
    append(
      aim === 'clusters' ? states.get(segment)!.last : undefined,
      board.siteOf(piece, segment),
      board.spanOf(piece, segment.row),
      segment.sites,
    );

  const choose = (piece: Piece): Segment | undefined => {
    let best: Segment | undefined;
    let least = Infinity;
    const bound = (): number => (aim === 'tightest' ? Infinity : least);
    let above = firstFrom(levels, piece.y, ({ y }) => y);
    for (let below = above - 1; below >= 0 || above < levels.length;) {
      const level =
        below < 0 || (above < levels.length && levels[above].y - piece.y < piece.y - levels[below].y)
          ? above++
          : below--;
      const dy = levels[level].y - piece.y;
      if (dy ** 2 >= bound()) break;
      for (const segment of board.segments[level]) {
        const span = board.spanOf(piece, segment.row);
        if (Math.max(0, segment.x - piece.x, piece.x - segmentEnd(segment)) ** 2 + dy ** 2 >= bound()) continue;
        const { free } = states.get(segment)!;
        if (free < span || !suits(board, piece, segment)) continue;
        const { start, span: whole } = trial(piece, segment);
        const cost =
          aim === 'tightest' ? free : (board.xAt(piece, segment, start + whole - span) - piece.x) ** 2 + dy ** 2;
        if (cost < least) [best, least] = [segment, cost];
      }
    }
    return best;
  };

  for (const piece of order) {
    const segment = settled.get(piece) ?? choose(piece);
    if (!segment) return piece;
    const state = states.get(segment)!;
    if (!settled.has(piece)) state.free -= board.spanOf(piece, segment.row);
    state.last = trial(piece, segment);
    segment.pieces.push(piece);
  }
  return undefined;
}

function explain(board: Board, piece: Piece, pieces: readonly Piece[]): InputError {
  const segments = board.segments.flat().filter((segment) => suits(board, piece, segment));
  if (segments.length === 0) return noRoom(board, piece, 'no row that suits its site has a free site');
  const { row } = segments[0];
  const [span, longest] = [board.spanOf(piece, row), segments.reduce((most, { sites }) => Math.max(most, sites), 0)];
  if (span > longest)
    return noRoom(
      board,
      piece,
      `it takes ${plural(span, 'site')}, and the longest free stretch of row has ${count(longest)}`,
    );
  const demand = sum(
    pieces.filter((other) => suits(board, other, segments[0])).map((other) => board.spanOf(other, row)),
  );
  const supply = sum(segments.map(({ sites }) => sites));
  const totals = `the cells take ${plural(demand, 'site')}, and the rows have ${count(supply)} free`;
  return noRoom(
    board,
    piece,
    demand > supply ? totals : `${totals}, but in stretches that no way was found to pack (one may exist)`,
  );
}
