// Routes again where a wire keeps its layer's masks from printing.
import { sum, unique } from '../../base/collections.ts';
import { patternedLayers } from '../../db/rules.ts';
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Routed, RoutingJob } from '../route/index.ts';
import { lineEndsAt } from './engine/line-ends.ts';
import type { LineEnd } from './engine/line-ends.ts';
import type { SolvedLayer } from './layer-masks.ts';
import type { Feedback } from './model.ts';

type Outcome = Routed['outcome'];
type Router = (job: RoutingJob) => Promise<Outcome>;

/** A routing, and the masks of its routing layers with the `places` that they cannot print. */
export interface Attempt {
  outcome: Outcome;
  layers: (SolvedLayer & { places: Rect[] })[];
}

/** Rounds in a row that may bring no gain. Those of a small design are quick, so it gets as many as have so many `nets`. */
const PATIENCE = { least: 4, most: 24, nets: 12_000 };
/** All rounds, as a multiple of those. */
const MAX_ROUNDS = 5;
/** How many more places than the fewest so far a round may leave. */
const SETBACK = 5;
/** After a round without gain the places are tried in so many groups, so that one bad change cannot hide a good one. */
const GROUPS = 4;

const placesIn = ({ layers }: Attempt): number => sum(layers.map(({ places }) => places.length));

const faultsIn = ({ verdict }: Outcome): number =>
  sum([verdict.violations, verdict.conflicts, verdict.accessConflicts, verdict.unrouted].map(({ count }) => count));

/** A net that finds no way round a barred end keeps its old wiring, so only the router knows that it has failed. */
const failuresIn = ({ leftovers }: Outcome): number => leftovers.filter(({ rule }) => rule === 'unrouted').length;

/** The best attempt, which has no more faults of its own than the first. */
export async function routeWithFeedback(
  job: RoutingJob,
  route: Router,
  solve: (outcome: Outcome) => Promise<Attempt>,
): Promise<{ best: Attempt; feedback: Feedback[] }> {
  const feedback: Feedback[] = [];
  let now = await solve(await route(job));
  let best = now;
  const patience = Math.max(PATIENCE.least, Math.min(PATIENCE.most, PATIENCE.nets / job.def.netNames.length));
  for (
    let [barred, vain, tries] = [[] as LineEnd[], 0, 0];
    feedback.length < MAX_ROUNDS * patience && vain < patience;
  ) {
    const { outcome } = now;
    const ends = endsToBar(now, job, tries);
    if (ends.length === 0) break;
    const again = await without(ends, barred, outcome, job, route);
    const next = again && (await solve(continued(outcome, again.outcome)));
    const [before, after] = [placesIn(now), placesIn(next ?? now)];
    // Other places may be cured by the next round, even if there are a few more of them.
    const kept = !!next && after <= Math.max(before, placesIn(best) + SETBACK);
    feedback.push({ lineEnds: ends.length, before, after, kept });
    if (kept) [now, barred] = [next, [...barred, ...again.ends]];
    tries = kept && after !== before ? 0 : tries + 1;
    if (placesIn(now) < placesIn(best)) [best, vain] = [now, 0];
    else vain++;
  }
  return { best, feedback };
}

/** After `vain` rounds without gain: those of the next group, which takes the next nearest wires at each of its turns. */
function endsToBar({ outcome, layers }: Attempt, { rules }: RoutingJob, vain: number): LineEnd[] {
  const endsAt = (attempt: number): LineEnd[] =>
    layers.flatMap(({ plan, places }) => {
      const own = patternedLayers(rules).find(({ layer }) => layer === plan.layer)!;
      return lineEndsAt(places, outcome.design.routing!.nets, own, attempt);
    });
  const nearest = endsAt(0);
  const groups = Math.min(GROUPS, nearest.length);
  if (vain === 0 || groups === 0) return nearest;
  // A single group has had its first turn already.
  const turn = groups === 1 ? vain : vain - 1;
  const ends = endsAt(Math.floor(turn / groups));
  return ends.filter((_, i) => i % groups === turn % Math.min(groups, ends.length));
}

/** Routes again without these ends. One that its net cannot do without, as at a pin's only hit point, stays. */
async function without(
  wanted: readonly LineEnd[],
  barred: readonly LineEnd[],
  before: Outcome,
  job: RoutingJob,
  route: Router,
): Promise<{ outcome: Outcome; ends: readonly LineEnd[] } | undefined> {
  for (let ends = wanted; ends.length > 0;) {
    const def = withBlockages(before, job, [...barred, ...ends]);
    const outcome = await route({ ...job, def, keep: true, illegal: ends, faults: before.ofWiring });
    if (faultsIn(outcome) <= faultsIn(before) && failuresIn(outcome) <= failuresIn(before)) return { outcome, ends };
    const faulty = new Set([...outcome.ofWiring.values(), ...outcome.leftovers.map(({ nets }) => nets)].flat());
    const others = ends.filter(({ net }) => !faulty.has(net));
    ends = others.length < ends.length ? others : [];
  }
  return undefined;
}

/** Only the router sees them, so that it does not end a wire there again. The DEF's text stays as it is. */
function withBlockages({ bytes }: Outcome, { library }: RoutingJob, ends: readonly LineEnd[]): WiredDef {
  const def = withStatedWiring(readDef({ name: 'design.def', bytes }, library), library);
  const { routing } = def.design;
  const more = ends.map(({ layer, where }) => ({ layer, rects: [where], exceptSupplies: true, spacing: 0 }));
  return { ...def, design: { ...def.design, routing: { ...routing!, blockages: [...routing!.blockages, ...more] } } };
}

/** A later routing, with what the report tells of the earlier ones. */
const continued = (earlier: Outcome, later: Outcome): Outcome => ({
  ...later,
  congestion: earlier.congestion,
  addedTracks: earlier.addedTracks,
  passes: [...earlier.passes, ...later.passes],
  notes: unique([...earlier.notes, ...later.notes]),
});
