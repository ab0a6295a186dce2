// `route` colours a library as `prepare` does, and routes the signal nets of a design that is placed with it.
import type { AccessMethod } from '../../db/access.ts';
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import { designGdsFiles } from '../../formats/gds/write-design.ts';
import { rulesText } from '../../formats/rules/write.ts';
import type { Waivers } from '../../formats/waivers.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { bringsLibrary, designSource } from '../../runtime/library/design-source.ts';
import { forDesign } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { WithRun } from '../../runtime/library/run.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { mastersIn } from '../prepare/index.ts';
import type { ROUTE } from './arguments.ts';
import { forProcess } from './design.ts';
import { withSecondCuts } from './doubling/index.ts';
import { layerRange, requireLegal, wiringTerms } from './inputs.ts';
import { routingMasters } from './masters.ts';
import type { MasterSettings, RoutingMasters } from './masters.ts';
import { weightsOf } from './weights.ts';
import { routeReport } from './report/json.ts';
import type { RouteReport } from './report/json.ts';
import { routePage } from './report/page.ts';
import { drawingOfRouting, routeAndCheck } from './rounds.ts';
import type { RoutingJob, RoutingOutcome } from './rounds.ts';

export type RoutingResult = WithRun<RouteReport>;

/** The flags that say how a design is routed. */
export type RouteOptions = MasterSettings &
  Pick<OptionsOf<typeof ROUTE>, 'process' | 'method' | 'weights' | 'layers' | 'keep' | 'doubleVias'>;

/** All that is known before the router runs. */
export interface RoutingTerms {
  job: RoutingJob;
  loaded: LoadedLibrary;
  accessMethod: AccessMethod;
  masters: RoutingMasters;
}

export async function routePlacement(args: OptionsOf<typeof ROUTE>, context: JobContext): Promise<RoutingResult> {
  const source = designSource(args, 'legal.def');
  await using run = await startLibraryRun(args, { kind: 'routing', storesInputs: bringsLibrary(args) }, context);
  const waivers = waiversOf(args, run.inputs, 'design');
  const { library, deck } = run.loaded;
  const def = withStatedWiring(readDef(source, library), library);
  requireLegal(def, library, deck.rules, waivers);
  const terms = await routingTerms(def, run.loaded, args, waivers, run.jobs);
  const outcome = await withSecondCuts(terms.job, await routeAndCheck(terms.job, run.jobs, context), context);
  await checkpoint(context, 'Writing');
  return await run.write(routingOutputs(terms, outcome), { def: args.def ?? 'legal.def' });
}

export async function routingTerms(
  def: WiredDef,
  given: LoadedLibrary,
  options: RouteOptions,
  waivers: Waivers,
  jobs: Jobs,
): Promise<RoutingTerms> {
  const { doubleVias, accessMethod } = options;
  const { keep, ...patterning } = wiringTerms(def, options);
  const weights = weightsOf(options.weights, patterning);
  const layers = options.layers === undefined ? undefined : layerRange(options.layers, given.library.technology);
  const loaded = forProcess(forDesign(given, mastersIn(def, given.library)), patterning);
  const masters = await routingMasters(loaded, def, options, jobs);
  const { library, access } = masters;
  const job = {
    def,
    library,
    rules: loaded.deck.rules,
    access,
    isConventional: accessMethod === 'conventional',
    ...patterning,
    weights,
    layers,
    keep,
    doubleVias,
    waivers,
  };
  return { job, loaded, accessMethod, masters };
}

/** `amend` has the last word on the report, before the page is made of it. */
export function routingOutputs(
  { masters, ...terms }: RoutingTerms,
  outcome: RoutingOutcome,
  amend = (report: RouteReport): RouteReport => report,
): Rendered<RouteReport> {
  const { library, rules } = terms.job;
  const gds = designGdsFiles(outcome.design, library, masters.layouts, rules, drawingOfRouting(outcome, rules));
  const known = { ...terms, outcome, masters: masters.verdict, gds };
  const report = amend(routeReport(known));
  const outputs = {
    ...masters.files,
    'design.def': outcome.bytes,
    ...gds.files,
    'rules.json': rulesText(terms.loaded.deck, false),
  };
  return { report, page: routePage(report, known), outputs };
}
