// The verdict on SADP masks: the process is run on the core, trim and e-beam masks, and what prints is compared with the
// target. The model and the use of markers are those of ../model.ts.
import { remember, unique } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import { byMarkers, onePerPlace } from '../../../check/masks/markers.ts';
import { givenMaskViolation, widthAndSpaceViolations } from '../../../check/masks/self-aligned.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { eachClosePair } from '../../../geometry/near-pairs.ts';
import {
  between,
  boundsOf,
  grow,
  heightOf,
  squaredDistance,
  totalArea,
  translate,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, shrunk, subtract, union } from '../../../geometry/region.ts';
import { fieldOf } from '../model.ts';
import type { SadpRules } from '../model.ts';

type Region = readonly Rect[];

export function checkSadp(sheet: Sheet, shapes: MaskShapes, rules: SadpRules): MaskVerdict {
  const { core = [], trim = [], ebeam = [], mask1 = [], mask2 = [], markers = [] } = shapes;
  const field = fieldOf(sheet, rules);
  const target = union(shapes.target ?? sheet.rects);
  const mandrel = shrunk(core, rules.etchBias);
  const spacer = subtract(grown(mandrel, rules.spacer), mandrel);
  const trenches = subtract([field], spacer, ebeam);
  const metal = subtract(trenches, trim);
  // Strips one unit thick, just outside the target, so that their area is their length.
  const bare = subtract(trim, spacer, target);
  const exposed = [intersect(bare, grown(target, 1, 0)), intersect(bare, grown(target, 0, 1))];

  const never: Violation[] = [
    ...layerViolations(sheet, target, shapes, rules),
    ...shotViolations(ebeam, rules),
    { rule: 'extra metal', message: 'Metal prints outside the target', where: subtract(metal, target) },
    { rule: 'lost metal', message: 'The target is cut away', where: subtract(target, metal, spacer) },
    { rule: 'label', message: 'The core mask does not print a main mandrel', where: subtract(mask1, mandrel) },
  ];
  const covered = intersect(target, spacer);
  const merges = [mask1, mask2].flatMap((like) => mergesIn(like, rules.distance));
  // With e-beam, a gap of any width can be cut.
  const uncut = (rules.ebeam ? [] : merges)
    .map((merge) =>
      merge.filter((pair) => squaredDistance(...pair) < rules.trimWidth ** 2).map((pair) => between(...pair)),
    )
    .filter((gaps) => gaps.length > 0);
  const excusable: Violation[] = [
    { rule: 'conflict', message: 'The spacer covers the target', where: covered },
    {
      rule: 'conflict',
      message: `Two like features are too close for a cut of ${nm(rules.trimWidth)}`,
      where: uncut.map(boundsOf),
    },
    ...widthAndSpaceViolations('core', core, rules.coreWidth, rules.coreSpace),
    ...widthAndSpaceViolations('trim', trim, rules.trimWidth, rules.trimSpace),
    { rule: 'label', message: 'The core mask prints a secondary feature', where: intersect(mask2, mandrel) },
    ...overlayViolations({ field, trenches, trim, metal }, exposed.flat(), rules.overlay),
  ];
  const { marked, violations } = byMarkers(excusable, markers);
  return {
    marked,
    violations: [...onePerPlace(never), ...violations],
    figures: {
      conflicts: uncut.length + touchingRects(covered).length,
      cuts: merges.length - uncut.length,
      shots: ebeam.length,
      exposed: toNm(totalArea(exposed.flat())),
    },
  };
}

/** The labels and the target, against the drawn layer. */
function layerViolations(sheet: Sheet, target: Region, shapes: MaskShapes, { maxWidening }: SadpRules): Violation[] {
  const { mask1 = [], mask2 = [] } = shapes;
  const drawn = union(sheet.rects);
  const widenings = subtract(target, drawn);
  return [
    { rule: 'target', message: 'The target lacks a drawn shape', where: subtract(drawn, target) },
    {
      rule: 'widening',
      message: `The target is more than ${nm(maxWidening)} beyond a secondary feature`,
      where: subtract(widenings, grown(mask2, maxWidening)),
    },
    { rule: 'short', message: 'A widening joins two features, or is part of none', where: notOnOne(widenings, drawn) },
    { rule: 'label', message: 'A drawn shape is neither main nor secondary', where: subtract(drawn, mask1, mask2) },
    { rule: 'label', message: 'A shape is both main and secondary', where: intersect(mask1, mask2) },
    { rule: 'label', message: 'A main or secondary shape is not drawn', where: subtract([...mask1, ...mask2], drawn) },
    givenMaskViolation(sheet, shapes),
  ];
}

function shotViolations(shots: Region, { ebeam, maxShot }: SadpRules): Violation[] {
  const index = new RectIndex(shots);
  const long = shots.filter((shot) => Math.max(widthOf(shot), heightOf(shot)) > maxShot);
  const overlapping = shots.filter((shot, i) => index.overlapping(shot).some((other) => other > i));
  return [
    { rule: 'shot', message: 'There is a shot, but the process has no e-beam', where: ebeam ? [] : shots },
    { rule: 'shot', message: `A shot is longer than ${nm(maxShot)}`, where: long },
    { rule: 'shot', message: 'Two shots overlap', where: overlapping },
  ];
}

interface Wafer {
  field: Rect;
  /** What would fill with metal but for the trim mask. */
  trenches: Region;
  trim: Region;
  metal: Region;
}

/** With the trim mask off each way, only the exposed edges may move, and nothing may open or short. */
function overlayViolations({ field, trenches, trim, metal }: Wafer, exposed: Region, overlay: number): Violation[] {
  if (overlay === 0) return [];
  const removed = [...trim, ...subtract([grow(field, overlay)], [field])];
  const mayMove = grown(exposed, overlay);
  const shifts = { right: [overlay, 0], left: [-overlay, 0], up: [0, overlay], down: [0, -overlay] };
  return Object.entries(shifts).flatMap(([way, [dx, dy]]) => {
    const moved = removed.map((rect) => translate(rect, dx, dy));
    const printed = subtract(trenches, moved);
    const [gained, lost] = [subtract(printed, metal), subtract(metal, printed)];
    const violation = (what: string, where: Region): Violation => ({
      rule: 'overlay',
      message: `With the trim mask ${nm(overlay)} ${way}, ${what}`,
      where,
    });
    return [
      violation('metal shorts or an island prints', notOnOne(gained, metal)),
      violation('a feature opens', notOnOne(lost, printed)),
      violation('an edge moves that the trim does not define', subtract([...gained, ...lost], mayMove)),
    ];
  });
}

/** The boxes round those shapes of `change` that touch several features of `region`, or none. */
function notOnOne(change: Region, region: Region): Rect[] {
  if (change.length === 0) return [];
  const index = new RectIndex(region);
  const { featureOf } = index;
  return touchingRects(change)
    .filter((shape) => unique(shape.flatMap((rect) => index.touching(rect).map((i) => featureOf[i]))).length !== 1)
    .map(boundsOf);
}

/** The rectangles of two like features that are closer than the distance. */
type Merge = [Rect, Rect][];

function mergesIn(shapes: Region, distance: number): Merge[] {
  const region = union(shapes);
  const { featureOf } = new RectIndex(region);
  const byPair = new Map<string, Merge>();
  eachClosePair(region, distance, (a, b) => {
    const pair = [featureOf[a], featureOf[b]].sort((p, q) => p - q);
    if (pair[0] !== pair[1]) remember(byPair, String(pair), () => []).push([region[a], region[b]]);
  });
  return [...byPair.values()];
}
