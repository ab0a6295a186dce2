// Solves each component of what is hard to colour, and colours the rest.
import { range } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import type { ConflictGraph, LeleRules, Polygon, Printed } from '../../../db/decomposition.ts';
import { translate } from '../../../geometry/rect.ts';
import { inReach } from '../../../geometry/spacing.ts';
import { componentsAmong, onceForEqual } from '../../../solve/conflict-graph.ts';
import { peel } from '../../../solve/reductions.ts';

export interface Solved {
  /** For each polygon. */
  parts: Printed[][];
  cost: number;
  bound: number;
}

/** After so many tries, nothing near a polygon without a mask is set aside any more. */
const PATIENCE = 3;

/**
 * A polygon with fewer neighbours than masks is set aside, and coloured last. Stitches may then show it every mask;
 * if so it joins the core, whose optimum without it is a lower bound in any case.
 */
export function* solveByCores<Result extends Solved>(
  graph: ConflictGraph,
  rules: LeleRules,
  solveCore: (core: Polygon[]) => Result,
): Steps<{ parts: Printed[]; results: Result[] }> {
  const { polygons, neighbours } = graph;
  const solve = onceForEqual(solveCore);
  const held = new Set(range(polygons.length).filter((i) => polygons[i].mask));
  for (let round = 0; ; round++) {
    const peeled = peel(neighbours, (polygon) => (held.has(polygon) ? 0 : rules.masks));
    const parts = polygons.map((): Printed[] => []);
    const cores = componentsAmong(graph, (polygon) => !peeled.has(polygon));
    const results: Result[] = [];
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
    if (stuck.length === 0) return { parts: parts.flat(), results };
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
    const isNear = (part: Printed): boolean => part.rects.some((a) => rects.some((b) => inReach(a, b, rules)));
    const taken = neighbours[polygon].flatMap((other) =>
      parts[other].length > 1 ? parts[other].filter(isNear) : parts[other],
    );
    let mask = 1;
    while (taken.some((part) => part.mask === mask)) mask++;
    if (mask <= rules.masks) parts[polygon] = [{ rects, mask }];
    return mask > rules.masks;
  });
}
