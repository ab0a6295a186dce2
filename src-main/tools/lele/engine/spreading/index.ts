// Decomposition into two masks with wire spreading.
import { groupBy, remember, sum } from '../../../../base/collections.ts';
import type { Steps } from '../../../../base/steps.ts';
import { nm } from '../../../../base/text.ts';
import { PER_NM, toNm } from '../../../../base/units.ts';
import type { Sheet } from '../../../../db/masks.ts';
import type { Violation } from '../../../../db/violation.ts';
import { eachClosePair } from '../../../../geometry/near-pairs.ts';
import { boundsOf, touches, translate } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Reach } from '../../../../geometry/spacing.ts';
import { conflictGraph, featuresOfSheet } from '../../../../solve/graph/conflict-graph.ts';
import type { Edge } from '../../../../solve/graph/graph.ts';
import { leastByComponents } from '../../../../solve/network/by-components.ts';
import { costOf } from '../../../../solve/network/network.ts';
import type { Factor } from '../../../../solve/network/network.ts';
import { STITCH_COST } from '../../model.ts';
import type { Decomposition, LeleRules, MaskShape } from '../../model.ts';
import { shapesOn } from '../fragment-graph.ts';
import { CONFLICT } from '../fragment-network.ts';
import { candidatesFor, oddPairs } from './candidates.ts';
import type { CandidateMove, Candidates, SpreadingRules } from './candidates.ts';
import { isWithin, lengthOf } from './moves.ts';
import type { Move } from './moves.ts';

const PERCENT = 100;

export function* decomposeBySpreading(sheet: Omit<Sheet, 'name'>, rules: SpreadingRules): Steps<Decomposition> {
  yield { stage: 'Finding moves', done: 0, total: 1 };
  const graph = conflictGraph(featuresOfSheet(sheet), rules);
  const steps = choose(candidatesFor(graph, sheet, rules), rules);
  let step = steps.next();
  for (; !step.done; step = steps.next())
    yield { stage: 'Decomposing', done: Math.floor(PERCENT * step.value), total: PERCENT };
  const { shapes, moves, cost, bound } = step.value;

  const givenStitches = graph.conflicts.filter(({ rects }) => rects.some((pair) => touches(...pair))).length;
  const withGiven = (value: number): number => Number((value + STITCH_COST * givenStitches).toFixed(7));
  return {
    shapes,
    ...(moves.length > 0 && {
      target: featuresOfSheet({ rects: shapes.flatMap((shape) => shape.rects) }).flatMap(({ rects }) => rects),
    }),
    optimal: bound === cost,
    figures: {
      cost: withGiven(cost),
      lowerBound: withGiven(bound),
      moves: moves.length,
      moveLength: toNm(sum(moves.map(lengthOf))),
      polygons: graph.features.length,
    },
    remarks: moves.map(remarkOn),
  };
}

function remarkOn(move: Move): Violation {
  const { segment, shift } = move;
  const way = shift[0] === 0 ? (shift[1] > 0 ? 'up' : 'down') : shift[0] > 0 ? 'right' : 'left';
  const where = boundsOf([segment, translate(segment, ...shift)]);
  return { rule: 'move', where: [where], message: `A wire has moved ${way} by ${nm(lengthOf(move))}.` };
}

// The masks and the moves that cost least together (Yuan and Pan's WISDOM).

/** A move costs its length, and one of this length as much as a conflict. */
const CONFLICT_LENGTH = 1000 * PER_NM;

interface Selection {
  shapes: MaskShape[];
  moves: CandidateMove[];
  /** In conflicts. */
  cost: number;
  bound: number;
}

/** The variable that says which move a fragment's feature makes, 0 for none, and the fragment's shape for each value. */
interface Variants {
  variable: number;
  rects: Rect[][];
}

export function* choose(
  { network, blocks, moves: candidates }: Candidates,
  rules: LeleRules,
): Generator<number, Selection> {
  const { splits, featureOf, fragments: drawn } = network;
  const grouped = groupBy(candidates, ({ feature }) => feature);
  const movesOf = splits.map((_, feature) => grouped.get(feature) ?? []);
  const variableOf = (feature: number): number => drawn.length + feature;
  const variants = drawn.map((rects, fragment): Variants => ({
    variable: variableOf(featureOf[fragment]),
    rects: [
      rects,
      ...movesOf[featureOf[fragment]].map((move) => ((move.fragment ?? fragment) === fragment ? move.rects : rects)),
    ],
  }));
  const scaled = (factor: Factor, by: number): Factor => {
    const { scope, cost } = blocks.relative(factor);
    return { scope, cost: (values) => by * cost(values) };
  };
  const conflicts = (pairs: Edge[]): Factor => scaled(network.conflicts(pairs), CONFLICT_LENGTH / CONFLICT);
  const stitch = (factor: Factor): Factor => {
    const { scope, cost } = scaled(factor, Math.round(STITCH_COST * CONFLICT_LENGTH));
    const feature = featureOf[factor.scope[0]];
    const variable = variableOf(feature);
    const isOne = [false, ...movesOf[feature].map(({ fragment }) => fragment === undefined)];
    if (!isOne.includes(true)) return { scope, cost };
    return {
      scope: [...scope, variable],
      cost: (values) => (isOne[values[variable]] && cost(values) > 0 ? Infinity : cost(values)),
    };
  };
  const before = ({ feature, fragment }: CandidateMove): Rect[] =>
    fragment === undefined ? splits[feature].fragments.flat() : drawn[fragment];

  const factors = [
    ...network
      .stitchFactors()
      .filter(({ scope }) => blocks.isOdd(scope))
      .map(stitch),
    ...oddPairs(network, blocks).map((pairs) => removable(pairs, variants, conflicts, rules)),
    ...[...grouped].map(([feature, moves]): Factor => {
      const [variable, prices] = [variableOf(feature), [0, ...moves.map(lengthOf)]];
      return { scope: [variable], cost: (values) => prices[values[variable]] };
    }),
    ...incompatible(candidates, before, rules).map((pair): Factor => {
      const scope = pair.map(({ feature }) => variableOf(feature));
      const chosen = pair.map((move) => 1 + movesOf[move.feature].indexOf(move));
      return { scope, cost: (values) => (scope.every((v, i) => values[v] === chosen[i]) ? Infinity : 0) };
    }),
  ];
  const sizes = [...drawn.map(() => 2), ...movesOf.map(({ length }) => 1 + length)];
  const values = new Int32Array(sizes.length);
  values.set(blocks.values);
  // It takes variables with two neighbours away first, which collapses the chains.
  const bound = yield* leastByComponents({ sizes, factors }, values);
  const chosenRects = variants.map(({ variable, rects }) => rects[values[variable]]);
  return {
    shapes: shapesOn(chosenRects, blocks.masks(values)),
    moves: movesOf.flatMap((moves, feature) => moves[values[variableOf(feature)] - 1] ?? []),
    cost: costOf(factors, values) / CONFLICT_LENGTH,
    bound: bound / CONFLICT_LENGTH,
  };
}

/** The conflicts between two features, among those of their close pairs of fragments that the moves leave close. */
function removable(
  pairs: Edge[],
  variants: readonly Variants[],
  conflicts: (pairs: Edge[]) => Factor,
  reach: Reach,
): Factor {
  const all = conflicts(pairs);
  const close = pairs.map(([a, b]) =>
    variants[a].rects.map((own) => variants[b].rects.map((other) => isWithin(own, other, reach))),
  );
  if (!close.flat(2).includes(false)) return all;
  const [a, b] = pairs[0].map((fragment) => variants[fragment]);
  const known = new Map<number, Factor['cost']>();
  const cost = (values: Int32Array): number => {
    const [own, other] = [values[a.variable], values[b.variable]];
    return remember(known, own * b.rects.length + other, () => {
      const left = pairs.filter((_, i) => close[i][own][other]);
      return left.length > 0 ? conflicts(left).cost : () => 0;
    })(values);
  };
  const movers = [a, b].filter(({ rects }) => rects.length > 1).map(({ variable }) => variable);
  return { scope: [...all.scope, ...movers], cost };
}

/** The moves of two features that together break the least space, or bring a new pair within the distance. */
function incompatible(
  moves: readonly CandidateMove[],
  before: (move: CandidateMove) => Rect[],
  rules: LeleRules,
): CandidateMove[][] {
  const { distance, space, clearance } = rules;
  const found: CandidateMove[][] = [];
  const boxes = moves.map(({ added }) => boundsOf(added));
  eachClosePair(boxes, { distance: Math.max(distance, space), clearance }, (i, j) => {
    const [a, b] = [moves[i], moves[j]];
    if (a.feature === b.feature) return;
    const isNew = isWithin(a.added, b.added, rules) && !isWithin(before(a), before(b), rules);
    if (isNew || isWithin(a.added, b.added, { distance: space, clearance })) found.push([a, b]);
  });
  return found;
}
