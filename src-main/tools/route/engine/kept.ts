// Between a DEF's wiring and the router's items: what is kept of the one, and what is written of the other.
import { range } from '../../../base/collections.ts';
import type { NetWiring, Segment, ViaUse } from '../../../db/net-wiring.ts';
import type { Wire } from '../../../db/routing.ts';
import { boundsOf, centreOf, contains, overlaps, touches, translate } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { eachJunction, isJoint, isOn, metalOfWire, partOf, pointAt } from './items.ts';
import type { Item, WireItem } from './items.ts';
import type { LayerRect, Terminal } from './pins.ts';
import type { RoutingStack, Stack } from './stack.ts';

/** The wiring that lies on the router's layers, as items that are `kept`. */
export function itemsOf({ segments, vias, patches }: NetWiring, stack: RoutingStack): Item[] {
  const state = 'kept' as const;
  return [
    ...segments.flatMap(({ layer: name, from, to, width, extensions: [low, high] }): Item[] => {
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
              state,
            },
          ];
    }),
    ...patches.flatMap(({ layer: name, at, rect }): Item[] => {
      const layer = stack.layerOf(name);
      return layer === undefined ? [] : [{ kind: 'patch', layer, line: pointAt(...at), rect, state }];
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

export function shapesOfWiring({ segments, vias, patches }: NetWiring): Wire[] {
  const metalOf = ({ from, to, width, extensions: [low, high] }: Segment): Rect =>
    from[1] === to[1]
      ? [from[0] - low, from[1] - width / 2, to[0] + high, to[1] + width / 2]
      : [from[0] - width / 2, from[1] - low, to[0] + width / 2, to[1] + high];
  return [
    ...segments.map((segment) => ({ layer: segment.layer, rect: metalOf(segment) })),
    ...vias.flatMap(({ via, at, masks }) =>
      via.shapes.flatMap(({ layer, rects }) =>
        rects.map((rect) => ({ layer, rect: translate(rect, ...at), mask: masks?.[1] })),
      ),
    ),
    ...patches,
  ];
}

/** A joint wherever the wiring lies on a terminal as that now stands. `first` is the id of the first terminal. */
export function jointsOf(items: readonly Item[], terminals: readonly Terminal[], first: number, stack: Stack): Item[] {
  const bounds = terminals.map(({ shapes }) => boundsOf(shapes.map(({ rect }) => rect)));
  const layers = new Set(terminals.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
  return items.flatMap((item) =>
    metalOfItem(item, stack).flatMap(({ layer, rect }) =>
      (layers.has(layer) && item.kind !== 'patch' ? terminals : []).flatMap(({ shapes }, i): Item[] => {
        const met = overlaps(bounds[i], rect) && shapes.find((own) => own.layer === layer && overlaps(own.rect, rect));
        if (!met) return [];
        const { line } = item;
        const [x, y] = centreOf(met.rect).map((position, axis) =>
          Math.min(line[axis + 2], Math.max(line[axis], Math.round(position))),
        );
        return [{ kind: 'pin', id: first + i, layer, line: pointAt(x, y), state: 'kept' }];
      }),
    ),
  );
}

/** Without what leads to no pin or link. A wire that is shortened is `stale`, since it needs new ends. */
export function pruned(given: readonly Item[]): Item[] {
  const items = [...given];
  const neighbours = items.map(() => new Set<number>());
  eachJunction(items, (a, b) => void (neighbours[a].add(b), neighbours[b].add(a)));
  const leading = (i: number): Item[] =>
    [...neighbours[i]].map((other) => items[other]).filter(({ kind }) => kind !== 'patch');
  const spanOf = (wire: WireItem, others: readonly Item[]): [axis: number, lo: number, hi: number] => {
    const axis = wire.line[2] > wire.line[0] ? 0 : 1;
    const inner = boundsOf(others.map(({ line }) => line));
    const clamp = (position: number): number => Math.min(wire.line[axis + 2], Math.max(wire.line[axis], position));
    return [axis, clamp(inner[axis]), clamp(inner[axis + 2])];
  };
  const isDangling = (i: number): boolean => {
    const [item, others] = [items[i], leading(i)];
    if (item.kind === 'via')
      return ![item.layer - 1, item.layer].every((layer) => others.some((other) => isOn(other, layer)));
    if (item.kind !== 'wire') return others.length === 0;
    const [, lo, hi] = spanOf(item, others);
    return others.length < 2 || lo === hi;
  };
  const gone = new Set<number>();
  for (const queue = range(items.length); queue.length > 0;) {
    const i = queue.pop()!;
    if (gone.has(i) || !isDangling(i)) continue;
    gone.add(i);
    for (const other of neighbours[i]) {
      neighbours[other].delete(i);
      queue.push(other);
      if (!isJoint(items[other]))
        items[other] = { ...items[other], state: items[other].state === 'open' ? 'open' : 'stale' };
    }
  }
  return items.flatMap((item, i) => {
    if (gone.has(i)) return [];
    if (item.kind !== 'wire' || item.state !== 'stale') return item;
    return partOf(item, ...spanOf(item, leading(i)));
  });
}

export function wiringOf(
  items: readonly Item[],
  routing: RoutingStack,
  original: ReadonlyMap<unknown, ViaUse>,
): NetWiring {
  const wiring: NetWiring = { segments: [], vias: [], patches: [] };
  const { stack } = routing;
  for (const item of items) {
    const [layer, at]: [string, Point] = [routing.nameOf(item.layer), [item.line[0], item.line[1]]];
    if (item.kind === 'patch') wiring.patches.push({ layer, at, rect: item.rect });
    if (item.kind === 'via') {
      const via = routing.definitions[item.via];
      wiring.vias.push({
        via,
        orientation: original.get(via)?.orientation,
        at,
        ...(item.mask > 0 && { masks: [0, item.mask, 0] as const }),
      });
    }
    if (item.kind !== 'wire') continue;
    const { line, width, extensions } = item;
    if (line[0] < line[2] || line[1] < line[3]) {
      wiring.segments.push({ layer, from: at, to: [line[2], line[3]], width, extensions });
      continue;
    }
    // A wire of no length is written only if it adds to the metal of its vias.
    const [{ rect }] = metalOfItem(item, stack);
    const pads = items.flatMap((other) =>
      other.kind === 'via' && touches(other.line, line) ? metalOfItem(other, stack) : [],
    );
    if (!pads.some((pad) => pad.layer === item.layer && contains(pad.rect, rect)))
      wiring.patches.push({ layer, at, rect });
  }
  return wiring;
}
