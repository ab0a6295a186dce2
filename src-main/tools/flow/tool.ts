// `flow`: from a library and a placed design to the masks of every patterned layer.
import { readDef } from '../../formats/def/read.ts';
import type { Source } from '../../formats/source.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { bringsLibrary, designSource } from '../../runtime/library/design-source.ts';
import { paddingOf } from '../../runtime/library/padding.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { WithRun } from '../../runtime/library/run.ts';
import { sourcesOf } from '../../runtime/library/sources.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import type { Inputs } from '../../store/library-file.ts';
import { sha256 } from '../../store/rows.ts';
import { readSettings } from '../masks/index.ts';
import { mastersIn } from '../prepare/index.ts';
import { layerRange } from '../route/index.ts';
import { checkedInputs } from '../verify/index.ts';
import type { CheckReport } from '../verify/index.ts';
import type { FlowOptions } from './arguments.ts';
import { prepareMasters } from './library.ts';
import type { LayerPlan } from './model.ts';
import { placeDesign } from './placement.ts';
import { planLayers } from './plan.ts';
import { printDesign } from './printing.ts';
import { flowReport } from './report/json.ts';
import type { FlowReport } from './report/json.ts';
import { flowPage } from './report/page.ts';
import { during, filesOf, folderIn, hashesOf, inFolder, libraryIn, sourceIn, stored } from './steps.ts';
import type { Flow, Step } from './steps.ts';

const STEPS = ['library', 'placement', 'masks', 'check'] as const;

export type FlowResult = WithRun<FlowReport> & {
  /** The steps whose stored results were taken. */
  run: { reused: string[] };
};

/** The workbench gives a `design` of its own, in place of a path. */
export async function runFlow(args: FlowOptions, context: JobContext, design?: Source): Promise<FlowResult> {
  const source = design ?? designSource(args);
  const { recolor, railPolicy, thinSupplyVias, grow, padding, layers } = args;
  await using run = await startLibraryRun(args, { kind: 'flow', storesInputs: bringsLibrary(args) }, context);
  const { loaded, inputs, jobs } = run;
  const { library, deck } = loaded;
  const waivers = waiversOf(args, inputs, 'design');
  const flow: Flow = {
    jobs,
    context,
    deck,
    sources: sourcesOf(args, { def: source }, inputs),
    waivers: () => waivers.afresh(),
  };

  // Whatever is wrong with the arguments is found before the work begins.
  const plans = planLayers(deck.rules, args);
  const settings = plans.map((plan) => readSettings(plan.tool, plan.settings, {}).settings);
  paddingOf(library, padding);
  if (layers !== undefined) layerRange(layers, library.technology);
  const used = mastersIn(readDef(source, library), library);

  const curing = [contentOf(inputs), loaded.notes, [...used].sort(), plans[0].process, recolor, railPolicy];
  const prepared = await stored(flow, 'library', curing, () =>
    prepareMasters(loaded, used, plans[0], args, during(flow, 'Library')),
  );
  const [masters, ofMasters] = [libraryIn(prepared.files, 'cells.gds', flow), hashesOf(prepared.files)];

  const placing = [ofMasters, sha256(source.bytes), thinSupplyVias, grow, padding];
  const placed = await stored(flow, 'placement', placing, () =>
    placeDesign(source, masters, args, during(flow, 'Placement')),
  );

  const legal = { ...sourceIn(placed.files, 'design.def'), name: source.name };
  const printed = await stored(flow, 'masks', [ofMasters, hashesOf(placed.files), plans, settings, layers], () =>
    printDesign(legal, masters, plans, args, flow),
  );

  const written = folderIn(printed.files, 'design');
  const check = await stored(flow, 'check', [hashesOf(written), plans[0].process, padding], () =>
    checkDesign(written, plans[0], padding, during(flow, 'Check')),
  );

  const report = flowReport({
    loaded,
    plans,
    library: prepared.report,
    placement: placed.report,
    printing: printed.report,
    check: check.report,
  });
  const outputs = { ...inFolder('library', prepared.files), ...printed.files, ...inFolder('check', check.files) };
  const result = await run.write({ report, page: flowPage(report), outputs }, { def: source });
  return { ...result, run: { ...result.run, reused: STEPS.filter((step) => !jobs.computed[`flow.${step}`]) } };
}

const contentOf = ({ lef, gds, layerMap, edits = new Map() }: Inputs): unknown => [
  [lef, gds, layerMap ? [layerMap] : []].map((sources) => sources.map(({ bytes }) => sha256(bytes))),
  [...edits],
];

/** `check` on the files of design/, which excuses no native conflict. */
async function checkDesign(files: Outputs, pins: LayerPlan, padding: string[], flow: Flow): Promise<Step<CheckReport>> {
  await checkpoint(flow.context, 'Checking the files');
  const allowances = { allowStitches: pins.process === 'lele', allowNative: false, allowReordered: false };
  const settings = { ...allowances, padding, cells: [], cdl: [] };
  const loaded = libraryIn(files, 'design.gds', flow);
  const { report, page } = checkedInputs(loaded, sourceIn(files, 'design.def'), settings, flow.waivers());
  return { report, files: filesOf({ report, page: page(), outputs: {} }, flow) };
}
