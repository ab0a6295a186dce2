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

const MAX_ROUNDS = 20;
/** Rounds in a row that may bring no gain. */
const PATIENCE = 4;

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
  let best = await solve(await route(job));
  for (let [barred, vain] = [[] as LineEnd[], 0]; feedback.length < MAX_ROUNDS && vain < PATIENCE;) {
    const { outcome, layers } = best;
    const ends = layers.flatMap(({ plan, places }) => {
      const rules = patternedLayers(job.rules).find(({ layer }) => layer === plan.layer)!;
      return lineEndsAt(places, outcome.design.routing!.nets, rules, vain);
    });
    if (ends.length === 0) break;
    const again = await without(ends, barred, outcome, job, route);
    const next = again && (await solve(continued(outcome, again.outcome)));
    const [before, after] = [placesIn(best), placesIn(next ?? best)];
    // As many places, but other ones, may be cured by the next round.
    const kept = !!next && after <= before;
    feedback.push({ lineEnds: ends.length, before, after, kept });
    if (kept) [best, barred] = [next, [...barred, ...again.ends]];
    vain = after < before ? 0 : vain + 1;
  }
  return { best, feedback };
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
