// Merge and cut: two features on one mask may be close where a trim cut separates them.
import { compact, pairs } from '../../base/collections.ts';
import { at, nm } from '../../base/text.ts';
import { marksOf } from '../../db/cell.ts';
import type { CellGeometry } from '../../db/cell.ts';
import { cureRules, isLele, maskCount } from '../../db/rules.ts';
import type { ColorRules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, centreOf, contains, grow, hasArea, overlaps, squaredDistance, touches } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { covers, subtract } from '../../geometry/region.ts';
import { clearanceOf, shapeWidth } from '../layout/layer.ts';
import { boxesOn } from './features.ts';

/** Whether the cuts fill every gap below `spacing` between two features: between edges, and between corners. */
export function isCutApart(a: readonly Rect[], b: readonly Rect[], cuts: readonly Rect[], spacing: number): boolean {
  const isCut = (p: Rect, q: Rect): boolean => {
    const [squared, gap] = [squaredDistance(p, q), between(p, q)];
    if (squared >= spacing ** 2) return true;
    const facing = (p[0] < q[2] && q[0] < p[2]) || (p[1] < q[3] && q[1] < p[3]);
    if (facing) return hasArea(gap) && covers([...cuts, ...a, ...b], gap);
    // Where more of a feature reaches into the gap, these are not its corners.
    const reaches = (own: readonly Rect[], other: Rect): boolean =>
      own.some((rect) => touches(rect, gap) && squaredDistance(rect, other) < squared);
    return reaches(a, q) || reaches(b, p) || cuts.some((cut) => contains(cut, gap));
  };
  return cuts.length > 0 && a.every((p) => b.every((q) => isCut(p, q)));
}

/** A cut is large enough, off the metal, and clear of other cuts, those of any neighbouring cell included. */
export function cutViolations(cell: CellGeometry, rules: ColorRules): Violation[] {
  const { layer, cutWidth, cutSpacing } = cureRules(rules);
  const cuts = marksOf(cell, 'cut');
  const metal = cuts.length > 0 ? boxesOn(cell, layer) : [];
  const inside = grow([0, 0, cell.width, cell.height], -cutSpacing / 2);
  const violation = (rule: string, cause: string, ...where: Rect[]): Violation => ({
    rule,
    layer,
    message: `The cut at ${at(centreOf(where[0]))} ${cause}.`,
    where,
  });
  const nearOutline = `is within ${nm(cutSpacing / 2)} of the cell's outline, and so of a neighbour's`;
  const printed = cell.layoutCuts ?? cuts;
  if (isLele(rules)) {
    const cause = `needs the trim mask of SADP, and ${maskCount(rules)} masks are LELE`;
    return [...cuts, ...subtract(printed, cuts)].map((cut) => violation('cut', cause, cut));
  }
  return compact([
    ...cuts.flatMap((cut) => [
      shapeWidth(cut) < cutWidth && violation('pins.cutWidth', `is narrower than ${nm(cutWidth)}`, cut),
      metal.some(({ rect }) => overlaps(rect, cut)) && violation('cut', `lies on ${layer}`, cut),
      !contains(inside, cut) && violation('pins.cutSpacing', nearOutline, cut),
      !covers(printed, cut) && violation('cut', 'is in the LEF, but not in the GDSII', cut),
    ]),
    ...subtract(printed, cuts).map((cut) => violation('cut', 'is in the GDSII, but not in the LEF', cut)),
    ...[...pairs(cuts)].map(([a, b]) => {
      const distance = clearanceOf(a, b);
      const cause = `is ${nm(distance)} from another; the rule is ${nm(cutSpacing)}`;
      return distance < cutSpacing && violation('pins.cutSpacing', cause, a, b);
    }),
  ]);
}
