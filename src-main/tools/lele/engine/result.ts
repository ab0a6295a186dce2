// From a method's shapes to masks. Conflicts and stitches are counted on each mask's merged shapes.
import { minBy, unique } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import type { MaskResult } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { between, touches } from '../../../geometry/rect.ts';
import { squaredClearance } from '../../../geometry/spacing.ts';
import { conflictEdges, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import { EBEAM, STITCH_COST } from '../model.ts';
import type { Decomposition, LeleRules, MaskShape } from '../model.ts';

/** Without the noise of adding tenths. */
export const reportedCost = (conflicts: number, stitches: number): number =>
  (conflicts / STITCH_COST + stitches) / (1 / STITCH_COST);

export const mergedOn = (mask: number, shapes: readonly MaskShape[], asDrawn = false): MaskShape[] => {
  const rects = shapes.flatMap((shape) => (shape.mask === mask ? shape.rects : []));
  return featuresOfSheet({ rects }, asDrawn).map((feature) => ({ rects: feature.rects, mask }));
};

export function resultOf(
  { shapes, target, optimal, figures, remarks = [] }: Decomposition,
  rules: LeleRules,
): MaskResult {
  const masks = unique(shapes.map(({ mask }) => mask)).sort();
  const layers = masks.map((mask) => mergedOn(mask, shapes, true));
  const optical = layers.flat().filter(({ mask }) => mask !== EBEAM);
  const conflicts = conflictEdges(optical, rules, (a, b, ofA, ofB) => a.mask === b.mask || touches(ofA, ofB));
  const [violations, stitches]: Violation[][] = [[], []];
  for (const { a, b, rects } of conflicts) {
    const nearest = minBy(rects, (pair) => squaredClearance(...pair, rules.clearance))!;
    const [first, second] = [optical[a].mask, optical[b].mask];
    const where = [between(...nearest)];
    if (first === second) {
      const gap = Math.sqrt(squaredClearance(...nearest, rules.clearance));
      const message = `Two shapes of mask ${first} are ${nm(gap)} apart, and need ${nm(rules.distance)}.`;
      violations.push({ rule: 'conflict', where, message });
    } else stitches.push({ rule: 'stitch', where, message: `A stitch between masks ${first} and ${second}.` });
  }
  const written = masks.map(
    (mask, i) => [mask === EBEAM ? 'ebeam' : `mask${mask}`, layers[i].flatMap(({ rects }) => rects)] as const,
  );
  return {
    shapes: { ...Object.fromEntries(written), ...(target && { target }) },
    violations,
    remarks: [...remarks, ...stitches],
    figures: {
      conflicts: violations.length,
      stitches: stitches.length,
      cost: reportedCost(violations.length, stitches.length),
      ...figures,
    },
    optimal,
  };
}
