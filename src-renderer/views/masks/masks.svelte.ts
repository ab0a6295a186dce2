// The source, layer, process and settings of the Masks view, and their result.
import type { GivenFile } from '../../../src-main/runtime/workbench/given-files.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import type { MarkList, DisplayLayer } from '../../../src-main/tools/masks/draw/sheet.ts';
import type { MaskSettings } from '../../../src-main/tools/masks/workbench/index.ts';
import type { MaskSummary, SheetViolation } from '../../../src-main/tools/masks/workbench/run.ts';
import type { MaskSource } from '../../../src-main/tools/masks/workbench/sources.ts';
import type { ResultOf } from '../../app/backend.ts';
import { Job } from '../../app/jobs.svelte.ts';
import { nameOf } from '../../app/text.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { Visibility } from '../../ui/visibility.svelte.ts';
import { SheetScene } from './sheet-scene.svelte.ts';

/** The current cell is not named, so that the view follows it. */
export type Origin = Exclude<MaskSource, { kind: 'cell' }> | { kind: 'cell' };

/** Stepping through cells asks only for the one that the user stops at. */
const PAUSE_MS = 60;

export const originName = (origin: Origin): string =>
  origin.kind === 'layout' ? nameOf(origin.file) : origin.kind === 'design' ? origin.design : 'All cells';

export class Masks extends ViewState {
  readonly visibility = new Visibility<DisplayLayer>();
  readonly job = new Job();
  origin = $state.raw<Origin>({ kind: 'cell' });
  /** The last GDSII that was picked or dropped. */
  file = $state.raw<GivenFile>();
  layers = $state.raw<ResultOf<'maskLayers'>>([]);
  answer = $state.raw<ResultOf<'runMasks'>>();
  scene = $state.raw<SheetScene>();
  /** The violation that the user has stepped to. */
  chosen = $state.raw<{ list: MarkList; index: number }>();
  /** A run is about to start. */
  private isPending = $state(false);
  /** Whatever the user has not chosen is chosen to suit the source. */
  private request = $state.raw<{ layer?: string; process?: string; settings: Record<string, MaskSettings> }>({
    settings: {},
  });
  private asked: { origin: Origin; cell?: string; request: object } | undefined;
  private wantedSheet = 0;

  readonly violationsByCell: ReadonlyMap<string, number> = $derived(
    new Map(this.summary?.source === 'cells' ? this.summary.sheets.map(({ name, problems }) => [name, problems]) : []),
  );

  get summary(): MaskSummary | undefined {
    return this.answer?.summary;
  }

  /** What is shown meanwhile is of other settings, or of the cells as they were. */
  get isBusy(): boolean {
    return this.isPending || this.job.isRunning;
  }

  get layer(): string | undefined {
    return this.request.layer ?? this.answer?.layer;
  }

  get process(): string | undefined {
    return this.request.process ?? this.answer?.process;
  }

  /** Those that the user has given. */
  get settings(): MaskSettings {
    return this.request.settings[this.process!] ?? {};
  }

  override get exportCommand(): string {
    return 'exportMasks';
  }

  get error(): string | undefined {
    return this.job.error ?? this.answer?.error;
  }

  get mark(): SheetViolation | undefined {
    return this.chosen && this.summary?.marks[this.chosen.list].first[this.chosen.index];
  }

  take(origin: Origin): void {
    // The layers of a GDSII have numbers, not the technology's names.
    if (origin.kind === 'layout' || this.origin.kind === 'layout') [this.request, this.layers] = [{ settings: {} }, []];
    if (origin.kind === 'layout') this.file = origin.file;
    // A run under way would end in the result of another source.
    this.job.cancel();
    this.origin = origin;
    this.answer = this.scene = undefined;
  }

  /** Lengths and processes that suit one layer do not suit the next. */
  setLayer(layer: string): void {
    this.request = { layer, settings: {} };
  }

  setProcess(process: string): void {
    this.request = { ...this.request, layer: this.layer, process };
  }

  /** Without a value, the process chooses again. */
  set(name: string, value: MaskSettings[string] | undefined): void {
    const { layer, process, request } = this;
    const own = Object.entries({ ...this.settings, [name]: value }).filter(([, given]) => given !== undefined);
    const settings = { ...request.settings, [process!]: Object.fromEntries(own) as MaskSettings };
    this.request = { layer, process, settings };
  }

  /** For an effect. A job goes on while another view is shown. */
  follow(current: string): (() => void) | undefined {
    const { origin, request } = this;
    const cell = origin.kind === 'cell' ? current : undefined;
    const { asked } = this;
    if (asked?.origin === origin && asked.cell === cell && asked.request === request) return undefined;
    this.isPending = true;
    const timer = setTimeout(() => void this.run(current), PAUSE_MS);
    return () => {
      clearTimeout(timer);
      this.isPending = false;
    };
  }

  run(cell: string): Promise<void> {
    const { origin, request, library, job } = this;
    const source = origin.kind === 'cell' ? { ...origin, cell } : origin;
    this.asked = { origin, request, cell: origin.kind === 'cell' ? cell : undefined };
    this.isPending = false;
    return job.run(async (signal) => {
      try {
        await library.saved();
        const layers = await library.ask('maskLayers', { source });
        signal.throwIfAborted();
        this.layers = layers;
        const answer = await library.job('Making masks', 'runMasks', { source, ...request }, signal);
        const { summary } = answer;
        const sheet = Math.max(0, summary?.sheets.findIndex(({ name }) => name === cell) ?? 0);
        const scene = summary && (await SheetScene.open(library, summary, sheet));
        signal.throwIfAborted();
        [this.answer, this.scene, this.chosen] = [answer, scene, undefined];
      } catch (error) {
        // What is shown must be of the settings that are shown.
        if (!job.isSuperseded(signal)) this.answer = this.scene = undefined;
        throw error;
      }
    });
  }

  async showSheet(sheet: number): Promise<void> {
    const { summary } = this;
    this.wantedSheet = sheet;
    if (!summary || this.scene?.view.sheet === sheet) return;
    const scene = await SheetScene.open(this.library, summary, sheet);
    if (this.summary === summary && this.wantedSheet === sheet) this.scene = scene;
  }

  override showCell(): void {
    if (!this.origin.kind.startsWith('cell')) this.take({ kind: 'cell' });
  }

  override showDesign(design: string): void {
    this.take({ kind: 'design', design });
  }

  override showLayout(file: GivenFile): void {
    this.take({ kind: 'layout', file });
  }

  override close(): void {
    this.job.cancel();
  }

  override onUpdate({ library, cells }: Update): void {
    if (!(library || cells) || this.origin.kind === 'layout') return;
    this.job.cancel();
    this.answer &&= { layer: this.answer.layer, process: this.answer.process };
    this.scene = undefined;
    this.request = { ...this.request };
  }
}
