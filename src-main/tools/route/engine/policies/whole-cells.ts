// The end of method 3 where there are vias. Without a trim mask, a wire that ends within a cell needs a cut pattern. So
// each is lengthened to the end of that cell where there is room, and from a white cell on to one of its own colour.
import { grow, overlaps } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { RectIndex } from '../../../../geometry/rect-index.ts';
import { axisOf, isBentAt, isCut, metalOfWire } from '../items.ts';
import type { WireItem } from '../items.ts';
import { lineAt } from '../lattice.ts';
import type { Plan } from '../plan.ts';
import type { Stack } from '../stack.ts';
import { metalOn } from './layer-metal.ts';
import type { LayerMetal } from './layer-metal.ts';

export function endOnCells(plan: Plan, stack: Stack): void {
  stack.layers.forEach(({ lattice, mayCutInLine, mayBend, along, width, pitch, trackGap, distances }, layer) => {
    // A LEF that forbids bends may have rules for line ends that these moves would break.
    if (!lattice || !mayCutInLine || !mayBend) return;
    const lines = lattice.lines[along];
    const metal = metalOn(layer, plan, stack);
    const index = new RectIndex(metal.map(({ rect }) => rect));
    const apart = distances!.sameMaskSpacing;

    function hasRoom(own: LayerMetal, added: Rect, side: number): boolean {
      return index.touching(grow(added, apart + 2 * pitch)).every((i) => {
        const { rect, mask } = metal[i];
        if (overlaps(rect, own.rect)) return true;
        const isAhead = side < 2 ? rect[along] < own.rect[along] : rect[along + 2] > own.rect[along + 2];
        const [ahead, beside] = mask === 3 - own.mask ? [trackGap, pitch - width] : [apart, apart];
        return !isAhead || !overlaps(rect, along === 0 ? grow(added, ahead, beside) : grow(added, beside, ahead));
      });
    }

    function lengthen(own: LayerMetal, wire: WireItem, end: number, toOwnColor: boolean): void {
      const [side, sign] = [along + 2 * end, 2 * end - 1];
      const centre = own.rect[side] - (sign * width) / 2;
      const first = sign < 0 ? lineAt(lines, centre) : lineAt(lines, centre - 0.75) + 1;
      const line = toOwnColor && (first & 1) !== own.mask - 1 ? first + sign : first;
      const place = lines[line] + (sign * width) / 2;
      const added = own.rect.with(side, place).with(side ^ 2, own.rect[side]) as unknown as Rect;
      if (line < 0 || line >= lines.length || place === own.rect[side] || !hasRoom(own, added, side)) return;
      wire.extensions =
        end === 0 ? [wire.line[side] - place, wire.extensions[1]] : [wire.extensions[0], place - wire.line[side]];
      own.rect = metalOfWire(wire, along);
    }

    for (const toOwnColor of [false, true]) {
      for (const own of metal) {
        const { wire, net, isFixed } = own;
        if (!wire || isFixed || axisOf(wire, along) !== along) continue;
        for (const end of [0, 1])
          if (!isCut(wire.line[along + 2 * end]) && !isBentAt(wire, end, along, plan.routes[net].items))
            lengthen(own, wire, end, toOwnColor);
      }
    }
  });
}
