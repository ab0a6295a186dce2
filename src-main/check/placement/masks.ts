// The masks of a design's wiring, on any layer. Conflicts between the pin layers of two cells are in boundary.ts.
import { nm } from '../../base/text.ts';
import { cureRules } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { between, heightOf, widthOf } from '../../geometry/rect.ts';
import { covers } from '../../geometry/region.ts';
import type { LayerLayout } from '../layout/layer.ts';
import { sameMaskPairs } from '../layout/masks.ts';
import { isRouted, rectsOf } from './flat-design.ts';
import type { DesignBox } from './flat-design.ts';

export type Found = [Violation, DesignBox[]];

/** Whether a box adds nothing to those near it that pass the test. */
export function isCovered(
  layout: LayerLayout<DesignBox>,
  box: DesignBox,
  test: (other: DesignBox) => boolean,
): boolean {
  const near = layout.boxesNear(box.rect).map((i) => layout.boxes[i]);
  return covers(rectsOf(near.filter(test)), box.rect);
}

/** Once some signal wiring of a layer has masks, all of it needs them. */
export function* maskViolations(
  layout: LayerLayout<DesignBox>,
  rules: Rules,
  allowStitches: boolean,
): Generator<Found> {
  const { name, masks = 0 } = layout.layer;
  const most = Math.max(2, masks);
  const isColored = layout.boxes.some(({ kind, mask }) => kind === 'wire' && mask);
  yield* sameMaskViolations(layout, rules);
  if (!layout.boxes.some((box) => box.mask && isRouted(box))) return;
  for (let feature = 0; feature < layout.features.length; feature++) {
    const routed = layout.boxesOf(feature).filter(isRouted);
    const hasMask = ({ mask }: DesignBox): boolean => mask !== undefined;
    const bare =
      isColored && routed.find((box) => box.kind === 'wire' && !box.mask && !isCovered(layout, box, hasMask));
    if (bare) yield [layout.violation('uncolored', bare.rect, `${name} has no mask`), [bare]];
    const beyond = routed.find(({ mask = 0 }) => mask > most);
    if (beyond)
      yield [layout.violation('mask', beyond.rect, `${name} is on mask ${beyond.mask}; it has ${most}`), [beyond]];
    const stitch = routed.flatMap((box) => stitchesOf(layout, box, allowStitches ? rules : undefined)).at(0);
    if (stitch) yield stitch;
  }
}

/** With `rules`, stitches are allowed, and only those that are too short are given. */
function stitchesOf(layout: LayerLayout<DesignBox>, box: DesignBox, rules: Rules | undefined): Found[] {
  const least = rules && cureRules(rules.pins).stitchOverlap;
  return (box.mask ? layout.boxesNear(box.rect) : []).flatMap((i): Found[] => {
    const other = layout.boxes[i];
    if (!other.mask || other.mask === box.mask || other.net !== box.net) return [];
    const where = between(box.rect, other.rect);
    const { name, width = 0 } = layout.layer;
    const [short, long] = [widthOf(where), heightOf(where)].sort((a, b) => a - b);
    if (least === undefined)
      return [
        [layout.violation('stitch', where, `${name} is on masks ${box.mask} and ${other.mask} at once`), [box, other]],
      ];
    const isSound = short >= Math.min(least, width) && long >= Math.max(least, width);
    const cause = `The masks of ${name} overlap too little; a stitch needs ${nm(least)}`;
    return isSound ? [] : [[layout.violation('pins.stitchOverlap', where, cause), [box, other]]];
  });
}

/** The deck gives the distance on the pin layer, where boundary.ts judges the cells, and the LEF on any other. */
function* sameMaskViolations(layout: LayerLayout<DesignBox>, { pins }: Rules): Generator<Found> {
  const isPinLayer = layout.layer.name === pins.layer;
  const rule = isPinLayer ? 'pins.sameMaskSpacing' : 'sameMaskSpacing';
  // Wiring that lies within a cell's metal has the conflicts of that.
  const isNew = (box: DesignBox): boolean =>
    box.kind === 'cell' ? !isPinLayer : !isCovered(layout, box, ({ kind }) => kind === 'cell');
  const least = isPinLayer ? pins.sameMaskSpacing : layout.layer.sameMaskSpacing;
  for (const [violation, boxes] of sameMaskPairs(layout, rule, least, isNew))
    if (boxes[0].instance < 0 || boxes[0].instance !== boxes[1].instance) yield [violation, boxes];
}
