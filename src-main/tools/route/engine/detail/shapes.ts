// The shapes in and around a tile, found by place.
import { contains, translate } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { axisOf, metalOfWire } from '../items.ts';
import type { Item } from '../items.ts';
import type { FixedShape } from '../obstacles.ts';
import { lengthAlong, PIN_LAYER } from '../stack.ts';
import type { Stack } from '../stack.ts';
import type { TileGrid } from './grid.ts';
import type { TileRules } from './rules.ts';

export type Box = [x0: number, y0: number, x1: number, y1: number];

export class Shape {
  /** As it lies now, and without what a wire's ends have been extended by. */
  readonly rect: Box;
  readonly base: Rect;
  readonly layer: number;
  readonly net: number;
  readonly kind: FixedShape['kind'] | 'routed';
  readonly isCut: boolean;
  /** It has the layer's width and runs along its tracks, so the rules of line ends are for it. */
  isWire = false;
  /** Other metal keeps this far from it, and a wire this far. */
  spacing = 0;
  wireSpacing = 0;
  /** Of a cut: 1 or 2, or 0 for none. */
  mask = 0;
  /** The index of its subnet. -1 if the tile may not change it. */
  subnet = -1;
  item: Item | undefined = undefined;
  fixed: FixedShape | undefined = undefined;
  isFixed = false;
  /** It only holds a place for wiring that is still to be routed. */
  isReserved = false;
  /** It came with the design, and the checker accepts it. */
  isTrusted = false;
  /** The latest query that has met it. */
  seen = 0;

  constructor(kind: Shape['kind'], layer: number, isCut: boolean, net: number, base: Rect, rect: Rect = base) {
    [this.kind, this.layer, this.isCut, this.net, this.base] = [kind, layer, isCut, net, base];
    this.rect = [rect[0], rect[1], rect[2], rect[3]];
  }

  /** Its ends may be moved. */
  get isExtendable(): boolean {
    return this.isWire && this.subnet >= 0 && !this.isTrusted && this.item?.kind === 'wire';
  }
}

/** Each layer and each cut layer is kept in strips along its tracks. */
export class ShapeIndex {
  private readonly strips: Shape[][][];
  private readonly grid: TileGrid;
  private readonly stack: Stack;
  private readonly rules: TileRules;
  private readonly bounds: Rect;
  private queries = 0;

  constructor(bounds: Rect, grid: TileGrid, stack: Stack, rules: TileRules) {
    [this.bounds, this.grid, this.stack, this.rules] = [bounds, grid, stack, rules];
    this.strips = stack.layers.flatMap(({ along, pitch }) => {
      const length = Math.ceil(lengthAlong(bounds, 1 - along) / pitch) + 1;
      return [0, 1].map(() => Array.from({ length }, (): Shape[] => []));
    });
  }

  private stripAt(layer: number, position: number): number {
    const { along, pitch } = this.stack.layers[layer];
    const { bounds } = this;
    return Math.floor((Math.max(bounds[1 - along], Math.min(bounds[3 - along], position)) - bounds[1 - along]) / pitch);
  }

  /** A broad shape binds from farther away than a query looks. */
  private overreach(shape: Shape): number {
    return shape.isCut ? 0 : Math.max(0, shape.spacing - this.rules.layers[shape.layer].metal);
  }

  add(shape: Shape): void {
    const { layer, rect } = shape;
    const across = 1 - this.stack.layers[layer].along;
    const strips = this.strips[2 * layer + Number(shape.isCut)];
    const more = this.overreach(shape);
    for (
      let i = this.stripAt(layer, rect[across] - more), last = this.stripAt(layer, rect[across + 2] + more);
      i <= last;
      i++
    )
      strips[i].push(shape);
    this.grid.stamp(shape, 1);
  }

  remove(shape: Shape): void {
    const { layer, rect } = shape;
    const across = 1 - this.stack.layers[layer].along;
    const strips = this.strips[2 * layer + Number(shape.isCut)];
    const more = this.overreach(shape);
    for (
      let i = this.stripAt(layer, rect[across] - more), last = this.stripAt(layer, rect[across + 2] + more);
      i <= last;
      i++
    ) {
      const strip = strips[i];
      strip[strip.indexOf(shape)] = strip[strip.length - 1];
      strip.pop();
    }
    this.grid.stamp(shape, -1);
  }

  /** The shapes of a layer, or of the cuts under it, that some rule may bind to one in this box. */
  near(layer: number, isCut: boolean, box: readonly number[], further = 0): Shape[] {
    const { along } = this.stack.layers[layer];
    const across = 1 - along;
    const reach = further + (isCut ? this.rules.layers[layer].cut : this.rules.layers[layer].metal);
    const strips = this.strips[2 * layer + Number(isCut)];
    const query = ++this.queries;
    const found: Shape[] = [];
    for (
      let i = this.stripAt(layer, box[across] - reach), last = this.stripAt(layer, box[across + 2] + reach);
      i <= last;
      i++
    ) {
      for (const shape of strips[i]) {
        const { rect } = shape;
        const within = shape.spacing > reach ? shape.spacing : reach;
        if (rect[along] - box[along + 2] > within || box[along] - rect[along + 2] > within || shape.seen === query)
          continue;
        shape.seen = query;
        if (rect[across] - box[across + 2] <= within && box[across] - rect[across + 2] <= within) found.push(shape);
      }
    }
    return found;
  }

  fixedShape(fixed: FixedShape): Shape {
    const { kind, layer, net, rect } = fixed;
    const isCut = kind === 'cut' || kind === 'supplyCut' || kind === 'cellCut';
    const shape = isCut ? new Shape(kind, layer, true, net, rect) : this.metal(kind, layer, net, rect, rect);
    const { pattern, spacing, width } = this.stack.layers[layer];
    if (kind === 'blockage')
      [shape.isWire, shape.spacing, shape.wireSpacing] = [false, fixed.spacing ?? spacing, fixed.spacing ?? spacing];
    if (kind !== 'blockage' && !isCut && pattern && !shape.isWire)
      shape.wireSpacing = Math.max(shape.spacing, pattern.pitch - width);
    [shape.isFixed, shape.fixed, shape.mask] = [true, fixed, fixed.mask ?? 0];
    return shape;
  }

  /** A via's metal is a shape of its own only where no wire of these covers it. */
  shapesOf(items: readonly Item[], net: number, subnet: number): Shape[] {
    const { layers, vias } = this.stack;
    const shapes: Shape[] = [];
    const add = (shape: Shape, item: Item): void => {
      [shape.subnet, shape.item, shape.isTrusted] = [subnet, item, item.state === 'kept'];
      shapes.push(shape);
    };
    for (const item of items) {
      if (item.layer === PIN_LAYER) continue;
      if (item.kind === 'patch') add(this.metal('routed', item.layer, net, item.rect, item.rect), item);
      if (item.kind !== 'wire') continue;
      const { along } = layers[item.layer];
      const shape = this.metal(
        'routed',
        item.layer,
        net,
        metalOfWire(item, along, item.reaches),
        metalOfWire(item, along),
      );
      shape.isWire = item.width === layers[item.layer].width && axisOf(item, along) === along;
      add(shape, item);
    }
    const wires = shapes.length;
    for (const item of items) {
      if (item.kind !== 'via') continue;
      const { lower, cut, upper } = vias[item.via];
      const [x, y] = item.line;
      add(new Shape('routed', item.layer, true, net, translate(cut, x, y)), item);
      shapes[shapes.length - 1].mask = item.mask;
      for (let layer = Math.max(0, item.layer - 1); layer <= item.layer; layer++) {
        const pad = translate(layer === item.layer ? upper : lower, x, y);
        let i = 0;
        while (i < wires && !(shapes[i].layer === layer && contains(shapes[i].base, pad))) i++;
        if (i === wires) add(this.metal('routed', layer, net, pad, pad), item);
      }
    }
    return shapes;
  }

  metal(kind: Shape['kind'], layer: number, net: number, base: Rect, rect: Rect): Shape {
    const { along, width } = this.stack.layers[layer];
    const shape = new Shape(kind, layer, false, net, base, rect);
    shape.isWire = lengthAlong(base, 1 - along) === width;
    shape.spacing = shape.wireSpacing = this.rules.spacingFor(
      layer,
      Math.min(lengthAlong(base, 0), lengthAlong(base, 1)),
    );
    return shape;
  }
}
