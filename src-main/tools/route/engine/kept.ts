// What is kept of the wiring that a net came with.
import { firstFrom, range } from '../../../base/collections.ts';
import { boundsOf, centreOf, overlaps, touches } from '../../../geometry/rect.ts';
import type { RouteInput } from '../model.ts';
import { componentsOf, eachJunction, isJoint, isOn, partOf, pointAt } from './items.ts';
import type { Item, WireItem } from './items.ts';
import type { Terminal } from './pins.ts';
import { PIN_LAYER } from './stack.ts';
import type { RoutingStack, Stack } from './stack.ts';
import { itemsOf, metalOfItem } from './wiring.ts';

export interface PlannedRoute {
  items: Item[];
  terminals: Terminal[];
  /** The wires and vias that it came with. */
  guide?: Item[];
  /** By layer, under a nondefault rule. */
  widths?: number[];
  /** It is no longer the wiring that it came with. */
  isChanged: boolean;
}

/** Wiring that is whole and legal stays as it is. Of any other, what lies on the tracks is a guide to the new. */
export function keptRoute(
  net: number,
  terminals: Terminal[],
  illegal: RouteInput['illegal'],
  input: RouteInput,
  routing: RoutingStack,
): PlannedRoute {
  const { stack } = routing;
  const rule = input.wireRules.get(net);
  // A patterned layer has wires of one width, and the access layer is tapered to reach the pins.
  const widths =
    rule &&
    stack.layers.map(
      ({ lef, width, pattern }, i) =>
        (pattern || i === 0 ? undefined : rule.layers.find(({ layer }) => layer === lef.name)?.width) ?? width,
    );
  const wiring = input.kept.get(net);
  if (!wiring) return { items: [], terminals, widths, isChanged: true };

  const all = itemsOf(wiring, routing);
  const isUncolored = (layer: string, mask?: number): boolean =>
    !mask && !!stack.layers[routing.layerOf(layer) ?? -1]?.pattern;
  const lacksMasks =
    wiring.segments.some(({ layer, mask }) => isUncolored(layer, mask)) ||
    (stack.viaRules !== undefined && all.some((item) => item.kind === 'via' && item.layer === 0 && !item.mask));
  const isIllegal = (item: Item): boolean =>
    (lacksMasks && metalOfItem(item, stack).some(({ layer }) => stack.layers[layer]?.pattern)) ||
    metalOfItem(item, stack).some(({ layer, rect }) =>
      illegal.some(
        (own) =>
          touches(own.where, rect) &&
          (own.layer === routing.nameOf(layer) ||
            (item.kind === 'via' && own.layer === stack.layers[item.layer].cut.name)),
      ),
    );
  const isComplete = all.length === wiring.segments.length + wiring.vias.length + wiring.patches.length;
  const joined = [...all, ...jointsOf(all, terminals, stack)];
  const reached = new Set(joined.flatMap((item) => (item.kind === 'pin' ? item.id : [])));
  const isWhole = componentsOf(joined).length <= 1 && (reached.size === terminals.length || terminals.length < 2);
  if (isWhole && isComplete && !all.some(isIllegal))
    return { items: joined, guide: all, terminals, widths, isChanged: false };

  const usable = all.flatMap((item): Item[] => {
    if (!isIllegal(item)) return [item];
    return isOnTracks(item, routing) ? [{ ...item, state: 'stale' }] : [];
  });
  const pieces = componentsOf([...usable, ...jointsOf(usable, terminals, stack)]);
  return {
    items: pieces.filter((piece) => piece.some(({ kind }) => kind === 'wire')).flat(),
    guide: all,
    terminals,
    widths,
    isChanged: true,
  };
}

/** A wire anywhere else could not be cut at a tile's border and routed again. */
function isOnTracks({ kind, layer, line }: Item, { stack, tracks }: RoutingStack): boolean {
  if (kind !== 'wire') return true;
  const across = 1 - stack.layers[layer]?.along;
  return (
    layer > PIN_LAYER &&
    line[across] === line[across + 2] &&
    tracks[layer][firstFrom(tracks[layer], line[across])] === line[across]
  );
}

/** A joint wherever the wiring lies on a terminal as that now stands. */
function jointsOf(items: readonly Item[], terminals: readonly Terminal[], stack: Stack): Item[] {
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
        return [{ kind: 'pin', id: i, layer, line: pointAt(x, y), state: 'kept' }];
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
