// The router: pin access, global routing and track assignment, and then passes of detailed routing over tiles.
import { plural } from '../../../base/text.ts';
import type { ViaUse } from '../../../db/net-wiring.ts';
import type { Via } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Leftover, RouteInput, RouteResult } from '../model.ts';
import type { Marker, TileJob, TileResult } from './detail/job.ts';
import { isPending } from './items.ts';
import { planRoutes } from './plan.ts';
import { finish } from './policies/index.ts';
import { isPlanar, RoutingStack } from './stack.ts';
import type { Stack } from './stack.ts';
import { BATCHES, Tiling } from './tiles.ts';
import type { Pass } from './tiles.ts';
import { wiringOf } from './wiring.ts';

/** What the router is at, and the tiles whose results it needs to go on. */
export interface RouterStep {
  stage: string;
  done: number;
  total: number;
  jobs: TileJob[];
  /** Those that are over. */
  passes?: RouteResult['passes'];
}

/** In global cells. The first tiles are large, so that most nets lie in one. */
const LARGE = 6;
const SMALL = [3, 4, 2];
/** The router gives up after this many passes that did not lower the violations. */
const PATIENCE = 12;
/** A pass counts thrice if it leaves more violations than this share of the nets: then the design has too little room. */
const HOPELESS = 0.05;
/** After so many passes, the next also goes where there are only flaws. */
const FLAW_PASSES = 4;
const ROUNDS = { first: 4, growth: 6, most: 60 };

/**
 * The first pass routes what is open. The second, whose tiles lie across the borders of the first's, also shortens what
 * the router has drawn afresh. The others go only where violations or flaws are left.
 */
function passAfter(count: number, places: Rect[], isFresh: boolean, stack: Stack): Pass {
  // On a single layer no wire can pass another, so a crossing that is fixed on a border would often leave no way.
  if (isPlanar(stack))
    return { size: Infinity, offset: [0, 0], effort: { rounds: ROUNDS.most, seed: count, refines: true } };
  const refines = isFresh && count === 1;
  const effort = { rounds: Math.min(ROUNDS.most, ROUNDS.first + ROUNDS.growth * count), seed: count, refines };
  if (count < 2)
    return {
      size: LARGE,
      offset: [(count * LARGE) / 2, (count * LARGE) / 2],
      effort,
      places: isFresh ? undefined : places,
    };
  return { size: SMALL[count % SMALL.length], offset: [count, count >> 1], effort, places };
}

export function* route(input: RouteInput): Generator<RouterStep, RouteResult, TileResult[]> {
  const routing = new RoutingStack(input);
  const planning = planRoutes(input, routing);
  let step = planning.next();
  for (; !step.done; step = planning.next())
    yield { stage: 'Global routing', done: Math.round(100 * step.value), total: 100, jobs: [] };
  const plan = step.value;

  const tiling = new Tiling(plan, routing, input);
  const isFresh = plan.routes.some(({ guide, items }) => !guide && items.length > 0);
  const passes: RouteResult['passes'] = [];
  let markers: Marker[] = [];
  let places = isFresh ? [] : plan.routes.flatMap(({ items }) => items.filter(isPending).map(({ line }) => line));
  let [fewest, since] = [Infinity, 0];
  while ((places.length > 0 || (isFresh && passes.length < (isPlanar(routing.stack) ? 1 : 2))) && since < PATIENCE) {
    const stage =
      passes.length === 0
        ? 'Routing'
        : `Routing, pass ${passes.length + 1}: ${plural(markers.length, 'violation')} left`;
    const running = tiling.run(passAfter(passes.length, places, isFresh, routing.stack));
    let batch = running.next();
    for (let done = 0; !batch.done; done++)
      batch = running.next(yield { stage, done, total: BATCHES, jobs: batch.value, passes });
    ({ markers } = batch.value);
    places = [...markers.map(({ where }) => where), ...(passes.length < FLAW_PASSES ? batch.value.flaws : [])];
    passes.push({ tiles: batch.value.tiles, reroutes: batch.value.reroutes, violations: markers.length });
    since += markers.length > 20 + HOPELESS * plan.routes.length ? 3 : 1;
    if (markers.length < 0.9 * fewest) [fewest, since] = [markers.length, 0];
  }

  finish(input, plan, routing.stack);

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
