// Masks and e-beam after Yang et al. (2016): odd cycles are broken for two masks, and for more, for two at a time.
import { minBy, range, sum, unique } from '../../../base/collections.ts';
import { graphOf } from '../../../solve/graph/graph.ts';
import { seededRandom } from '../../../solve/random.ts';
import { EBEAM } from '../model.ts';
import { breakOddCycles } from './odd-cycles.ts';
import type { Link } from './odd-cycles.ts';
import { firstStitch, isBroken } from './piece-graph.ts';
import type { PieceGraph } from './piece-graph.ts';

export interface Hybrid extends PieceGraph {
  masks: number;
  /** What each feature costs on e-beam, where a stitch costs 1. */
  weights: number[];
}

export interface Assignment {
  /** For each piece, its mask or `EBEAM`. */
  masks: number[];
  bound: number;
}

const RESTARTS = 5;
const MOST_STEPS = 24;

export function hybridCost({ featureOf, stitches, weights }: Hybrid, masks: readonly number[]): number {
  const written = unique(featureOf.filter((_, piece) => masks[piece] === EBEAM));
  return sum(written.map((feature) => weights[feature])) + stitches.filter(([a, b]) => masks[a] !== masks[b]).length;
}

export function primalDual(problem: Hybrid): Assignment {
  const { features, featureOf } = problem;
  if (problem.masks === 2)
    return solvePair(
      problem,
      featureOf.map((feature) => features[feature].mask ?? EBEAM),
      [1, 2],
    );
  const results = range(RESTARTS).map((seed) => searchLocally(problem, randomStart(problem, seededRandom(seed))));
  return { masks: minBy(results, (masks) => hybridCost(problem, masks))!, bound: 0 };
}

/** Each feature draws a mask, and goes to e-beam if that clashes. */
function randomStart({ features, featureOf, conflicts, masks }: Hybrid, random: () => number): number[] {
  const neighbours = graphOf(
    features.length,
    conflicts.map(([a, b]) => [featureOf[a], featureOf[b]]),
  );
  const drawn = features.map(({ mask }) => mask ?? EBEAM);
  neighbours.forEach((others, feature) => {
    const mask = 1 + Math.floor(random() * masks);
    if (drawn[feature] === EBEAM && others.every((other) => drawn[other] !== mask)) drawn[feature] = mask;
  });
  return featureOf.map((feature) => drawn[feature]);
}

function searchLocally(problem: Hybrid, masks: number[]): number[] {
  let cost = hybridCost(problem, masks);
  for (let step = 0, idle = 0; step < MOST_STEPS && idle < problem.masks && cost > 0; step++, idle++) {
    const next = solvePair(problem, masks, [1 + (step % problem.masks), 1 + ((step + 1) % problem.masks)]).masks;
    const nextCost = hybridCost(problem, next);
    if (nextCost < cost) [masks, cost, idle] = [next, nextCost, 0];
  }
  return masks;
}

/**
 * Shares what is on two masks or on e-beam among them anew. The units are the features and then the stitches; the last
 * node stands for the pair's first mask. Where stitches set a feature against itself, it starts again without one.
 */
function solvePair(problem: Hybrid, before: readonly number[], pair: readonly [number, number]): Assignment {
  const { features, featureOf, conflicts, stitches, notches } = problem;
  const anchor = featureOf.length;
  const isOpen = (piece: number): boolean => before[piece] === EBEAM || pair.includes(before[piece]);
  const links: Link[] = [
    ...conflicts.map(([a, b]) => ({ a, b, parity: 1, units: [featureOf[a], featureOf[b]] })),
    ...stitches.map(([a, b], i) => ({ a, b, parity: 0, units: [featureOf[a], features.length + i] })),
    ...featureOf.flatMap((feature, a) =>
      features[feature].mask ? [{ a, b: anchor, parity: pair.indexOf(before[a]), units: [] }] : [],
    ),
  ].filter(({ a, b }) => isOpen(a) && (b === anchor || isOpen(b)));
  const weights = [...features.map(({ mask }, i) => (mask ? Infinity : problem.weights[i])), ...stitches.map(() => 1)];
  const stitchAt = new Map(
    stitches.flatMap(([a, b], i) => [[a * anchor + b, i] as const, [b * anchor + a, i] as const]),
  );
  for (let bound: number | undefined; ;) {
    const { deleted, sets, bound: dual } = breakOddCycles(anchor + 1, links, weights);
    bound ??= dual;
    const masks = featureOf.map((feature, piece) => {
      if (deleted[feature]) return EBEAM;
      const turn = sets.rootOf(piece) === sets.rootOf(anchor) ? sets.parityOf(anchor) : 0;
      return isOpen(piece) ? pair[sets.parityOf(piece) ^ turn] : before[piece];
    });
    const broken = notches.filter((notch) => isBroken(notch, (piece) => masks[piece]));
    if (broken.length === 0) return { masks, bound };
    // By way of a third mask, it is not for this pair to mend.
    if (broken.some((notch) => !notch.every(isOpen))) return { masks: [...before], bound };
    for (const notch of broken) {
      const [a, b] = firstStitch(notch, masks);
      weights[features.length + stitchAt.get(a * anchor + b)!] = Infinity;
    }
  }
}
