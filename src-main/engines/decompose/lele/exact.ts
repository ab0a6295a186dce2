// The fewest conflicts, and then the fewest stitches, for each component of what is hard to colour.
import { range, sum } from '../../../model/collections.ts';
import type { ConflictGraph, LeleRules, Polygon, Printed, Printing } from '../../../model/decomposition.ts';
import { squaredDistance, translate } from '../../../model/geometry.ts';
import type { Sheet } from '../../../model/masks.ts';
import { colorGraph } from '../../../solve/k-coloring.ts';
import { leastSum } from '../../../solve/network/index.ts';
import { costOf as sumOf } from '../../../solve/network/network.ts';
import { peel } from '../../../solve/reductions.ts';
import { componentsAmong, conflictGraph, onceForEqual, polygonsOf } from '../graph.ts';
import { CONFLICT, Pieces } from './pieces.ts';
import { costOf } from './result.ts';
import { splitPolygons } from './stitches.ts';

interface Solved {
  /** For each polygon. */
  parts: Printed[][];
  cost: number;
  bound: number;
}

type Steps<T> = Generator<{ stage: string; done: number; total: number }, T>;

/** After so many tries, nothing near a polygon without a mask is set aside any more. */
const PATIENCE = 3;

/**
 * A polygon with fewer neighbours than masks is set aside, and coloured last. Stitches may then show it every mask;
 * if so it joins the core, whose optimum without it is a lower bound in any case.
 */
export function* decomposeExactly(sheet: Pick<Sheet, 'rects' | 'masks'>, rules: LeleRules): Steps<Printing> {
  const graph = conflictGraph(polygonsOf(sheet), rules.distance);
  const { polygons, neighbours } = graph;
  const solve = onceForEqual((core) => solveCore(core, rules));
  const held = new Set(range(polygons.length).filter((i) => polygons[i].mask));
  for (let round = 0; ; round++) {
    const peeled = peel(neighbours, (polygon, remaining) => remaining.length < rules.masks && !held.has(polygon));
    const parts = polygons.map((): Printed[] => []);
    const cores = componentsAmong(graph, (polygon) => !peeled.has(polygon));
    const results: Solved[] = [];
    for (const members of cores) {
      yield { stage: 'Decomposing', done: results.length, total: cores.length };
      const { result, order, offset } = solve(polygons, members);
      order.forEach(
        (polygon, i) =>
          (parts[polygon] = result.parts[i].map(({ rects, mask }) => ({
            rects: rects.map((rect) => translate(rect, ...offset)),
            mask,
          }))),
      );
      results.push(result);
    }
    const stuck = colorPeeled(graph, [...peeled].reverse(), parts, rules);
    for (const polygon of stuck)
      for (const other of round < PATIENCE ? [polygon] : [polygon, ...neighbours[polygon]]) held.add(other);
    if (stuck.length > 0) continue;

    const bound = sum(results.map((result) => result.bound));
    const given = graph.contacts.filter(
      ({ a, b, rects }) =>
        polygons[a].mask !== polygons[b].mask && rects.some((pair) => squaredDistance(...pair) === 0),
    );
    const lowerBound = costOf(Math.floor(bound / CONFLICT), (bound % CONFLICT) + given.length);
    return {
      parts: parts.flat(),
      optimal: results.every((result) => result.bound === result.cost),
      figures: { lowerBound, polygons: polygons.length },
    };
  }
}

/** Gives each the first mask that nothing near it has, and returns those for which there is none. */
function colorPeeled(
  { polygons, neighbours }: ConflictGraph,
  order: readonly number[],
  parts: Printed[][],
  rules: LeleRules,
): number[] {
  return order.filter((polygon) => {
    const { rects } = polygons[polygon];
    const isNear = (part: Printed): boolean =>
      part.rects.some((a) => rects.some((b) => squaredDistance(a, b) < rules.distance ** 2));
    const taken = neighbours[polygon].flatMap((other) =>
      parts[other].length > 1 ? parts[other].filter(isNear) : parts[other],
    );
    let mask = 1;
    while (taken.some((part) => part.mask === mask)) mask++;
    if (mask <= rules.masks) parts[polygon] = [{ rects, mask }];
    return mask > rules.masks;
  });
}

function solveCore(polygons: Polygon[], rules: LeleRules): Solved {
  const whole = colorGraph({
    colors: rules.masks,
    allowed: polygons.map(({ mask }) => (mask ? [mask - 1] : range(rules.masks))),
    edges: conflictGraph(polygons, rules.distance).contacts.map(({ a, b }) => ({ a, b, weight: CONFLICT })),
  });
  if (whole.cost === 0 || !rules.stitches) {
    return {
      parts: polygons.map(({ rects }, i) => [{ rects, mask: whole.colors[i] + 1 }]),
      cost: whole.cost,
      bound: whole.lowerBound,
    };
  }
  const pieces = Pieces.of(polygons, splitPolygons(polygons, rules), rules);
  const { allowed, polygonOf } = pieces;
  const factors = pieces.factors();
  const turn = polygons.some(({ mask }) => mask) ? 0 : rules.masks - whole.colors[0];
  const start = (): Int32Array =>
    Int32Array.from(allowed, (masks, piece) =>
      masks.indexOf(1 + ((whole.colors[polygonOf[piece]] + turn) % rules.masks)),
    );
  const { values, bound } = leastSum({ sizes: allowed.map(({ length }) => length), factors }, start);
  let piece = 0;
  const parts = pieces.splits.map((split) =>
    split.pieces.map((rects) => ({ rects, mask: allowed[piece][values[piece++]] })),
  );
  return { parts, cost: sumOf(factors, values), bound };
}
