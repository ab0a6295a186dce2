// All the metal of one layer, for what a method does after the last tile.
import type { Rect } from '../../../../geometry/rect.ts';
import { isJoint, maskUnder } from '../items.ts';
import type { WireItem } from '../items.ts';
import type { Plan } from '../plan.ts';
import type { Stack } from '../stack.ts';
import { metalOfItem } from '../wiring.ts';

export interface LayerMetal {
  rect: Rect;
  mask: number;
  net: number;
  wire?: WireItem;
  isFixed: boolean;
  length: number;
}

export function metalOn(layer: number, { routes, fixed }: Plan, stack: Stack): LayerMetal[] {
  const routed = routes.flatMap(({ items }, net) =>
    items.flatMap((item): LayerMetal[] => {
      if (item.state === 'open' || isJoint(item)) return [];
      const rect = metalOfItem(item, stack).find((own) => own.layer === layer)?.rect;
      if (!rect) return [];
      const isFixed = item.state === 'kept';
      if (item.kind !== 'wire') return [{ rect, mask: maskUnder(item, layer, items), net, isFixed, length: 0 }];
      const [x0, y0, x1, y1] = item.line;
      return [{ rect, mask: item.mask ?? 0, net, wire: item, isFixed, length: x1 - x0 + y1 - y0 }];
    }),
  );
  const given = fixed.flatMap(({ kind, layer: own, rect, mask = 0, net }): LayerMetal[] =>
    own === layer && (kind === 'cell' || kind === 'special' || kind === 'blockage')
      ? [{ rect, mask, net, isFixed: true, length: 0 }]
      : [],
  );
  return [...routed, ...given];
}
