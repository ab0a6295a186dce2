// The settings of a migration, and its results for the current cell and for the library.
import type { Outcome } from '../../../src-main/base/errors.ts';
import { DEFAULT_TARGET, TARGET_PRESETS } from '../../../src-main/formats/target/deck.ts';
import type { Target } from '../../../src-main/formats/target/deck.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import type { LayoutPicture, PictureLayer } from '../../../src-main/tools/migrate/draw.ts';
import { DEFAULT_BETA, molRules } from '../../../src-main/tools/migrate/model.ts';
import type { MigratedCellJson } from '../../../src-main/tools/migrate/report/json.ts';
import type { CellComparison, MigrationSettings, MigrationSummary } from '../../../src-main/tools/migrate/workbench.ts';
import { app } from '../../app/app.svelte.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import { Job } from '../../app/jobs.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { Visibility } from '../../ui/visibility.svelte.ts';

/** Stepping through cells or settings asks only for the one that the user stops at. */
const PAUSE_MS = 80;
/** The drawn cell waits this long for the migrated one, so that most pairs appear at once. */
const MAX_WAIT_MS = 400;

export class Migration extends ViewState {
  /** Migrates the whole library. */
  readonly job = new Job();
  readonly visibility = new Visibility<PictureLayer>();
  settings = $state.raw<MigrationSettings>({
    target: DEFAULT_TARGET,
    tracks: DEFAULT_TARGET.tracks,
    middleTracks: DEFAULT_TARGET.middleTracks,
    method: 'fast',
    beta: DEFAULT_BETA,
  });
  /** The presets, and the deck file that was opened last. */
  targets = $state.raw(TARGET_PRESETS);
  /** Why no cell of this library can be migrated. */
  libraryError = $state<string>();
  drawn = $state.raw<{ cell: string } & Outcome<LayoutPicture>>();
  /** May be under earlier settings. Without a comparison, the user has cancelled it. */
  answer = $state.raw<{ cell: string; settings: MigrationSettings; comparison?: CellComparison; error?: string }>();
  chosenNet = $state<string>();
  hoveredNet = $state<string>();
  /** Raised to ask again. */
  retries = $state(0);
  private lastRun = $state.raw<{ settings: MigrationSettings; summary: MigrationSummary }>();

  /** Of the whole library, under the present settings. */
  readonly summary: MigrationSummary | undefined = $derived(
    this.lastRun && isSame(this.lastRun.settings, this.settings) ? this.lastRun.summary : undefined,
  );
  readonly rows: ReadonlyMap<string, MigratedCellJson> = $derived(
    new Map(this.summary?.rows.map((row) => [row.name, row])),
  );

  override get exportCommand(): string {
    return 'exportMigration';
  }

  /** Another number of tracks brings its own number of middle ones. */
  set(changes: Partial<MigrationSettings>): void {
    const { middleTracks } = changes.tracks
      ? molRules(changes.tracks, undefined, changes.target ?? this.settings.target)
      : this.settings;
    const settings = { ...this.settings, middleTracks, ...changes };
    if (isSame(settings, this.settings)) return;
    this.job.cancel();
    this.settings = settings;
  }

  setTarget(target: Target): void {
    this.set({ target, tracks: target.tracks });
  }

  async openTarget(): Promise<void> {
    const path = (await app.pick({ title: 'Open a target deck', mode: 'file', extensions: ['json', 'jsonc'] })).at(0);
    const opened = path && (await this.library.ask('targetDeck', { path }).catch(notices.fail));
    if (!opened) return;
    // The list knows the chosen target by its identity.
    const target = isSame(opened, this.settings.target) ? this.settings.target : opened;
    this.targets = [...TARGET_PRESETS, target];
    this.setTarget(target);
  }

  /** For an effect: returns what stops it. */
  follow(cell: string): () => void {
    const [{ settings }, stop] = [this, new AbortController()];
    const timer = setTimeout(() => void this.ask(cell, settings, stop.signal), PAUSE_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }

  toggleNet(net: string | undefined): void {
    this.chosenNet = net === this.chosenNet ? undefined : net;
  }

  retry(): void {
    this.answer = this.libraryError = undefined;
    this.retries++;
  }

  runAll(): Promise<void> {
    const { settings, library } = this;
    return this.job.run(async (signal) => {
      const summary = await library
        .job('Migrating the library', 'migrateLibrary', { settings }, signal)
        .catch(notices.fail);
      // It may have been too late to stop, and the cells may have changed since.
      if (summary && !signal.aborted) this.lastRun = { settings, summary };
    });
  }

  override close(): void {
    this.job.cancel();
  }

  override onUpdate({ library, cells }: Update): void {
    if (!library && !cells) return;
    this.job.cancel();
    this.lastRun = this.drawn = undefined;
    this.retry();
  }

  private async ask(cell: string, settings: MigrationSettings, signal: AbortSignal): Promise<void> {
    const drawn = await this.library
      .ask('drawnCell', { cell })
      .catch((error) => void (this.libraryError = messageOf(error)));
    if (!drawn || signal.aborted) return;
    const answer = this.library.job(`Migrating ${cell}`, 'migrateCell', { cell, settings }, signal).then(
      (comparison) => ({ comparison }),
      (error) => ({ error: isCancelled(error) ? undefined : messageOf(error) }),
    );
    await Promise.race([answer, new Promise((resolve) => setTimeout(resolve, MAX_WAIT_MS))]);
    if (signal.aborted) return;
    this.libraryError = undefined;
    if (this.drawn?.cell !== cell) this.drawn = { cell, ...drawn };
    const found = await answer;
    if (!signal.aborted) this.answer = { cell, settings, ...found };
  }
}

const isSame = <T>(a: T, b: T): boolean => JSON.stringify(a) === JSON.stringify(b);

export const failedOrFellBack = ({ migrated, fallback }: MigratedCellJson): boolean =>
  !migrated || fallback !== undefined;
