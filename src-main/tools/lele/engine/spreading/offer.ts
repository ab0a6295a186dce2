// What wire spreading may choose from: stitch candidates, and moves where there is an odd cycle.
import { groupBy, range, remember, unique } from '../../../../base/collections.ts';
import type { Sheet } from '../../../../db/masks.ts';
import { between, grow, touches } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Reach } from '../../../../geometry/spacing.ts';
import { conflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import type { ConflictGraph } from '../../../../solve/graph/conflict-graph.ts';
import type { Edge } from '../../../../solve/graph/graph.ts';
import type { LeleRules } from '../../model.ts';
import { Pieces } from '../pieces.ts';
import { splitFeatures } from '../stitches.ts';
import type { Split } from '../stitches.ts';
import { Blocks } from './blocks.ts';
import { isWithin, lengthOf, moveFinder } from './moves.ts';
import type { Move, MoveRules } from './moves.ts';

export type SpreadingRules = LeleRules & MoveRules;
type Frame = Pick<Sheet, 'bounds' | 'pinned'>;

/** With `piece`, its `rects` are that piece's. Without, it moves the feature as one, and so rules out its stitches. */
export type Offered = Move & { piece?: number };

export interface Offer {
  pieces: Pieces;
  blocks: Blocks;
  moves: Offered[];
}

/** For a feature as one, and as many again for its pieces. */
const MOST_MOVES = 4;

/** The close pairs of pieces in blocks with an odd cycle, each both ways round. */
function hardPairs(pieces: Pieces): Edge[] {
  const blocks = new Blocks(pieces);
  return pieces.meetings
    .filter((pairs) => !pieces.isWithin(pairs) && blocks.isOdd(pairs[0]))
    .flat()
    .flatMap(([a, b]): Edge[] => [
      [a, b],
      [b, a],
    ]);
}

export function offerFor(graph: ConflictGraph, frame: Frame, rules: SpreadingRules): Offer {
  const { features } = graph;
  const [find, known] = [moveFinder(graph, frame, rules), new Map<number, Move[]>()];
  const movesOf = (feature: number, from: number): Move[] =>
    remember(known, feature * features.length + from, () => find(feature, from));
  const plain = Pieces.of(features, splitFeatures(features, rules), rules);
  const pieces = rules.stitches ? Pieces.of(features, conditionalSplits(graph, plain, movesOf, rules), rules) : plain;
  const { featureOf, splits } = pieces;

  const shapes = splits.flatMap((split) => split.pieces);
  const pieceGraph = conflictGraph(
    shapes.map((rects) => ({ rects })),
    rules,
  );
  const pinned = stitchSites(pieces, shapes, rules.grid).concat(frame.pinned ?? []);
  const findOfPiece = moveFinder(pieceGraph, { bounds: frame.bounds, pinned }, rules);

  const moves = [...groupBy(hardPairs(pieces), ([piece]) => featureOf[piece])].flatMap(([feature, pairs]) => {
    const shapesOf = (some: readonly Edge[]): Rect[][] => unique(some.map(([, other]) => shapes[other]));
    const others = unique(pairs.map(([, other]) => featureOf[other]));
    const asOne = worthwhile(
      others.flatMap((from) => movesOf(feature, from)),
      [...shapesOf(pairs), ...others.map((other) => features[other].rects)],
      rules,
    );
    const byPiece = splits[feature].stitches.length > 0 ? [...groupBy(pairs, ([piece]) => piece)] : [];
    const ofPieces = byPiece.flatMap(([piece, own]) =>
      worthwhile(
        own.flatMap(([, other]) => findOfPiece(piece, other)),
        shapesOf(own),
        rules,
      ).map((move): Offered => ({ ...move, feature, piece })),
    );
    return [...shortest(asOne), ...shortest(ofPieces)];
  });
  addLatentPairs(pieces, shapes, moves, rules);
  return { pieces, blocks: new Blocks(pieces), moves };
}

/** A feature that moves as one may come close to a further piece of a neighbour. */
function addLatentPairs(
  { meetings, featureOf }: Pieces,
  shapes: readonly Rect[][],
  moves: readonly Offered[],
  reach: Reach,
): void {
  const piecesOf = groupBy(range(shapes.length), (piece) => featureOf[piece]);
  const asOne = groupBy(
    moves.filter(({ piece }) => piece === undefined),
    ({ feature }) => feature,
  );
  for (const pairs of meetings) {
    const [first] = pairs;
    for (const [side, opposite] of [
      [0, 1],
      [1, 0],
    ]) {
      const added = asOne.get(featureOf[first[side]])?.flatMap((move) => move.added);
      if (!added || featureOf[first[0]] === featureOf[first[1]]) continue;
      const met = new Set(pairs.map((pair) => pair[opposite]));
      for (const piece of piecesOf.get(featureOf[first[opposite]])!)
        if (!met.has(piece) && isWithin(added, shapes[piece], reach))
          pairs.push(side === 0 ? [first[0], piece] : [piece, first[1]]);
    }
  }
}

const byLength = (a: Move, b: Move): number => lengthOf(a) - lengthOf(b);
const shortest = (moves: Offered[]): Offered[] => moves.sort(byLength).slice(0, MOST_MOVES);

/** A piece moves only between them. */
const stitchSites = ({ stitches }: Pieces, shapes: readonly Rect[][], margin: number): Rect[] =>
  stitches.flatMap(([a, b]) =>
    shapes[a].flatMap((own) =>
      shapes[b].filter((other) => touches(own, other)).map((other) => grow(between(own, other), margin)),
    ),
  );

/** Those that clear some neighbour, and that no shorter one outdoes. */
function worthwhile(moves: Move[], neighbours: readonly Rect[][], reach: Reach): Move[] {
  const cleared: Rect[][][] = [[]];
  return moves.sort(byLength).filter((move) => {
    const own = neighbours.filter((rects) => !isWithin(move.rects, rects, reach));
    const isNew = !cleared.some((others) => own.every((rects) => others.includes(rects)));
    if (isNew) cleared.push(own);
    return isNew;
  });
}

/** A feature without a stitch candidate gets those that it would have after a move of a neighbour. */
function conditionalSplits(
  { features, neighbours }: ConflictGraph,
  pieces: Pieces,
  movesOf: (feature: number, from: number) => Move[],
  rules: LeleRules,
): Split[] {
  const { featureOf } = pieces;
  const hard = groupBy(hardPairs(pieces), ([piece]) => featureOf[piece]);
  return pieces.splits.map((split, feature) => {
    if (split.stitches.length > 0 || features[feature].mask) return split;
    for (const move of (hard.get(feature) ?? []).flatMap(([, other]) => movesOf(featureOf[other], feature))) {
      // With a mask, a neighbour is not split itself.
      const around = neighbours[feature].map((i) => ({
        rects: (i === move.feature ? move : features[i]).rects,
        mask: 1,
      }));
      const [opened] = splitFeatures([features[feature], ...around], rules);
      if (opened.stitches.length > 0) return opened;
    }
    return split;
  });
}
