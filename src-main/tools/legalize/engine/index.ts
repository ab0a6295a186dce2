import { minBy } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { each } from '../../../base/steps.ts';
import type { Steps } from '../../../base/steps.ts';
import { plural } from '../../../base/text.ts';
import { grown, isFiller } from '../../../db/design.ts';
import { unchanged } from '../../../db/legalization.ts';
import type { Legalization, LegalizeOptions } from '../../../db/legalization.ts';
import { anchorPieces, cutSegments, isImmovable } from './anchors.ts';
import { assignSegments } from './assign.ts';
import { Board } from './board.ts';
import type { Piece, Segment } from './board.ts';
import type { LegalizeInput } from './catalog.ts';
import { Filler } from './fill.ts';
import { finish } from './finish.ts';
import { Gaps } from './gaps.ts';
import { flipPairs, pushApart, rigidCapacity } from './greedy.ts';
import { growRows } from './grow.ts';
import { FAULT } from './interplay.ts';
import { Optimizer } from './optimal.ts';
import { pack } from './pack.ts';
import { rehome } from './rehome.ts';
import { Reliever } from './relieve.ts';
import { turnRows } from './rows.ts';
import { seeded } from './seed.ts';

/** Mending one segment can trouble the rows next to it, so the die is swept up to this many times. */
const MAX_SWEEPS = 4;
/** If the wire has grown, moves are allowed for less and less gain until it has not. */
const DISPLACEMENT_WEIGHTS = [1.5, 0.9, 0.5, 0.1, 0.1];
/** After this many cells in a row that find no clear place, the trouble is taken to be everywhere. */
const MAX_HOMELESS = 20;

export function* legalize(given: LegalizeInput, options: LegalizeOptions): Steps<Legalization> {
  const { rows, obstacle } = turnRows(
    given.design,
    given.masters.map(({ cell }) => cell),
  );
  if (obstacle) return { ...unchanged(given.design), obstacle };
  const input = { ...given, design: { ...given.design, rows, instances: yield* seeded(given) } };
  const { board, lifted, widening } = legalStart(input, options);
  const filler = new Filler(board, lifted);

  const gaps = new Gaps(input);
  const optimizer = new Optimizer(board, gaps, options);
  const wireBefore = board.wires.length();
  const growth = yield* options.method === 'greedy' ? greedy(optimizer, gaps, options) : optimal(optimizer, options);
  yield* rehomeIllegal(optimizer);
  if (options.access) yield* assignAccess(optimizer);
  if (options.method === 'optimal' && !options.minimal) yield* recoverWire(optimizer, wireBefore);

  const reasons = reasonsOf(optimizer, options);
  return {
    ...(yield* finish(board, filler, board.segments.flat(), { lifted, growth: widening + growth, reasons })),
    rows,
  };
}

/** Under --grow, rows that cannot even hold the cells are lengthened until they do, to twice their length at the most. */
function legalStart(
  input: LegalizeInput,
  options: LegalizeOptions,
): { board: Board; lifted: Piece[]; widening: number } {
  const fillerMasters = input.masters.map(({ cell }) => isFiller(cell));
  const longest = input.design.rows.reduce((most, { sites }) => Math.max(most, sites), 0);
  let refusal: InputError | undefined;
  for (let sites = 0; ; sites += Math.max(1, sites >> 2)) {
    const widening = sites * input.site.width;
    const board = new Board(
      { ...input, design: grown(input.design, widening) },
      options.access,
      options.grow ? widening : undefined,
    );
    const isLifted = ({ home, index }: Piece): boolean =>
      fillerMasters[home.master] && !home.fixed && !board.wires.isConnected(index);
    try {
      const loose = anchorPieces(
        board,
        board.pieces.filter((piece) => !isLifted(piece)),
      );
      cutSegments(board);
      assignSegments(board, loose);
      return { board, lifted: board.pieces.filter(isLifted), widening };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal ??= error;
      if (!options.grow || sites >= longest) throw refusal;
    }
  }
}

/** Works on the segments that have a fault, until a sweep leaves no fewer of them. Returns those. */
function* sweep(stage: string, optimizer: Optimizer, work: (segment: Segment) => unknown): Steps<Segment[]> {
  const isFaulty = (segment: Segment): boolean => optimizer.faulty(segment).length > 0;
  let left = optimizer.board.segments.flat().filter(isFaulty);
  for (let round = 0, before = Infinity; round < MAX_SWEEPS && left.length > 0 && left.length < before; round++) {
    before = left.length;
    yield* each(stage, left, (segment) => isFaulty(segment) && work(segment));
    left = optimizer.board.segments.flat().filter(isFaulty);
  }
  return left;
}

function* optimal(optimizer: Optimizer, options: LegalizeOptions): Steps<number> {
  const reliever = new Reliever(optimizer);
  const left = yield* sweep('Legalising', optimizer, (segment) => {
    if (optimizer.mend(segment)) return;
    if (optimizer.capacityOf(segment).excess <= 0) reliever.reorder(segment);
    else reliever.relieve(segment);
  });
  if (!options.grow || left.length === 0) return 0;
  const { growth, changed } = growRows(optimizer.board, left, (segment) => optimizer.capacityOf(segment));
  yield* each('Growing', changed, (segment) => optimizer.mend(segment));
  return growth;
}

function* greedy(optimizer: Optimizer, gaps: Gaps, options: LegalizeOptions): Steps<number> {
  const { board } = optimizer;
  const faulty = (): Segment[] => board.segments.flat().filter((segment) => optimizer.faulty(segment).length > 0);
  const given = faulty().map((segment) => ({
    segment,
    illegalities: board.illegalitiesIn(segment),
    restore: board.save([segment]),
  }));
  yield* each('Flipping', given, ({ segment }) => flipPairs(board, segment));
  yield* each('Spreading', faulty(), (segment) => pushApart(board, segment, gaps));
  // The published method knows only colours, but the result must be legal.
  const isIllegal = (segment: Segment): boolean =>
    board.faultsIn(segment).some((faults) => faults >= FAULT.illegal || faults % FAULT.conflict > 0);
  for (const segment of faulty().filter(isIllegal)) optimizer.mend(segment);
  for (const { segment, illegalities, restore } of given) if (board.illegalitiesIn(segment) > illegalities) restore();
  if (!options.grow) return 0;
  const left = faulty();
  const { growth, changed } = growRows(board, left, (segment) => rigidCapacity(board, segment, gaps));
  for (const segment of new Set([...left, ...changed])) {
    const capacity = rigidCapacity(board, segment, gaps);
    if (capacity.excess <= 0) pack(board, segment, capacity.neededGaps());
    if (isIllegal(segment)) optimizer.mend(segment);
  }
  return growth;
}

function* rehomeIllegal(optimizer: Optimizer): Steps {
  const { board } = optimizer;
  let homeless = 0;
  yield* each('Clearing', board.segments.flat(), (segment) => {
    const isIllegal = (piece: Piece): boolean =>
      board.faultsIn(segment)[segment.pieces.indexOf(piece)] >= FAULT.illegal;
    const faults = board.faultsIn(segment);
    for (const piece of segment.pieces.filter((_, i) => faults[i] >= FAULT.illegal)) {
      if (homeless >= MAX_HOMELESS || !isIllegal(piece)) continue;
      const other = rehome(optimizer, piece, segment);
      homeless = other ? 0 : homeless + 1;
      for (const changed of other ? [segment, other] : [])
        if (optimizer.faulty(changed).length > 0) optimizer.mend(changed);
    }
  });
}

/** Each cell takes a stored pattern. Anchored cells choose first, and again after the others. */
function* assignAccess(optimizer: Optimizer): Steps {
  const { board } = optimizer;
  const anchored = [...new Set(board.anchored.flat())];
  const chooseForAnchored = (): void => {
    for (const piece of anchored)
      piece.look = minBy(board.catalog.wired(piece.look.body), (look) => board.faultsAt(piece, look))!;
  };
  optimizer.wired = true;
  chooseForAnchored();
  yield* each('Pin access', board.segments.flat(), (segment) => optimizer.mend(segment));
  chooseForAnchored();
  const reliever = new Reliever(optimizer);
  yield* sweep('Pin access', optimizer, (segment) => optimizer.mend(segment) || reliever.reorder(segment));
}

function* recoverWire(optimizer: Optimizer, target: number): Steps {
  const { board } = optimizer;
  const touched = board.segments.flat().filter((segment) => segment.touched);
  let surplus = board.wires.length() - target;
  for (const weight of DISPLACEMENT_WEIGHTS) {
    optimizer.displacementWeight = weight;
    if (surplus > 0) yield* each('Shortening', touched, (segment) => (surplus -= optimizer.shorten(segment)));
  }
}

function reasonsOf(optimizer: Optimizer, { method, grow }: LegalizeOptions): Map<string, string> {
  const { board } = optimizer;
  const reasons = new Map<string, string>();
  for (const piece of new Set(board.anchored.flat())) {
    if (board.faultsAt(piece) > 0)
      reasons.set(
        piece.home.name,
        isImmovable(board, piece)
          ? 'is fixed'
          : board.isHeld(piece)
            ? 'cannot move without cutting fixed wiring or a rail'
            : 'has no clean place within a few rows',
      );
  }
  for (const segment of board.segments.flat()) {
    const faulty = optimizer.faulty(segment);
    const excess = faulty.length > 0 ? optimizer.capacityOf(segment).excess : 0;
    const crowded = `is in a stretch of row that is ${plural(excess, 'site')} short, with no room found nearby${grow ? ', and that cannot grow' : ' (--grow lengthens the rows)'}`;
    const reason =
      method === 'greedy'
        ? 'was not cleared by the greedy flips and pushes'
        : excess > 0
          ? crowded
          : 'has no flip or shift in its row that clears this without another fault';
    for (const i of faulty) reasons.set(segment.pieces[i].home.name, reason);
  }
  for (const { home, look, x, y } of board.pieces)
    if (board.interplay.isOffTrack(look, x, y))
      reasons.set(home.name, "has no pattern on the die's tracks, which the deck's access.tracks miss in its row");
  return reasons;
}
