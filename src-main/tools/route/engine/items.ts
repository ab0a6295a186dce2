// A net's wiring while it is routed: plain items, which are joined where their centre lines meet.
import { groupBy } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';

/**
 * `open` is only a plan. `kept` came with the design, and the checker accepts it. `stale` is to be routed again, and
 * shows where. What the router has drawn has no state.
 */
export type ItemState = 'open' | 'kept' | 'stale';

interface Placed {
  layer: number;
  /** A wire's centre line; for any other item, a point. */
  line: Rect;
  state?: ItemState;
}

export interface WireItem extends Placed {
  kind: 'wire';
  width: number;
  /** At its low and its high end: how far the metal runs on, and how far it must. */
  extensions: [number, number];
  reaches: [number, number];
  minLength: number;
  /** Where the method gives wires their masks. */
  mask?: number;
}

/** Its `layer` is the upper one. */
export interface ViaItem extends Placed {
  kind: 'via';
  via: number;
  /** Of its cut, or 0. */
  mask: number;
  /** The masks that its lower and its upper metal came with. */
  pads?: readonly [number, number];
}

export interface PatchItem extends Placed {
  kind: 'patch';
  rect: Rect;
  mask?: number;
}

/** Where the wiring meets a pin. A `link` stands for wiring that is still to be found. Those of one `id` are joined. */
export interface JointItem extends Placed {
  kind: 'pin' | 'link';
  id: number;
}

export type Item = WireItem | ViaItem | PatchItem | JointItem;

export const pointAt = (x: number, y: number): Rect => [x, y, x, y];

export const isJoint = (item: Item): item is JointItem => item.kind === 'pin' || item.kind === 'link';

export const isOn = (item: Item, layer: number): boolean =>
  item.layer === layer || (item.kind === 'via' && item.layer === layer + 1);

const meet = (a: Item, b: Item): boolean => isOn(a, b.layer) || isOn(b, a.layer);

/** The axis of a wire. One of no length lies along its layer. */
export const axisOf = ({ line }: WireItem, along: number): number =>
  line[3 - along] > line[1 - along] ? 1 - along : along;

export function metalOfWire(wire: WireItem, along: number, extensions = wire.extensions): Rect {
  const { line, width } = wire;
  const half = width / 2;
  return axisOf(wire, along) === 0
    ? [line[0] - extensions[0], line[1] - half, line[2] + extensions[1], line[3] + half]
    : [line[0] - half, line[1] - extensions[0], line[2] + half, line[3] + extensions[1]];
}

/** The mask of a via's metal on a layer, or of a patch: that of the wire there, or else the one that it came with. */
export function maskUnder(item: ViaItem | PatchItem, layer: number, items: readonly Item[]): number {
  for (const other of items)
    if (other.kind === 'wire' && other.layer === layer && other.mask && touches(other.line, item.line))
      return other.mask;
  return (item.kind === 'via' ? item.pads?.[layer - item.layer + 1] : item.mask) ?? 0;
}

/** Whether a wire of these turns off at an end of this one, which is then no line end. `end` is 0 or 1. */
export function isBentAt(wire: WireItem, end: number, along: number, items: readonly Item[]): boolean {
  const { line, layer, width } = wire;
  const place = pointAt(line[2 * end], line[2 * end + 1]);
  const across = 1 - axisOf(wire, along);
  const turnsOff = (other: Item): boolean =>
    other.kind === 'wire' &&
    other.layer === layer &&
    touches(other.line, place) &&
    axisOf(other, along) === across &&
    other.line[across + 2] - other.line[across] + other.reaches[0] + other.reaches[1] > width;
  return wire.reaches[end] <= width / 2 && items.some(turnsOff);
}

/** Up to this many items, comparing them all is quickest. */
const FEW = 48;

/** Each two items that touch, by index. Joints of one id do not count. */
export function eachJunction(items: readonly Item[], visit: (a: number, b: number) => void): void {
  if (items.length > FEW)
    return eachNearPair(
      items.map(({ line }) => line),
      0,
      0,
      (a, b) => meet(items[a], items[b]) && visit(a, b),
    );
  for (let b = 1; b < items.length; b++)
    for (let a = 0; a < b; a++) if (meet(items[a], items[b]) && touches(items[a].line, items[b].line)) visit(a, b);
}

export function componentsOf(items: readonly Item[]): Item[][] {
  const sets = new DisjointSets(items.length);
  eachJunction(items, (a, b) => sets.join(a, b));
  const first = new Map<number, number>();
  items.forEach((item, i) => {
    if (!isJoint(item)) return;
    const key = 2 * item.id + Number(item.kind === 'pin');
    if (first.has(key)) sets.join(first.get(key)!, i);
    else first.set(key, i);
  });
  return sets.sets().map((set) => set.map((i) => items[i]));
}

/** A tile's borders lie halfway between two coordinates, so nothing but a wire that is cut there can end on one. */
export const isCut = (position: number): boolean => !Number.isInteger(position);

/** The items in a tile, and the others. A wire that crosses its border is cut there. */
export function clip(items: readonly Item[], window: Rect): { inside: Item[]; outside: Item[] } {
  const [inside, outside]: Item[][] = [[], []];
  for (const item of items) {
    const { line } = item;
    // A half that was left cut on this border belongs to one side only.
    const isIn = line[0] < window[2] && window[0] < line[2] && line[1] < window[3] && window[1] < line[3];
    if (!isIn) outside.push(item);
    else if (item.kind !== 'wire') inside.push(item);
    else {
      const axis = line[2] > line[0] ? 0 : 1;
      const [lo, hi] = [Math.max(line[axis], window[axis]), Math.min(line[axis + 2], window[axis + 2])];
      if (line[axis] < lo) outside.push(partOf(item, axis, line[axis], lo));
      if (hi < line[axis + 2]) outside.push(partOf(item, axis, hi, line[axis + 2]));
      inside.push(lo === line[axis] && hi === line[axis + 2] ? item : partOf(item, axis, lo, hi));
    }
  }
  return { inside, outside };
}

export function partOf(wire: WireItem, axis: number, lo: number, hi: number): WireItem {
  const { line } = wire;
  const own = (ends: [number, number]): [number, number] => [
    lo === line[axis] ? ends[0] : 0,
    hi === line[axis + 2] ? ends[1] : 0,
  ];
  const part: Rect = axis === 0 ? [lo, line[1], hi, line[3]] : [line[0], lo, line[2], hi];
  return { ...wire, line: part, extensions: own(wire.extensions), reaches: own(wire.reaches) };
}

export const isPending = ({ state }: Item): boolean => state === 'open' || state === 'stale';

/** With the wires that `clip` has cut made whole. The halves keep their own states if one of them is still to be routed. */
export function rejoined(items: readonly Item[]): Item[] {
  const isPart = (item: Item): item is WireItem => item.kind === 'wire' && item.line.some(isCut);
  const parts = groupBy(items.filter(isPart), ({ layer, line }) =>
    line[2] > line[0] ? `${layer} y ${line[1]}` : `${layer} x ${line[0]}`,
  );
  const whole = [...parts.values()].flatMap((own) => {
    const wires: WireItem[] = [];
    for (const next of own.sort((a, b) => a.line[0] + a.line[1] - b.line[0] - b.line[1])) {
      const last = wires.at(-1);
      if (
        !last ||
        last.line[2] !== next.line[0] ||
        last.line[3] !== next.line[1] ||
        isPending(last) !== isPending(next) ||
        (!isPending(last) && last.mask !== next.mask)
      )
        wires.push(next);
      else wires[wires.length - 1] = joined(last, next);
    }
    return wires;
  });
  return [...items.filter((item) => !isPart(item)), ...whole];
}

const joined = (low: WireItem, high: WireItem): WireItem => ({
  ...low,
  line: [low.line[0], low.line[1], high.line[2], high.line[3]],
  extensions: [low.extensions[0], high.extensions[1]],
  reaches: [low.reaches[0], high.reaches[1]],
  minLength: Math.max(low.minLength, high.minLength),
  state: low.state === high.state || isPending(low) ? low.state : undefined,
});
