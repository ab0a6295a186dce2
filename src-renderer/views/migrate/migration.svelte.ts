// The settings of a migration, and its results for the current cell and for the library.
import { z } from 'zod';
import type { Outcome } from '../../../src-main/base/errors.ts';
import { DEFAULT_TARGET, TARGET_PRESETS } from '../../../src-main/formats/target/deck.ts';
import type { Target } from '../../../src-main/formats/target/deck.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import { MIGRATE_FORM } from '../../../src-main/tools/migrate/arguments.ts';
import type { LayoutPicture, PictureLayer } from '../../../src-main/tools/migrate/draw.ts';
import { MIGRATE_METHODS, molRules } from '../../../src-main/tools/migrate/model.ts';
import type { MigratedCellJson } from '../../../src-main/tools/migrate/report/json.ts';
import type { CellComparison, MigrationSummary } from '../../../src-main/tools/migrate/workbench.ts';
import { app } from '../../app/app.svelte.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import { argumentsOf, typedSchema } from '../../app/form.ts';
import type { Typed } from '../../app/form.ts';
import { Job } from '../../app/jobs.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { Visibility } from '../../ui/visibility.svelte.ts';

/** Stepping through cells or settings asks only for the one that the user stops at. */
const PAUSE_MS = 80;
/** The drawn cell waits this long for the migrated one, so that most pairs appear at once. */
const MAX_WAIT_MS = 400;

/** The workbench judges the rest. */
const deck = z.custom<Target>((value) => 'name' in Object(value));
const chosenSchema = z.object({
  target: deck,
  tracks: z.int(),
  middleTracks: z.int(),
  method: z.enum(MIGRATE_METHODS),
});

type MigrationSettings = z.output<typeof chosenSchema>;

export class Migration extends ViewState {
  /** Migrates the whole library. */
  readonly job = new Job();
  readonly visibility = new Visibility<PictureLayer>();
  private readonly chosen = this.library.kept('migrate.chosen', chosenSchema, {
    target: DEFAULT_TARGET,
    tracks: DEFAULT_TARGET.tracks,
    middleTracks: DEFAULT_TARGET.middleTracks,
    method: 'fast',
  });
  private readonly opened = this.library.kept('migrate.deck', deck.optional(), undefined);
  /** The trade-off, and the options in the inspector. */
  private readonly form = this.library.kept('migrate.typed', typedSchema, {});
  private readonly typedJson: string = $derived(JSON.stringify(argumentsOf(MIGRATE_FORM, this.typed)));
  readonly settings: MigrationSettings = $derived({ ...(JSON.parse(this.typedJson) as object), ...this.chosen.value });
  /** The presets, and the deck file that was opened last. */
  readonly targets: Target[] = $derived([...TARGET_PRESETS, ...(this.opened.value ? [this.opened.value] : [])]);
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

  get typed(): Typed {
    return this.form.value;
  }

  set typed(typed: Typed) {
    this.job.cancel();
    [this.form.value, this.job.error] = [typed, undefined];
  }

  /** Another number of tracks brings its own number of middle ones. */
  set(changes: Partial<MigrationSettings>): void {
    const { middleTracks } = changes.tracks
      ? molRules(changes.tracks, undefined, changes.target ?? this.settings.target)
      : this.settings;
    const chosen = { ...this.chosen.value, middleTracks, ...changes };
    if (isSame(chosen, this.chosen.value)) return;
    this.job.cancel();
    this.chosen.value = chosen;
  }

  setTarget(target: Target): void {
    this.set({ target, tracks: target.tracks });
  }

  async openTarget(): Promise<void> {
    const path = (await app.pick({ title: 'Open a target deck', mode: 'file', extensions: ['json', 'jsonc'] })).at(0);
    const opened = path && (await this.library.ask('targetDeck', { path }).catch(notices.fail));
    if (!opened) return;
    this.opened.value = opened;
    this.setTarget(opened);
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
      const summary = await library.job('Migrating the library', 'migrateLibrary', { settings }, signal);
      // It may have been too late to stop, and the cells may have changed since.
      if (!signal.aborted) this.lastRun = { settings, summary };
    });
  }

  override close(): void {
    this.job.cancel();
  }

  override onUpdate({ library, cells, waivers }: Update): void {
    if (!library && !cells && !waivers) return;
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

export const isSame = <T>(a: T, b: T): boolean => JSON.stringify(a) === JSON.stringify(b);

export const failedOrFellBack = ({ migrated, fallback }: MigratedCellJson): boolean =>
  !migrated || fallback !== undefined;
