// The verdict on SATP masks: the process of ../model.ts is run on them, and must print the drawn layer.
import { PER_NM } from '../../../base/units.ts';
import { byMarkers, onePerPlace } from '../../../check/masks/markers.ts';
import { givenMaskViolation, widthAndSpaceViolations } from '../../../check/masks/self-aligned.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { boundsOf, totalArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import type { SatpRules } from '../model.ts';

export function checkSatp(sheet: Sheet, shapes: MaskShapes, rules: SatpRules): MaskVerdict {
  const { core = [], trim = [], mask1 = [], mask2 = [], markers = [] } = shapes;
  const drawn = union(sheet.rects);
  if (drawn.length > 0 && [core, trim, mask1, mask2].every(({ length }) => length === 0)) {
    const violation = { rule: 'not decomposed', message: 'The layer has no masks', where: [boundsOf(drawn)] };
    return { ...byMarkers([violation], markers), figures: { undecomposed: 1 } };
  }

  const spacer = subtract(grown(core, rules.inner + rules.outer), grown(core, rules.inner));
  const printed = subtract([...core, ...spacer], trim);
  const [byMandrel, bySpacer] = [intersect(drawn, core), intersect(drawn, spacer)];
  const mandrels = new RectIndex(byMandrel);
  const differ = (a: readonly Rect[], b: readonly Rect[]): Rect[] => [...subtract(a, b), ...subtract(b, a)];
  const split = bySpacer.filter((rect) => mandrels.touching(rect).length > 0);
  const mislabelled = [...differ(mask1, byMandrel), ...differ(mask2, bySpacer)];
  const found: Violation[] = [
    { rule: 'extra metal', message: 'Metal prints outside the drawn layer', where: subtract(printed, drawn) },
    { rule: 'lost metal', message: 'A drawn shape does not print', where: subtract(drawn, printed) },
    { rule: 'split', message: 'A feature is part mandrel and part spacer', where: split },
    { rule: 'label', message: 'A feature is not printed as its mask says', where: mislabelled },
    givenMaskViolation(sheet, shapes),
    ...widthAndSpaceViolations('core', core, rules.core.width, rules.core.space),
    ...widthAndSpaceViolations('trim', trim, rules.trim.width, rules.trim.space),
  ];
  const area = (region: readonly Rect[]): number => totalArea(region) / PER_NM ** 2;
  return {
    marked: [],
    violations: [...onePerPlace(found), ...byMarkers([], markers).violations],
    figures: {
      undecomposed: 0,
      mandrelArea: area(byMandrel),
      spacerArea: area(bySpacer),
      touchedArea: area(intersect(drawn, grown(trim, rules.overlay))),
      nearTrim: area(intersect(trim, grown(drawn, rules.overlay))),
    },
  };
}
