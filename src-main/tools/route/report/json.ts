// report.json of `route`. docs/tools/route.md describes each field.
import { unique } from '../../../base/collections.ts';
import type { AccessMethod } from '../../../db/access.ts';
import type { Judgement } from '../../../db/verdict.ts';
import { cellViolationJson, designViolationJson } from '../../../db/violation.ts';
import type { CellViolationJson, DesignViolationJson } from '../../../db/violation.ts';
import type { DesignGds } from '../../../formats/gds/write-design.ts';
import { givenJson } from '../../../report/design/json.ts';
import type { GivenJson } from '../../../report/design/json.ts';
import { masksJson } from '../../../report/design/masks.ts';
import type { MasksJson } from '../../../report/design/masks.ts';
import { judgePlacement, masterCounts, overInstances } from '../../../report/design/verdict.ts';
import { deckJson, layersJson } from '../../../report/library/json.ts';
import type { InputsJson } from '../../../report/library/json.ts';
import type { LoadedLibrary } from '../../../runtime/library/loaded.ts';
import type { MasterVerdict } from '../../prepare/index.ts';
import type { Doubling } from '../doubling/model.ts';
import type { RoutingJob, RoutingOutcome } from '../rounds.ts';
import { routingNotes, unroutedNets, wiringFigures } from './figures.ts';
import type { WiringFigures } from './figures.ts';

export interface RouteReport extends Judgement, InputsJson, WiringFigures, MasksJson, Partial<Doubling> {
  /** The verdict's, in a few words. */
  grounds: string;
  design: string;
  instances: number;
  accessMethod: AccessMethod;
  keep: boolean;
  /** The layers that the router could use. */
  routingLayers: string[];
  /** The nets that are not whole. */
  unrouted: number;
  /** Those of the violations that break a patterning rule, and of these the ones that are between two cells. */
  conflicts: number;
  cellConflicts: number;
  /** Under LELE, the contacts of two masks. Otherwise the features that are on two, each of which is a conflict. */
  stitches: number;
  /** All that fails the run, but for the masters' own. The nets that are not routed come first. */
  violations: DesignViolationJson[];
  /** What no router can mend: it lies in the power grid, the ports or the fixed wiring. */
  given: GivenJson;
  /** Those within the masters in use. */
  masterViolations: CellViolationJson[];
  nativeConflicts: number;
}

/** All that a run of `route` knows. */
export interface RouteRun {
  job: RoutingJob;
  outcome: RoutingOutcome;
  loaded: LoadedLibrary;
  accessMethod: AccessMethod;
  masters: MasterVerdict;
  gds: Pick<DesignGds, 'map' | 'notes'>;
}

export function routeReport({ job, outcome, loaded, accessMethod, masters, gds }: RouteRun): RouteReport {
  const { def, library, waivers, keep } = job;
  const { verdict: found, design, ofWiring } = outcome;
  const unreached = unroutedNets(job, outcome);
  const known = new Set(unreached.map(({ nets }) => nets![0]));
  const unrouted = waivers.remaining(unreached);
  // An open is the checker's word for a net that the router has given up on.
  const violations = found.violations.listed.filter(({ rule, nets }) => rule !== 'open' || !known.has(nets![0]));
  const opens = violations.filter((violation) => violation.rule === 'open' && ofWiring.has(violation));
  const conflicts = [...found.conflicts.listed, ...found.accessConflicts.listed];
  const masterViolations = waivers.remaining(masters.violations);
  const waivedNative = masters.nativeConflicts.filter((one) => waivers.excuses(one));
  const counts = {
    unrouted: unique([...unrouted, ...opens].map(({ nets }) => nets![0])).length,
    conflicts: conflicts.length,
    ...masksJson(found),
    nativeConflicts: found.nativeConflicts - overInstances(design, library.cells, waivedNative),
  };
  const { verdict, grounds } = judgePlacement({
    ...counts,
    unrouted: 0,
    notRouted: counts.unrouted,
    ...masterCounts(masterViolations),
    violations: violations.length - opens.length,
    given: found.given.count,
  });
  return {
    ...waivers.judgement(verdict, found.unchecked),
    grounds,
    design: design.name,
    files: [def.name.replace(/.*[/\\]/, ''), ...loaded.files],
    deck: deckJson(loaded.deck),
    layers: layersJson(gds.map),
    accessMethod,
    keep,
    instances: design.instances.length,
    routingLayers: outcome.layers,
    ...counts,
    cellConflicts: conflicts.filter((one) => !ofWiring.has(one) && one.instances.length > 1).length,
    stitches: conflicts.filter(({ rule }) => rule === 'stitch').length,
    ...wiringFigures(job, outcome),
    ...(outcome.doubling && {
      ...outcome.doubling,
      insertionOptimal: outcome.doubling.insertionOptimal && verdict !== 'failed',
    }),
    notes: [...loaded.notes, ...def.notes, ...routingNotes(job, outcome), ...gds.notes],
    violations: [...unrouted, ...violations, ...conflicts].map(designViolationJson),
    given: givenJson(found),
    masterViolations: masterViolations.map(cellViolationJson),
  };
}
