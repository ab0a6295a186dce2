import { range } from '../../base/collections.ts';
import { at, nm } from '../../base/text.ts';
import { marksOf } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { ColorRules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, centreOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { clearanceOf } from '../layout/layer.ts';
import { featuresOn, maskViolations, rectsOf } from './features.ts';
import type { Feature } from './features.ts';
import { classifyConflicts } from './native-conflicts.ts';
import { findStitches } from './stitches.ts';
import { isCutApart } from './trim-cuts.ts';

export interface ColoringVerdict {
  violations: Violation[];
  /** Where stitches are allowed, each piece of a stitched feature is one. */
  features: Feature[];
  stitches: number;
}

/** The violations in the masks of a cell's pin layer. */
export function checkColoring(cell: CellGeometry, rules: ColorRules, allowStitches = false): ColoringVerdict {
  const whole = featuresOn(cell, rules.layer);
  const { pieces, stitches, violations } = allowStitches
    ? findStitches(cell, whole, rules)
    : { pieces: whole, stitches: [], violations: maskViolations(whole, rules.layer) };
  const found = [...violations, ...conflictsAmong(pieces, stitches, marksOf(cell, 'cut'), rules)];
  return { violations: found, features: pieces, stitches: stitches.length };
}

function conflictsAmong(
  features: readonly Feature[],
  stitches: readonly [Feature, Feature][],
  cuts: readonly Rect[],
  { layer, sameMaskSpacing, clearance }: ColorRules,
): Violation[] {
  const colored = features.filter(({ masks }) => masks.length === 1);
  const index = new RectIndex(colored.map(({ bounds }) => bounds));
  const near = colored.flatMap(({ bounds }, b) =>
    index
      .touching(grow(bounds, sameMaskSpacing))
      .filter((a) => a < b)
      .sort((p, q) => p - q)
      .map((a) => [a, b] as const),
  );
  const links = near.filter(
    ([a, b]) =>
      nearest(colored[a], colored[b], sameMaskSpacing, clearance) &&
      !isCutApart(rectsOf(colored[a]), rectsOf(colored[b]), cuts, sameMaskSpacing),
  );
  // No colouring that undoes a stitch is to count as a better one, so each weighs more than all the conflicts.
  const weight = links.filter(([a, b]) => colored[a].masks[0] === colored[b].masks[0]).length;
  const ties = stitches.flatMap(([a, b]) => range(weight).map(() => [colored.indexOf(a), colored.indexOf(b)] as const));
  const conflicts = classifyConflicts(
    colored.map(({ masks }) => masks[0]),
    colored.map(({ rail }) => rail !== undefined),
    [...links, ...ties],
  );
  return conflicts.map(({ link, native }) => {
    const [a, b] = link.map((end) => colored[end]);
    const { distance, gap } = nearest(a, b, sameMaskSpacing, clearance)!;
    const message = `${a.name} and ${b.name} are ${nm(distance)} apart on mask ${a.masks[0]} of ${layer} at ${at(centreOf(gap))}; the rule is ${nm(sameMaskSpacing)}.`;
    return { rule: 'pins.sameMaskSpacing', layer, message, where: [gap], native };
  });
}

/** Where two features come closest, if that is under `limit`. */
function nearest(
  a: Feature,
  b: Feature,
  limit: number,
  clearance: ColorRules['clearance'],
): { distance: number; gap: Rect } | undefined {
  if (clearanceOf(a.bounds, b.bounds, clearance) >= limit) return undefined;
  let found: { distance: number; gap: Rect } | undefined;
  for (const p of a.boxes) {
    for (const q of b.boxes) {
      const distance = clearanceOf(p.rect, q.rect, clearance);
      if (distance < (found?.distance ?? limit)) found = { distance, gap: between(p.rect, q.rect) };
    }
  }
  return found;
}
