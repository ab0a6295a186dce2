// The verdict on the masks of litho-etch-litho-etch, and on what they leave to e-beam.
import { sum } from '../../../base/collections.ts';
import { PER_NM } from '../../../base/units.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { between, boundsOf, hasArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { areaOf } from '../../../geometry/region.ts';
import type { LeleRules } from '../model.ts';
import { judgeConflicts } from './conflicts.ts';
import { Merged, violationsAt } from './merged.ts';
import { longMoves, matchFeatures, narrowedPlaces } from './moves.ts';
import { overlayViolations, stitchesAmong, withOwnMarkers } from './stitches.ts';

/** A drawn rectangle that has a mask, and the feature of the target that it belongs to. */
interface Given {
  rect: Rect;
  mask: number;
  feature: number;
}

/** What the process may do besides colouring. One that is left out has no limit. */
interface Freedoms {
  ebeam?: boolean;
  maxMove?: number;
}

const masksOf = ({ mask1, mask2, mask3, mask4 }: MaskShapes): Merged[] =>
  [mask1, mask2, mask3, mask4].map((rects) => new Merged(rects ?? []));

/** The stitches that are too short and the gaps that overlay closes. The input or the settings can force them on any method. */
export function overlayViolationsOf(shapes: MaskShapes, rules: LeleRules): Violation[] {
  const masks = masksOf(shapes);
  return overlayViolations(masks, stitchesAmong(masks), rules);
}

export function checkLele(sheet: Sheet, shapes: MaskShapes, rules: LeleRules & Freedoms): MaskVerdict {
  const drawn = new Merged(sheet.rects);
  const target = shapes.target?.length ? new Merged(shapes.target) : drawn;
  const masks = masksOf(shapes);
  const ebeam = new Merged(shapes.ebeam ?? []);
  const moved = target === drawn ? undefined : matchFeatures(drawn, target, rules.distance);
  const given = sheet.rects.flatMap((rect, i): Given[] => {
    const mask = sheet.masks?.[i];
    if (!mask || !hasArea(rect)) return [];
    const own = drawn.featureOf[drawn.overlapping(rect)[0]];
    const feature = moved ? moved.became[own] : own;
    return feature === undefined ? [] : [{ rect, mask, feature }];
  });
  const stitches = stitchesAmong(masks);
  const overlay = withOwnMarkers(overlayViolations(masks, stitches, rules), shapes.markers ?? []);
  const { marked, violations, conflicts } = judgeConflicts(masks, overlay.spare, rules);
  return {
    marked: [...marked, ...overlay.marked],
    violations: [
      ...(moved
        ? [...moved.violations, ...narrowedPlaces(drawn, target, rules), ...longMoves(drawn, target, rules.maxMove)]
        : []),
      ...differences(target, [...masks, ebeam]),
      ...masks.flatMap(({ features: own }, i) =>
        i < rules.masks
          ? []
          : violationsAt('mask', `A shape is on mask ${i + 1}, but there are ${rules.masks} masks.`, own.map(boundsOf)),
      ),
      ...given.flatMap((one) => recolored(one, target, masks)),
      ...(rules.ebeam === false
        ? violationsAt('shot', 'There is a shot, but the process has no e-beam.', ebeam.features.map(boundsOf))
        : []),
      ...partlyOnEbeam(target, masks, ebeam),
      ...overlay.unmarked,
      ...violations,
    ],
    figures: { conflicts, stitches: stitches.length, ebeamArea: sum(ebeam.features.map(areaOf)) / PER_NM ** 2 },
  };
}

function differences(target: Merged, layers: readonly Merged[]): Violation[] {
  const printed = new Merged(layers.flatMap((layer) => layer.rects));
  return [
    ...violationsAt('lost', 'Some of the layer is on no mask.', target.outside(printed)),
    ...violationsAt('stray', 'A mask prints metal that the layer does not have.', printed.outside(target)),
  ];
}

/** What stays of the rectangle is on its mask. If it has moved away, some of its feature is. */
function recolored({ rect, mask, feature }: Given, target: Merged, masks: readonly Merged[]): Violation[] {
  const own = masks.at(mask - 1);
  const staying = target.overlapping(rect).map((i) => between(target.rects[i], rect));
  const isKept =
    own &&
    (staying.length > 0
      ? staying.every((one) => own.missing(one).length === 0)
      : target.features[feature].some((one) => own.overlapping(one).length > 0));
  return isKept ? [] : violationsAt('recolored', `A shape that was given mask ${mask} is not on it.`, [rect]);
}

function partlyOnEbeam(target: Merged, masks: readonly Merged[], ebeam: Merged): Violation[] {
  if (ebeam.rects.length === 0) return [];
  const isOn = (layer: Merged, rects: readonly Rect[]): boolean =>
    rects.some((rect) => layer.overlapping(rect).length > 0);
  const mixed = target.features.filter((rects) => isOn(ebeam, rects) && masks.some((mask) => isOn(mask, rects)));
  return violationsAt('ebeam', 'A feature is written partly by e-beam and partly by a mask.', mixed.map(boundsOf));
}
