// report.json of `flow`. docs/tools/flow.md describes each field. Each step's own report has its details.
import { compact, unique, uniqueBy } from '../../../base/collections.ts';
import { count, listOf, plural } from '../../../base/text.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement, Verdict } from '../../../db/verdict.ts';
import { deckJson } from '../../../report/library/json.ts';
import type { DeckJson } from '../../../report/library/json.ts';
import type { LoadedLibrary } from '../../../runtime/library/loaded.ts';
import { groundsOf } from '../../masks/index.ts';
import { describeRepair } from '../../repair/index.ts';
import { checkGrounds } from '../../verify/index.ts';
import type { CheckReport } from '../../verify/index.ts';
import type { LibraryReport } from '../library.ts';
import type { Feedback, LayerPlan, SupplyVias } from '../model.ts';
import type { PlacementReport } from '../placement.ts';
import type { PrintingReport } from '../printing.ts';

/** A verdict on the files of one folder. */
export interface PartJson {
  verdict: Verdict;
  grounds: string;
  /** Within the outputs. A layer without shapes has none. */
  folder?: string;
}

export interface StepJson extends PartJson {
  step: 'prepare' | 'route' | 'check';
}

export interface LayerJson extends PartJson, Pick<LayerPlan, 'layer' | 'kind' | 'process' | 'title'> {
  figures: Record<string, number>;
  /** The places that cannot be printed. */
  violations: number;
}

export interface FlowReport extends Judgement {
  grounds: string;
  design: string;
  files: string[];
  deck: DeckJson;
  steps: StepJson[];
  /** From the pin layer up. */
  layers: LayerJson[];
  masters: number;
  /** What the cures have done, in words. */
  repairs: string;
  instances: number;
  placement: Omit<PlacementReport, 'supplyVias'>;
  nets: number;
  unrouted: number;
  wirelength: number;
  vias: number;
  supplyVias: SupplyVias;
  feedback: Feedback[];
  /** The first of each folder's, where its verdict is not clean. */
  violations: { folder: string; rule: string; message: string }[];
  notes: string[];
}

interface FlowRun {
  loaded: LoadedLibrary;
  plans: readonly LayerPlan[];
  library: LibraryReport;
  placement: PlacementReport;
  printing: PrintingReport;
  check: CheckReport;
}

const MAX_VIOLATIONS = 20;

export function flowReport(run: FlowRun): FlowReport {
  const { loaded, plans, library, printing, check } = run;
  const { routing, feedback } = printing;
  const { supplyVias, ...placement } = run.placement;
  const steps: StepJson[] = [
    { step: 'prepare', verdict: library.verdict, grounds: library.grounds, folder: 'library' },
    { step: 'route', verdict: routing.verdict, grounds: routing.grounds, folder: 'design' },
    { step: 'check', verdict: check.verdict, grounds: checkGrounds(check), folder: 'check' },
  ];
  const layers = plans.map((plan) => layerJson(plan, printing));
  const masks = printing.layers.map((own) => own.masks);
  const ofLayers = printing.layers.flatMap(({ layer, masks }) => masks.unchecked.map((text) => `${layer}: ${text}`));
  return {
    ...worstOf(steps, layers),
    // What the library's check says of cells alone, the design's has judged in place.
    unchecked: unique([...routing.unchecked, ...check.unchecked, ...ofLayers]),
    ...waiversOf([library, routing, check, ...masks]),
    design: routing.design,
    files: unique([routing.files[0], ...loaded.files]),
    deck: deckJson(loaded.deck),
    steps,
    layers,
    masters: library.summary.cells,
    repairs: describeRepair(library.repair!),
    instances: routing.instances,
    placement,
    nets: routing.nets,
    unrouted: routing.unrouted,
    wirelength: routing.wirelength,
    vias: routing.vias,
    supplyVias,
    feedback,
    violations: violationsOf(run),
    notes: unique([
      ...supplyNotes(supplyVias),
      ...compact([
        placement.rerouted > 0 && `The wiring that ${plural(placement.rerouted, 'net')} came with is replaced.`,
      ]),
      ...library.notes,
      ...routing.notes,
    ]),
  };
}

function layerJson({ layer, kind, process, title, folder }: LayerPlan, { layers }: PrintingReport): LayerJson {
  const plan = { layer, kind, process, title };
  const own = layers.find((one) => one.layer === layer);
  if (!own) return { ...plan, verdict: 'clean', grounds: 'it has no shapes', figures: {}, violations: 0 };
  const { masks, isInDef } = own;
  return {
    ...plan,
    verdict: masks.verdict === 'clean' && !isInDef ? 'findings' : masks.verdict,
    grounds: groundsOf(masks) + (isInDef ? '' : '; design.def cannot state what is printed'),
    folder,
    figures: masks.figures,
    violations: masks.problems.length,
  };
}

export const STEP_TITLES = { prepare: 'Library', route: 'Design', check: 'Check' };

function worstOf(steps: readonly StepJson[], layers: readonly LayerJson[]): Pick<FlowReport, 'verdict' | 'grounds'> {
  const parts = [
    ...steps.map((own) => ({ ...own, name: STEP_TITLES[own.step].toLowerCase() })),
    ...layers.map((own) => ({ ...own, name: own.layer })),
  ];
  const having = (verdict: Verdict): typeof parts => parts.filter((part) => part.verdict === verdict);
  const verdict = verdictOf(having('failed').length, having('findings').length);
  const printed = layers.flatMap(({ layer, folder }) => (folder ? [layer] : []));
  const grounds =
    verdict === 'clean'
      ? `every net is routed, and the masks print ${listOf(printed, Infinity)}`
      : having(verdict)
          .map(({ name, grounds }) => `${name}: ${grounds}`)
          .join(' · ');
  return { verdict, grounds };
}

/** A waiver is unused if no step has had a use for it. */
const waiversOf = (judgements: readonly Judgement[]): Pick<Judgement, 'waived' | 'unusedWaivers'> => ({
  waived: uniqueBy(
    judgements.flatMap(({ waived }) => waived),
    ({ rule, cell, where, message }) => JSON.stringify([rule, cell, where, message]),
  ),
  unusedWaivers: judgements[0].unusedWaivers.filter((waiver) =>
    judgements.every(({ unusedWaivers }) =>
      unusedWaivers.some((own) => JSON.stringify(own) === JSON.stringify(waiver)),
    ),
  ),
});

function violationsOf({ plans, library, printing, check }: FlowRun): FlowReport['violations'] {
  const { routing, layers } = printing;
  const first = (folder: string, found: readonly { rule: string; message: string; cell?: string }[]) =>
    found
      .slice(0, MAX_VIOLATIONS)
      .map(({ rule, message, cell }) => ({ folder, rule, message: cell ? `${cell}: ${message}` : message }));
  const ofLayers = layers.flatMap(({ layer, masks }) =>
    first(
      plans.find((plan) => plan.layer === layer)!.folder,
      [...masks.problems, ...masks.leftOut].map(({ rule, message, where }) => ({
        rule,
        message: `At (${where[0]}, ${where[1]}): ${message}`,
      })),
    ),
  );
  const { findings, given } = check.design!;
  return uniqueBy(
    [
      ...first('library', [...library.violations, ...library.limits]),
      ...first('design', [...routing.violations, ...routing.given.violations]),
      ...ofLayers,
      ...first('check', [...check.violations, ...check.nativeConflicts, ...findings, ...given.violations]),
    ],
    ({ message }) => message,
  );
}

function supplyNotes({ layer, before, after, tooDense, pitch, thinned, resistanceFactor }: SupplyVias): string[] {
  if (tooDense === 0) return [];
  const dense = `${tooDense < before ? count(tooDense) : 'All'} of the power grid's ${plural(before, 'cut')} on ${layer} are denser than two masks allow, at a pitch of ${pitch} nm`;
  return thinned
    ? [
        `${dense}. They are thinned, and ${count(after)} are left. The vias between two supply wires have up to ${resistanceFactor} times the resistance: check IR drop and electromigration again.`,
      ]
    : [`${dense}. --thin-supply-vias takes some out, which raises their resistance.`];
}
