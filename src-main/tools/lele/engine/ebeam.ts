// No conflict is left: whole features go to e-beam, for the least area and then the fewest stitches.
import { range, sum } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import { gcd, PER_NM } from '../../../base/units.ts';
import type { Sheet } from '../../../db/masks.ts';
import { areaOf } from '../../../geometry/region.ts';
import { conflictGraph, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { eliminate } from '../../../solve/network/eliminate.ts';
import { leastSum } from '../../../solve/network/least-sum.ts';
import { costOf } from '../../../solve/network/network.ts';
import type { Factor } from '../../../solve/network/network.ts';
import { EBEAM } from '../model.ts';
import type { Decomposition, LeleRules } from '../model.ts';
import { solveByCores } from './components.ts';
import type { Solved } from './components.ts';
import { fragmentGraph, shapesOn } from './fragment-graph.ts';
import { ebeamCost, primalDual } from './primal-dual.ts';
import type { Assignment, EbeamProblem } from './primal-dual.ts';
import { mergedOn } from './result.ts';
import { splitFeatures } from './stitches.ts';

type Solver = (problem: EbeamProblem) => Assignment;

/** The table entries that variable elimination may fill. E-beam adds a value to each fragment, so it needs many. */
const WORK = { fragment: 300_000, most: 30_000_000 };

export const leastEbeam = (sheet: Sheet, rules: LeleRules): Steps<Decomposition> => withEbeam(sheet, rules, exactly);
export const ebeamByPrimalDual = (sheet: Sheet, rules: LeleRules): Steps<Decomposition> =>
  withEbeam(sheet, rules, primalDual);

/** The cost is the area, in nm². */
function* withEbeam(sheet: Sheet, rules: LeleRules, solver: Solver): Steps<Decomposition> {
  const graph = conflictGraph(featuresOfSheet(sheet), rules);
  const { shapes, results } = yield* solveByCores(graph, rules, (core) => solveCore(core, rules, solver));
  const written = mergedOn(EBEAM, shapes);
  const ebeamArea = sum(written.map(({ rects }) => areaOf(rects))) / PER_NM ** 2;
  return {
    shapes,
    optimal: results.every(({ cost, bound }) => cost === bound),
    figures: {
      ebeamArea,
      cost: ebeamArea,
      lowerBound: sum(results.map(({ leastArea }) => leastArea)) / PER_NM ** 2,
      shots: sum(written.map(({ rects }) => rects.length)),
      polygons: graph.features.length,
    },
  };
}

function solveCore(features: Feature[], rules: LeleRules, solver: Solver): Solved & { leastArea: number } {
  const graph = fragmentGraph(features, splitFeatures(features, rules), rules);
  const areas = features.map(({ rects }) => areaOf(rects));
  // The least step in area outweighs all stitches.
  const [step, weight] = [areas.reduce(gcd), graph.stitches.length + 1];
  const problem = { ...graph, masks: rules.masks, weights: areas.map((area) => (area / step) * weight) };
  const { masks, bound } = solver(problem);
  return {
    shapes: shapesOn(graph.fragments, masks),
    featureOf: graph.featureOf,
    cost: ebeamCost(problem, masks),
    bound,
    leastArea: Math.floor(bound / weight) * step,
  };
}

/** By dynamic programming. What is too tangled for that starts from the primal-dual result, and is improved in windows. */
function exactly(problem: EbeamProblem): Assignment {
  const { features, featureOf } = problem;
  const any = [...range(problem.masks).map((i) => i + 1), EBEAM];
  const allowed = featureOf.map((feature) => (features[feature].mask ? [features[feature].mask] : any));
  let dual = 0;
  const start = (): Int32Array => {
    const { masks, bound } = primalDual(problem);
    dual = bound;
    return Int32Array.from(masks, (mask, fragment) => allowed[fragment].indexOf(mask));
  };
  const network = { sizes: allowed.map(({ length }) => length), factors: factorsOf(problem, allowed) };
  const masksOf = (values: Int32Array): number[] => allowed.map((masks, fragment) => masks[values[fragment]]);
  const tabled = new Int32Array(allowed.length);
  const work = Math.min(WORK.fragment * allowed.length, WORK.most);
  if (eliminate({ ...network, free: range(allowed.length) }, tabled, work))
    return { masks: masksOf(tabled), bound: costOf(network.factors, tabled) };
  const { values, bound } = leastSum(network, start, 2);
  return { masks: masksOf(values), bound: Math.max(bound, dual) };
}

function factorsOf(
  { featureOf, conflicts, stitches, notches, weights }: EbeamProblem,
  allowed: readonly number[][],
): Factor[] {
  const factor = (scope: readonly number[], cost: (a: number, b: number, c: number) => number): Factor => {
    const [a, b = a, c = a] = scope;
    return { scope, cost: (values) => cost(allowed[a][values[a]], allowed[b][values[b]], allowed[c][values[c]]) };
  };
  const firsts = range(featureOf.length).filter((fragment) => featureOf[fragment - 1] !== featureOf[fragment]);
  const unbroken = (a: number, b: number, middle: number): number => (a === b && a !== middle ? Infinity : 0);
  return [
    ...firsts.map((first) => factor([first], (mask) => (mask === EBEAM ? weights[featureOf[first]] : 0))),
    ...conflicts.map((edge) => factor(edge, (a, b) => (a === b && a !== EBEAM ? Infinity : 0))),
    ...stitches.map((edge) => factor(edge, (a, b) => (a === b ? 0 : a === EBEAM || b === EBEAM ? Infinity : 1))),
    ...notches.flatMap((notch) =>
      notch.slice(1, -1).map((middle) => factor([notch[0], notch.at(-1)!, middle], unbroken)),
    ),
  ];
}
