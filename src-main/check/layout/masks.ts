// The masks of a layer by the LEF alone: its number of masks, and its SAMEMASK spacing.
import { unique } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, grow } from '../../geometry/rect.ts';
import { clearanceOf } from './layer.ts';
import type { BoxViolation, LayerLayout, NetBox } from './layer.ts';

/** Once for each two features, of which one has a box that passes `isChecked`. */
export function* sameMaskViolations<Box extends NetBox>(
  layout: LayerLayout<Box>,
  rule: string,
  least = 0,
  isChecked: (box: number) => boolean = () => true,
): Generator<BoxViolation<Box>> {
  const seen = new Set<string>();
  for (let i = 0; least > 0 && i < layout.boxes.length; i++) {
    const box = layout.boxes[i];
    if (!box.mask || !isChecked(i)) continue;
    for (const j of layout.boxesNear(grow(box.rect, least))) {
      const [other, features] = [layout.boxes[j], [layout.featureOfBox[i], layout.featureOfBox[j]]];
      const distance = clearanceOf(box.rect, other.rect, layout.clearance);
      if (other.mask !== box.mask || features[0] === features[1] || distance >= least) continue;
      const key = features.sort((a, b) => a - b).join();
      if (seen.has(key)) continue;
      seen.add(key);
      const cause = `${layout.layer.name} is ${nm(distance)} apart on mask ${box.mask}; the rule is ${nm(least)}`;
      yield layout.violation(rule, between(box.rect, other.rect), cause, [box, other]);
    }
  }
}

/** For a cell's layer that the deck does not name. */
export function* otherMaskViolations(layout: LayerLayout): Generator<Violation> {
  const { name, masks: most = 2 } = layout.layer;
  for (const feature of layout.features.keys()) {
    const masks = unique(layout.boxesOf(feature).flatMap(({ mask }) => mask ?? [])).sort();
    const where = boundsOf(layout.shapesOf(feature));
    if (masks.length > 1) yield layout.violation('stitch', where, `${name} is on masks ${masks.join(' and ')} at once`);
    else if (masks[0] > most) yield layout.violation('mask', where, `${name} is on mask ${masks[0]}; it has ${most}`);
  }
}
