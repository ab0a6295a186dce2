// What a master puts on the die, worked out once for all its instances.
import { groupBy, remember, unique } from '../../base/collections.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { placing } from '../../db/design.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, contains, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { cellStack } from '../cell/stack.ts';
import type { CellStack, StackOptions } from '../cell/stack.ts';
import { spacingReach } from '../layout/spacing.ts';

interface MasterBox {
  rect: Rect;
  mask?: number;
  /** Its net among those of the master. */
  net: number;
  /** Its feature, if the box is a maximal rectangle of it. A feature on several masks keeps its boxes as drawn. */
  feature?: number;
}

export class MasterLayout {
  readonly cell: Cell;
  readonly stack: CellStack;
  readonly featureCount: number;
  /** The obstructions of a block, which stand for metal that its LEF does not show. Its pins are cut out of them. */
  readonly blockages: { layer: string; rects: Rect[] }[];
  private readonly boxes: Map<string, MasterBox[]>;
  private readonly turned = new Map<string, MasterBox[]>();

  constructor(cell: Cell, options: StackOptions) {
    this.cell = cell;
    this.stack = cellStack(cell, options);
    let count = 0;
    const all = this.stack.nets.flatMap(({ features }, net) =>
      features.flatMap(({ layout, feature }) => {
        const [drawn, layer, number] = [layout.boxesOf(feature), layout.layer.name, count++];
        const masks = unique(drawn.flatMap(({ mask }) => mask ?? []));
        return masks.length > 1
          ? drawn.map(({ rect, mask }) => ({ layer, rect, mask, net }))
          : layout.shapesOf(feature).map((rect) => ({ layer, rect, mask: masks.at(0), net, feature: number }));
      }),
    );
    this.featureCount = count;
    this.boxes = groupBy(all, ({ layer }) => layer);
    this.blockages = cell.inRows ? [] : blockagesOf(cell, options);
  }

  /** From the lower left corner of the outline. */
  boxesOn(layer: string, orientation: Orientation): MasterBox[] {
    return remember(this.turned, `${layer} ${orientation}`, () => {
      const turn = placing(this.cell, orientation);
      return (this.boxes.get(layer) ?? []).map((box) => ({ ...box, rect: applyToRect(turn, box.rect) }));
    });
  }

  /** Whether the master has this violation by itself. `where` is in its own coordinates. */
  hasViolation({ rule, layer }: Violation, where: Rect): boolean {
    return this.stack.violations.some(
      (own) => own.rule === rule && own.layer === layer && contains(boundsOf(own.where), where),
    );
  }
}

function blockagesOf({ obstructions, pins }: Cell, { technology }: StackOptions): MasterLayout['blockages'] {
  return technology.layers.flatMap(({ name: layer, type, rules }) => {
    const on = (shapes: Cell['obstructions']): Rect[] => rectsOf(onLayer(shapes, layer));
    const openings = pins.flatMap(({ shapes }) => on(shapes).map((rect) => grow(rect, spacingReach(rules, rect))));
    const rects = type === 'other' ? [] : subtract(on(obstructions), openings);
    return rects.length > 0 ? [{ layer, rects }] : [];
  });
}
