// From a method's parts to masks. Conflicts and stitches are counted on each mask's merged shapes.
import { groupBy, minBy } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import type { MaskResult } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { between, touches } from '../../../geometry/rect.ts';
import { squaredClearance } from '../../../geometry/spacing.ts';
import { conflictEdges, featuresOfSheet } from '../../../solve/graph/conflict-graph.ts';
import type { Feature } from '../../../solve/graph/conflict-graph.ts';
import { EBEAM, STITCH_COST } from '../model.ts';
import type { LeleRules, Printing } from '../model.ts';

/** Without the noise of adding tenths. */
export const reportedCost = (conflicts: number, stitches: number): number =>
  (conflicts / STITCH_COST + stitches) / (1 / STITCH_COST);

export function resultOf({ parts, target, optimal, figures, remarks = [] }: Printing, rules: LeleRules): MaskResult {
  const layers = [...groupBy(parts, ({ mask }) => mask)]
    .sort(([a], [b]) => a - b)
    .map(([mask, own]) => ({ mask, features: featuresOfSheet({ rects: own.flatMap(({ rects }) => rects) }, true) }));
  const optical = layers.flatMap(({ mask, features }) =>
    mask === EBEAM ? [] : features.map(({ rects }): Feature => ({ rects, mask })),
  );
  const conflicts = conflictEdges(optical, rules, (a, b, ofA, ofB) => a.mask === b.mask || touches(ofA, ofB));
  const [violations, stitches]: Violation[][] = [[], []];
  for (const { a, b, rects } of conflicts) {
    const nearest = minBy(rects, (pair) => squaredClearance(...pair, rules.clearance))!;
    const [first, second, gap, where] = [
      optical[a].mask,
      optical[b].mask,
      Math.sqrt(squaredClearance(...nearest, rules.clearance)),
      between(...nearest),
    ];
    if (first === second)
      violations.push({
        rule: 'conflict',
        where: [where],
        message: `Two shapes of mask ${first} are ${nm(gap)} apart, and need ${nm(rules.distance)}.`,
      });
    else stitches.push({ rule: 'stitch', where: [where], message: `A stitch between masks ${first} and ${second}.` });
  }
  const shapes = layers.map(
    ({ mask, features }) => [mask === EBEAM ? 'ebeam' : `mask${mask}`, features.flatMap(({ rects }) => rects)] as const,
  );
  return {
    shapes: { ...Object.fromEntries(shapes), ...(target && { target }) },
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
