// From a DEF's wiring to the router's items, and back.
import { ceilTo, floorTo } from '../../../base/units.ts';
import { metalOfSegment } from '../../../db/net-wiring.ts';
import type { NetWiring, ViaUse } from '../../../db/net-wiring.ts';
import type { Wire } from '../../../db/routing.ts';
import { contains, touches, translate } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { isCut, maskUnder, metalOfWire, pointAt } from './items.ts';
import type { Item, PatchItem, ViaItem } from './items.ts';
import type { LayerRect } from './pins.ts';
import type { RoutingStack, Stack } from './stack.ts';

/** The wiring that lies on the router's layers, as items that are `kept`. */
export function itemsOf({ segments, vias, patches }: NetWiring, stack: RoutingStack): Item[] {
  const state = 'kept' as const;
  return [
    ...segments.flatMap(({ layer: name, from, to, width, extensions: [low, high], mask }): Item[] => {
      const layer = stack.layerOf(name);
      if (layer === undefined) return [];
      return [
        {
          kind: 'wire',
          layer,
          line: [...from, ...to],
          width,
          extensions: [low, high],
          reaches: [low, high],
          minLength: 0,
          ...(stack.stack.layers[layer]?.hasOwnMasks && { mask }),
          state,
        },
      ];
    }),
    ...vias.flatMap(({ via: definition, at, masks }): Item[] => {
      const via = stack.indexOf(definition);
      return via < 0
        ? []
        : [
            {
              kind: 'via',
              layer: stack.stack.vias[via].layer,
              line: pointAt(...at),
              via,
              mask: masks?.[1] ?? 0,
              pads: masks && [masks[0], masks[2]],
              state,
            },
          ];
    }),
    ...patches.flatMap(({ layer: name, at, rect, mask }): Item[] => {
      const layer = stack.layerOf(name);
      return layer === undefined ? [] : [{ kind: 'patch', layer, line: pointAt(...at), rect, mask, state }];
    }),
  ];
}

/** An item's metal. */
export function metalOfItem(item: Item, { layers, vias }: Stack): LayerRect[] {
  const { layer, line } = item;
  if (item.kind === 'wire') return [{ layer, rect: metalOfWire(item, layers[layer]?.along ?? 0) }];
  if (item.kind !== 'via') return item.kind === 'patch' ? [{ layer, rect: item.rect }] : [];
  const { lower, upper } = vias[item.via];
  return [lower, upper].map((rect, i) => ({ layer: layer - 1 + i, rect: translate(rect, line[0], line[1]) }));
}

export function shapesOfWiring({ segments, vias, patches }: NetWiring, routing: RoutingStack): Wire[] {
  return [
    ...segments.map((segment) => ({ layer: segment.layer, rect: metalOfSegment(segment), mask: segment.mask })),
    ...vias.flatMap(({ via, at, masks }) =>
      via.shapes.flatMap(({ layer, rects }) => {
        const { layers } = routing.stack;
        const top = layers.findIndex(({ cut }) => via.shapes.some((shape) => shape.layer === cut.name));
        const metal = routing.layerOf(layer);
        const mask = masks?.[metal === undefined ? 1 : metal < top ? 0 : 2];
        return rects.map((rect) => ({ layer, rect: translate(rect, ...at), mask }));
      }),
    ),
    ...patches,
  ];
}

/** What could not be routed is left out, and a wire that led to it ends at the tile's border. */
export function wiringOf(
  items: readonly Item[],
  routing: RoutingStack,
  original: ReadonlyMap<unknown, ViaUse>,
): NetWiring {
  const wiring: NetWiring = { segments: [], vias: [], patches: [] };
  const { stack } = routing;
  const maskOn = (item: ViaItem | PatchItem, layer: number): number =>
    stack.layers[layer]?.hasOwnMasks ? maskUnder(item, layer, items) : 0;
  for (const item of items.filter(({ state }) => state !== 'open')) {
    const line = item.line.map((side, i) =>
      isCut(side) ? (i < 2 ? ceilTo : floorTo)(side, stack.grid) : side,
    ) as unknown as Rect;
    const [layer, at]: [string, Point] = [routing.nameOf(item.layer), [line[0], line[1]]];
    if (item.kind === 'patch') wiring.patches.push({ layer, at, rect: item.rect, mask: maskOn(item, item.layer) });
    if (item.kind === 'via') {
      const via = routing.definitions[item.via];
      wiring.vias.push({
        via,
        orientation: original.get(via)?.orientation,
        at,
        masks: [maskOn(item, item.layer - 1), item.mask, maskOn(item, item.layer)],
      });
    }
    if (item.kind !== 'wire') continue;
    const { width, extensions, mask } = item;
    if (line[0] < line[2] || line[1] < line[3]) {
      wiring.segments.push({ layer, from: at, to: [line[2], line[3]], width, extensions, mask });
      continue;
    }
    // A wire of no length is written only if it adds to the metal of its vias and bends.
    const [{ rect }] = metalOfItem({ ...item, line }, stack);
    const pads = items.flatMap((other) =>
      other !== item && other.kind !== 'patch' && other.state !== 'open' && touches(other.line, line)
        ? metalOfItem(other, stack)
        : [],
    );
    if (!pads.some((pad) => pad.layer === item.layer && contains(pad.rect, rect)))
      wiring.patches.push({ layer, at, rect, mask });
  }
  return wiring;
}
