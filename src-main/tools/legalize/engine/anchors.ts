// Fixed cells, macros, taps and cells several rows high are placed first, one at a time. They cut the rows into segments.
import { InputError } from '../../../base/errors.ts';
import { nm } from '../../../base/text.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import { footprintOf, haloOf, isTap } from '../../../db/design.ts';
import { subtractIntervals } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { isHome } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { Look } from './catalog.ts';
import { firstFrom } from './floor.ts';
import { FAULT } from './interplay.ts';

/** How many sites to either side an anchored cell tries, and how many rows it would go, to be rid of a conflict. */
const SIDESTEP = 8;
const ROWS_FOR_A_CONFLICT = 4;

export const isImmovable = (board: Board, piece: Piece): boolean =>
  piece.home.fixed || !board.masterOf(piece).cell.inRows;

/** Anchors what does not belong in a segment, and returns the rest. */
export function anchorPieces(board: Board, pieces: readonly Piece[]): Piece[] {
  const { design, masters } = board.input;
  const heights = new Set(board.floor.levels.flatMap(({ rows }) => rows.map(({ height }) => height)));
  const standsAlone = masters.map(({ cell }) => isTap(cell) || !heights.has(cell.height));
  // A segment cannot hold a cell to a region that others may enter, nor keep a halo.
  const isAnchored = ({ home }: Piece): boolean =>
    standsAlone[home.master] || !!home.halo || (home.region !== undefined && !design.regions[home.region].fence);

  for (const piece of pieces) if (isImmovable(board, piece) && !piece.home.unplaced) settle(board, piece);
  const movable = pieces.filter((piece) => !isImmovable(board, piece));
  // Those that can stay have the first claim.
  const anchored = new Set(movable.filter((piece) => isAnchored(piece) || board.isHeld(piece)));
  const homeless = [...anchored].filter((piece) => {
    const bearable = board.isHeld(piece) ? Infinity : FAULT.conflict;
    const stays = spotsOn(
      board,
      piece,
      firstFrom(board.floor.levels, piece.y, ({ y }) => y),
      0,
    ).some((spot) => isHome(piece, spot.look, spot.x, spot.y) && board.faultsAt(piece) < bearable);
    if (stays) settle(board, piece);
    return !stays;
  });
  for (const piece of homeless.sort(
    (a, b) => b.look.body.height - a.look.body.height || b.look.body.width - a.look.body.width,
  )) {
    const { look, x, y } = bestSpot(board, piece);
    board.move(piece, look, x, y);
    settle(board, piece);
  }
  return movable.filter((piece) => !anchored.has(piece));
}

interface Spot {
  look: Look;
  x: number;
  y: number;
}

/** What a piece keeps clear on its left, below, on its right and above. */
function marginsOf(board: Board, piece: Piece, { body }: Look, step: number): Rect {
  const [[left, right], halo] = [board.masterOf(piece).padding, haloOf(piece.home, body.orientation)];
  return [Math.max(left * step, halo[0]), halo[1], Math.max(right * step, halo[2]), halo[3]];
}

export function settle(board: Board, piece: Piece): void {
  const { cell } = board.masterOf(piece);
  const { x, y, look } = piece;
  const [left, below, right, above] = marginsOf(board, piece, look, board.input.site.width);
  for (const [x0, y0, x1, y1] of cell.class[0] === 'COVER' ? [] : footprintOf({ x, y, ...look.body }, cell))
    board.floor.block([x0 - left, y0 - below, x1 + right, y1 + above]);
  if (cell.inRows || look.body.patterns.length > 0) board.anchor(piece);
}

/** The free places on a level that are nearest to the piece, and those up to `sidestep` sites from them. */
function spotsOn(board: Board, piece: Piece, level: number, sidestep: number): Spot[] {
  const { floor } = board;
  const { cell } = board.masterOf(piece);
  const spots: Spot[] = [];
  for (const row of floor.levels[level]?.rows ?? []) {
    const looks = board.facings(piece, row);
    const spans = looks.length > 0 ? floor.spansFor(cell, level, row, piece.home.region) : [];
    for (const look of looks) {
      const [left, below, right, above] = marginsOf(board, piece, look, row.step);
      const underHalo =
        below + above > 0 ? floor.levels.slice(...floor.levelsIn(row.y - below, row.y + cell.height + above)) : [];
      for (const [lo, hi] of subtractIntervals(
        spans,
        underHalo.flatMap(({ blocked }) => blocked),
      )) {
        const [first, last] = [
          row.x + ceilTo(lo + left - row.x, row.step),
          row.x + floorTo(hi - right - cell.width - row.x, row.step),
        ];
        const nearest = Math.min(last, Math.max(first, row.x + floorTo(piece.x - row.x + row.step / 2, row.step)));
        for (
          let x = Math.max(first, nearest - sidestep * row.step);
          x <= Math.min(last, nearest + sidestep * row.step);
          x += row.step
        ) {
          spots.push({ look, x, y: row.y });
        }
      }
    }
  }
  return spots;
}

function bestSpot(board: Board, piece: Piece): Spot {
  const { levels } = board.floor;
  const { height } = board.input.site;
  let best: Spot | undefined;
  let least = Infinity;
  for (const level of [...levels.keys()].sort(
    (a, b) => Math.abs(levels[a].y - piece.y) - Math.abs(levels[b].y - piece.y),
  )) {
    if (Math.abs(levels[level].y - piece.y) > least) break;
    for (const spot of spotsOn(board, piece, level, SIDESTEP)) {
      const distance = Math.abs(spot.x - piece.x) + Math.abs(spot.y - piece.y) + Number(spot.look !== piece.look);
      const cost =
        distance >= least
          ? Infinity
          : distance +
            (board.faultsAt(piece, spot.look, spot.x, spot.y) / FAULT.conflict) * ROWS_FOR_A_CONFLICT * height;
      if (cost < least) [best, least] = [spot, cost];
    }
  }
  if (best) return best;
  const { cell } = board.masterOf(piece);
  throw noRoom(
    board,
    piece,
    `no free stretch of rows that suits its site and its rails is ${nm(cell.width)} wide and ${nm(cell.height)} high`,
  );
}

export function noRoom(board: Board, piece: Piece, cause: string): InputError {
  if (board.input.design.rows.length === 0)
    return new InputError(undefined, 'the design has no ROW to place its cells in.', 'Give a DEF with its floorplan.');
  const { name, region } = piece.home;
  const place = region === undefined ? '' : ` in region ${board.input.design.regions[region].name}`;
  return new InputError(
    undefined,
    `there is no legal place for ${name} (${board.masterOf(piece).cell.name})${place}: ${cause}.`,
    'Give the design more rows, free some sites, or try --grow.',
  );
}

export function cutSegments(board: Board): void {
  const { floor } = board;
  floor.levels.forEach((level, index) => {
    const regions = [undefined, ...new Set(level.fences.map(({ region }) => region))];
    const segments = level.rows.flatMap((row) =>
      regions.flatMap((region) =>
        floor.freeSpans(level, row, region).map(([lo, hi]): Segment => {
          const x = row.x + ceilTo(lo - row.x, row.step);
          return { level: index, row, x, sites: Math.floor((hi - x) / row.step), region, pieces: [], touched: false };
        }),
      ),
    );
    board.segments[index] = segments.filter(({ sites }) => sites > 0).sort((a, b) => a.x - b.x);
  });
}
