// What `legalize` and the export of a stored design share: the coloured library before, and the checked outputs after.
import { unique } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import type { CellFinding } from '../../check/finding.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { checkPlacement } from '../../check/placement/index.ts';
import type { Cell } from '../../db/cell.ts';
import type { Design, Padding } from '../../db/design.ts';
import type { Legalization } from '../../db/legalization.ts';
import type { Library } from '../../db/library.ts';
import type { Preparation } from '../../db/preparation.ts';
import type { Rules } from '../../db/rules.ts';
import { withoutOwnEdgeTypes } from '../../db/technology.ts';
import type { Waivable } from '../../db/verdict.ts';
import type { Def } from '../../formats/def/def.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/wiring.ts';
import { writeDef } from '../../formats/def/write.ts';
import { writeDesignGds } from '../../formats/gds/write-design.ts';
import { formatJson } from '../../formats/json.ts';
import { rulesText } from '../../formats/rules/write.ts';
import type { Source } from '../../formats/source.ts';
import type { Waivers } from '../../formats/waivers.ts';
import type { Judged } from '../../report/design/json.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { withEditFaults } from '../../runtime/library/edited.ts';
import { forDesign } from '../../runtime/library/load.ts';
import type { Loaded } from '../../runtime/library/load.ts';
import { paddingOf } from '../../runtime/library/padding.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import type { WithRun } from '../../runtime/library/with-library.ts';
import { checkAccess } from '../access/index.ts';
import { analyse, designAccessJson, renderLibrary, verifyOutputs } from '../prepare/index.ts';
import type { LEGALIZE } from './arguments.ts';
import { requireOwnedUp } from './check/explained.ts';
import type { Changes } from './check/explained.ts';
import { legalizeReport } from './report/json.ts';
import type { LegalizeReport, LegalizeRun, PlacementOptions } from './report/json.ts';
import { legalizePage } from './report/page.ts';
import { withVariants } from './variants.ts';

export type LegalizeResult = WithRun<LegalizeReport>;

/** A design as it came, on the coloured library. */
export interface ReadyDesign {
  loaded: Loaded;
  def: Def;
  prepared: Preparation;
  colored: Library;
  padding: Padding[] | undefined;
  before: Judged;
  /** What of the design could not be read, and so is not checked. */
  unread?: string[];
}

/** A library may keep a design whose wiring names vias that none of its files define. That is still opened. */
export function readStoredDef(source: Source, library: Library): { def: Def; unread: string[] } {
  const def = readDef(source, library);
  try {
    return { def: withRouting(def, library), unread: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { def, unread: [`The design's wiring, which cannot be read: ${error.message.split('\n')[0]}`] };
  }
}

/** The masters as they are exported, with the edge spacing table that goes with their types. */
export const coloredLibrary = ({ technology }: Library, { cells, edgeSpacing }: Preparation): Library => ({
  technology: { ...technology, edgeSpacing: [...withoutOwnEdgeTypes(technology).edgeSpacing, ...edgeSpacing] },
  cells: cells.map(({ exported }) => exported),
});

export async function readyDesign(
  loaded: Loaded,
  def: Def,
  args: Pick<OptionsOf<typeof LEGALIZE>, 'padding' | 'access' | 'railPolicy' | 'recolor'>,
  jobs: Jobs,
  context: JobContext,
): Promise<ReadyDesign> {
  const padding = paddingOf(loaded.library, args.padding);
  const used = new Set(def.design.instances.map(({ master }) => loaded.library.cells[master].name));
  const settings = { ...args, method: 'joint', engine: 'native', promote: false } as const;
  const prepared = await analyse(loaded, settings, (name) => args.access && used.has(name), jobs);
  requireColors(prepared, def);
  const { rules } = prepared.deck;

  await checkpoint(context, 'Checking the input');
  const colored = coloredLibrary(loaded.library, prepared);
  const before = { design: def.design, verdict: checkPlacement(def.design, colored, rules, { padding }) };
  return { loaded: forDesign(loaded, used), def, prepared, colored, padding, before };
}

export async function deliver(
  ready: ReadyDesign,
  result: Legalization,
  options: PlacementOptions,
  waivers: Waivers,
  context: JobContext,
): Promise<Rendered<LegalizeReport>> {
  const { loaded, def, prepared, padding, before } = ready;
  const { rules } = prepared.deck;
  await checkpoint(context, 'Checking the result');
  const preparation = withVariants(prepared, result.variants);
  const libraryFiles = renderLibrary(loaded, preparation);
  const written = verifyOutputs(libraryFiles, preparation);
  const { cells } = written.library;
  const { bytes, design, stripped } = writtenDesign(def, result, written.library, rules);
  const wiring = new Map(
    [...result.access].map(([index, choice]) => [def.design.instances[index].name, choice.wiring]),
  );
  const fullPadding = padding && [...padding, ...result.variants.map(({ master }) => padding[master])];
  // The report has the last word on the nets without wiring: the checker sees none where all are stripped.
  const isWaived = waivers.isEmpty
    ? undefined
    : (finding: Waivable) => finding.rule !== 'unrouted' && waivers.excuses(finding);
  const terms = { padding: fullPadding, wiring, maxListed: Infinity, isWaived };
  const after = { design, verdict: checkPlacement(design, written.library, rules, terms) };
  const changes = changesOf(ready, result, options, stripped);
  requireOwnedUp(before.verdict, after.verdict, result, changes);

  await checkpoint(context, 'Writing');
  const report = legalizeReport({
    options,
    def,
    preparation,
    result,
    before,
    after,
    stripped,
    waivers,
    unchecked: [...(ready.unread ?? []), ...after.verdict.unchecked],
    cells,
    provenance: loaded,
    library: ofMastersInUse(withEditFaults(written.verdict, loaded), design, cells, rules),
  });
  const page = legalizePage(report, {
    before,
    after,
    cells,
    layer: rules.pins.layer,
    rowHeight: preparation.site.height,
    isChanged: ({ name }) => changes.isChanged(name),
  });
  const markers = after.verdict.conflicts.listed.map(({ where }) => where);
  const outputs = {
    ...Object.fromEntries(Object.entries(libraryFiles).filter(([name]) => name !== 'cells.gds')),
    'design.def': bytes,
    ...(written.layouts && {
      'design.gds': writeDesignGds(design, cells, written.layouts, rules.pins.layer, markers),
    }),
    ...(options.access && { 'access.json': formatJson(designAccessJson(preparation, def.design, result)) }),
    'rules.json': rulesText(preparation.deck, false),
  };
  return { report, page, outputs };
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

/** What lies between two masters counts only where they meet, which the design's own check shows. */
export function ofMastersInUse(
  verdict: LibraryVerdict,
  { instances }: Design,
  cells: readonly Cell[],
  rules: Rules,
): LegalizeRun['library'] {
  const used = unique(instances.map(({ master }) => cells[master]));
  const names = new Set(used.map(({ name }) => name));
  const counts = ({ cell, other }: CellFinding): boolean => names.has(cell) && other === undefined;
  return {
    violations: [...verdict.violations.filter(counts), ...checkAccess(used, rules)],
    nativeConflicts: verdict.nativeConflicts.filter(counts),
  };
}

/** Beside a cell without masks, no conflict could be seen, and the result would look clean. */
export function requireColors({ cells }: Preparation, { name, design }: Def): void {
  const instance = design.instances.find(
    ({ master }) => cells[master].imported.inRows && !cells[master].coloring.value,
  );
  if (!instance) return;
  const { imported, coloring } = cells[instance.master];
  throw new InputError(
    name,
    `${instance.name} is a ${imported.name}, which cannot be coloured: ${coloring.error}.`,
    'Repair the cell, or take it out of the design.',
  );
}

function changesOf(
  { def, colored }: ReadyDesign,
  result: Legalization,
  { method }: PlacementOptions,
  stripped: Set<number>,
): Changes {
  const { instances } = def.design;
  const kept = instances.filter((instance, i) => instance === result.instances[i]);
  // An export places nothing but new fillers.
  const given =
    method === 'none' ? instances : kept.filter(({ fixed, master }) => fixed || !colored.cells[master].inRows);
  const [keptNames, givenNames] = [kept, given].map((all) => new Set(all.map(({ name }) => name)));
  return {
    isChanged: (name) => !keptNames.has(name),
    isGiven: (name) => givenNames.has(name),
    stripped: new Set([...stripped].map((net) => def.netNames[net])),
  };
}
