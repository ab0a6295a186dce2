// Colours a library as `prepare` does, and makes a placement of it legal and free of conflicts.
import type { PlacementFinding } from '../check/placement/finding.ts';
import { checkPlacement } from '../check/placement/index.ts';
import type { PlacementVerdict } from '../check/placement/index.ts';
import type { LegalizeInput } from '../engines/legalize/catalog.ts';
import { legalize as legalizeDesign } from '../engines/legalize/index.ts';
import type { Def } from '../formats/def/def.ts';
import { readDef } from '../formats/def/read.ts';
import { writeDef } from '../formats/def/write.ts';
import { writeDesignGds } from '../formats/gds/write-design.ts';
import { formatJson } from '../formats/json.ts';
import { legalizeHtml } from '../formats/report/legalize-html.ts';
import { legalizeReport } from '../formats/report/legalize-json.ts';
import { designAccessJson } from '../formats/report/placement-json.ts';
import type { Judged, LegalizeReport } from '../formats/report/placement-json.ts';
import { resource } from '../formats/rules/presets.ts';
import { rulesText } from '../formats/rules/write.ts';
import type { JobContext } from '../jobs/jobs.ts';
import type { Cell } from '../model/cell.ts';
import type { Design, Padding } from '../model/design.ts';
import { InputError } from '../model/errors.ts';
import type { Legalization, LegalizeOptions } from '../model/legalization.ts';
import type { Library } from '../model/library.ts';
import type { Preparation } from '../model/preparation.ts';
import { isOwnEdgeType } from '../model/technology.ts';
import { plural } from '../model/text.ts';
import { analyse } from './analyse.ts';
import type { LegalizeArguments } from './arguments.ts';
import { readSource } from './files.ts';
import { forDesign } from './load.ts';
import { paddingOf } from './padding.ts';
import { renderLibrary, verifyOutputs } from './render.ts';
import { checkpoint, runSteps, withLibrary } from './run.ts';
import type { RunInfo } from './run.ts';
import { withVariants } from './variants.ts';

export type LegalizeResult = LegalizeReport & { run: RunInfo };

export function legalize(args: LegalizeArguments, context: JobContext): Promise<LegalizeResult> {
  const { method, grow, minimal, variants, access } = args;
  const options = { method, grow, minimal, variants, access };
  if (args.def === undefined && !args.demo)
    throw new InputError(undefined, 'No design is given.', 'Give --def placed.def, or try --demo.');
  if (method === 'greedy' && (minimal || variants))
    throw new InputError(minimal ? '--minimal' : '--variants', 'this needs --method optimal.');

  // A design does not change what a library holds, unless new files for it come along.
  return withLibrary({ ...args, readOnly: args.lef.length === 0 && !args.demo }, context, async (loaded, jobs) => {
    const def = readDef(args.def === undefined ? resource('demo/design.def') : readSource(args.def), loaded.library);
    const padding = paddingOf(loaded.library, args.padding);
    const used = new Set(def.design.instances.map(({ master }) => loaded.library.cells[master].name));
    const settings = { ...args, method: 'joint', engine: 'native', promote: false } as const;
    const prepared = await analyse(loaded, settings, (name) => access && used.has(name), jobs);
    requireColors(prepared, def);
    const { rules } = prepared.deck;

    await checkpoint(context, 'Checking the input');
    const colored: Library = {
      technology: loaded.library.technology,
      cells: prepared.cells.map(({ exported }) => exported),
    };
    const before = { design: def.design, verdict: checkPlacement(def.design, colored, rules, { padding }) };
    const clash = before.verdict.violations.listed.find(({ rule }) => rule === 'rails');
    if (clash) throw new InputError(def.name, clash.message, 'Give rows that touch the orientations N and FS in turn.');
    const result =
      isClean(before.verdict) && !access && def.shifts.length === 0
        ? unchanged(def.design)
        : await runEngine(engineInput(def.design, prepared, colored, padding), options, def, context);

    await checkpoint(context, 'Checking the result');
    const preparation = withVariants(prepared, result.variants);
    const libraryFiles = renderLibrary(loaded, preparation);
    const written = verifyOutputs(libraryFiles, preparation);
    const { cells } = written.library;
    const unrouted = netsToUnroute(def, result);
    const bytes = writeDef(def, { ...result, cells, unrouted, fixedLayer: rules.pins.layer });
    const design = readDef({ name: 'design.def', bytes }, written.library).design;
    const wiring = new Map(
      [...result.access].map(([index, choice]) => [def.design.instances[index].name, choice.wiring]),
    );
    const fullPadding = padding && [...padding, ...result.variants.map(({ master }) => padding[master])];
    const after = {
      design,
      verdict: checkPlacement(design, written.library, rules, { padding: fullPadding, wiring, maxListed: Infinity }),
    };
    requireLegal(after, result, cells, def.name);

    await checkpoint(context, 'Writing');
    const report = legalizeReport({
      options,
      def,
      preparation,
      result,
      before,
      after,
      unrouted,
      cells,
      provenance: forDesign(loaded, used),
      library: written.verdict,
    });
    const changed = new Set(
      result.instances.filter((instance, i) => instance !== def.design.instances[i]).map((instance) => instance?.name),
    );
    const setting = { cells, layer: rules.pins.layer, rowHeight: preparation.site.height };
    const markers = after.verdict.conflicts.listed.map(({ where }) => where);
    const outputs = {
      ...Object.fromEntries(Object.entries(libraryFiles).filter(([name]) => name !== 'cells.gds')),
      'design.def': bytes,
      ...(written.layouts && {
        'design.gds': writeDesignGds(design, cells, written.layouts, rules.pins.layer, markers),
      }),
      ...(access && { 'access.json': formatJson(designAccessJson(preparation, def.design, result)) }),
      'rules.json': rulesText(preparation.deck, false),
      'report.json': formatJson(report),
      'report.html': legalizeHtml(report, before, after, setting, ({ name }) => changed.has(name)),
    };
    return { report, outputs };
  });
}

const isClean = ({ violations, conflicts, accessConflicts }: PlacementVerdict): boolean =>
  violations.count + conflicts.count + accessConflicts.count === 0;

const unchanged = ({ instances }: Design): Legalization => ({
  instances,
  fillers: [],
  variants: [],
  growth: 0,
  unfilledSites: 0,
  access: new Map(),
  reasons: new Map(),
});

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

export function engineInput(
  design: Design,
  { cells, deck, site, abutment }: Preparation,
  { technology }: Library,
  padding: Padding[] | undefined,
): LegalizeInput {
  return {
    design,
    rules: deck.rules,
    site,
    profiles: abutment.profiles,
    edgeSpacing: technology.edgeSpacing.filter(({ a }) => !isOwnEdgeType(a)),
    masters: cells.map(({ exported, coloring, access }, i) => ({
      cell: { ...exported, edgeTypes: exported.edgeTypes.filter(({ name }) => !isOwnEdgeType(name)) },
      coloring: coloring.value,
      access: access?.value,
      padding: padding?.[i] ?? [0, 0],
    })),
  };
}

async function runEngine(
  input: LegalizeInput,
  options: LegalizeOptions,
  { name }: Def,
  context: JobContext,
): Promise<Legalization> {
  try {
    return await runSteps(legalizeDesign(input, options), context);
  } catch (error) {
    throw error instanceof InputError ? new InputError(name, error.message) : error;
  }
}

/** The routed nets with a pin that moved. */
function netsToUnroute({ design: { nets, instances }, wiring }: Def, result: Legalization): Set<number> {
  const hasMoved = (index: number): boolean => {
    const [before, after] = [instances[index], result.instances[index]];
    return index >= 0 && (before.x !== after?.x || before.y !== after.y || before.orientation !== after.orientation);
  };
  return new Set(
    wiring.filter(
      (net, i) => i % 3 === 0 && nets.instance.subarray(nets.first[net], nets.first[net + 1]).some(hasMoved),
    ),
  );
}

/**
 * Nothing illegal is written but what was fixed so in the input, which is listed; nor a conflict that the engine does
 * not know of.
 */
function requireLegal(
  { design, verdict }: Judged,
  { reasons }: Legalization,
  cells: readonly Cell[],
  file: string,
): void {
  const immovable = new Set(
    design.instances.filter(({ fixed, master }) => fixed || !cells[master].inRows).map(({ name }) => name),
  );
  const isGiven = ({ instances }: PlacementFinding): boolean => instances.every((name) => immovable.has(name));
  const violations = verdict.violations.listed.filter((finding) => !isGiven(finding));
  const unknown = [
    ...violations.filter(({ rule }) => rule !== 'edgeSpacing'),
    ...verdict.conflicts.listed.filter(
      (finding) => !isGiven(finding) && !finding.instances.some((name) => reasons.has(name)),
    ),
  ];
  if (unknown.length > 0) throw new Error(`the placement fails its own check: ${unknown[0].message}`);
  if (violations.length === 0) return;
  const cause = `no placement was found that keeps the edge spacing table: ${plural(violations.length, 'violation')} would remain. ${violations[0].message}`;
  throw new InputError(file, cause, 'Try --grow, or give the design more rows.');
}
