// Whether wiring keeps out of routing blockages, and all metal out of the obstructions of blocks.
import { remember } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import { placing } from '../../db/design.ts';
import { between, grow, overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { applyToRect } from '../../geometry/transform.ts';
import { clearanceOf } from '../layout/layer.ts';
import type { BoxViolation } from '../layout/layer.ts';
import type { DesignBox, DesignLayer, FlatDesign } from './flat-design.ts';
import { movableFirst } from './masks.ts';

export interface Blockage {
  rects: Rect[];
  name: string;
  /** The block whose obstruction it is. */
  instance?: number;
  spacing?: number;
  appliesTo: (box: DesignBox) => boolean;
}

/** By layer. */
export function blockagesOf({ design, masters, nets }: FlatDesign): Map<string, Blockage[]> {
  const all = new Map<string, Blockage[]>();
  const add = (layer: string, blockage: Blockage): number => remember(all, layer, () => []).push(blockage);
  for (const { layer, rects, spacing, exceptSupplies } of design.routing?.blockages ?? []) {
    const appliesTo = ({ kind, net }: DesignBox): boolean =>
      ['wire', 'special', 'access'].includes(kind) && !(exceptSupplies && nets.supplyOf(net));
    add(layer, { rects, spacing, appliesTo, name: 'a routing blockage' });
  }
  design.instances.forEach(({ name, orientation, x, y, unplaced }, instance) => {
    const { blockages, cell } = masters[instance];
    for (const { layer, rects } of unplaced ? [] : blockages) {
      const placed = rects.map((rect) => applyToRect(placing(cell, orientation, x, y), rect));
      const appliesTo = (box: DesignBox): boolean => box.instance !== instance;
      add(layer, { rects: placed, instance, appliesTo, name: `an obstruction of ${name}` });
    }
  });
  return all;
}

/** One for each feature and rectangle. Cells may abut a block, and wiring may come near it to reach one of its pins. */
export function* blockageViolations(
  layout: DesignLayer,
  blockages: readonly Blockage[],
): Generator<BoxViolation<DesignBox> & { block?: number }> {
  const { name: layer, spacing: usual = 0, centreToCentre } = layout.layer;
  for (const { rects, name, instance, appliesTo, spacing = centreToCentre ? 0 : usual } of blockages) {
    const isOnItsPin = ({ rect, net }: DesignBox): boolean =>
      layout.boxesNear(rect).some((i) => layout.boxes[i].instance === instance && layout.boxes[i].net === net);
    for (const rect of rects) {
      const seen = new Set<number>();
      for (const i of movableFirst(layout, layout.boxesNear(grow(rect, spacing)))) {
        const box = layout.boxes[i];
        const [distance, isInside] = [clearanceOf(rect, box.rect, layout.clearance), overlaps(rect, box.rect)];
        const isNear = distance < spacing && box.kind !== 'cell' && !isOnItsPin(box);
        if (!appliesTo(box) || !(isInside || isNear) || seen.has(layout.featureOfBox[i])) continue;
        seen.add(layout.featureOfBox[i]);
        const cause = isInside
          ? `${layer} lies on ${name}`
          : `${layer} is ${nm(distance)} from ${name}; the least spacing is ${nm(spacing)}`;
        const rule = instance === undefined ? 'routingBlockage' : distance === 0 ? 'short' : 'spacing';
        yield { ...layout.violation(rule, between(rect, box.rect), cause, [box]), block: instance };
      }
    }
  }
}
