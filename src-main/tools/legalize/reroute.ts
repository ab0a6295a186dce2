// `legalize --reroute`: no net is stripped, and the router reconnects the pins that have moved.
import { unique } from '../../base/collections.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import type { CellAccess } from '../../db/access.ts';
import type { Legalization } from '../../db/legalization.ts';
import type { Patterning, RoutingProcess } from '../../db/patterning.ts';
import { hasSignalMasks } from '../../db/routing.ts';
import type { DesignViolation } from '../../db/violation.ts';
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import { writeDef } from '../../formats/def/write.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { Jobs } from '../../runtime/jobs/jobs.ts';
import { patterningOf } from '../../runtime/patterning.ts';
import { libraryAccess } from '../access/index.ts';
import { maskedLayers, misplacements, routeAndCheck, withSecondCuts } from '../route/index.ts';
import type { Routed, RoutingJob } from '../route/index.ts';
import type { CheckedDesign } from './inputs.ts';

export interface Rerouting extends Patterning {
  /** By master, variants included. */
  access: (CellAccess | undefined)[];
  jobs: Jobs;
}

/** What a result is checked with. The library is as it is written. */
export type WrittenTerms = Pick<RoutingJob, 'library' | 'rules' | 'waivers' | 'padding'>;

export async function planReroute(
  { def, preparation }: CheckedDesign,
  { variants }: Legalization,
  process: RoutingProcess | undefined,
  jobs: Jobs,
): Promise<Rerouting> {
  const { patterning, routing } = def.design;
  const cells = preparation.cells.map(({ exported }) => exported);
  const used = unique(def.design.instances.map(({ master }) => cells[master]));
  const found = await libraryAccess(used, preparation.deck.rules, DEFAULT_ACCESS, jobs);
  const access = [...cells, ...variants.map(({ master }) => cells[master])].map(({ name }) => found.get(name)?.value);
  const routed = patterning ?? patterningOf({ process: routing!.nets.some(hasSignalMasks) ? 'sadp' : 'none' });
  return { ...patterningOf({ process }, routed), access, jobs };
}

/** Undefined if the placement is still not legal. */
export async function reroute(
  { def: given }: CheckedDesign,
  result: Legalization,
  { process, method, access, jobs }: Rerouting,
  terms: WrittenTerms,
  context: JobContext,
): Promise<Routed | undefined> {
  const { library, rules, waivers } = terms;
  const bytes = writeDef(given, { ...result, cells: library.cells, stripped: new Set(), fixedLayer: rules.pins.layer });
  const placed = readDef({ name: 'design.def', bytes }, library);
  if (misplacements(placed.design, library, rules, waivers).length > 0) return undefined;
  const job = {
    ...terms,
    def: withStatedWiring(placed, library),
    access,
    isConventional: false,
    process,
    method,
    keep: true,
  };
  return { job, outcome: await withSecondCuts(job, await routeAndCheck(job, jobs, context), context) };
}

/** The router answers for its wiring, and for the masks of the layers that it colours. */
export const isOfRouter = ({ job, outcome }: Routed, violation: DesignViolation): boolean =>
  outcome.ofWiring.has(violation) || maskedLayers(job.rules, job.process).includes(violation.layer ?? '');
