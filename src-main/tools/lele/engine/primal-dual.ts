// Masks and e-beam after Yang et al. (2016): odd cycles are broken for two masks, and for more, for two at a time.
import { minBy, range, sum, unique } from '../../../base/collections.ts';
import { graphOf } from '../../../solve/graph/graph.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';
import { seededRandom } from '../../../solve/random.ts';
import { EBEAM } from '../model.ts';
import { firstStitch, isBroken } from './fragment-graph.ts';
import type { FragmentGraph } from './fragment-graph.ts';

export interface EbeamProblem extends FragmentGraph {
  masks: number;
  /** What each feature costs on e-beam, where a stitch costs 1. */
  weights: number[];
}

export interface Assignment {
  /** For each fragment, its mask or `EBEAM`. */
  masks: number[];
  bound: number;
}

const RESTARTS = 5;
const MOST_STEPS = 24;

export function ebeamCost({ featureOf, stitches, weights }: EbeamProblem, masks: readonly number[]): number {
  const written = unique(featureOf.filter((_, fragment) => masks[fragment] === EBEAM));
  return sum(written.map((feature) => weights[feature])) + stitches.filter(([a, b]) => masks[a] !== masks[b]).length;
}

export function primalDual(problem: EbeamProblem): Assignment {
  const { features, featureOf } = problem;
  const given = featureOf.map((feature) => features[feature].mask ?? EBEAM);
  if (problem.masks === 2) return solvePair(problem, given, [1, 2]);
  const results = range(RESTARTS).map((seed) => searchLocally(problem, randomStart(problem, seededRandom(seed))));
  return { masks: minBy(results, (masks) => ebeamCost(problem, masks))!, bound: 0 };
}

/** Each feature draws a mask, and goes to e-beam if that clashes. */
function randomStart({ features, featureOf, conflicts, masks }: EbeamProblem, random: () => number): number[] {
  const edges = conflicts.map(([a, b]) => [featureOf[a], featureOf[b]] as const);
  const neighbours = graphOf(features.length, edges);
  const drawn = features.map(({ mask }) => mask ?? EBEAM);
  neighbours.forEach((others, feature) => {
    const mask = 1 + Math.floor(random() * masks);
    if (drawn[feature] === EBEAM && others.every((other) => drawn[other] !== mask)) drawn[feature] = mask;
  });
  return featureOf.map((feature) => drawn[feature]);
}

function searchLocally(problem: EbeamProblem, masks: number[]): number[] {
  let cost = ebeamCost(problem, masks);
  for (let step = 0, idle = 0; step < MOST_STEPS && idle < problem.masks && cost > 0; step++, idle++) {
    const next = solvePair(problem, masks, [1 + (step % problem.masks), 1 + ((step + 1) % problem.masks)]).masks;
    const nextCost = ebeamCost(problem, next);
    if (nextCost < cost) [masks, cost, idle] = [next, nextCost, 0];
  }
  return masks;
}

/**
 * Shares what is on two masks or on e-beam among them anew. The units are the features and then the stitches; the last
 * node stands for the pair's first mask. Where stitches break a notch, it starts again without one.
 */
function solvePair(problem: EbeamProblem, before: readonly number[], pair: readonly [number, number]): Assignment {
  const { features, featureOf, conflicts, stitches, notches } = problem;
  const anchor = featureOf.length;
  const isOpen = (fragment: number): boolean => before[fragment] === EBEAM || pair.includes(before[fragment]);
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
    const masks = featureOf.map((feature, fragment) => {
      if (deleted[feature]) return EBEAM;
      const turn = sets.rootOf(fragment) === sets.rootOf(anchor) ? sets.parityOf(anchor) : 0;
      return isOpen(fragment) ? pair[sets.parityOf(fragment) ^ turn] : before[fragment];
    });
    const broken = notches.filter((notch) => isBroken(notch, masks));
    if (broken.length === 0) return { masks, bound };
    // By way of a third mask, it is not for this pair to mend.
    if (broken.some((notch) => !notch.every(isOpen))) return { masks: [...before], bound };
    for (const notch of broken) {
      const [a, b] = firstStitch(notch, masks);
      weights[features.length + stitchAt.get(a * anchor + b)!] = Infinity;
    }
  }
}

/** Its ends differ, or with parity 0 match, for as long as none of its units is deleted. */
interface Link {
  a: number;
  b: number;
  parity: number;
  units: number[];
}

interface Deletion {
  deleted: boolean[];
  /** The two-colouring of what is left. */
  sets: ParitySets;
  /** The dual's value: no deletion weighs less. */
  bound: number;
}

/** Nodes that a search for a cycle may visit at first. Short cycles give the better bound. */
const FIRST_REACH = 16;

/** A light set of units whose deletion leaves no odd cycle. Every odd cycle must have a unit of finite weight. */
function breakOddCycles(size: number, links: readonly Link[], weights: readonly number[]): Deletion {
  const [linksAt, linksOf] = [range(size).map((): Link[] => []), weights.map((): Link[] => [])];
  for (const link of links) {
    for (const node of [link.a, link.b]) linksAt[node].push(link);
    for (const unit of link.units) linksOf[unit].push(link);
  }
  const [budgets, deleted] = [[...weights], weights.map(() => false)];
  const isLive = ({ units }: Link): boolean => units.every((unit) => !deleted[unit]);
  let bound = 0;
  for (let reach = FIRST_REACH; ; reach *= 2) {
    const sets = new ParitySets(size);
    const join = (link: Link): boolean => !isLive(link) || sets.join(link.a, link.b, link.parity);
    const closing = links.filter((link) => !join(link));
    for (const link of closing) {
      for (let cycle; isLive(link) && (cycle = oddCycleThrough(link, linksAt, isLive, reach));) {
        const units = unique(cycle.flatMap((own) => own.units));
        const tight = minBy(units, (unit) => budgets[unit])!;
        const delta = budgets[tight];
        for (const unit of units) budgets[unit] -= delta;
        deleted[tight] = true;
        bound += delta;
      }
    }
    if (closing.length > 0) continue;

    const heaviestFirst = range(weights.length)
      .filter((unit) => deleted[unit])
      .sort((a, b) => weights[b] - weights[a]);
    for (const unit of heaviestFirst) {
      const { mark } = sets;
      deleted[unit] = false;
      if (linksOf[unit].every(join)) continue;
      deleted[unit] = true;
      sets.undoTo(mark);
    }
    return { deleted, sets, bound };
  }
}

/** Breadth first over pairs of a node and a colour, until the link's far end gets the colour that it forbids. */
function oddCycleThrough(
  first: Link,
  linksAt: readonly Link[][],
  isLive: (link: Link) => boolean,
  reach: number,
): Link[] | undefined {
  const goal = 2 * first.b + (first.parity ^ 1);
  const across = (state: number, { a, b, parity }: Link): number => 2 * (a + b - (state >> 1)) + ((state & 1) ^ parity);
  const reachedBy = new Map([[2 * first.a, first]]);
  for (const state of reachedBy.keys()) {
    if (reachedBy.has(goal) || reachedBy.size > reach) break;
    for (const link of linksAt[state >> 1])
      if (isLive(link) && !reachedBy.has(across(state, link))) reachedBy.set(across(state, link), link);
  }
  if (!reachedBy.has(goal)) return undefined;
  const cycle = [first];
  for (let state = goal; state !== 2 * first.a; state = across(state, cycle.at(-1)!)) cycle.push(reachedBy.get(state)!);
  return cycle;
}
