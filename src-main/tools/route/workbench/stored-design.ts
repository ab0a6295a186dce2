// A stored design with its routes: as a DEF, routed further, and checked. The steps are those of `route`.
import { range, sum } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { listOf, plural } from '../../../base/text.ts';
import { wireLengthOf } from '../../../db/net-wiring.ts';
import type { NetWiring } from '../../../db/net-wiring.ts';
import { hasSignalMasks, hasSignalWiring } from '../../../db/routing.ts';
import type { DesignViolation } from '../../../db/violation.ts';
import type { Def } from '../../../formats/def/def.ts';
import { readDef } from '../../../formats/def/read.ts';
import { withStatedWiring } from '../../../formats/def/stated-wiring.ts';
import type { WiredDef } from '../../../formats/def/stated-wiring.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import { checkpoint } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import type { Jobs } from '../../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../../runtime/library/loaded.ts';
import { patterningOf } from '../../../runtime/patterning.ts';
import { withSecondCuts } from '../doubling/index.ts';
import { misplacements } from '../inputs.ts';
import type { RouteReport } from '../report/json.ts';
import { checked, routeAndCheck } from '../rounds.ts';
import type { RoutingOutcome } from '../rounds.ts';
import { routingTerms } from '../tool.ts';
import type { RoutingTerms } from '../tool.ts';
import { released, withPlacementOf, withWiringChanged } from './def-edits.ts';
import type { DesignState, NetChange, RouteSettings } from './model.ts';
import { haveCellsChanged, isOutOfDate } from './stamps.ts';
import { unpackRun } from './stored-run.ts';
import type { RouterAccount, StoredRun } from './stored-run.ts';

export interface CheckedRoutes {
  settings: RouteSettings;
  terms: RoutingTerms;
  outcome: RoutingOutcome;
  /** Some signal net has wiring. Otherwise there is nothing to give a verdict on. */
  isRouted: boolean;
  outOfDate: number[];
  /** Makes a report say which nets are out of date. */
  amend: (report: RouteReport) => RouteReport;
}

export class StoredDesign {
  private readonly state: DesignState;
  private readonly loaded: LoadedLibrary;
  private readonly waivers: Waivers;
  private readonly jobs: Jobs;
  private readonly run: StoredRun | undefined;
  /** By net: what its wiring was made for. */
  private readonly stamps: string[];

  constructor(state: DesignState, loaded: LoadedLibrary, waivers: Waivers, jobs: Jobs) {
    this.waivers = waivers;
    this.state = state;
    this.loaded = loaded;
    this.jobs = jobs;
    this.run = state.run && unpackRun(state.run);
    this.stamps = this.run?.stamps ?? state.stamps.given;
  }

  /** Routes these nets, or all. Locked nets stay as they are, and the others as far as they are legal and not in the way. */
  async route(settings: RouteSettings, nets: number[] | undefined, context: JobContext): Promise<StoredRun> {
    const locked = new Set(this.state.locked);
    const isWhole = !nets && locked.size === 0;
    const wanted = new Set((nets ?? range(this.stamps.length)).filter((net) => !locked.has(net)));
    const keeps = settings.keep || (settings.doubleVias && !nets);
    const def = this.wired(
      isWhole && !keeps ? this.read(this.state.placed.bytes) : this.forRouter(keeps ? new Set() : wanted, locked),
    );
    const [misplaced] = this.misplacements(def);
    if (misplaced)
      throw new InputError(
        def.name,
        `the placement is not legal: ${misplaced.message}`,
        'Legalise it in the Placement view.',
      );
    const terms = await this.terms(def, { ...settings, keep: settings.keep || !isWhole });
    const job = { ...terms.job, only: isWhole ? undefined : wanted };
    const outcome = await withSecondCuts(job, await routeAndCheck(job, this.jobs, context), context);

    const { bytes, touched, leftovers, passes, congestion, layers, notes, doubling, wiring } = outcome;
    const renewed = new Set([...wanted, ...touched.filter((net) => !locked.has(net))]);
    return {
      def: locked.size > 0 ? released(this.read(bytes), locked) : bytes,
      settings,
      stamps: this.stamps.map((stamp, net) => (renewed.has(net) ? this.state.stamps.now[net] : stamp)),
      account: { leftovers, passes, congestion, layers, notes, doubling, cellVias: [...wiring.cellVias] },
    };
  }

  /** The design as it stands, judged afresh. Nothing is routed. */
  async check(context: JobContext): Promise<CheckedRoutes> {
    const def = this.wired(this.current());
    const { nets } = def.design.routing!;
    const settings = this.run?.settings ?? settingsFor(def);
    const terms = await this.terms(def, { ...settings, keep: false, doubleVias: false });
    const outOfDate = range(this.stamps.length).filter(
      (net) => hasSignalWiring(nets[net]) && isOutOfDate(this.stamps[net], this.state.stamps.now[net]),
    );

    await checkpoint(context, 'Checking the wiring');
    const { cellVias, leftovers, doubling, ...account } = this.run?.account ?? accountFor(def, this.loaded);
    const changed = new Set([...outOfDate, ...this.state.ripped]);
    const outcome = {
      ...account,
      ...checked(terms.job, { nets: def.stated.wiring.ROUTED, newVias: [], cellVias }, def.bytes),
      leftovers: leftovers.filter((leftover) => !leftover.nets.some((net) => changed.has(net))),
      doubling: changed.size === 0 ? doubling : undefined,
      fixed: fixedWiring(def),
      touched: [],
      addedTracks: [],
    };
    for (const violation of outcome.waived) terms.job.waivers.excuses(violation);
    // The report tells of the wiring that a run replaced, and here none is.
    const job = {
      ...terms.job,
      def: { ...def, stated: { ...def.stated, wiring: { ...def.stated.wiring, ROUTED: new Map() } } },
    };
    const names = outOfDate.map((net) => def.netNames[net]);
    return {
      settings,
      terms: { ...terms, job },
      outcome,
      isRouted: nets.some(hasSignalWiring),
      outOfDate,
      amend: (report) => withOutOfDate(report, names),
    };
  }

  /** By net. */
  netChanges({ terms, outcome, outOfDate }: CheckedRoutes): NetChange[] {
    const now = (net: number): NetWiring[] => [outcome.wiring.nets, outcome.fixed].flatMap((all) => all.get(net) ?? []);
    const isAsGiven = !this.run && this.state.ripped.length === 0;
    const stated = isAsGiven ? undefined : this.wired(this.read(this.state.placed.bytes)).stated.wiring;
    const outdated = new Set(outOfDate);
    return terms.job.def.netNames.map((_, net) => {
      const given = stated
        ? [stated.ROUTED, stated.FIXED, stated.COVER].flatMap((all) => all.get(net) ?? [])
        : now(net);
      const ofCells = haveCellsChanged(this.stamps[net], this.state.stamps.now[net]);
      return {
        given: given.length > 0 ? sizeOfWiring(given) : undefined,
        isRerouted: !!stated && shapeKey(given) !== shapeKey(now(net)),
        outdatedBy: outdated.has(net) ? (ofCells ? 'cells' : 'rules') : undefined,
      };
    });
  }

  misplacements({ design }: Def): DesignViolation[] {
    return misplacements(design, this.loaded.library, this.loaded.deck.rules, this.waivers.afresh());
  }

  /** With its cells where they stand, and the wiring that it has now. */
  private current(): Def {
    const placed = this.read(this.state.placed.bytes);
    const whole = this.run ? this.read(withPlacementOf(this.read(this.run.def), placed)) : placed;
    return this.state.ripped.length > 0 ? this.read(withWiringChanged(whole, new Set(this.state.ripped))) : whole;
  }

  private forRouter(ripped: ReadonlySet<number>, locked: ReadonlySet<number>): Def {
    const def = this.current();
    const mayCover = [...locked].some((net) => def.fixedNets.has(net));
    const covered = mayCover
      ? [...this.wired(def).stated.wiring.COVER.keys()].find((net) => locked.has(net))
      : undefined;
    if (covered !== undefined)
      throw new InputError(def.netNames[covered], 'a net with COVER wiring cannot be locked.', 'Unlock it.');
    return this.read(withWiringChanged(def, ripped, locked));
  }

  private terms(def: WiredDef, settings: RouteSettings): Promise<RoutingTerms> {
    return routingTerms(
      def,
      this.loaded,
      { ...settings, recolor: !!settings.recolor },
      this.waivers.afresh(),
      this.jobs,
    );
  }

  private read(bytes: Uint8Array): Def {
    return readDef({ name: this.state.placed.name, bytes }, this.loaded.library);
  }

  private wired(def: Def): WiredDef {
    return withStatedWiring(def, this.loaded.library);
  }
}

export const sizeOfWiring = (parts: readonly NetWiring[]): { length: number; vias: number } => ({
  length: sum(parts.map(wireLengthOf)),
  vias: sum(parts.map(({ vias }) => vias.length)),
});

/** Equal for wiring that lies in the same place, whatever its order and its masks. */
const shapeKey = (parts: readonly NetWiring[]): string =>
  parts
    .flatMap(({ segments, vias }) => [
      ...segments.map(({ layer, from, to }) => `${layer} ${from.join()} ${to.join()}`),
      ...vias.map(({ via, at }) => `${via.name} ${at.join()}`),
    ])
    .sort()
    .join();

/** Wiring that came with the design is judged as `check` would judge it. */
function settingsFor({ design }: Def): RouteSettings {
  const { nets } = design.routing!;
  const isPlain = nets.some(hasSignalWiring) && !nets.some(hasSignalMasks);
  const patterning = design.patterning ?? patterningOf(isPlain ? { process: 'none' } : {});
  return { ...patterning, weights: [], keep: false, doubleVias: false, accessMethod: 'joint' };
}

function accountFor({ netsOnLayer }: Def, { library }: LoadedLibrary): RouterAccount {
  const layers = library.technology.layers.flatMap(({ name }) => (netsOnLayer.has(name) ? name : []));
  return { layers, leftovers: [], passes: [], congestion: { xs: [], ys: [], use: [] }, notes: [], cellVias: [] };
}

function fixedWiring({ fixedNets, stated: { wiring } }: WiredDef): Map<number, NetWiring> {
  const together = (net: number): NetWiring => {
    const own = [wiring.FIXED, wiring.COVER].flatMap((nets) => nets.get(net) ?? []);
    return {
      segments: own.flatMap(({ segments }) => segments),
      vias: own.flatMap(({ vias }) => vias),
      patches: own.flatMap(({ patches }) => patches),
    };
  };
  return new Map([...fixedNets].map((net) => [net, together(net)]));
}

/** The checker may find nothing wrong with such nets, but they were not made for this design. */
function withOutOfDate(report: RouteReport, outOfDate: string[]): RouteReport & { outOfDate?: string[] } {
  if (outOfDate.length === 0) return report;
  const nets = plural(outOfDate.length, 'net');
  return {
    ...report,
    verdict: report.verdict === 'failed' ? 'failed' : 'findings',
    grounds: `${nets} out of date; ${report.grounds}`,
    notes: [`The cells or the rules have changed since ${nets} got wiring: ${listOf(outOfDate)}.`, ...report.notes],
    outOfDate,
  };
}
