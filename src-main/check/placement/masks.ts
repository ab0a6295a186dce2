// The masks of a design's wiring, on any layer. Conflicts between the pin layers of two cells are in boundary.ts.
import { nm } from '../../base/text.ts';
import { cureRules, isLele } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { between, heightOf, widthOf } from '../../geometry/rect.ts';
import { covers } from '../../geometry/region.ts';
import type { BoxViolation } from '../layout/layer.ts';
import { sameMaskViolations } from '../layout/masks.ts';
import { isCell, isRouted } from './flat-design.ts';
import type { DesignBox, DesignLayer } from './flat-design.ts';

/** Whether the box at this index adds no metal to the boxes that pass the test. */
export function isCovered(layout: DesignLayer, box: number, test: (other: DesignBox) => boolean): boolean {
  const others = layout.boxesTouching(box).filter(test);
  const rects = others.map(({ rect }) => rect);
  return covers(rects, layout.boxes[box].rect);
}

export const movableFirst = ({ boxes }: DesignLayer, indices: readonly number[]): number[] =>
  indices.toSorted((a, b) => Number(boxes[b].movable) - Number(boxes[a].movable));

export const hasMask = ({ mask }: DesignBox): boolean => mask !== undefined;

/** Those of the LEF's SAMEMASK spacing. On the pin layer, the distance is the deck's. */
export const lefMaskViolations = (layout: DesignLayer, rules: Rules): BoxViolation<DesignBox>[] =>
  layout.layer.name === rules.pins.layer ? [] : conflictsOf(layout, rules);

export function* maskViolations(
  layout: DesignLayer,
  rules: Rules,
  allowStitches: boolean,
  needsMasks: boolean,
): Generator<BoxViolation<DesignBox>> {
  const { boxes } = layout;
  const { name, masks = 0 } = layout.layer;
  const pins = name === rules.pins.layer ? rules.pins : undefined;
  const most = pins?.masks ?? Math.max(2, masks);
  const mayStitch = allowStitches || (pins !== undefined && isLele(pins));
  yield* conflictsOf(layout, rules);
  if (!needsMasks && !boxes.some((box) => box.mask && isRouted(box))) return;
  const isBare = (i: number): boolean => boxes[i].kind === 'wire' && !boxes[i].mask && !isCovered(layout, i, hasMask);
  for (const feature of layout.features) {
    // Each rule is reported once for a feature, and FIXED wiring must not hide what a router has done.
    const members = movableFirst(layout, feature);
    const bare = needsMasks ? members.find(isBare) : undefined;
    if (bare !== undefined) yield layout.violation('uncolored', boxes[bare].rect, `${name} has no mask`, [boxes[bare]]);
    const routed = members.map((i) => boxes[i]).filter(isRouted);
    const beyond = routed.find(({ mask = 0 }) => mask > most);
    if (beyond)
      yield layout.violation('mask', beyond.rect, `${name} is on mask ${beyond.mask}; it has ${most}`, [beyond]);
    const masks = new Set(members.map((i) => boxes[i].mask).filter(Boolean));
    const stitch = (masks.size > 1 ? routed : [])
      .flatMap((box) => stitchViolations(layout, box, rules, mayStitch))
      .at(0);
    if (stitch) yield stitch;
  }
}

/** Where a box meets another mask of its net. If stitches are allowed, only those that are too short. */
function stitchViolations(
  layout: DesignLayer,
  box: DesignBox,
  { pins }: Rules,
  allowStitches: boolean,
): BoxViolation<DesignBox>[] {
  const { name, width = 0 } = layout.layer;
  return (box.mask ? layout.boxesNear(box.rect) : []).flatMap((i) => {
    const other = layout.boxes[i];
    if (!other.mask || other.mask === box.mask || other.net !== box.net) return [];
    const where = between(box.rect, other.rect);
    const onBoth = `${name} is on masks ${box.mask} and ${other.mask} at once`;
    if (!allowStitches) return layout.violation('stitch', where, onBoth, [box, other]);
    const least = cureRules(pins).stitchOverlap;
    const [short, long] = [widthOf(where), heightOf(where)].sort((a, b) => a - b);
    if (short >= Math.min(least, width) && long >= Math.max(least, width)) return [];
    const message = `The masks of ${name} overlap too little; a stitch needs ${nm(least)}`;
    return layout.violation('pins.stitchOverlap', where, message, [box, other]);
  });
}

/** The deck gives the distance on the pin layer, where boundary.ts checks the cells, and the LEF on any other. */
function conflictsOf(layout: DesignLayer, { pins }: Rules): BoxViolation<DesignBox>[] {
  const isPinLayer = layout.layer.name === pins.layer;
  const rule = isPinLayer ? 'pins.sameMaskSpacing' : 'sameMaskSpacing';
  const least = isPinLayer ? pins.sameMaskSpacing : layout.layer.sameMaskSpacing;
  // Wiring that lies within a cell's metal adds no conflict to that metal's.
  const isChecked = (i: number): boolean => (isCell(layout.boxes[i]) ? !isPinLayer : !isCovered(layout, i, isCell));
  const found = [...sameMaskViolations(layout, rule, least, isChecked)];
  return found.filter(({ boxes: [a, b] }) => a.instance < 0 || a.instance !== b.instance);
}
