// Whether wiring keeps out of routing blockages, and all metal out of the obstructions of blocks.
import { remember } from '../../model/collections.ts';
import { placing } from '../../model/design.ts';
import { between, grow } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { nm } from '../../model/text.ts';
import { applyToRect } from '../../model/transform.ts';
import { clearanceOf } from '../layout/layer.ts';
import type { Breach, LayerLayout } from '../layout/layer.ts';
import type { Die, DieBox } from './die.ts';

interface Blockage {
  rects: Rect[];
  name: string;
  /** The block that it is of. */
  instance?: number;
  spacing?: number;
  binds: (box: DieBox) => boolean;
}

/** By layer. */
export function blockagesOf({ design, masters, nets }: Die): Map<string, Blockage[]> {
  const all = new Map<string, Blockage[]>();
  const add = (layer: string, blockage: Blockage): number => remember(all, layer, () => []).push(blockage);
  for (const { layer, rects, spacing, exceptSupplies } of design.routing?.blockages ?? []) {
    const binds = ({ kind, net }: DieBox): boolean =>
      ['wire', 'special', 'access'].includes(kind) && !(exceptSupplies && nets.supplyOf(net));
    add(layer, { rects, spacing, binds, name: 'a routing blockage' });
  }
  design.instances.forEach(({ name, orientation, x, y, unplaced }, instance) => {
    const { blockages, cell } = masters[instance];
    for (const { layer, rects } of unplaced ? [] : blockages) {
      const placed = rects.map((rect) => applyToRect(placing(cell, orientation, x, y), rect));
      const binds = (box: DieBox): boolean => box.instance !== instance;
      add(layer, { rects: placed, instance, binds, name: `an obstruction of ${name}` });
    }
  });
  return all;
}

/** One for each feature and blockage. A blockage asks the spacing of the narrowest wire, and a block's of the wiring alone. */
export function* blockageBreaches(
  layout: LayerLayout<DieBox>,
  blockages: readonly Blockage[],
): Generator<[Breach, DieBox, block: number | undefined]> {
  const { name: layer, spacing: usual = 0, centreToCentre } = layout.layer;
  for (const { rects, name, instance, binds, spacing = centreToCentre ? 0 : usual } of blockages) {
    const seen = new Set<number>();
    for (const rect of rects) {
      for (const i of layout.boxesNear(grow(rect, spacing))) {
        const box = layout.boxes[i];
        const [distance, where] = [clearanceOf(rect, box.rect, layout.clearance), between(rect, box.rect)];
        const isInside = where[0] < where[2] && where[1] < where[3] && distance === 0;
        const isNear = distance < spacing && box.kind !== 'cell' && box.kind !== 'special';
        if (!binds(box) || !(isInside || isNear) || seen.has(layout.featureOfBox[i])) continue;
        seen.add(layout.featureOfBox[i]);
        const cause = isInside
          ? `${layer} lies on ${name}`
          : `${layer} is ${nm(distance)} from ${name}; the least spacing is ${nm(spacing)}`;
        const rule = instance === undefined ? 'routingBlockage' : isInside ? 'short' : 'spacing';
        yield [layout.breach(rule, where, cause), box, instance];
      }
    }
  }
}
