// report.json of `legalize`. docs/legalizing.md describes each field.
import type { LibraryVerdict } from '../../check/library.ts';
import type { Cell } from '../../model/cell.ts';
import { unique } from '../../model/collections.ts';
import { policyOf } from '../../model/coloring.ts';
import { outlineOf, shiftOn } from '../../model/design.ts';
import type { Instance } from '../../model/design.ts';
import type { Legalization } from '../../model/legalization.ts';
import type { Preparation } from '../../model/preparation.ts';
import { subtract } from '../../model/region.ts';
import { listOf, nm, plural } from '../../model/text.ts';
import type { Def } from '../def/def.ts';
import { deckJson, layersJson } from './basis.ts';
import type { Provenance } from './basis.ts';
import { areaGrowth, findingsJson, movementOf, stateOf } from './placement-json.ts';
import type { Judged, LegalizeReport, RunOptions } from './placement-json.ts';

/** All that a run of `legalize` knows. */
export interface LegalizeRun {
  options: RunOptions;
  def: Def;
  provenance: Provenance;
  preparation: Preparation;
  library: LibraryVerdict;
  /** The masters as written, variants included. */
  cells: readonly Cell[];
  result: Legalization;
  before: Judged;
  after: Judged;
  unrouted: ReadonlySet<number>;
}

export function legalizeReport(run: LegalizeRun): LegalizeReport {
  const { options, def, provenance, preparation, cells, result, before, after } = run;
  const originals = cells.length - result.variants.length;
  const needsPattern = ({ master }: { master: number }): boolean =>
    cells[master].inRows && !preparation.cells[master].access?.value?.valid;
  const withoutAccess = options.access ? def.design.instances.filter(needsPattern).map(({ name }) => name) : undefined;
  return {
    design: def.design.name,
    files: [def.name.replace(/.*[/\\]/, ''), ...provenance.files],
    deck: deckJson(preparation.deck),
    layers: layersJson(provenance.layouts?.map),
    railPolicy: policyOf(preparation.rails),
    ...options,
    instances: def.design.instances.length,
    before: stateOf(before, cells),
    after: stateOf(after, cells),
    areaGrowth: areaGrowth(before.design, after.design),
    ...movementOf(def.design, result, cells, preparation.site.width),
    fillers: {
      lifted: result.instances.filter((instance) => !instance).length,
      added: result.fillers.length,
      unfilledSites: result.unfilledSites,
    },
    netsUnrouted: run.unrouted.size,
    variantMasters: result.variants.map(({ master }, i) => ({
      name: cells[originals + i].name,
      of: cells[master].name,
      instances: after.design.instances.filter((instance) => instance.master === originals + i).length,
    })),
    withoutAccess,
    faultyMasters: faultyMasters(run),
    notes: [
      ...provenance.notes,
      ...def.notes,
      ...caveats(run, withoutAccess ?? []),
      ...uncheckedIn(def, cells, preparation.deck.rules.pins.layer, run.unrouted),
    ],
    violations: findingsJson(after.verdict.violations).map((finding) => ({
      ...finding,
      reason: 'Fixed cells and macros are never moved.',
    })),
    conflicts: findingsJson(after.verdict.conflicts, result.reasons),
    accessConflicts: findingsJson(after.verdict.accessConflicts, result.reasons),
  };
}

function faultyMasters({ def, cells, library }: Pick<LegalizeRun, 'def' | 'cells' | 'library'>): string[] {
  const used = new Set(def.design.instances.map(({ master }) => cells[master].name));
  return unique(library.violations.map(({ cell }) => cell)).filter((name) => used.has(name));
}

function caveats(
  { def, result, before, after, unrouted, cells, library, preparation }: LegalizeRun,
  withoutAccess: readonly string[],
): string[] {
  const faulty = faultyMasters({ def, cells, library });
  const prewired = def.design.instances
    .filter((instance, i) => instance.prewired && instance !== result.instances[i])
    .map(({ name }) => name);
  const shifted = def.design.instances.filter(
    (instance) =>
      shiftOn(instance, preparation.deck.rules.pins.layer) > 0 && preparation.cells[instance.master].imported.inRows,
  ).length;
  const reshaped = preparation.cells.filter((cell) => cell.geometryChanged).map(({ imported }) => imported.name);
  return [
    reshaped.length > 0 &&
      `Edits changed the geometry of ${plural(reshaped.length, 'cell')}, to be given DRC, LVS and new timing data: ${listOf(reshaped, Infinity)}.`,
    before.verdict.violations.count > after.verdict.violations.count &&
      `The input was not legal (${plural(before.verdict.violations.count, 'violation')}), and was first made so; the figures include that.`,
    unrouted.size > 0 &&
      `The wiring of ${plural(unrouted.size, 'net')} was dropped, as their pins moved. The wiring that is kept may now cross moved cells: route again.`,
    prewired.length > 0 &&
      `Cells on nets with FIXED or COVER wiring had to move, and that wiring was dropped too: ${listOf(prewired)}.`,
    result.growth > 0 &&
      `The rows and the die are ${nm(result.growth)} wider. Ports and the power grid are where they were.`,
    result.unfilledSites > 0 && `No filler fits ${plural(result.unfilledSites, 'site')}, which stay empty.`,
    result.variants.length > 0 &&
      `Timing and netlist tools must be told of ${plural(result.variants.length, 'further master')}, each an EEQ of its original.`,
    withoutAccess.length > 0 &&
      `No access pattern exists for ${plural(withoutAccess.length, 'instance')}: ${listOf(withoutAccess)}. "sidewall prepare" says why.`,
    faulty.length > 0 && `Masters with violations of their own, which "sidewall check" lists: ${listOf(faulty)}.`,
    shifted > 0 &&
      `The pin layer's MASKSHIFT was taken off ${plural(shifted, 'instance')}, since the masters fix their masks.`,
  ].filter((note) => note !== false);
}

/** What is beyond the verdict: shapes on the pin layer without a mask, and where the designer puts macros. */
export function uncheckedIn(
  { design, netsOnLayer }: Def,
  cells: readonly Cell[],
  layer: string,
  unrouted?: ReadonlySet<number>,
): string[] {
  const nets = [...(netsOnLayer.get(layer) ?? [])].filter((net) => !unrouted?.has(net)).length;
  const blocks = design.instances.filter(({ master }) => !cells[master].inRows).map(({ name }) => name);
  const isOutside = (instance: Instance): boolean =>
    (instance.fixed || !cells[instance.master].inRows) &&
    subtract([outlineOf(instance, cells[instance.master])], design.die).length > 0;
  const outside = design.die.length > 0 ? design.instances.filter(isOutside).map(({ name }) => name) : [];
  return [
    ...(outside.length > 0 ? [`Fixed, and partly or wholly outside the die: ${listOf(outside)}.`] : []),
    ...(nets > 0 ? [`Routed wires on ${layer}, in ${plural(nets, 'net')}, have no masks and are not checked.`] : []),
    ...(blocks.length > 0
      ? [`In macros, ${layer} without a mask is not checked against the cells: ${listOf(blocks)}.`]
      : []),
  ];
}
