// The engines' results for an open library. Each is kept for as long as the cell that it is of stays as it is.
import { groupBy } from '../../../base/collections.ts';
import type { Outcome } from '../../../base/errors.ts';
import { DEFAULT_ACCESS, validHitPoints, weakestPin } from '../../../db/access.ts';
import type { AccessOptions, AccessPick, CellAccess, PickResult } from '../../../db/access.ts';
import type { Cell } from '../../../db/cell.ts';
import type { CellColoring, ChosenColoring, Profile, RailMasks } from '../../../db/coloring.ts';
import type { Library } from '../../../db/library.ts';
import type { Preparation } from '../../../db/preparation.ts';
import { accessRulesOf, maySadp } from '../../../db/rules.ts';
import type { EdgeSpacing } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { Jobs } from '../../../runtime/jobs/jobs.ts';
import type { OpenLibrary, Snapshot } from '../../../runtime/workbench/open-library.ts';
import { perLibrary } from '../../../runtime/workbench/operation.ts';
import type { Pools } from '../../../runtime/workbench/session.ts';
import type { LibraryView } from '../../../runtime/workbench/views.ts';
import { accessView, libraryAccess, picksTask } from '../../access/index.ts';
import { analyseColoring, recolorCell } from '../../coloring/index.ts';
import type { LibraryColoring } from '../../coloring/index.ts';
import { findPromotions } from '../../promote/index.ts';
import type { Promotable, Promotion } from '../../promote/index.ts';
import { curesTask, repairInputs } from '../../repair/index.ts';
import type { OfferedCure } from '../../repair/index.ts';
import { analyse } from '../analyse.ts';

const WARM_UP_CELLS = 24;

export interface AccessSummary
  extends Pick<CellAccess, 'combinations' | 'conventional' | 'valid' | 'exact' | 'undecided'>, AccessOptions {
  /** The pin with the fewest valid hit points. */
  weakest?: { name: string; valid: number; hitPoints: number };
}

export interface CellResults {
  access: Outcome<AccessSummary>;
  coloring: Outcome<CellColoring>;
}

export interface Analysis {
  /** What it is of. An edit can overtake the call, so that need not be what the caller had. */
  edits: LibraryView['edits'];
  rails: RailMasks;
  edgeSpacing: EdgeSpacing[];
  /** One profile of each edge type. */
  profiles: [type: string, profile: Profile][];
  /** In the library's order. */
  cells: CellResults[];
}

class LibraryResults {
  private readonly library: OpenLibrary;
  private readonly pools: Pools;
  /** By cell name, where the user has asked for another method or engine. */
  private readonly options = new Map<string, AccessOptions>();
  private readonly summaries = new WeakMap<Cell, Outcome<AccessSummary>>();
  private readonly preparations = new WeakMap<Snapshot, Preparation>();
  private isWarm = false;
  private coloring: { of: Snapshot; result: LibraryColoring } | undefined;

  constructor(library: OpenLibrary, pools: Pools) {
    this.library = library;
    this.pools = pools;
  }

  /** Computes whatever the library lacks. */
  analyse(snapshot: Snapshot, context: JobContext): Promise<Analysis> {
    const { cells, rules } = snapshot;
    return this.batch(context, async (jobs) => {
      const coloring =
        this.coloring?.of === snapshot
          ? this.coloring.result
          : await analyseColoring(editedLibrary(snapshot), rules, jobs);
      if (snapshot.imported === this.library.now.imported) this.coloring = { of: snapshot, result: coloring };
      const lacking = cells.filter((cell) => !this.summaries.has(cell));
      for (const [options, group] of groupBy(lacking, ({ name }) => this.optionsOf(name)))
        await this.summarise(snapshot, group, options, jobs);
      return {
        edits: [...snapshot.edits],
        rails: coloring.rails,
        edgeSpacing: coloring.edgeSpacing,
        profiles: profilesByType(coloring),
        cells: cells.map((cell) => ({ access: this.summaries.get(cell)!, coloring: coloring.cells.get(cell.name)! })),
      };
    });
  }

  /** These cells keep this method and engine until the library is closed. */
  async run(names: readonly string[], options: AccessOptions, context: JobContext): Promise<void> {
    const { now } = this.library;
    const cells = names.map((name) => now.cells[this.library.indexOf(name)]);
    await this.batch(context, (jobs) => this.summarise(now, cells, options, jobs));
    for (const name of names) this.options.set(name, options);
  }

  /** The stored patterns of many cells. */
  accessOf(cells: readonly Cell[], context: JobContext): Promise<Map<string, Outcome<CellAccess>>> {
    return this.batch(context, (jobs) => libraryAccess(cells, this.library.now.rules, DEFAULT_ACCESS, jobs));
  }

  promotions(cells: readonly Promotable[], context: JobContext): Promise<Outcome<Promotion>[]> {
    const { now } = this.library;
    const library = editedLibrary(now);
    return this.batch(context, (jobs) => findPromotions(cells, library, now.rules, DEFAULT_ACCESS.method, jobs));
  }

  /** The cells as they would be exported, without their pin access. */
  async preparation(context: JobContext): Promise<Preparation> {
    const { now } = this.library;
    const loaded = { ...now.imported, library: editedLibrary(now) };
    const prepared = this.preparations.get(now) ?? (await this.batch(context, (jobs) => analyse(loaded, {}, jobs)));
    this.preparations.set(now, prepared);
    return prepared;
  }

  /** The engines agree, so only the native one follows the mouse. */
  async liveAccess(cell: Cell, context: JobContext): Promise<Outcome<CellAccess>> {
    const options = { ...DEFAULT_ACCESS, method: this.optionsOf(cell.name).method };
    const results = await this.live('access', context, (jobs) =>
      libraryAccess([cell], this.library.now.rules, options, jobs),
    );
    return results.get(cell.name)!;
  }

  async livePicks(cell: Cell, picks: AccessPick[], context: JobContext): Promise<Outcome<PickResult>> {
    const { rules } = this.library.now;
    const { method } = this.optionsOf(cell.name);
    const input = { cell: accessView(cell, rules), rules: accessRulesOf(rules), method, picks };
    return (await this.live('access', context, (jobs) => jobs.run(picksTask, 'Solving', [input])))[0];
  }

  /** Which candidate abuts best is settled by the next `analyse`. */
  liveColoring(cell: Cell, context: JobContext): Promise<Outcome<ChosenColoring>> {
    return this.live('coloring', context, (jobs) =>
      recolorCell(cell, this.library.now.rules.pins, this.lastColoring(), jobs),
    );
  }

  /** The cures among the features that meet `around`, under the library's rail masks. */
  liveCures(cell: Cell, around: Rect[], context: JobContext): Promise<Outcome<OfferedCure[]>> {
    const snapshot = this.library.now;
    const { imported, layouts, rules } = snapshot;
    const last = this.lastColoring();
    return this.live('access', context, async (jobs) => {
      const { rails } = last ?? (await analyseColoring(editedLibrary(snapshot), rules, jobs));
      const { method } = this.optionsOf(cell.name);
      const input = repairInputs({ ...imported, layouts: layouts() }, rails, method, maySadp(rules.pins))(cell);
      return (await jobs.run(curesTask, 'Cures', [{ ...input, around }]))[0];
    });
  }

  /** A worker's first runs are slow, so the live ones do a few small cells before the user's first edit. */
  warmUp(): void {
    if (this.isWarm) return;
    this.isWarm = true;
    const { cells, rules, imported } = this.library.now;
    const small = cells.filter(({ pins }) => pins.length > 3 && pins.length < 8).slice(0, WARM_UP_CELLS);
    void Promise.allSettled([
      libraryAccess(small, rules, DEFAULT_ACCESS, new Jobs({ pool: this.pools.access })),
      analyseColoring({ ...imported.library, cells: small }, rules, new Jobs({ pool: this.pools.coloring })),
    ]);
  }

  /** Undefined if the files or the rules have changed since. */
  private lastColoring(): LibraryColoring | undefined {
    return this.coloring?.of.imported === this.library.now.imported ? this.coloring.result : undefined;
  }

  private optionsOf(name: string): AccessOptions {
    return this.options.get(name) ?? DEFAULT_ACCESS;
  }

  private async summarise({ rules }: Snapshot, cells: Cell[], options: AccessOptions, jobs: Jobs): Promise<void> {
    const results = await libraryAccess(cells, rules, options, jobs);
    for (const cell of cells) {
      const result = results.get(cell.name)!;
      this.summaries.set(cell, result.value ? { value: summaryOf(result.value, options) } : result);
    }
  }

  /** For work on many cells, whose results are stored. */
  private batch<T>(context: JobContext, work: (jobs: Jobs) => Promise<T>): Promise<T> {
    return this.library.withJobs(this.pools.batch, context, true, work);
  }

  /** For the cell that is being edited: on a worker of its own, and with nothing stored. */
  private live<T>(pool: keyof Pools, { signal }: JobContext, work: (jobs: Jobs) => Promise<T>): Promise<T> {
    return this.library.withJobs(this.pools[pool], { signal }, false, work);
  }
}

export const resultsOf = perLibrary(({ library, session }) => new LibraryResults(library, session.pools));

const editedLibrary = ({ imported, cells }: Snapshot): Library => ({ ...imported.library, cells: [...cells] });

function summaryOf(access: CellAccess, options: AccessOptions): AccessSummary {
  const { combinations, conventional, valid, exact, undecided } = access;
  const pin = weakestPin(access);
  const weakest = pin && { name: pin.name, valid: validHitPoints(pin), hitPoints: pin.hitPoints.length };
  return { combinations, conventional, valid, exact, undecided, weakest, ...options };
}

function profilesByType({ cells, table }: LibraryColoring): Analysis['profiles'] {
  const typed = [...cells.values()].flatMap(({ value }) =>
    value
      ? value.edgeTypes.map(({ name, side, row = 1 }) => [name, value.edges[value.chosen][side][row - 1]] as const)
      : [],
  );
  return [...new Map(typed)].map(([name, index]) => [name, table.profiles[index]]);
}
