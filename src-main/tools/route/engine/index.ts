// The router: pin access, global routing and track assignment, and then passes of detailed routing over tiles.
import { plural } from '../../../base/text.ts';
import type { ViaUse } from '../../../db/net-wiring.ts';
import type { Via } from '../../../db/technology.ts';
import type { Leftover, RouteInput, RouteResult } from '../model.ts';
import type { Marker, TileJob, TileResult } from './detail/job.ts';
import { wiringOf } from './kept.ts';
import { planRoutes } from './plan.ts';
import { RoutingStack } from './stack.ts';
import { Tiling } from './tiles.ts';
import type { Pass } from './tiles.ts';

/** What the router is at, and the tiles whose results it needs to go on. */
export interface RouterStep {
  stage: string;
  done: number;
  total: number;
  jobs: TileJob[];
}

/** In global cells. The first tiles are large, so that most nets lie in one. */
const LARGE = 6;
const SMALL = [3, 4, 2];
/** The router gives up after this many passes that did not lower the violations. */
const PATIENCE = 12;
const REFINE = 1;

function passAfter(count: number, markers: Marker[]): Pass {
  if (count === 0) return { size: LARGE, offset: [0, 0], effort: { rounds: 4, seed: 0, refines: false } };
  const effort = { rounds: Math.min(60, 6 + 6 * count), seed: count, refines: count <= REFINE };
  if (count <= REFINE) return { size: LARGE, offset: count === 1 ? [LARGE / 2, LARGE / 2] : [1, LARGE - 1], effort };
  return { size: SMALL[count % SMALL.length], offset: [count, count >> 1], effort, markers };
}

export function* route(input: RouteInput): Generator<RouterStep, RouteResult, TileResult[]> {
  const routing = new RoutingStack(input);
  const planning = planRoutes(input, routing);
  let step = planning.next();
  for (; !step.done; step = planning.next())
    yield { stage: 'Global routing', done: Math.round(100 * step.value), total: 100, jobs: [] };
  const plan = step.value;

  const tiling = new Tiling(plan, routing, input.process);
  const passes: RouteResult['passes'] = [];
  let markers: Marker[] = [];
  for (
    let [fewest, since] = [Infinity, 0];
    (passes.length <= REFINE || markers.length > 0) && since < PATIENCE;
    since++
  ) {
    const stage =
      passes.length === 0
        ? 'Routing'
        : `Routing, pass ${passes.length + 1}: ${plural(markers.length, 'violation')} left`;
    const running = tiling.run(passAfter(passes.length, markers));
    let batch = running.next();
    for (let done = 0; !batch.done; done++) batch = running.next(yield { stage, done, total: 4, jobs: batch.value });
    ({ markers } = batch.value);
    passes.push({ tiles: batch.value.tiles, reroutes: batch.value.reroutes, violations: markers.length });
    if (markers.length < 0.97 * fewest) [fewest, since] = [markers.length, -1];
  }

  const uses = new Map<Via, ViaUse>([...input.kept.values()].flatMap(({ vias }) => vias.map((use) => [use.via, use])));
  const wiring = new Map(
    plan.routes.flatMap(({ items, isChanged }, net) =>
      isChanged ? [[net, wiringOf(items, routing, uses)] as const] : [],
    ),
  );
  const used = new Set([...wiring.values()].flatMap(({ vias }) => vias.map(({ via }) => via)));
  const leftoverOf = ({ rule, layer, isCut, nets, where }: Marker): Leftover => {
    const { lef, cut } = routing.stack.layers[layer];
    return {
      rule,
      layer: (isCut ? cut : lef).name,
      nets,
      where,
      ...(rule === 'unrouted' && { cause: 'no path on the tracks joins its parts' }),
    };
  };
  return {
    wiring,
    newVias: [...routing.newVias].filter((via) => used.has(via)),
    cellVias: plan.fixed.flatMap(({ kind, rect, mask, isMaskFixed }) =>
      kind === 'cellCut' && !isMaskFixed ? { rect, mask: mask! } : [],
    ),
    leftovers: [...plan.unreached, ...markers.map(leftoverOf)],
    passes,
    congestion: plan.grid.congestion(),
    layers: routing.stack.layers.map(({ lef }) => lef.name),
    notes: routing.notes,
  };
}
