// The published method, kept for comparison: flip one cell of each conflicting pair, then push the others apart.
import type { Board, Segment } from './board.ts';
import { Capacity } from './capacity.ts';
import type { Gaps } from './gaps.ts';
import { FAULT } from './interplay.ts';

/** What the segment needs with every cell facing as it does now. */
export const rigidCapacity = (board: Board, segment: Segment, gaps: Gaps): Capacity =>
  new Capacity(board, segment, gaps, ({ look }) => [look]);

/** From left to right, flips the right cell of a conflicting pair, or else the left one, if that lessens the conflicts. */
export function flipPairs(board: Board, segment: Segment): void {
  const { pieces, row } = segment;
  pieces.forEach((piece, i) => {
    const before = pieces[i - 1] as typeof piece | undefined;
    const clashes = (): boolean =>
      (before ? board.interplay.faults(before.look, piece.look, piece.x - before.x, 0) : board.faultsAt(piece)) >=
      FAULT.conflict;
    for (const one of before ? [piece, before] : [piece]) {
      const flipped = board.facings(one, row).at(1);
      if (!flipped || !clashes()) continue;
      const { look } = one;
      const faults = board.faultsAt(one);
      board.move(one, flipped, one.x, one.y);
      // A new conflict to the right has its own turn.
      if (clashes() || (one === before && board.faultsAt(one) >= faults)) board.move(one, look, one.x, one.y);
      else segment.touched = true;
    }
  });
}

/** From left to right, pushes the right cell of a pair away, and those after it as far as they must go, if there is room. */
export function pushApart(board: Board, segment: Segment, gaps: Gaps): void {
  const { pieces, row } = segment;
  const needed = rigidCapacity(board, segment, gaps).neededGaps();
  const endOf = (i: number): number => (i < 0 ? 0 : board.siteOf(pieces[i], segment) + board.spanOf(pieces[i], row));
  const gapBefore = (i: number): number =>
    (i < pieces.length ? board.siteOf(pieces[i], segment) : segment.sites) - endOf(i - 1);
  pieces.forEach((_, first) => {
    const pushes: number[] = [];
    let push = needed[first] - gapBefore(first);
    for (let i = first; push > 0 && i < pieces.length; i++) {
      pushes.push(push);
      push -= Math.max(0, gapBefore(i + 1) - needed[i + 1]);
    }
    if (push > 0 || pushes.length === 0) return;
    pushes.forEach((sites, i) =>
      board.move(pieces[first + i], pieces[first + i].look, pieces[first + i].x + sites * row.step, row.y),
    );
    segment.touched = true;
  });
}
