// All that lies on the routing layers and stays: cells, blocks, ports, the power grid, blockages and fixed wiring.
import { groupBy, indexIn, remember } from '../../../base/collections.ts';
import type { Cell } from '../../../db/cell.ts';
import { placing } from '../../../db/design.ts';
import type { ViaUse } from '../../../db/net-wiring.ts';
import { drawnBy } from '../../../db/routing.ts';
import type { Wire } from '../../../db/routing.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { centreOf, contains, grow, mergeIntervals, squaredDistance } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { featuresOf, subtract } from '../../../geometry/region.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import { metalOf } from '../../../solve/clearance/metal.ts';
import { ParitySets } from '../../../solve/graph/parity-sets.ts';
import type { RouteInput } from '../model.ts';
import { pointAt } from './items.ts';
import { lengthAlong } from './stack.ts';
import type { RoutingStack } from './stack.ts';

export const NO_NET = -1;

export interface FixedShape {
  /**
   * `cell` is a master's metal, and `special` what the DEF draws. A `supplyCut` is the line through the centres of a row
   * of supply vias without masks under the access layer. A `cellCut` is any other via there, such as a master's, to
   * which the router gives a mask if it has none.
   */
  kind: 'cell' | 'special' | 'blockage' | 'cut' | 'supplyCut' | 'cellCut';
  /** A cut's is the metal above it. */
  layer: number;
  rect: Rect;
  net: number;
  /** Of a blockage that has its own. */
  spacing?: number;
  /** It is a port that the wire which reaches it will cover. */
  isOpenPort?: true;
  /** Its net has special wiring, and no pins that the router connects. */
  isOfGrid?: true;
  /** Of a `cellCut`: the mask that it had before anything was routed. */
  native?: number;
  mask?: number;
  /** The master or the design gives that mask. */
  isMaskFixed?: true;
}

type MasterShape = Omit<FixedShape, 'net'> & { pin?: string };

/** `fixedWiring` has the shapes of each net's FIXED wiring. */
export function fixedShapes(
  input: RouteInput,
  stack: RoutingStack,
  fixedWiring: ReadonlyMap<number, Wire[]>,
): FixedShape[] {
  const shapes = [...cellShapes(input, stack), ...drawnShapes(input, stack, fixedWiring)];
  const distance = stack.stack.viaRules?.sameMaskDistance;
  const kept = [...input.kept.values()].flatMap(({ vias }) =>
    vias.filter(({ via, masks }) => masks?.[1] && stack.stack.vias[stack.indexOf(via)]?.layer === 0),
  );
  for (const shape of shapes) if (shape.kind === 'cell' || shape.kind === 'special') colorWire(shape, stack, input);
  if (distance)
    colorCuts(
      shapes.filter(({ kind }) => kind === 'cellCut'),
      kept,
      distance,
    );
  return shapes;
}

/**
 * Where wires choose between two masks, a given one that has none takes that of its track, and any other shape
 * mask 1, unless no mask will print it. A port takes its wiring's.
 */
function colorWire(shape: FixedShape, { stack, tracks }: RoutingStack, { method }: RouteInput): void {
  const { layer, rect, mask, isOpenPort } = shape;
  const { along, width, distances } = stack.layers[layer];
  const track = indexIn(tracks[layer], rect[1 - along] + width / 2);
  const isWire = track >= 0 && lengthAlong(rect, 1 - along) === width;
  if (!distances) shape.mask = undefined;
  else if (!mask && isWire && !isOpenPort) shape.mask = 1 + (track % 2);
  else if (!mask && !isWire && method !== 'two-color') shape.mask = 1;
  if (!isWire) shape.isOpenPort = undefined;
}

/** The cells' vias suit each other first, and then the `kept` ones. Two that are close and still share a mask close an odd cycle. */
function colorCuts(cuts: readonly FixedShape[], kept: readonly ViaUse[], distance: number): void {
  const centres = [...cuts.map(({ rect }) => centreOf(rect)), ...kept.map(({ at }) => at)].map((at) => pointAt(...at));
  // The last member stands for mask 1.
  const sets = new ParitySets(cuts.length + 1);
  const wishes: [cut: number, mask: number][] = [];
  cuts.forEach(({ mask }, i) => mask && sets.join(cuts.length, i, mask - 1));
  eachNearPair(centres, distance, distance, (a, b) => {
    const squared = squaredDistance(centres[a], centres[b]);
    if (squared >= distance ** 2 || a >= cuts.length) return;
    // Two rows may share a via on their rail.
    if (b < cuts.length) sets.join(a, b, squared === 0 ? 0 : 1);
    else wishes.push([a, 3 - kept[b - cuts.length].masks![1]]);
  });
  for (const [cut, mask] of wishes) sets.join(cuts.length, cut, mask - 1);
  const parityOf = (i: number): number =>
    sets.parityOf(i) ^ (sets.rootOf(i) === sets.rootOf(cuts.length) ? sets.parityOf(cuts.length) : 0);
  cuts.forEach((cut, i) => (cut.mask = cut.native = parityOf(i) + 1));
}

function cellShapes({ design, library }: RouteInput, stack: RoutingStack): FixedShape[] {
  const { nets, instances } = design;
  const masters = new Map<Cell, MasterShape[]>();
  const shapesOf = (instance: number): MasterShape[] => {
    const cell = library.cells[instances[instance].master];
    return remember(masters, cell, () => masterShapes(cell, stack));
  };
  const netOf = new Map<string, number>();
  for (let net = 0; net + 1 < nets.first.length; net++) {
    for (let i = nets.first[net]; i < nets.first[net + 1]; i++) {
      const instance = nets.instance[i];
      if (instance < 0 || shapesOf(instance).length === 0) continue;
      const { pins } = library.cells[instances[instance].master];
      const { name, mustJoin } = pins[nets.pin[i]];
      for (const pin of pins)
        if (pin.name === name || pin.name === mustJoin || pin.mustJoin === name)
          netOf.set(`${instance} ${pin.name}`, net);
    }
  }
  return instances.flatMap(({ master, orientation, x, y, unplaced }, instance) => {
    if (unplaced || shapesOf(instance).length === 0) return [];
    const toDie = placing(library.cells[master], orientation, x, y);
    return shapesOf(instance).map(({ pin, ...shape }) => ({
      ...shape,
      rect: applyToRect(toDie, shape.rect),
      net: netOf.get(`${instance} ${pin}`) ?? NO_NET,
    }));
  });
}

function masterShapes(cell: Cell, stack: RoutingStack): MasterShape[] {
  const { layers, viaRules } = stack.stack;
  const names = new Set(layers.flatMap(({ lef, cut }) => [lef.name, cut.name]));
  const blockages = cell.inRows ? [] : blockagesOf(cell, stack);
  const drawn = metalOf(cell.inRows ? cell : { ...cell, obstructions: [], layout: undefined }, names, '');
  const shapes = drawn.map(({ layer: name, rect, pin, mask }): MasterShape => {
    const own = { pin: cell.pins[pin!]?.name, rect };
    const metal = stack.layerOf(name);
    if (metal !== undefined) return { ...own, kind: 'cell', layer: metal, mask };
    const layer = layers.findIndex(({ cut }) => cut.name === name);
    if (layer > 0 || !viaRules) return { ...own, kind: 'cut', layer };
    return { ...own, kind: 'cellCut', layer, mask: mask ?? 0, ...(mask && { isMaskFixed: true as const }) };
  });
  return [...shapes, ...blockages];
}

/** A block's obstructions stand for metal that its LEF does not show. Its pins are cut out of them. */
function blockagesOf({ obstructions, pins }: Cell, stack: RoutingStack): MasterShape[] {
  return stack.stack.layers.flatMap(({ lef, cut, spacing }, layer) => {
    const on = (shapes: Cell['obstructions'], name: string): Rect[] =>
      shapes.flatMap((shape) => (shape.layer === name ? shape.rects : []));
    const openings = pins.flatMap(({ shapes }) => on(shapes, lef.name).map((rect) => grow(rect, spacing)));
    const metal = featuresOf(subtract(on(obstructions, lef.name), openings)).flat();
    return [
      ...metal.map((rect): MasterShape => ({ kind: 'blockage', layer, rect })),
      ...on(obstructions, cut.name).map((rect): MasterShape => ({ kind: 'cut', layer, rect })),
    ];
  });
}

function drawnShapes(
  { design }: RouteInput,
  stack: RoutingStack,
  fixedWiring: ReadonlyMap<number, Wire[]>,
): FixedShape[] {
  const { nets, fills, blockages } = design.routing!;
  const { layers, viaRules } = stack.stack;
  const cutLayerOf = (name: string): number => layers.findIndex(({ cut }) => cut.name === name);
  const shapesOf = (wires: Iterable<Wire>, net: number): FixedShape[] =>
    [...groupBy(wires, ({ layer }) => layer)].flatMap(([name, own]): FixedShape[] => {
      const [metal, layer] = [stack.layerOf(name) ?? -1, cutLayerOf(name)];
      const rects = own.map(({ rect }) => rect);
      if (metal >= 0)
        return [...groupBy(own, ({ mask }) => (layers[metal].distances && mask) || undefined)].flatMap(([mask, same]) =>
          withoutCovered(
            inRows(
              same.map(({ rect }) => rect),
              0,
            ),
          ).map((rect): FixedShape => ({ kind: 'special', layer: metal, rect, net, mask })),
        );
      if (layer < 0) return [];
      if (layer > 0 || !viaRules)
        return inRows(rects, layers[layer].cut.spacing ?? 0).map((rect) => ({ kind: 'cut', layer, rect, net }));
      const masked = own.flatMap(({ rect, mask }): FixedShape[] =>
        mask ? [{ kind: 'cellCut', layer, rect, net, mask, isMaskFixed: true }] : [],
      );
      const centres = own.flatMap(({ rect, mask }) => (mask ? [] : [pointAt(...centreOf(rect))]));
      return [
        ...masked,
        ...inRows(centres, viaRules.sameMaskDistance / 2).map((rect): FixedShape => ({
          kind: 'supplyCut',
          layer,
          rect,
          net,
        })),
      ];
    });
  return [
    ...nets.flatMap(({ wires, vias, ports }, net) => {
      const special = { wires: wires.filter((wire) => wire.special), vias: vias.filter((via) => via.special) };
      const own = [special, ...ports].flatMap((wired) => [...drawnBy(wired)]).concat(fixedWiring.get(net) ?? []);
      const isRouted = design.nets.first[net + 1] - design.nets.first[net] > 1 && !fixedWiring.has(net);
      const open = isRouted ? ports.flatMap(({ wires: rects }) => (rects.length === 1 ? [rects[0].rect] : [])) : [];
      if (!isRouted && special.wires.length + special.vias.length > 0)
        return shapesOf(own, net).map((shape): FixedShape => ({ ...shape, isOfGrid: true }));
      return (own.length > 0 ? shapesOf(own, net) : []).map((shape): FixedShape =>
        open.some((rect) => contains(rect, shape.rect)) ? { ...shape, isOpenPort: true } : shape,
      );
    }),
    ...shapesOf(drawnBy(fills), NO_NET),
    ...blockages.flatMap(({ layer: name, rects, spacing }) => {
      const [metal, cut] = [stack.layerOf(name) ?? -1, cutLayerOf(name)];
      if (metal < 0 && cut < 0) return [];
      return rects.map((rect): FixedShape => ({
        kind: metal < 0 ? 'cut' : 'blockage',
        layer: Math.max(metal, cut),
        rect,
        net: NO_NET,
        spacing,
      }));
    }),
  ];
}

/** Rectangles of one row that are at most `gap` apart become one. A rail can have thousands of vias. */
function inRows(rects: readonly Rect[], gap: number): Rect[] {
  return [...groupBy(rects, ([, y0, , y1]) => `${y0} ${y1}`).values()].flatMap((row) =>
    mergeIntervals(row.map(([x0, , x1]): Interval => [x0, x1 + gap])).map(([x0, x1]): Rect => [
      x0,
      row[0][1],
      x1 - gap,
      row[0][3],
    ]),
  );
}

/** The metal of a via on a stripe adds nothing to the stripe. */
function withoutCovered(rects: readonly Rect[]): Rect[] {
  const index = new RectIndex(rects);
  return rects.filter((rect, i) => !index.touching(rect).some((other) => other !== i && contains(rects[other], rect)));
}
