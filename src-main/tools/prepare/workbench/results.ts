// The engines' results for an open library. Each is kept for as long as the cell that it is of stays as it is.
import { groupBy, minBy, range } from '../../../base/collections.ts';
import type { Outcome } from '../../../base/errors.ts';
import { validHitPoints, weakestPin } from '../../../db/access.ts';
import type { AccessOptions, AccessPick, CellAccess, PickResult, Promotion } from '../../../db/access.ts';
import type { Cell } from '../../../db/cell.ts';
import type { CellCandidates, CellFeatures, ChosenColoring } from '../../../db/coloring.ts';
import type { OfferedCure } from '../../../db/cures.ts';
import type { Preparation } from '../../../db/preparation.ts';
import { accessRulesOf } from '../../../db/rules.ts';
import { meets } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { Jobs } from '../../../runtime/jobs/jobs.ts';
import type { OpenLibrary, Snapshot } from '../../../runtime/workbench/open-library.ts';
import { perLibrary } from '../../../runtime/workbench/operation.ts';
import type { Pools } from '../../../runtime/workbench/session.ts';
import type { AccessSummary, Analysis } from '../../../runtime/workbench/views.ts';
import { accessView, libraryAccess, picksTask } from '../../access/index.ts';
import { analyseColoring, candidatesTask, coloringView, featuresTask, libraryTerms } from '../../coloring/index.ts';
import type { LibraryColoring } from '../../coloring/index.ts';
import { findPromotions } from '../../promote/index.ts';
import type { Promotable } from '../../promote/index.ts';
import { curesTask, repairInputs } from '../../repair/index.ts';
import { analyse } from '../analyse.ts';

const DEFAULT_OPTIONS: AccessOptions = { method: 'joint', engine: 'native' };
const WARM_UP_CELLS = 24;

export class LibraryResults {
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
    const { cells, rules, imported } = snapshot;
    return this.batch(context, async (jobs) => {
      const coloring =
        this.coloring?.of === snapshot
          ? this.coloring.result
          : await analyseColoring(cells, rules, imported.library, undefined, jobs);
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
    return this.batch(context, (jobs) => libraryAccess(cells, this.library.now.rules, DEFAULT_OPTIONS, jobs));
  }

  promotions(cells: readonly Promotable[], context: JobContext): Promise<Outcome<Promotion>[]> {
    const { now } = this.library;
    const library = { ...now.imported.library, cells: [...now.cells] };
    return this.batch(context, (jobs) => findPromotions(cells, library, now.rules, DEFAULT_OPTIONS.method, jobs));
  }

  /** The cells as they would be exported, without their pin access. */
  async preparation(context: JobContext): Promise<Preparation> {
    const { now } = this.library;
    const loaded = { ...now.imported, library: { ...now.imported.library, cells: [...now.cells] } };
    const settings = { ...DEFAULT_OPTIONS, promote: false, recolor: false };
    const prepared =
      this.preparations.get(now) ?? (await this.batch(context, (jobs) => analyse(loaded, settings, () => false, jobs)));
    this.preparations.set(now, prepared);
    return prepared;
  }

  /** The engines agree, so only the native one follows the mouse. */
  async liveAccess(cell: Cell, context: JobContext): Promise<Outcome<CellAccess>> {
    const options = { ...DEFAULT_OPTIONS, method: this.optionsOf(cell.name).method };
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

  /** Under the library's last terms. Which candidate abuts best is settled by the next `analyse`. */
  liveColoring(cell: Cell, context: JobContext): Promise<Outcome<ChosenColoring>> {
    const rules = this.library.now.rules.pins;
    const input = { cell: coloringView(cell, rules), rules };
    const last = this.coloring?.of.imported === this.library.now.imported ? this.coloring.result : undefined;
    return this.live('coloring', context, async (jobs) => {
      const [graph] = await jobs.run(featuresTask, 'Features', [input]);
      if (!graph.value) return graph;
      const { rails, edgeDepth } = last ?? libraryTerms([{ ...graph.value, ...input.cell }], rules);
      const [found] = await jobs.run(candidatesTask, 'Colouring', [{ ...input, terms: { rails, edgeDepth } }]);
      if (!found.value) return found;
      const coloring = { ...graph.value, ...found.value };
      return { value: { ...coloring, chosen: likest(coloring, last?.cells.get(cell.name)?.value) } };
    });
  }

  /** The cures among the features that meet `around`, under the library's rail masks. */
  liveCures(cell: Cell, around: Rect[], context: JobContext): Promise<Outcome<OfferedCure[]>> {
    const { imported, layouts, cells, rules } = this.library.now;
    const last = this.coloring?.of.imported === imported ? this.coloring.result : undefined;
    return this.live('access', context, async (jobs) => {
      const { rails } = last ?? (await analyseColoring(cells, rules, imported.library, undefined, jobs));
      const input = repairInputs({ ...imported, layouts: layouts() }, rails, this.optionsOf(cell.name).method)(cell);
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
      libraryAccess(small, rules, DEFAULT_OPTIONS, new Jobs({ pool: this.pools.access })),
      analyseColoring(small, rules, imported.library, undefined, new Jobs({ pool: this.pools.coloring })),
    ]);
  }

  private optionsOf(name: string): AccessOptions {
    return this.options.get(name) ?? DEFAULT_OPTIONS;
  }

  private async summarise({ rules }: Snapshot, cells: Cell[], options: AccessOptions, jobs: Jobs): Promise<void> {
    const results = await libraryAccess(cells, rules, options, jobs);
    for (const cell of cells) {
      const result = results.get(cell.name)!;
      this.summaries.set(cell, result.value ? { value: summaryOf(result.value, options) } : result);
    }
  }

  private batch<T>(context: JobContext, work: (jobs: Jobs) => Promise<T>): Promise<T> {
    return this.library.withJobs(this.pools.batch, context, true, work);
  }

  private live<T>(pool: keyof Pools, { signal }: JobContext, work: (jobs: Jobs) => Promise<T>): Promise<T> {
    return this.library.withJobs(this.pools[pool], { signal }, false, work);
  }
}

export const resultsOf = perLibrary(({ library, session }) => new LibraryResults(library, session.pools));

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

/** The candidate that changes the fewest masks, so that the colours hold still while a wire is dragged. */
function likest({ features, candidates }: CellFeatures & CellCandidates, before: ChosenColoring | undefined): number {
  const old = features.map(({ rects }) => {
    const index = before?.features.findIndex((other) => meets(other.rects, rects));
    return before?.candidates[before.chosen][index!];
  });
  return minBy(range(candidates.length), (i) => candidates[i].filter((mask, p) => mask !== old[p]).length)!;
}
