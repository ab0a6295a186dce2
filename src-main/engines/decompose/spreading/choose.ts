// The masks and the moves that cost least together (Yuan and Pan's WISDOM).
import { groupBy, range, remember, unique } from '../../../model/collections.ts';
import { STITCH_COST } from '../../../model/decomposition.ts';
import type { LeleRules } from '../../../model/decomposition.ts';
import { boundsOf } from '../../../model/geometry.ts';
import type { Rect } from '../../../model/geometry.ts';
import { PER_NM } from '../../../model/units.ts';
import type { Edge } from '../../../solve/graph.ts';
import { eachClosePair } from '../../../solve/neighbours.ts';
import { leastByComponents } from '../../../solve/network/components.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { Factor } from '../../../solve/network/network.ts';
import { CONFLICT } from '../lele/pieces.ts';
import type { Pieces } from '../lele/pieces.ts';
import type { Blocks } from './blocks.ts';
import { isWithin, lengthOf } from './moves.ts';
import type { Move } from './moves.ts';

/** A move costs its length, and one of this length as much as a conflict. */
const CONFLICT_LENGTH = 1000 * PER_NM;

export interface Choice {
  /** For each piece. */
  masks: number[];
  moves: Move[];
  /** In conflicts. */
  cost: number;
  bound: number;
}

/** A piece has one variable for its mask, and one for its shape: as drawn, or after one of its moves. */
export function* choose(
  pieces: Pieces,
  blocks: Blocks,
  offered: readonly Move[],
  rules: LeleRules,
): Generator<number, Choice> {
  const drawn = pieces.splits.flatMap((split) => split.pieces);
  const count = drawn.length;
  const grouped = groupBy(offered, ({ polygon }) => polygon);
  const movesOf = drawn.map((_, piece) => grouped.get(piece) ?? []);
  const shapes = drawn.map((rects, piece) => [rects, ...movesOf[piece].map((move) => move.rects)]);
  const scaled = (factor: Factor, by: number): Factor => {
    const { scope, cost } = blocks.relative(factor);
    return { scope, cost: (values) => by * cost(values) };
  };
  const conflicts = (pairs: Edge[]): Factor => scaled(pieces.conflicts(pairs), CONFLICT_LENGTH / CONFLICT);

  const factors = [
    ...pieces
      .stitchFactors()
      .filter(({ scope }) => blocks.isOdd(scope))
      .map((factor) => scaled(factor, Math.round(STITCH_COST * CONFLICT_LENGTH))),
    ...pieces.meetings
      .filter((pairs) => !pieces.isWithin(pairs) && blocks.isOdd(pairs[0]))
      .map((pairs) => removable(pairs, shapes, conflicts, rules.distance)),
    ...[...grouped].map(([piece, moves]): Factor => {
      const prices = [0, ...moves.map(lengthOf)];
      return { scope: [count + piece], cost: (values) => prices[values[count + piece]] };
    }),
    ...incompatible(offered, drawn, rules).map(([a, b]): Factor => {
      const [[i, own], [j, other]] = [a, b].map((move) => [
        count + move.polygon,
        1 + movesOf[move.polygon].indexOf(move),
      ]);
      return { scope: [i, j], cost: (values) => (values[i] === own && values[j] === other ? Infinity : 0) };
    }),
  ];
  const values = new Int32Array(2 * count);
  values.set(blocks.values);
  const sizes = [...drawn.map(() => 2), ...shapes.map(({ length }) => length)];
  // It takes variables with two neighbours away first, which collapses the chains.
  const bound = yield* leastByComponents({ sizes, factors }, values);
  return {
    masks: blocks.masks(values),
    moves: range(count).flatMap((piece) => movesOf[piece][values[count + piece] - 1] ?? []),
    cost: costOf(factors, values) / CONFLICT_LENGTH,
    bound: bound / CONFLICT_LENGTH,
  };
}

/** The conflicts between two polygons, among those of their close pairs of pieces that the moves leave close. */
function removable(
  pairs: Edge[],
  shapes: readonly Rect[][][],
  conflicts: (pairs: Edge[]) => Factor,
  distance: number,
): Factor {
  const [all, count] = [conflicts(pairs), shapes.length];
  const close = pairs.map(([a, b]) => shapes[a].map((own) => shapes[b].map((other) => isWithin(own, other, distance))));
  const movers = unique(pairs.filter((_, i) => close[i].flat().includes(false)).flat())
    .filter((piece) => shapes[piece].length > 1)
    .map((piece) => count + piece);
  if (movers.length === 0) return all;
  const known = new Map<number, Factor['cost']>();
  const cost = (values: Int32Array): number => {
    let key = 0;
    for (const variable of movers) key = key * shapes[variable - count].length + values[variable];
    return remember(known, key, () => {
      const left = pairs.filter(([a, b], i) => close[i][values[count + a]][values[count + b]]);
      return left.length > 0 ? conflicts(left).cost : () => 0;
    })(values);
  };
  return { scope: [...all.scope, ...movers], cost };
}

/** The moves of two pieces that together break the least space, or bring a new pair within the distance. */
function incompatible(moves: readonly Move[], drawn: readonly Rect[][], { distance, space }: LeleRules): Move[][] {
  const found: Move[][] = [];
  const boxes = moves.map(({ added }) => boundsOf(added));
  eachClosePair(boxes, Math.max(distance, space), (i, j) => {
    const [a, b] = [moves[i], moves[j]];
    if (a.polygon === b.polygon || !isWithin(a.added, b.added, Math.max(distance, space))) return;
    if (isWithin(a.added, b.added, space) || !isWithin(drawn[a.polygon], drawn[b.polygon], distance))
      found.push([a, b]);
  });
  return found;
}
