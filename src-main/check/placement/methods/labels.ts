// The mask labels of a layer's wiring, whatever lies around it. Each rule is reported once for a feature.
import { kindsOfWire } from '../../../db/patterning.ts';
import { between, touches } from '../../../geometry/rect.ts';
import { isRouted } from '../flat-design.ts';
import type { DesignBox, LayerViolation } from '../flat-design.ts';
import { hasMask, isCovered, movableFirst } from '../masks.ts';
import type { MethodLayer } from './layer.ts';

/** Where the labels are kinds of spacer and no exposures, those of given metal say nothing. */
export function* labelViolations(layer: MethodLayer, judgesGiven: boolean): Generator<LayerViolation> {
  const { layout, patterning, own } = layer;
  const { boxes } = layout;
  const most = kindsOfWire(patterning);
  const isJudged = (box: DesignBox): boolean => isRouted(box) && (judgesGiven || box.movable);
  for (const feature of layout.features) {
    const members = movableFirst(layout, feature).filter((i) => isJudged(boxes[i]));
    const bare = members.find((i) => boxes[i].kind === 'wire' && !boxes[i].mask && !isCovered(layout, i, hasMask));
    if (bare !== undefined)
      yield layer.violation('uncolored', boxes[bare].rect, `${own.layer} has no mask`, [boxes[bare]]);
    const beyond = members.map((i) => boxes[i]).find(({ mask = 0 }) => mask > most);
    if (beyond) {
      const cause = `${own.layer} is on mask ${beyond.mask}; ${patterning.method} has ${most}`;
      yield layer.violation('mask', beyond.rect, cause, [beyond]);
    }
  }
}

/** A mandrel cannot go on as a trim wire. */
export function* mixedFeatures(layer: MethodLayer): Generator<LayerViolation> {
  const { layout, own } = layer;
  for (const feature of layout.features) {
    const boxes = movableFirst(layout, feature)
      .map((i) => layout.boxes[i])
      .filter((box) => layer.maskOf(box));
    const differs = (a: DesignBox, b: DesignBox): boolean => layer.maskOf(a) !== layer.maskOf(b);
    if (!boxes.some((box) => differs(box, boxes[0]))) continue;
    const across = (a: DesignBox): DesignBox | undefined => boxes.find((b) => differs(a, b) && touches(a.rect, b.rect));
    // Metal without a mask may lie between the two.
    const a = boxes.find(across) ?? boxes[0];
    const b = across(a) ?? boxes.find((box) => differs(a, box))!;
    const cause = `${own.layer} is on masks ${layer.maskOf(a)} and ${layer.maskOf(b)} at once`;
    yield layer.maskViolation('stitch', between(a.rect, b.rect), cause, [a, b]);
  }
}
