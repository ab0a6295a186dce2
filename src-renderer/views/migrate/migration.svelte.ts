// The settings of a migration, and what they make of the current cell and of the library.
import type { Outcome } from '../../../src-main/base/errors.ts';
import type { PictureLayer, LayoutPicture } from '../../../src-main/tools/migrate/draw.ts';
import { DEFAULT_BETA, DEFAULT_TRACKS, molRules } from '../../../src-main/tools/migrate/model.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import type { CellComparison, MigrationRow, MigrationSettings, MigrationSummary } from '../../app/operations.ts';
import { Visibility } from '../../ui/visibility.svelte.ts';

export const LIBRARY_JOB = 'Migrating the library';

/** Stepping through cells or settings asks only for the one that the user stops at. */
const PAUSE_MS = 80;
/** The drawn cell waits this long for the migrated one, so that most pairs appear at once. */
const PATIENCE_MS = 400;

export class Migration {
  readonly library: LibraryState;
  readonly parts = new Visibility<PictureLayer>();
  settings = $state.raw<MigrationSettings>({
    tracks: DEFAULT_TRACKS,
    middleTracks: molRules().middleTracks,
    method: 'fast',
    beta: DEFAULT_BETA,
  });
  /** Why no cell of this library can be migrated. */
  obstacle = $state<string>();
  drawn = $state.raw<{ cell: string } & Outcome<LayoutPicture>>();
  /** May be under earlier settings. Without a comparison, the user has cancelled it. */
  answer = $state.raw<{ cell: string; settings: MigrationSettings; comparison?: CellComparison; error?: string }>();
  chosenNet = $state<string>();
  hoveredNet = $state<string>();
  /** Raised to ask again. */
  retries = $state(0);
  private ran = $state.raw<{
    settings: MigrationSettings;
    summary: MigrationSummary;
    rows: Map<string, MigrationRow>;
  }>();
  private running = $state.raw<AbortController>();

  constructor(library: LibraryState) {
    this.library = library;
  }

  /** Of the whole library, under the present settings. */
  get rows(): ReadonlyMap<string, MigrationRow> | undefined {
    return this.ran && isSame(this.ran.settings, this.settings) ? this.ran.rows : undefined;
  }

  get summary(): MigrationSummary | undefined {
    return this.rows && this.ran!.summary;
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** Another number of tracks brings its own number of middle ones. */
  set(changes: Partial<MigrationSettings>): void {
    const { middleTracks } = changes.tracks ? molRules(changes.tracks) : this.settings;
    const settings = { ...this.settings, middleTracks, ...changes };
    if (isSame(settings, this.settings)) return;
    this.cancel();
    this.settings = settings;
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

  retry(): void {
    this.answer = this.obstacle = undefined;
    this.retries++;
  }

  async runAll(): Promise<void> {
    const { settings } = this;
    const running = (this.running = new AbortController());
    try {
      const summary = await this.library.job(LIBRARY_JOB, 'migrateLibrary', { settings }, running.signal);
      // It may have been too late to stop, and the cells may have changed since.
      if (!running.signal.aborted)
        this.ran = { settings, summary, rows: new Map(summary.rows.map((row) => [row.name, row])) };
    } finally {
      if (this.running === running) this.running = undefined;
    }
  }

  cancel(): void {
    this.running?.abort();
  }

  /** After a change to the cells or the rules. */
  reset(): void {
    this.cancel();
    this.ran = this.drawn = undefined;
    this.retry();
  }

  private async ask(cell: string, settings: MigrationSettings, signal: AbortSignal): Promise<void> {
    const drawn = await this.library
      .ask('drawnCell', { cell })
      .catch((error) => void (this.obstacle = messageOf(error)));
    if (!drawn || signal.aborted) return;
    const answer = this.library.job(`Migrating ${cell}`, 'migrateCell', { cell, settings }, signal).then(
      (comparison) => ({ comparison }),
      (error) => ({ error: isCancelled(error) ? undefined : messageOf(error) }),
    );
    await Promise.race([answer, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    if (signal.aborted) return;
    this.obstacle = undefined;
    if (this.drawn?.cell !== cell) this.drawn = { cell, ...drawn };
    const found = await answer;
    if (!signal.aborted) this.answer = { cell, settings, ...found };
  }
}

const isSame = (a: MigrationSettings, b: MigrationSettings): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether a cell failed or fell back. */
export const needsLook = ({ migrated, fallback }: MigrationRow): boolean => !migrated || fallback !== undefined;
