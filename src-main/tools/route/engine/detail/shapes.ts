// The shapes in and around a tile, found by place.
import { contains, translate } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { axisOf, isBentAt, maskUnder, metalOfWire } from '../items.ts';
import type { Item, JointItem } from '../items.ts';
import type { FixedShape } from '../obstacles.ts';
import { lengthAlong, PIN_LAYER } from '../stack.ts';
import type { Stack } from '../stack.ts';
import type { TileGrid } from './grid.ts';
import type { TileRules } from './rules.ts';
import { Shape } from './shape.ts';

/** Of a bin, in pitches of its layer. */
const BIN = { along: 10, across: 2 };

interface Bins {
  /** By axis. */
  sizes: number[];
  counts: number[];
  shapes: (Shape[] | undefined)[];
}

/** Each layer and each cut layer has its own bins. A wire is in all that its ends may be moved into. */
export class ShapeIndex {
  private readonly bins: Bins[];
  private readonly grid: TileGrid;
  private readonly stack: Stack;
  private readonly rules: TileRules;
  private readonly bounds: Rect;
  private queries = 0;

  constructor(bounds: Rect, grid: TileGrid, stack: Stack, rules: TileRules) {
    [this.bounds, this.grid, this.stack, this.rules] = [bounds, grid, stack, rules];
    this.bins = stack.layers.flatMap(({ along, pitch }) =>
      [BIN, { along: 4, across: 4 }].map((bin) => {
        const sizes = [0, 1].map((axis) => pitch * (axis === along ? bin.along : bin.across));
        const counts = sizes.map((size, axis) => Math.floor(lengthAlong(bounds, axis) / size) + 1);
        return { sizes, counts, shapes: new Array<Shape[] | undefined>(counts[0] * counts[1]).fill(undefined) };
      }),
    );
  }

  private binAt({ sizes, counts }: Bins, axis: number, position: number): number {
    return Math.max(0, Math.min(counts[axis] - 1, Math.floor((position - this.bounds[axis]) / sizes[axis])));
  }

  private eachBin(shape: Shape, visit: (shapes: Shape[]) => void): void {
    const { layer, base, isCut } = shape;
    const bins = this.bins[2 * layer + Number(isCut)];
    const { metal, extension } = this.rules.layers[layer];
    // A broad shape binds from farther away than a query looks.
    const more = isCut ? 0 : Math.max(0, shape.spacing - metal);
    const further = shape.isWire && !shape.isFixed ? extension : 0;
    const dx = more + (shape.axis === 0 ? further : 0);
    const dy = 2 * more + further - dx;
    const [first, last] = [this.binAt(bins, 0, base[0] - dx), this.binAt(bins, 0, base[2] + dx)];
    for (let row = this.binAt(bins, 1, base[1] - dy), top = this.binAt(bins, 1, base[3] + dy); row <= top; row++)
      for (let column = first; column <= last; column++) visit((bins.shapes[row * bins.counts[0] + column] ??= []));
  }

  add(shape: Shape): void {
    this.eachBin(shape, (shapes) => shapes.push(shape));
    this.grid.stamp(shape, 1);
  }

  remove(shape: Shape): void {
    this.eachBin(shape, (shapes) => {
      shapes[shapes.indexOf(shape)] = shapes[shapes.length - 1];
      shapes.pop();
    });
    this.grid.stamp(shape, -1);
  }

  /** The shapes of a layer, or of the cuts under it, that some rule may bind to one in this box. */
  near(layer: number, isCut: boolean, box: readonly number[], further = 0): Shape[] {
    const reach = further + (isCut ? this.rules.layers[layer].cut : this.rules.layers[layer].metal);
    const bins = this.bins[2 * layer + (isCut ? 1 : 0)];
    const query = ++this.queries;
    const found: Shape[] = [];
    const first = this.binAt(bins, 0, box[0] - reach);
    const last = this.binAt(bins, 0, box[2] + reach);
    for (let row = this.binAt(bins, 1, box[1] - reach), top = this.binAt(bins, 1, box[3] + reach); row <= top; row++) {
      for (let column = first; column <= last; column++) {
        const shapes = bins.shapes[row * bins.counts[0] + column];
        if (!shapes) continue;
        for (const shape of shapes) {
          if (shape.seen === query) continue;
          shape.seen = query;
          const { rect } = shape;
          const within = shape.spacing > reach ? shape.spacing : reach;
          if (
            rect[0] - box[2] <= within &&
            box[0] - rect[2] <= within &&
            rect[1] - box[3] <= within &&
            box[1] - rect[3] <= within
          )
            found.push(shape);
        }
      }
    }
    return found;
  }

  fixedShape(fixed: FixedShape): Shape {
    const { kind, layer, net, rect } = fixed;
    const isCut = kind === 'cut' || kind === 'supplyCut' || kind === 'cellCut';
    const shape = isCut ? new Shape(kind, layer, true, net, rect) : this.metal(kind, layer, net, rect, rect);
    const { along, obstacleGap, crossingGap, assistGap, spacing } = this.stack.layers[layer];
    if (kind === 'blockage')
      [shape.isWire, shape.spacing, shape.wireSpacing] = [false, fixed.spacing ?? spacing, fixed.spacing ?? spacing];
    const liesAcross = lengthAlong(rect, 1 - along) > lengthAlong(rect, along);
    if (kind !== 'blockage' && !isCut && !shape.isWire)
      shape.wireSpacing = Math.max(
        shape.spacing,
        obstacleGap,
        liesAcross ? crossingGap : 0,
        fixed.isOfGrid ? assistGap : 0,
      );
    [shape.isFixed, shape.fixed, shape.mask] = [true, fixed, fixed.mask ?? 0];
    return shape;
  }

  /** A via's metal is a shape of its own only where no wire of these covers it. */
  shapesOf(items: readonly Item[], net: number, subnet: number): Shape[] {
    const { layers, vias } = this.stack;
    const shapes: Shape[] = [];
    const add = (shape: Shape, item: Exclude<Item, JointItem>): void => {
      [shape.subnet, shape.item, shape.isTrusted] = [subnet, item, item.state === 'kept'];
      if (!shape.isCut && layers[shape.layer].hasOwnMasks)
        shape.mask = item.kind === 'wire' ? (item.mask ?? 0) : maskUnder(item, shape.layer, items);
      shapes.push(shape);
    };
    for (const item of items) {
      if (item.layer === PIN_LAYER) continue;
      if (item.kind === 'patch') add(this.metal('routed', item.layer, net, item.rect, item.rect), item);
      if (item.kind !== 'wire') continue;
      const { along, width, hasOwnMasks, mayBend } = layers[item.layer];
      const shape = this.metal(
        'routed',
        item.layer,
        net,
        metalOfWire(item, along, item.reaches),
        metalOfWire(item, along),
      );
      shape.axis = axisOf(item, along);
      shape.isWire = item.width === width && (shape.axis === along || hasOwnMasks);
      for (let end = 0; end < 2 && hasOwnMasks && mayBend; end++)
        if (isBentAt(item, end, along, items)) shape.bends |= 1 << (shape.axis + 2 * end);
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
    shape.axis = along;
    shape.spacing = shape.wireSpacing = this.rules.spacingFor(
      layer,
      Math.min(lengthAlong(base, 0), lengthAlong(base, 1)),
    );
    return shape;
  }
}
