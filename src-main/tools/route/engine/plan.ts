// Before any tile is routed: each net's terminals, what is kept of its wiring, and open wires for what is missing.
import { groupBy, range } from '../../../base/collections.ts';
import { drawnBy } from '../../../db/routing.ts';
import { boundsOf, contains, grow, rectOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import { subtract } from '../../../geometry/region.ts';
import type { Leftover, RouteInput } from '../model.ts';
import { GlobalGrid } from './global/grid.ts';
import { connect } from './global/index.ts';
import { componentsOf, pointAt } from './items.ts';
import { keptRoute } from './kept.ts';
import type { PlannedRoute } from './kept.ts';
import { fixedShapes } from './obstacles.ts';
import type { FixedShape } from './obstacles.ts';
import { choosePatterns } from './patterns.ts';
import { placeOn, Terminals } from './pins.ts';
import type { LayerRect, Terminal } from './pins.ts';
import { PIN_LAYER } from './stack.ts';
import type { RoutingStack, Stack } from './stack.ts';
import { itemsOf, metalOfItem, shapesOfWiring } from './wiring.ts';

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
  const fixedWiring = new Map([...input.fixed].map(([net, wiring]) => [net, shapesOfWiring(wiring, routing)]));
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
    if (input.only?.has(net) === false && route.items.length === 0) return route;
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
  // A port may stand over the die's edge.
  const extent = boundsOf([die, ...routes.flatMap(({ items }) => items.map(({ line }) => line))]);
  const grid = new GlobalGrid(
    extent,
    stack,
    routing.tracks,
    obstacles.filter(({ layer }) => layer > PIN_LAYER),
  );
  yield* connect(routes, grid);
  return { die, grid, fixed, routes, unreached };
}

function extentOfTracks({ tracks, stack }: RoutingStack): Rect[] {
  const across = tracks[1] ?? stack.layers[0].crossTracks;
  const [xs, ys] = stack.layers[0].along === 0 ? [across, tracks[0]] : [tracks[0], across];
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
  const isOffTrack = ({ layer, rect }: LayerRect): boolean => {
    if (layer === PIN_LAYER || !routing.stack.layers[layer].isOnGridOnly) return false;
    const { along, width } = routing.stack.layers[layer];
    return !routing.tracks[layer].some((at) => rect[1 - along] <= at - width / 2 && at + width / 2 <= rect[3 - along]);
  };
  const layer = routing.nameOf(shapes.at(0)?.layer ?? 0);
  const where = shapes.length > 0 ? boundsOf(shapes.map(({ rect }) => rect)) : pointAt(0, 0);
  const offTrack = `${name} lies between the tracks of ${layer}, to which its wires must keep; move it onto one`;
  return {
    rule: 'unrouted',
    layer,
    nets: [net],
    where,
    cause: shapes.length > 0 && shapes.every(isOffTrack) ? offTrack : cause,
  };
}
