// A tile while it is routed: its grid, its shapes and its subnets, and what is wrong among them.
import { groupBy, maxOf } from '../../../../base/collections.ts';
import { between, boundsOf, contains, grow, touches, translate, transpose } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { axisOf, isPending } from '../items.ts';
import type { Item } from '../items.ts';
import { placeOn } from '../pins.ts';
import { LineEnds } from './ends.ts';
import { TileGrid } from './grid.ts';
import type { TileJob } from './job.ts';
import { contextMargin, TileRules } from './rules.ts';
import { Shape } from './shape.ts';
import type { Violation } from './shape.ts';
import { ShapeIndex } from './shapes.ts';
import { subnetsOf } from './subnets.ts';
import type { Ending, Subnet } from './subnets.ts';
import { escapeStops, stopAt } from './wires.ts';

/** The grid has one layer more than the wiring uses, and at least this many. */
const LEAST_LAYERS = 4;

export class Tile {
  readonly job: TileJob;
  readonly rules: TileRules;
  readonly grid: TileGrid;
  readonly index: ShapeIndex;
  readonly ends: LineEnds;
  readonly subnets: Subnet[];
  /** As the job lists them. */
  readonly fixed: Shape[];
  /** By net: its shapes that the tile cannot change. */
  readonly given: Map<number, Shape[]>;

  constructor(job: TileJob) {
    const { stack, nets, window } = job;
    const highest = maxOf(nets, ({ items, pins }) =>
      Math.max(
        maxOf(items, ({ layer }) => layer),
        maxOf(pins, (pin) => maxOf(pin.hitPoints, ({ layer }) => layer)),
      ),
    );
    this.job = job;
    this.rules = new TileRules(stack);
    this.grid = new TileGrid(job.tracks.slice(0, Math.max(LEAST_LAYERS, highest + 2)), window, stack, this.rules);
    this.index = new ShapeIndex(grow(window, contextMargin(stack)), this.grid, stack, this.rules);
    this.ends = new LineEnds(this.index, stack, this.rules, job.die);
    this.subnets = subnetsOf(job);
    this.fixed = job.fixed.map((fixed) => this.index.fixedShape(fixed));
    const context = nets.flatMap(({ net, context: items }) => this.index.shapesOf(items, net, -1));
    for (const shape of context) shape.isReserved = isPending(shape.item!);
    for (const shape of [...this.fixed, ...context]) this.index.add(shape);
    this.given = groupBy([...this.fixed, ...context], ({ net }) => net);
    for (const subnet of this.subnets) {
      if (subnet.items.some(isPending)) this.setShapes(subnet, this.reservations(subnet));
      else this.draw(subnet, subnet.items);
    }
  }

  /** It is told of each shape that is there, and then of each that comes or goes. */
  watch(watcher: (shape: Shape, sign: number) => void): void {
    for (const shape of this.shapes()) if (shape.layer < this.grid.layers.length) watcher(shape, 1);
    this.grid.watchers.push(watcher);
  }

  shapes(): Shape[] {
    return [...this.given.values(), ...this.subnets.map(({ shapes }) => shapes)].flat();
  }

  draw(subnet: Subnet, items: Item[]): void {
    subnet.items = items;
    this.setShapes(subnet, this.index.shapesOf(items, subnet.net, subnet.index));
  }

  setShapes(subnet: Subnet, shapes: Shape[]): void {
    for (const shape of subnet.shapes) this.index.remove(shape);
    for (const shape of shapes) this.index.add(shape);
    subnet.shapes = shapes;
  }

  /** Until it is routed, a subnet holds its chosen hit points, its crossings, and the wiring that it had. */
  private reservations(subnet: Subnet): Shape[] {
    const had = subnet.items.filter(({ state }) => state !== 'open');
    const endings = (subnet.terminalsOn(this.grid, this.job) ?? []).flatMap(({ pin, endings: own }) => {
      const isChosen = ({ hitPoint, at }: Ending): boolean =>
        hitPoint === pin!.hitPoints[pin!.chosen!.hitPoint] && at === pin!.chosen!.at;
      const isMet = had.some((item) => item.kind === 'pin' && item.id === pin?.id);
      return isMet ? [] : ((pin ? own.find(isChosen) : own[0]) ?? []);
    });
    const shapes = [
      ...endings.flatMap((ending) => this.shapesAt(ending, subnet.net)),
      ...this.index.shapesOf(had, subnet.net, -1),
    ];
    for (const shape of shapes) shape.isReserved = true;
    return shapes;
  }

  /** The least that an ending draws: some wire, and the metal and the cut of its via. */
  shapesAt(ending: Ending, net: number): Shape[] {
    const { grid, index, job } = this;
    const { node, hitPoint } = ending;
    const layer = grid.layerOf[node];
    const { along, width } = job.stack.layers[layer];
    const [x, y] = hitPoint ? placeOn(hitPoint, ending.at, job.stack) : [grid.x[node], grid.y[node]];
    const { metal } = stopAt(ending, grid, job.stack);
    const rects = metal[3] > width / 2 ? [metal, [metal[0], -width / 2, metal[2], width / 2] as const] : [metal];
    const shapes = rects
      .map((own) => translate(along === 0 ? own : transpose(own), x, y))
      .map((rect) => index.metal('routed', layer, net, rect, rect));
    if (hitPoint?.escape) {
      const ends = boundsOf(escapeStops(hitPoint, job.stack).map((end) => translate(end.metal, end.at, ending.at)));
      const rect = along === 0 ? transpose(ends) : ends;
      shapes.push(index.metal('routed', hitPoint.pinLayer, net, rect, rect));
    }
    const via = job.stack.vias[hitPoint?.via ?? -1];
    return via ? [...shapes, new Shape('routed', via.layer, true, net, translate(via.cut, x, y))] : shapes;
  }

  subnetsIn({ a, b }: Violation): Subnet[] {
    return [a, b].flatMap(({ subnet }) => this.subnets[subnet] ?? []);
  }

  /** Those that no move of an end can mend. */
  clashesOf(a: Shape): Violation[] {
    const { layers } = this.job.stack;
    const found: Violation[] = [];
    const isPartner = (layer: number): boolean =>
      layer < layers.length &&
      layer >= 0 &&
      this.rules.lef.partnersOf(layers[a.layer].cut.name).includes(layers[layer].cut.name);
    const others =
      a.isCut && this.rules.lef.partnersOf(layers[a.layer].cut.name).length > 1
        ? [a.layer - 1, a.layer + 1].filter(isPartner)
        : [];
    const near = this.index.near(a.layer, a.isCut, a.base, Math.max(0, a.spacing - this.rules.layers[a.layer].metal));
    for (const layer of others) near.push(...this.index.near(layer, true, a.base));
    for (const b of near) {
      const rule = b === a ? undefined : this.rules.clash(a, b);
      if (!rule) continue;
      const where = between(a.base, b.base);
      const isFilled =
        a.net === b.net &&
        !a.isCut &&
        rule !== 'turn' &&
        near.some((other) => other.net === a.net && other !== a && other !== b && contains(other.rect, where));
      if (!isFilled) found.push({ rule, a, b, where });
    }
    return found;
  }

  /** It first moves what line ends it can. */
  violationsOf({ shapes }: Subnet): Violation[] {
    const found: Violation[] = [];
    for (const a of shapes) {
      if (a.isReserved) continue;
      const clashes = this.clashesOf(a);
      found.push(...clashes);
      for (const end of this.ends.endsOf(a)) {
        const place = a.rect.with(end.side ^ 2, a.rect[end.side]) as unknown as Rect;
        const room = this.rules.layers[a.layer].extension;
        if (clashes.some(({ where }) => touches(grow(place, room), where)) || this.ends.settle(end)) continue;
        for (const { shape: b, side } of this.ends.obstaclesTo(end))
          found.push({
            rule: 'lineEnd',
            a,
            b,
            where: side < 0 ? place : boundsOf([place, b.rect.with(side ^ 2, b.rect[side]) as unknown as Rect]),
          });
      }
    }
    return found;
  }

  /** Its items with the ends and masks that their shapes now have. Undefined if that is what it came with. */
  itemsOf({ items, shapes, isChanged }: Subnet): Item[] | undefined {
    const changed = new Map<Item, Item>();
    for (const { item, rect, mask, isCut, isReserved, layer } of shapes) {
      if (isReserved) continue;
      if (item!.kind === 'via' && isCut && item!.mask !== mask) changed.set(item!, { ...item!, mask });
      if (item?.kind !== 'wire') continue;
      const axis = axisOf(item, this.job.stack.layers[layer].along);
      const extensions: [number, number] = [item.line[axis] - rect[axis], rect[axis + 2] - item.line[axis + 2]];
      if (extensions.some((length, i) => length !== item.extensions[i]) || mask !== (item.mask ?? 0))
        changed.set(item, { ...item, extensions, ...(mask > 0 && { mask }) });
    }
    return isChanged || changed.size > 0 ? items.map((item) => changed.get(item) ?? item) : undefined;
  }
}
