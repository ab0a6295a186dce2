// `route` colours a library as `prepare` does, and routes the signal nets of a design that is placed with it.
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import { designGdsFiles } from '../../formats/gds/write-design.ts';
import { rulesText } from '../../formats/rules/write.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { bringsLibrary, designSource } from '../../runtime/library/design-source.ts';
import { forDesign } from '../../runtime/library/load.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { WithRun } from '../../runtime/library/run.ts';
import { patterningOf } from '../../runtime/patterning.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { mastersIn } from '../prepare/index.ts';
import type { ROUTE } from './arguments.ts';
import { forProcess } from './design.ts';
import { layerRange, requireLegal } from './inputs.ts';
import { routingMasters } from './masters.ts';
import { weightsOf } from './weights.ts';
import { routeReport } from './report/json.ts';
import type { RouteReport } from './report/json.ts';
import { routePage } from './report/page.ts';
import { drawingOfRouting, routeAndCheck } from './rounds.ts';

export type RoutingResult = WithRun<RouteReport>;

export async function routePlacement(args: OptionsOf<typeof ROUTE>, context: JobContext): Promise<RoutingResult> {
  const { keep, accessMethod } = args;
  const patterning = patterningOf(args);
  const source = designSource(args, 'legal.def');
  const waivers = waiversOf(args);
  await using run = await startLibraryRun(args, { kind: 'routing', storesInputs: bringsLibrary(args) }, context);
  const { rules } = run.loaded.deck;
  const def = withStatedWiring(readDef(source, run.loaded.library), run.loaded.library);
  const layers = args.layers === undefined ? undefined : layerRange(args.layers, run.loaded.library.technology);
  const loaded = forProcess(forDesign(run.loaded, mastersIn(def, run.loaded.library)), patterning);
  requireLegal(def, loaded.library, rules, waivers);

  const masters = await routingMasters(loaded, def, args, run.jobs);
  const { library, access } = masters;
  const job = {
    def,
    library,
    rules,
    access,
    isConventional: accessMethod === 'conventional',
    ...patterning,
    weights: weightsOf(args.weights, patterning),
    layers,
    keep,
    waivers,
  };
  const outcome = await routeAndCheck(job, run.jobs, context);

  await checkpoint(context, 'Writing');
  const gds = designGdsFiles(outcome.design, library, masters.layouts, rules, drawingOfRouting(outcome, rules));
  const known = { job, outcome, loaded, accessMethod, masters: masters.verdict, gds };
  const report = routeReport(known);
  const outputs = {
    ...masters.files,
    'design.def': outcome.bytes,
    ...gds.files,
    'rules.json': rulesText(loaded.deck, false),
  };
  return await run.write({ report, page: routePage(report, known), outputs }, { def: args.def ?? 'legal.def' });
}
