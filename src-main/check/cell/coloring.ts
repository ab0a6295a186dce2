// The masks of a cell's pin layer: each feature has one, and two that are near have different ones.
import { range } from '../../base/collections.ts';
import { at, nm } from '../../base/text.ts';
import { marksOf } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { isLele, maskCount } from '../../db/rules.ts';
import type { ColorRules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { centreOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { union } from '../../geometry/region.ts';
import { closest } from '../layout/layer.ts';
import { featuresOn, maskViolations } from './features.ts';
import type { Feature } from './features.ts';
import { classifyConflicts } from './native-conflicts.ts';
import { findStitches } from './stitches.ts';
import { isCutApart } from './trim-cuts.ts';

export interface ColoringVerdict {
  violations: Violation[];
  /** Those of the pin layer. Where stitches are allowed, a stitched feature is split into one for each mask. */
  features: Feature[];
  stitches: number;
}

export function checkColoring(cell: CellGeometry, rules: ColorRules, allowStitches = false): ColoringVerdict {
  const whole = featuresOn(cell, rules.layer);
  const { features, stitches, violations } =
    allowStitches || isLele(rules)
      ? findStitches(cell, whole, rules)
      : { features: whole, stitches: [], violations: maskViolations(whole, rules.layer, maskCount(rules)) };
  const found = [...violations, ...conflictsAmong(features, stitches, marksOf(cell, 'cut'), rules)];
  return { violations: found, features, stitches: stitches.length };
}

function conflictsAmong(
  features: readonly Feature[],
  stitches: readonly [Feature, Feature][],
  cuts: readonly Rect[],
  rules: ColorRules,
): Violation[] {
  const { layer, sameMaskSpacing, clearance } = rules;
  const colored = features.filter(({ masks }) => masks.length === 1);
  const index = new RectIndex(colored.map(({ bounds }) => bounds));
  const near = colored.flatMap(({ bounds }, b) =>
    index
      .touching(grow(bounds, sameMaskSpacing))
      .filter((a) => a < b)
      .sort((p, q) => p - q)
      .map((a) => [a, b] as const),
  );
  const edges = near.filter(([a, b]) => isTooClose(colored[a].rects, colored[b].rects, cuts, rules));
  // A colouring that undoes a stitch must not count as better, so each stitch has as many edges as there are conflicts.
  const weight = edges.filter(([a, b]) => colored[a].masks[0] === colored[b].masks[0]).length;
  const ties = stitches.flatMap(([a, b]) => range(weight).map(() => [colored.indexOf(a), colored.indexOf(b)] as const));
  const conflicts = classifyConflicts(
    colored.map(({ masks }) => masks[0]),
    colored.map(({ rail }) => rail !== undefined),
    [...edges, ...ties],
    maskCount(rules),
  );
  return conflicts.map(({ edge, native }) => {
    const [a, b] = edge.map((end) => colored[end]);
    // The place is the same however the shapes are cut into rectangles.
    const { distance, gap } = closest(union(a.rects), union(b.rects), clearance);
    const message = `${a.name} and ${b.name} are ${nm(distance)} apart on mask ${a.masks[0]} of ${layer} at ${at(centreOf(gap))}; the rule is ${nm(sameMaskSpacing)}.`;
    return { rule: 'pins.sameMaskSpacing', layer, message, where: [gap], native };
  });
}

/** Whether two features would conflict on one mask. Under LELE no cut is printed. */
export const isTooClose = (a: Rect[], b: Rect[], cuts: readonly Rect[], rules: ColorRules): boolean =>
  closest(a, b, rules.clearance).distance < rules.sameMaskSpacing &&
  (isLele(rules) || !isCutApart(a, b, cuts, rules.sameMaskSpacing));
