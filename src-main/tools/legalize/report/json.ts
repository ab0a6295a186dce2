// report.json of `legalize`. docs/tools/legalize.md describes each field.
import { compact, unique } from '../../../base/collections.ts';
import { listOf, nm, plural } from '../../../base/text.ts';
import type { ViolationList } from '../../../check/placement/violation-list.ts';
import type { Cell } from '../../../db/cell.ts';
import { policyOf } from '../../../db/coloring.ts';
import type { RailPolicy } from '../../../db/coloring.ts';
import { isFiller, outlineOf } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import type { Legalization, LegalizeOptions } from '../../../db/legalization.ts';
import { isChanged } from '../../../db/moves.ts';
import type { Place } from '../../../db/moves.ts';
import type { Preparation } from '../../../db/preparation.ts';
import type { Judgement } from '../../../db/verdict.ts';
import { cellViolationJson, designViolationJson } from '../../../db/violation.ts';
import type { CellViolationJson, DesignViolation, DesignViolationJson } from '../../../db/violation.ts';
import type { Def } from '../../../formats/def/def.ts';
import type { DesignGds } from '../../../formats/gds/write-design.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import { around } from '../../../geometry/rect.ts';
import { subtract } from '../../../geometry/region.ts';
import { givenJson, placementFigures } from '../../../report/design/json.ts';
import type { GivenJson, JudgedDesign, PlacementFigures } from '../../../report/design/json.ts';
import { masksJson } from '../../../report/design/masks.ts';
import type { MasksJson } from '../../../report/design/masks.ts';
import { judgePlacement, masterCounts, overInstances } from '../../../report/design/verdict.ts';
import { deckJson, layersJson } from '../../../report/library/json.ts';
import type { InputsJson, Provenance } from '../../../report/library/json.ts';
import type { MasterVerdict } from '../../prepare/index.ts';
import { routingNotes, unroutedNets, wiringFigures } from '../../route/index.ts';
import type { Routed, WiringFigures } from '../../route/index.ts';
import { areaGrowth, movementOf } from './cost.ts';
import type { Movement } from './cost.ts';
import { losesShift, moveRow } from './moves.ts';
import type { MoveRow } from './moves.ts';

/** The method is "none" for a stored design that is exported as it stands. */
export type PlacementOptions = Omit<LegalizeOptions, 'method'> & { method: LegalizeOptions['method'] | 'none' };

export interface LegalizeReport extends MasksJson, Judgement, InputsJson, PlacementOptions, Movement {
  /** The verdict's, in a few words. */
  grounds: string;
  railPolicy: RailPolicy;
  design: string;
  instances: number;
  before: PlacementFigures;
  after: PlacementFigures;
  areaGrowth: number;
  fillers: { lifted: number; added: number; unfilledSites: number };
  rowsTurned: number;
  /** Those that lost their wiring in this run. */
  netsUnrouted: number;
  /** Under --reroute, of a design that had wiring. */
  rerouted?: WiringFigures;
  variantMasters: { name: string; of: string; instances: number }[];
  /** Instances whose master has no legal pattern, under --access. */
  withoutAccess?: string[];
  /** Those in use that have violations of their own. */
  faultyMasters: string[];
  /** Those violations. */
  masterViolations: CellViolationJson[];
  /** Each net without wiring, in a design that had some. */
  unrouted: DesignViolationJson[];
  /** What could not be removed. */
  violations: DesignViolationJson[];
  conflicts: DesignViolationJson[];
  accessConflicts: DesignViolationJson[];
  /** In a design with coloured or rerouted wiring: what no router can mend. */
  given: GivenJson;
  /** Each instance that has changed, but for the fillers, in the design's order. */
  moves: MoveRow[];
}

/** All that a run of `legalize` knows. */
export interface LegalizeRun {
  options: PlacementOptions;
  def: Def;
  loaded: Provenance;
  gds?: DesignGds;
  preparation: Preparation;
  /** Of the masters in use. */
  library: MasterVerdict;
  /** The masters as written, variants included. */
  cells: readonly Cell[];
  result: Legalization;
  before: JudgedDesign;
  /** Without what the waivers excuse, the nets without wiring aside. */
  after: JudgedDesign;
  /** The nets that have lost their wiring. */
  stripped: ReadonlySet<number>;
  waivers: Waivers;
  routed?: Routed;
  /** By instance index. */
  records: ReadonlyMap<number, Pick<Place, 'by' | 'causes' | 'locked'>>;
}

export function legalizeReport(run: LegalizeRun, unchecked: string[]): LegalizeReport {
  const { options, def, loaded, preparation, cells, result, before, after, waivers, routed } = run;
  const originals = cells.length - result.variants.length;
  const needsPattern = ({ master }: { master: number }): boolean =>
    cells[master].inRows && !preparation.cells[master].access?.value?.valid;
  const withoutAccess = options.access ? def.design.instances.filter(needsPattern).map(({ name }) => name) : undefined;
  const masterViolations = waivers.remaining(run.library.violations);
  const faultyMasters = unique(masterViolations.map(({ cell }) => cell));
  const unrouted = waivers.remaining(routed ? unroutedNets(routed.job, routed.outcome) : unroutedIn(run));
  const { violations, conflicts, accessConflicts } = after.verdict;
  const waived = run.library.nativeConflicts.filter((one) => waivers.excuses(one));
  const masks = masksJson(after.verdict);
  const { verdict, grounds } = judgePlacement({
    ...masks,
    violations: violations.count,
    conflicts: conflicts.count + accessConflicts.count,
    ...masterCounts(masterViolations),
    nativeConflicts: after.verdict.nativeConflicts - overInstances(after.design, cells, waived),
    unrouted: routed ? 0 : unrouted.length,
    given: after.verdict.given.count,
    notRouted: routed && unique(unrouted.map(({ nets }) => nets![0])).length,
  });
  return {
    ...waivers.judgement(verdict, unchecked),
    grounds,
    design: def.design.name,
    files: [def.name.replace(/.*[/\\]/, ''), ...loaded.files],
    deck: deckJson(preparation.deck),
    layers: layersJson(run.gds?.map),
    railPolicy: policyOf(preparation.rails),
    ...options,
    instances: def.design.instances.length,
    before: placementFigures(before, cells),
    after: placementFigures(after, cells),
    areaGrowth: areaGrowth(before.design, after.design),
    ...movementOf(def.design, result, cells, preparation.site),
    fillers: {
      lifted: result.instances.filter((instance) => !instance).length,
      added: result.fillers.length,
      unfilledSites: result.unfilledSites,
    },
    rowsTurned: turnedRows(run),
    netsUnrouted: run.stripped.size,
    rerouted: routed && wiringFigures(routed.job, routed.outcome),
    ...masks,
    variantMasters: result.variants.map(({ master }, i) => ({
      name: cells[originals + i].name,
      of: cells[master].name,
      instances: after.design.instances.filter((instance) => instance.master === originals + i).length,
    })),
    withoutAccess,
    faultyMasters,
    notes: [
      ...loaded.notes,
      ...def.notes,
      ...(run.gds?.notes ?? []),
      ...remarks(run, withoutAccess ?? []),
      ...(routed ? routingNotes(routed.job, routed.outcome) : []),
    ],
    violations: withReasons(violations, run),
    conflicts: withReasons(conflicts, run),
    accessConflicts: withReasons(accessConflicts, run),
    given: givenJson(after.verdict),
    masterViolations: masterViolations.map(cellViolationJson),
    unrouted: unrouted.map(designViolationJson),
    moves: moveRows(run),
  };
}

function moveRows({ def, result, cells, records, preparation }: LegalizeRun): MoveRow[] {
  const fillers = cells.map(isFiller);
  return def.design.instances.flatMap((before, i) => {
    const [after, recolored] = [result.instances[i], losesShift(before, cells, preparation.deck.rules)];
    if (!after || fillers[before.master] || !(recolored || isChanged(before, after))) return [];
    return moveRow(before, after, cells, { ...records.get(i), ...(recolored && { recolored }) });
  });
}

const turnedRows = ({ def, result }: LegalizeRun): number =>
  result.rows.filter((row, i) => row.orientation !== def.design.rows[i].orientation).length;

/** The nets that were stripped, those that were crossed first, and then those that the input had not routed. */
function unroutedIn({ def, result, after, stripped }: LegalizeRun): (DesignViolation & { reason?: string })[] {
  const found = new Map(after.verdict.unrouted.listed.map((violation) => [violation.nets![0], violation]));
  const { nets, instances } = def.design;
  const own = [...stripped]
    .sort((a, b) => Number(result.crossed.has(b)) - Number(result.crossed.has(a)))
    .map((net) => {
      const name = def.netNames[net];
      const index = nets.instance.subarray(nets.first[net], nets.first[net + 1]).find((owner) => owner >= 0) ?? -1;
      const { x = 0, y = 0 } = result.instances[index] ?? instances[index] ?? {};
      const where = found.get(name)?.where ?? [around([x, y], 0)];
      found.delete(name);
      const reason = result.crossed.has(net)
        ? 'It lay where a cell or an access wire had to go.'
        : 'A cell on it has moved.';
      const message = `Net ${name} has lost its wiring.`;
      return { rule: 'unrouted', instances: [], nets: [name], message, where, reason };
    });
  return [...own, ...found.values()];
}

function withReasons(
  violations: ViolationList,
  { def, cells, options, result, routed }: LegalizeRun,
): DesignViolationJson[] {
  const { reasons, railShort } = result;
  const isFixed = ({ fixed, master }: Instance): boolean => fixed || !cells[master].inRows;
  const fixed = new Set((violations.count > 0 ? def.design.instances : []).filter(isFixed).map(({ name }) => name));
  const reasonFor = (violation: DesignViolation): string => {
    const { rule, instances } = violation;
    if (routed?.outcome.ofWiring.has(violation)) return 'The router could not remove it.';
    const known = instances.filter((name) => reasons.has(name)).slice(0, 2);
    if (railShort && rule === 'rails') return railShort;
    if (options.method === 'none' && instances.length > 0) return 'It stays as placed: an export moves no cell.';
    if (railShort) return 'No cell was moved, since the rows short the supplies.';
    if (known.length > 0) return `${known.map((name) => `${name} ${reasons.get(name)}`).join('; ')}.`;
    return instances.length > 0 && instances.every((name) => fixed.has(name))
      ? 'Fixed cells and macros are never moved.'
      : 'The input has it too.';
  };
  return violations.listed.map((violation) => ({ ...designViolationJson(violation), reason: reasonFor(violation) }));
}

function remarks(run: LegalizeRun, withoutAccess: readonly string[]): string[] {
  const { def, result, before, after, cells, preparation } = run;
  const { instances, die } = def.design;
  const shifted = instances.filter((one) => losesShift(one, cells, preparation.deck.rules)).length;
  const misplaced = ({ verdict }: JudgedDesign): number =>
    verdict.violations.listed.filter(({ rule, layer }) => !layer && rule !== 'unplaced').length;
  const reshaped = preparation.cells.filter((cell) => cell.geometryChanged).map(({ imported }) => imported.name);
  const isOutside = (instance: Instance): boolean =>
    (instance.fixed || !cells[instance.master].inRows) &&
    !instance.unplaced &&
    subtract([outlineOf(instance, cells[instance.master])], die).length > 0;
  const outside = die.length > 0 ? instances.filter(isOutside).map(({ name }) => name) : [];
  return compact([
    reshaped.length > 0 &&
      `Edits changed the geometry of ${plural(reshaped.length, 'cell')}, to be given DRC, LVS and new timing data: ${listOf(reshaped, Infinity)}.`,
    misplaced(before) > misplaced(after) &&
      result.instances.some((instance, i) => instance !== instances[i]) &&
      `The input was not legal (${plural(before.verdict.violations.count, 'violation')}); the figures include the moves that this took.`,
    turnedRows(run) > 0 && `Turned over, so that power does not lie on ground: ${plural(turnedRows(run), 'row')}.`,
    result.growth > 0 &&
      `The rows and the die are ${nm(result.growth)} wider${result.rails.length > 0 ? ", and so are the supplies' rails" : ''}. Ports and straps are where they were.`,
    result.unfilledSites > 0 && `No filler fits ${plural(result.unfilledSites, 'site')}, which stay empty.`,
    result.variants.length > 0 &&
      `Timing and netlist tools must be told of ${plural(result.variants.length, 'further master')}, each an EEQ of its original.`,
    withoutAccess.length > 0 &&
      `No access pattern exists for ${plural(withoutAccess.length, 'instance')}: ${listOf(withoutAccess)}. "sidewall prepare" says why.`,
    shifted > 0 &&
      `The pin layer's MASKSHIFT was taken off ${plural(shifted, 'instance')}, since the masters fix their masks.`,
    outside.length > 0 && `Fixed, and partly or wholly outside the die: ${listOf(outside)}.`,
  ]);
}
