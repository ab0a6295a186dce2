// What follows once the cells have their places: nets are stripped, holes filled, and the faults that remain named.
import { each } from '../../../base/steps.ts';
import type { Steps } from '../../../base/steps.ts';
import type { Legalization } from '../../../db/legalization.ts';
import { isUnmoved, NO_ROOM } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { DieShape } from './die-shapes.ts';
import type { Filler } from './fill.ts';
import { accessChoices, instancesOf } from './outcome.ts';

/** `segments` are those to fill; `reasons` those that the method has for its faults, to which the others are added. */
export function* finish(
  board: Board,
  filler: Filler,
  segments: readonly Segment[],
  { lifted, growth, reasons }: { lifted: readonly Piece[] } & Pick<Legalization, 'growth' | 'reasons'>,
): Steps<Omit<Legalization, 'rows'>> {
  const standing = (): Piece[] => [
    ...new Set(board.anchored.flat()),
    ...board.segments.flat().flatMap(({ pieces }) => pieces),
  ];
  yield { stage: 'Wiring', done: 0, total: 1 };
  stripCrossedNets(board, standing());
  yield* each('Filling', segments, (segment) => filler.refill(segment));
  const rails = board.supplies.extensions(growth);
  let cutOff = board.supplies.cutOff(standing(), rails);
  if (cutOff.length > 0) {
    // Without wiring along the rail, a gap parts it.
    const levels = new Set(cutOff.flatMap(({ y }) => board.floor.levelsIn(y, y + 1)[0]));
    const isBeside = ({ level, touched }: Segment): boolean =>
      touched && [-1, 0, 1].some((by) => levels.has(level + by));
    for (const segment of segments.filter(isBeside)) filler.fillWhole(segment);
    cutOff = board.supplies.cutOff(standing(), rails);
  }

  const pieces = standing();
  const outcome = instancesOf(board, lifted, pieces);
  const own = (piece: Piece, reason: string): unknown => reasons.set(piece.home.name, reason);
  for (const piece of pieces) {
    const [shape] = board.die.nearMisses(piece);
    if (shape) own(piece, `has no place nearby that is clear of ${nameOf(board, shape)} on ${shape.layer}`);
    if (piece.index >= 0 && !isUnmoved(piece) && board.die.nets.holds(piece.index, piece.home))
      own(piece, 'has moved off wiring that is fixed, since it could not stay');
  }
  for (const piece of cutOff) own(piece, "has a gap to its supply's wiring that no filler closes");
  for (const piece of narrowImplants(board))
    own(piece, 'has no place or filler nearby that keeps the rules of its implant');
  for (const { home } of board.pieces)
    if (home.unplaced && !board.input.masters[home.master].cell.inRows)
      reasons.set(home.name, 'is a macro, which the floorplan must place');

  const nets = [...board.input.design.nets.first.subarray(1).keys()];
  return {
    ...outcome,
    growth,
    rails,
    stripped: new Set(nets.filter((net) => board.die.isStripped(net))),
    crossed: board.die.crossed,
    unfilledSites: filler.unfilled,
    access: accessChoices(board),
    reasons,
  };
}

/** The pins of a stripped net need their access wires, which may cross further nets. */
function stripCrossedNets({ die, pieces: all }: Board, pieces: readonly Piece[]): void {
  const waiting = new Set(pieces);
  for (const piece of waiting) {
    waiting.delete(piece);
    for (const { net, removable } of die.nearMisses(piece)) {
      if (!removable || die.crossed.has(net!)) continue;
      die.crossed.add(net!);
      for (const index of die.nets.instancesOn(net!)) if (all[index].look.pattern >= 0) waiting.add(all[index]);
    }
  }
}

const nameOf = ({ input }: Board, { net, blockage }: DieShape): string =>
  net !== undefined
    ? `net ${input.design.routing!.nets[net].name}`
    : blockage
      ? 'a routing blockage'
      : 'a macro or fill';

function narrowImplants(board: Board): Piece[] {
  const { implants, floor } = board;
  return (implants.reach > 0 ? floor.levels : []).flatMap(({ y, top }) => {
    const pieces = board.inRow([-Infinity, Infinity], y, top);
    const places = implants.faultsIn(pieces, [-Infinity, Infinity], NO_ROOM);
    return pieces.filter((piece) => places.some((x) => board.isByImplantFault(piece, x)));
  });
}
