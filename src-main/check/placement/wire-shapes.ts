// LEF58_RECTONLY and LEF58_RIGHTWAYONGRIDONLY, for signal wiring. The cells and the power grid are not held to them.
import type { Design } from '../../db/design.ts';
import { boundsOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { touchingRects } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import { isOfVia } from './flat-design.ts';
import type { DesignBox, DesignLayer, LayerViolation } from './flat-design.ts';
import { GivenTracks } from './tracks.ts';

const isRect = (rects: readonly Rect[]): boolean => covers(rects, boundsOf(rects));

/** At most one of each rule for a feature. */
export function* wireShapeViolations(layout: DesignLayer, design: Design): Generator<LayerViolation> {
  const { name, direction, rules } = layout.layer;
  if (!rules.rectOnly && !rules.onGridOnly) return;
  const across = direction === 'vertical' ? 0 : 1;
  const tracks = new GivenTracks(design, layout.layer, across);
  const isOffTrack = (box: DesignBox): boolean => {
    const { rect } = box;
    const isRightWay = rect[3 - across] - rect[1 - across] > rect[across + 2] - rect[across];
    return isRightWay && !isOfVia(box) && !tracks.has((rect[across] + rect[across + 2]) / 2);
  };
  for (let feature = 0; feature < layout.features.length; feature++) {
    const boxes = layout.boxesOf(feature);
    const wiring = boxes.filter(({ kind }) => kind === 'wire');
    if (wiring.length === 0) continue;
    const [shapes, others] = [
      layout.shapesOf(feature),
      boxes.flatMap(({ kind, rect }) => (kind === 'wire' ? [] : [rect])),
    ];
    if (rules.rectOnly && shapes.length > 1 && touchingRects(others).every(isRect))
      yield layout.violation('rectOnly', boundsOf(shapes), `${name} has a shape that is no rectangle`, wiring);
    const off = rules.onGridOnly ? wiring.filter((box) => isOffTrack(box) && !covers(others, box.rect)) : [];
    if (off.length > 0)
      yield layout.violation('onGridOnly', off[0].rect, `A wire on ${name} is off the tracks of the die`, off);
  }
}
