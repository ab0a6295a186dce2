// Takes a working placement as it is, and mends only the fill around what has changed.
import type { Steps } from '../../../base/steps.ts';
import { isFiller, isPlaced, outlineOf } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import type { Legalization } from '../../../db/legalization.ts';
import { placedAt } from '../../../db/moves.ts';
import type { Place } from '../../../db/moves.ts';
import { grow, overlaps } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { cutSegments, settle } from './anchors.ts';
import { segmentUnder } from './assign.ts';
import { Board, segmentEnd } from './board.ts';
import type { Piece } from './board.ts';
import type { LegalizeInput } from './catalog.ts';
import { Filler } from './fill.ts';
import { finish } from './finish.ts';
import { turnRows } from './rows.ts';

/** `input` has the design as its file does. A filler's `lifted` only says where to look: it stays if it can. */
export function* refill(input: LegalizeInput, places: ReadonlyMap<number, Place>): Steps<Legalization> {
  const instances = input.design.instances.map((instance, i) => placedAt(instance, places.get(i)));
  const { rows, obstacle } = turnRows(
    input.design,
    input.masters.map(({ cell }) => cell),
  );
  const board = new Board({ ...input, design: { ...input.design, rows } }, false);
  for (const [index, { master, orientation, x, y }] of instances.entries())
    board.move(board.pieces[index], board.catalog.plain(master, orientation), x, y);
  const placed = board.pieces.filter(({ index }) => !instances[index].unplaced);
  const mayGo = ({ index, home }: Piece): boolean => {
    const [{ cell }, place] = [input.masters[home.master], places.get(index)];
    const isHeld = home.fixed || place?.locked || board.wires.isConnected(index);
    // No hole could take back one that is several rows high.
    return isFiller(cell) && !isHeld && (cell.height === input.site.height || !!place?.lifted);
  };
  const fillers = placed.filter(mayGo);
  for (const piece of placed) if (!mayGo(piece)) settle(board, piece);
  cutSegments(board);

  const outline = (instance: Instance): Rect => outlineOf(instance, input.masters[instance.master].cell);
  const isDisturbed = disturb(
    board,
    [...places]
      .filter(([i, { lifted }]) => lifted || instances[i] !== input.design.instances[i])
      .flatMap(([i]) => [input.design.instances[i], instances[i]].filter(isPlaced).map(outline)),
  );
  const filler = new Filler(board, fillers);
  const lifted: Piece[] = [];
  for (const piece of fillers.toSorted((a, b) => a.x - b.x)) {
    const segment = segmentUnder(board, piece);
    if (segment ? segment.touched : isDisturbed(outline(instances[piece.index]))) lifted.push(piece);
    else segment?.pieces.push(piece);
  }
  const touched = board.segments.flat().filter((segment) => segment.touched);
  const result = yield* finish(board, filler, touched, { lifted, growth: 0, reasons: new Map() });
  // What has no place yet is on the board only by name.
  return {
    ...result,
    rows,
    obstacle,
    instances: result.instances.map((one, i) => (instances[i].unplaced ? instances[i] : one)),
  };
}

/** Marks the segments within reach of the changes as touched. Returns a test of whether a box is within that reach. */
function disturb({ floor, segments, interplay }: Board, changes: readonly Rect[]): (box: Rect) => boolean {
  const byLevel = floor.levels.map((): Rect[] => []);
  const levelsOf = (box: Rect): Rect[][] => byLevel.slice(...floor.levelsIn(box[1], box[3]));
  for (const change of changes) {
    const zone = grow(change, interplay.reach, interplay.acrossRows ? interplay.reach : 0);
    for (const zones of levelsOf(zone)) zones.push(zone);
  }
  const isDisturbed = (box: Rect): boolean => levelsOf(box).some((zones) => zones.some((zone) => overlaps(zone, box)));
  for (const segment of segments.flat())
    segment.touched = isDisturbed([segment.x, segment.row.y, segmentEnd(segment), segment.row.y + segment.row.height]);
  return isDisturbed;
}
