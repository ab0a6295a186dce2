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
import { FragmentNetwork } from '../fragment-network.ts';
import { splitFeatures } from '../stitches.ts';
import type { Split } from '../stitches.ts';
import { Blocks } from './blocks.ts';
import { isWithin, lengthOf, moveFinder } from './moves.ts';
import type { Move, MoveRules } from './moves.ts';

export type SpreadingRules = LeleRules & MoveRules;
type Frame = Pick<Sheet, 'bounds' | 'fixed'>;

/** With `fragment`, its `rects` are that fragment's. Without, it moves the feature as one, and so rules out its stitches. */
export type CandidateMove = Move & { fragment?: number };

export interface Candidates {
  network: FragmentNetwork;
  blocks: Blocks;
  moves: CandidateMove[];
}

/** Of a whole feature. Its fragments have as many again. */
const MOST_MOVES = 4;

/** The close pairs of fragments, for each two features in a block with an odd cycle. */
export const oddPairs = (network: FragmentNetwork, blocks: Blocks): Edge[][] =>
  network.closePairs.filter((pairs) => !network.isWithin(pairs) && blocks.isOdd(pairs[0]));

/** Those pairs, each both ways round, by the feature of the first fragment. */
function hardPairs(network: FragmentNetwork): Map<number, Edge[]> {
  const pairs = oddPairs(network, new Blocks(network)).flat();
  const bothWays = pairs.flatMap((pair): Edge[] => [pair, [pair[1], pair[0]]]);
  return groupBy(bothWays, ([fragment]) => network.featureOf[fragment]);
}

export function candidatesFor(graph: ConflictGraph, frame: Frame, rules: SpreadingRules): Candidates {
  const { features } = graph;
  const [find, known] = [moveFinder(graph, frame, rules), new Map<number, Move[]>()];
  const movesOf = (feature: number, from: number): Move[] =>
    remember(known, feature * features.length + from, () => find(feature, from));
  const plain = FragmentNetwork.of(features, splitFeatures(features, rules), rules);
  const network = rules.stitches
    ? FragmentNetwork.of(features, conditionalSplits(graph, plain, movesOf, rules), rules)
    : plain;
  const { featureOf, splits, fragments } = network;

  const asFeatures = fragments.map((rects) => ({ rects }));
  const fragmentGraph = conflictGraph(asFeatures, rules);
  const fixed = stitchSites(network, rules.grid).concat(frame.fixed ?? []);
  const findOfFragment = moveFinder(fragmentGraph, { bounds: frame.bounds, fixed }, rules);

  const moves = [...hardPairs(network)].flatMap(([feature, pairs]) => {
    const shapesOf = (some: readonly Edge[]): Rect[][] => unique(some.map(([, other]) => fragments[other]));
    const others = unique(pairs.map(([, other]) => featureOf[other]));
    const asOne = worthwhile(
      others.flatMap((from) => movesOf(feature, from)),
      [...shapesOf(pairs), ...others.map((other) => features[other].rects)],
      rules,
    );
    const byFragment = splits[feature].stitches.length > 0 ? [...groupBy(pairs, ([fragment]) => fragment)] : [];
    const ofFragments = byFragment.flatMap(([fragment, own]) => {
      const found = own.flatMap(([, other]) => findOfFragment(fragment, other));
      return worthwhile(found, shapesOf(own), rules).map((move): CandidateMove => ({ ...move, feature, fragment }));
    });
    return [...shortest(asOne), ...shortest(ofFragments)];
  });
  addLatentPairs(network, moves, rules);
  return { network, blocks: new Blocks(network), moves };
}

/** A feature that moves as one may come close to a further fragment of a neighbour. */
function addLatentPairs(
  { closePairs, featureOf, fragments }: FragmentNetwork,
  moves: readonly CandidateMove[],
  reach: Reach,
): void {
  const fragmentsOf = groupBy(range(fragments.length), (fragment) => featureOf[fragment]);
  const asOne = groupBy(
    moves.filter(({ fragment }) => fragment === undefined),
    ({ feature }) => feature,
  );
  for (const pairs of closePairs) {
    const [first] = pairs;
    for (const side of [0, 1]) {
      const opposite = 1 - side;
      const added = asOne.get(featureOf[first[side]])?.flatMap((move) => move.added);
      if (!added || featureOf[first[0]] === featureOf[first[1]]) continue;
      const met = new Set(pairs.map((pair) => pair[opposite]));
      for (const fragment of fragmentsOf.get(featureOf[first[opposite]])!)
        if (!met.has(fragment) && isWithin(added, fragments[fragment], reach))
          pairs.push(side === 0 ? [first[0], fragment] : [fragment, first[1]]);
    }
  }
}

const byLength = (a: Move, b: Move): number => lengthOf(a) - lengthOf(b);
const shortest = (moves: CandidateMove[]): CandidateMove[] => moves.sort(byLength).slice(0, MOST_MOVES);

/** A fragment moves only between its stitches. */
const stitchSites = ({ stitches, fragments }: FragmentNetwork, margin: number): Rect[] =>
  stitches.flatMap(([a, b]) =>
    fragments[a].flatMap((own) =>
      fragments[b].filter((other) => touches(own, other)).map((other) => grow(between(own, other), margin)),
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
  network: FragmentNetwork,
  movesOf: (feature: number, from: number) => Move[],
  rules: LeleRules,
): Split[] {
  const { featureOf } = network;
  const hard = hardPairs(network);
  return network.splits.map((split, feature) => {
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
