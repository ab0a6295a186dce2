// The steps after the engine: write the files, read them back, check them, and make the report.
import { checkPlacement } from '../../check/placement/index.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Design } from '../../db/design.ts';
import type { Legalization } from '../../db/legalization.ts';
import type { Library } from '../../db/library.ts';
import type { Cause, MoveRecord } from '../../db/moves.ts';
import type { Rules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import type { Def } from '../../formats/def/def.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/routing.ts';
import { writeDef } from '../../formats/def/write.ts';
import { designGdsFiles } from '../../formats/gds/write-design.ts';
import { formatJson } from '../../formats/json.ts';
import { rulesText } from '../../formats/rules/write.ts';
import type { Waivers } from '../../formats/waivers.ts';
import { checkpoint, runSteps } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { withEditViolations } from '../../runtime/library/edited.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import { designAccessJson, ofMastersInUse, renderLibrary, verifyOutputs } from '../prepare/index.ts';
import { drawingOfRouting, forProcess } from '../route/index.ts';
import { causesOfMoves, knownFrom } from './check/causes.ts';
import { changesOf, requireExplained } from './check/explained.ts';
import type { CheckedDesign } from './inputs.ts';
import { legalizeReport } from './report/json.ts';
import type { LegalizeReport, PlacementOptions } from './report/json.ts';
import { legalizePage } from './report/page.ts';
import { isOfRouter, reroute } from './reroute.ts';
import type { Rerouting, WrittenTerms } from './reroute.ts';
import { withVariants } from './variants.ts';

export async function checkedOutputs(
  given: CheckedDesign,
  result: Legalization,
  options: PlacementOptions,
  waivers: Waivers,
  context: JobContext,
  rerouting?: Rerouting,
): Promise<Rendered<LegalizeReport>> {
  const { def, padding } = given;
  const loaded = forProcess(given.loaded, rerouting ?? { process: 'none' });
  const { rules } = given.preparation.deck;
  const before = { design: def.design, verdict: given.verdict };
  await checkpoint(context, 'Checking the result');
  const preparation = withVariants(given.preparation, result.variants);
  const libraryFiles = renderLibrary(loaded, preparation);
  const written = verifyOutputs(libraryFiles, preparation);
  const { cells } = written.library;
  const fullPadding = padding && [...padding, ...result.variants.map(({ master }) => padding[master])];
  const terms = { library: written.library, rules, waivers, padding: fullPadding };
  const routed = rerouting && (await reroute(given, result, rerouting, terms, context));
  const { bytes, design, verdict, stripped } = routed
    ? { ...routed.outcome, stripped: new Set<number>() }
    : checkedPlacement(def, result, terms);
  const after = { design, verdict };
  const strippedNames = new Set([...stripped].map((net) => def.netNames[net]));
  const changes = changesOf(def.design, result, cells, options.method !== 'none', strippedNames);
  requireExplained(
    before.verdict,
    after.verdict,
    result,
    changes,
    routed && ((violation) => isOfRouter(routed, violation)),
  );

  const known = knownFrom(before.verdict);
  const moved = { ...terms, before: def.design, after: result.instances, known };
  const records = given.places ?? byLegalizer(await runSteps(causesOfMoves(moved), context));

  await checkpoint(context, 'Writing');
  const unchecked = [...(given.unread ?? []), ...after.verdict.unchecked];
  const library = ofMastersInUse(withEditViolations(written.verdict, loaded), design, cells, rules);
  const drawing = routed ? drawingOfRouting(routed.outcome, rules) : { markers: verdict.conflicts.listed };
  const gds = written.layouts && designGdsFiles(design, written.library, written.layouts, rules, drawing);
  const run = {
    options,
    def,
    loaded,
    gds,
    preparation,
    library,
    cells,
    result,
    before,
    after,
    stripped,
    waivers,
    routed,
    records,
  };
  const report = legalizeReport(run, unchecked);
  const page = legalizePage(report, run, ({ name }) => changes.isChanged(name));
  const outputs = {
    ...Object.fromEntries(Object.entries(libraryFiles).filter(([name]) => name !== 'cells.gds')),
    'design.def': bytes,
    ...gds?.files,
    ...(options.access && { 'access.json': formatJson(designAccessJson(preparation, def.design, result)) }),
    'rules.json': rulesText(preparation.deck, false),
  };
  return { report, page, outputs };
}

const byLegalizer = (causes: ReadonlyMap<number, Cause[]>): Map<number, MoveRecord> =>
  new Map([...causes].map(([index, own]) => [index, { by: ['legalizer'], causes: own }]));

/** The result with the nets of its moved cells stripped. */
function checkedPlacement(
  def: Def,
  result: Legalization,
  { library, rules, waivers, padding }: WrittenTerms,
): ReturnType<typeof writtenDesign> & { verdict: PlacementVerdict } {
  const written = writtenDesign(def, result, library, rules);
  const wiring = new Map([...result.access].map(([i, choice]) => [def.design.instances[i].name, choice.wiring]));
  // The report applies the waivers to unrouted nets itself, since the checker sees none if every net is stripped.
  const isWaived = waivers.isEmpty
    ? undefined
    : (violation: Violation) => violation.rule !== 'unrouted' && waivers.excuses(violation);
  const options = { padding, wiring, maxListed: Infinity, isWaived };
  return { ...written, verdict: checkPlacement(written.design, library, rules, options) };
}

/** The DEF of a result, the design as that reads back, and the nets that have lost wiring in it. */
export function writtenDesign(
  def: Def,
  result: Legalization,
  library: Library,
  rules: Rules,
): { bytes: Buffer; design: Design; stripped: Set<number> } {
  const stripped = new Set(
    def.wiring.filter((net, i) => i % 3 === 0 && result.stripped.has(net) && !def.fixedNets.has(net)),
  );
  const bytes = writeDef(def, { ...result, cells: library.cells, stripped, fixedLayer: rules.pins.layer });
  const placement = readDef({ name: 'design.def', bytes }, library);
  return { bytes, stripped, design: (def.design.routing ? withRouting(placement, library) : placement).design };
}
