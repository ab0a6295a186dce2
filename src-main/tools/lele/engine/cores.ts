// Solves each component of what is hard to colour, and colours the rest.
import { range } from '../../../base/collections.ts';
import type { Steps } from '../../../base/steps.ts';
import { translate } from '../../../geometry/rect.ts';
import { inReach } from '../../../geometry/spacing.ts';
import { onceForEqual } from '../../../solve/graph/conflict-graph.ts';
import type { ConflictGraph, Feature } from '../../../solve/graph/conflict-graph.ts';
import { componentsOf } from '../../../solve/graph/graph.ts';
import { peel } from '../../../solve/graph/reductions.ts';
import type { LeleRules, Printed } from '../model.ts';

export interface Solved {
  /** For each feature. */
  parts: Printed[][];
  cost: number;
  bound: number;
}

/** After so many tries, nothing near a feature without a mask is set aside any more. */
const PATIENCE = 3;

/**
 * A feature with fewer neighbours than masks is set aside, and coloured last. Stitches may then show it every mask;
 * if so it joins the core, whose optimum without it is a lower bound in any case.
 */
export function* solveByCores<Result extends Solved>(
  graph: ConflictGraph,
  rules: LeleRules,
  solveCore: (core: Feature[]) => Result,
): Steps<{ parts: Printed[]; results: Result[] }> {
  const { features, neighbours } = graph;
  const solve = onceForEqual(solveCore);
  const held = new Set(range(features.length).filter((i) => features[i].mask));
  for (let round = 0; ; round++) {
    const peeled = peel(neighbours, (feature) => (held.has(feature) ? 0 : rules.masks));
    const parts = features.map((): Printed[] => []);
    const cores = componentsOf(graph.neighbours, (feature) => !peeled.has(feature));
    const results: Result[] = [];
    for (const members of cores) {
      yield { stage: 'Decomposing', done: results.length, total: cores.length };
      const { result, order, offset } = solve(features, members);
      order.forEach(
        (feature, i) =>
          (parts[feature] = result.parts[i].map(({ rects, mask }) => ({
            rects: rects.map((rect) => translate(rect, ...offset)),
            mask,
          }))),
      );
      results.push(result);
    }
    const stuck = colorPeeled(graph, [...peeled].reverse(), parts, rules);
    for (const feature of stuck)
      for (const other of round < PATIENCE ? [feature] : [feature, ...neighbours[feature]]) held.add(other);
    if (stuck.length === 0) return { parts: parts.flat(), results };
  }
}

/** Gives each the first mask that nothing near it has, and returns those for which there is none. */
function colorPeeled(
  { features, neighbours }: ConflictGraph,
  order: readonly number[],
  parts: Printed[][],
  rules: LeleRules,
): number[] {
  return order.filter((feature) => {
    const { rects } = features[feature];
    const isNear = (part: Printed): boolean => part.rects.some((a) => rects.some((b) => inReach(a, b, rules)));
    const taken = neighbours[feature].flatMap((other) =>
      parts[other].length > 1 ? parts[other].filter(isNear) : parts[other],
    );
    let mask = 1;
    while (taken.some((part) => part.mask === mask)) mask++;
    if (mask <= rules.masks) parts[feature] = [{ rects, mask }];
    return mask > rules.masks;
  });
}
