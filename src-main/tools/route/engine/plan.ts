// Before any tile is routed: each net's terminals, what is kept of its wiring, and open wires for what is missing.
import { firstFrom, groupBy, range } from '../../../base/collections.ts';
import { drawnBy } from '../../../db/routing.ts';
import { boundsOf, contains, grow, rectOf, touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import type { Leftover, RouteInput } from '../model.ts';
import { assignTracks } from './global/assign.ts';
import { GlobalGrid } from './global/grid.ts';
import { GlobalRouter } from './global/route.ts';
import { componentsOf, isJoint, pointAt } from './items.ts';
import type { Item } from './items.ts';
import { itemsOf, jointsOf, metalOfItem, pruned, shapesOfWiring } from './kept.ts';
import { fixedShapes } from './obstacles.ts';
import type { FixedShape } from './obstacles.ts';
import { choosePatterns } from './patterns.ts';
import { placeOn, Terminals } from './pins.ts';
import type { Terminal } from './pins.ts';
import { PIN_LAYER } from './stack.ts';
import type { RoutingStack, Stack } from './stack.ts';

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

export interface Plan {
  die: Rect;
  grid: GlobalGrid;
  fixed: FixedShape[];
  /** By net. */
  routes: PlannedRoute[];
  unreached: Leftover[];
}

/** It yields the share of the global routing that is done. */
export function* planRoutes(input: RouteInput, routing: RoutingStack): Generator<number, Plan> {
  const { design } = input;
  const { stack } = routing;
  const fixedWiring = new Map([...input.fixed].map(([net, wiring]) => [net, shapesOfWiring(wiring)]));
  const fixed = fixedShapes(input, routing, fixedWiring);
  const pins = new Terminals(input, routing);
  const all = range(design.nets.first.length - 1).map((net) => terminalsOf(net, input, pins, routing));
  const blocked = withoutBlockedHitPoints(all, fixed, stack);
  yield 0;
  choosePatterns(input, stack, all, fixed);
  const illegal = groupBy(input.illegal, ({ net }) => net);
  const unreached: Leftover[] = [];
  const routes = all.map((terminals, net): PlannedRoute => {
    const route = keptRoute(net, terminals, illegal.get(net) ?? [], input, routing);
    const reached = new Set(route.items.flatMap((item) => (item.kind === 'pin' ? item.id : [])));
    terminals.forEach((terminal, id) => {
      if (reached.has(id) || terminals.length < 2) return;
      const { chosen, hitPoints } = terminal;
      if (!chosen) return void unreached.push(unreachable(net, terminal, blocked.has(terminal), routing));
      const hitPoint = hitPoints[chosen.hitPoint];
      route.items.push({
        kind: 'pin',
        id,
        layer: hitPoint.layer,
        line: pointAt(...placeOn(hitPoint, chosen.at, stack)),
        state: 'open',
      });
    });
    return route;
  });

  const die = boundsOf(design.die.length > 0 ? design.die : extentOfTracks(routing));
  const outside = design.die.length > 1 ? subtract([die], design.die) : [];
  fixed.push(
    ...outside.flatMap((rect) =>
      stack.layers.map((_, layer): FixedShape => ({ kind: 'blockage', layer, rect, net: -1, spacing: 0 })),
    ),
  );
  const kept = routes.flatMap(({ items }) =>
    items.flatMap((item) => (item.kind === 'wire' ? metalOfItem(item, stack) : [])),
  );
  const obstacles = [
    ...fixed.filter(({ kind }) => kind === 'cell' || kind === 'special' || kind === 'blockage'),
    ...kept,
  ];
  const grid = new GlobalGrid(
    die,
    stack,
    routing.tracks,
    obstacles.filter(({ layer }) => layer > PIN_LAYER),
  );
  yield* connect(routes, grid);
  return { die, grid, fixed, routes, unreached };
}

function extentOfTracks({ tracks, stack }: RoutingStack): Rect[] {
  const [xs, ys] = stack.layers[0].along === 0 ? [tracks[1], tracks[0]] : [tracks[0], tracks[1]];
  return [grow([xs[0], ys[0], xs.at(-1)!, ys.at(-1)!], stack.layers[0].pitch)];
}

function terminalsOf(net: number, { design, fixed }: RouteInput, pins: Terminals, routing: RoutingStack): Terminal[] {
  const { name, wires } = design.routing!.nets[net];
  if (name === 'MUSTJOIN') return [];
  const given = fixed.get(net);
  const pieces = given
    ? componentsOf(itemsOf(given, routing)).map((items) => items.flatMap((item) => metalOfItem(item, routing.stack)))
    : [];
  // Special wiring is taken to be one piece: the power grid, or a signal that is drawn by hand.
  const special = pins.onLayers([...drawnBy({ wires: wires.filter((wire) => wire.special), vias: [] })]);
  const terminals = pins.of(net, pieces);
  if (special.length === 0) return terminals;
  return terminals.some(({ instance }) => instance !== undefined) ? pins.of(net, [...pieces, special]) : [];
}

/** It takes them out of the terminals, and gives those that have lost some. */
function withoutBlockedHitPoints(
  terminals: readonly Terminal[][],
  fixed: readonly FixedShape[],
  stack: Stack,
): Set<Terminal> {
  const metal = fixed.filter(({ kind }) => kind === 'cell' || kind === 'special' || kind === 'blockage');
  const indices = stack.layers
    .map((_, layer) => metal.filter((shape) => shape.layer === layer))
    .map((own) => finder(own, ({ rect }) => rect));
  const blocked = new Set<Terminal>();
  terminals.forEach((own, net) => {
    for (const terminal of own) {
      const open = terminal.hitPoints.filter((hitPoint) => {
        const line = rectOf(placeOn(hitPoint, hitPoint.lo, stack), placeOn(hitPoint, hitPoint.hi, stack));
        const { width } = stack.layers[hitPoint.layer];
        return !indices[hitPoint.layer](line).some(
          (shape) => shape.net !== net && contains(grow(shape.rect, width / 2), line),
        );
      });
      if (open.length < terminal.hitPoints.length) blocked.add(terminal);
      terminal.hitPoints = open;
    }
  });
  return blocked;
}

function unreachable(net: number, { name, shapes }: Terminal, isBlocked: boolean, routing: RoutingStack): Leftover {
  const cause = isBlocked
    ? `a blockage or fixed metal lies over every place at which ${name} could be reached`
    : shapes.length > 0
      ? `no track of the die meets ${name} with room for a via or a wire`
      : `${name} has no shape on the layers that are routed`;
  const where = shapes.length > 0 ? boundsOf(shapes.map(({ rect }) => rect)) : pointAt(0, 0);
  return { rule: 'unrouted', layer: routing.nameOf(shapes.at(0)?.layer ?? 0), nets: [net], where, cause };
}

/** Wiring that is whole and legal stays as it is. Of any other, what lies on the tracks is a guide to the new. */
function keptRoute(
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
  const joined = [...all, ...jointsOf(all, terminals, 0, stack)];
  const reached = new Set(joined.flatMap((item) => (item.kind === 'pin' ? item.id : [])));
  const isWhole = componentsOf(joined).length <= 1 && (reached.size === terminals.length || terminals.length < 2);
  if (isWhole && isComplete && !all.some(isIllegal))
    return { items: joined, guide: all, terminals, widths, isChanged: false };

  const usable = all.flatMap((item): Item[] => {
    if (!isIllegal(item)) return [item];
    return isOnTracks(item, routing) ? [{ ...item, state: 'stale' }] : [];
  });
  const pieces = componentsOf([...usable, ...jointsOf(usable, terminals, 0, stack)]);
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

/** Joins the pieces of each net by open wires and links. */
function* connect(routes: readonly PlannedRoute[], grid: GlobalGrid): Generator<number, void> {
  const broken = routes.filter(({ isChanged }) => isChanged);
  const spots = broken.map(({ items }) => componentsOf(items).map((piece) => spotsOf(piece, grid)));
  const router = new GlobalRouter(grid);
  const trees = yield* router.route(spots.map((pieces) => pieces.map((own) => [...own.keys()])));
  const links = trees.map((tree, i): Item[] => {
    const ends = new Set(tree.flatMap((path) => [path[0], path.at(-1)!]));
    return spots[i].flatMap((own) => [...own].flatMap(([node, link]) => (ends.has(node) ? link : [])));
  });
  const planned = trees.map((tree, i) => ({
    edges: router.edgesOf(tree),
    anchors: links[i].map(({ line }) => [line[0], line[1]] as const),
  }));
  assignTracks(grid, planned).forEach((wires, i) => {
    const hasKept = broken[i].items.some((item) => !isJoint(item));
    const items = [...broken[i].items, ...links[i], ...wires];
    broken[i].items = hasKept ? pruned(items) : items;
  });
}

/** By global node: a link to the piece there. */
function spotsOf(piece: readonly Item[], grid: GlobalGrid): Map<number, Item> {
  const spots = new Map<number, Item>();
  for (const { kind, layer, line } of piece) {
    if (kind === 'patch' || (layer === PIN_LAYER && kind === 'wire')) continue;
    const [first, last] = [0, 2].map((end) => [grid.indexAt(0, line[end]), grid.indexAt(1, line[end + 1])]);
    for (let column = first[0]; column <= last[0]; column++) {
      for (let row = first[1]; row <= last[1]; row++) {
        const [x, y] = [column, row].map((index, axis) =>
          Math.min(line[axis + 2], Math.max(line[axis], grid.middleOf(axis, index))),
        );
        const id = row * grid.counts[0] + column;
        spots.set(Math.max(0, layer) * grid.cells + id, {
          kind: 'link',
          id,
          layer,
          line: pointAt(x, y),
          state: 'open',
        });
      }
    }
  }
  return spots;
}
