// The source, layer, process and settings of the Masks view, and their result.
import { z } from 'zod';
import { listOf } from '../../../src-main/base/text.ts';
import type { MarkList, DisplayLayer } from '../../../src-main/tools/masks/draw/sheet.ts';
import type { MaskSummary, SheetViolation } from '../../../src-main/tools/masks/workbench/run.ts';
import type { MaskSource } from '../../../src-main/tools/masks/workbench/sources.ts';
import type { ResultOf } from '../../app/backend.ts';
import { Job } from '../../app/jobs.svelte.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import type { Layout } from '../../app/layout.ts';
import { nameOf } from '../../app/text.ts';
import { Visibility } from '../../ui/visibility.svelte.ts';
import { Choices } from './choices.ts';
import type { LayerChoices, SourceChoices, TypedRules } from './choices.ts';
import type { Host } from './host.ts';
import { SheetScene } from './sheet-scene.svelte.ts';

/** The current cell is not named, so that the view follows it. */
export type Origin = Exclude<MaskSource, { kind: 'cell' }> | { kind: 'cell' };

const keptOrigin = z.union([
  z.object({ kind: z.enum(['cell', 'cells', 'layout']) }),
  z.object({ kind: z.literal('design'), design: z.string() }),
]);

/** Stepping through cells asks only for the one that the user stops at, and typing only for the whole number. */
const [PAUSE_MS, TYPING_PAUSE_MS] = [60, 400];

export const originName = (origin: Origin): string =>
  origin.kind === 'layout' ? listOf(origin.files.map(nameOf)) : origin.kind === 'design' ? origin.design : 'All cells';

/** One cell and all cells share their choices. */
function keyOf(origin: Origin): string {
  if (origin.kind === 'layout') return `layout ${origin.files.map((f) => ('path' in f ? f.path : f.name)).join()}`;
  return origin.kind === 'design' ? `design ${origin.design}` : 'cells';
}

export class Masks {
  readonly host: Host;
  readonly visibility = new Visibility<DisplayLayer>();
  readonly job = new Job();
  contents = $state.raw<ResultOf<'maskContents'>>({ layers: [] });
  answer = $state.raw<ResultOf<'runMasks'>>();
  scene = $state.raw<SheetScene>();
  /** The violation that the user has stepped to. */
  chosen = $state.raw<{ list: MarkList; index: number }>();
  private readonly taken: Kept<z.output<typeof keptOrigin>>;
  private readonly kept: Kept<Record<string, unknown>>;
  /** A run is about to start. */
  private isPending = $state(false);
  /** Raised when the library changes. */
  private version = $state(0);
  private asked: { origin: Origin; question: string; cell: string } | undefined;
  private pause = PAUSE_MS;
  private wantedSheet = 0;

  readonly origin: Origin = $derived.by(() => {
    const [taken, layout] = [this.taken.value, this.host.layout.value];
    if (taken.kind === 'layout') return layout ? { kind: 'layout', files: layout.files } : { kind: 'cell' };
    return taken as Origin;
  });

  readonly choices: Choices = $derived.by(() => {
    const { host, origin } = this;
    return new Choices(this.kept, keyOf(origin), origin.kind === 'layout' ? host.layout.value!.layerMap : undefined);
  });

  readonly violationsByCell: ReadonlyMap<string, number> = $derived(
    new Map(this.summary?.source === 'cells' ? this.summary.sheets.map(({ name, problems }) => [name, problems]) : []),
  );

  constructor(host: Host, first: 'cell' | 'layout') {
    this.host = host;
    this.taken = host.kept('masks.origin', keptOrigin, { kind: first });
    this.kept = host.kept('masks.choices', z.record(z.string(), z.unknown()), {});
  }

  get summary(): MaskSummary | undefined {
    return this.answer?.summary;
  }

  /** What is shown meanwhile is of other settings, or of the cells as they were. */
  get isBusy(): boolean {
    return this.isPending || this.job.isRunning;
  }

  get layer(): string | undefined {
    return this.choices.ofSource.value.layer ?? this.answer?.layer;
  }

  /** The layers that are printed as one with it. */
  get joined(): string[] {
    return this.ofLayer.joined ?? [];
  }

  get process(): string | undefined {
    return this.ofLayer.process ?? this.answer?.process;
  }

  /** Those that the user has given. */
  get rules(): TypedRules {
    const { layer, process } = this;
    return layer === undefined || process === undefined ? {} : this.choices.ofProcess(layer, process).value;
  }

  get error(): string | undefined {
    return this.job.error ?? this.answer?.error;
  }

  get mark(): SheetViolation | undefined {
    return this.chosen && this.summary?.marks[this.chosen.list].first[this.chosen.index];
  }

  private get ofLayer(): LayerChoices {
    return this.layer === undefined ? {} : this.choices.ofLayer(this.layer).value;
  }

  /** A layout is the host's last one. */
  take(origin: z.output<typeof keptOrigin>): void {
    // A run under way would end in the result of another source.
    this.job.cancel();
    this.taken.value = origin.kind === 'design' ? origin : { kind: origin.kind };
    this.answer = this.scene = undefined;
    this.contents = { layers: [] };
  }

  takeLayout(layout: Layout): void {
    this.host.layout.value = layout;
    this.take({ kind: 'layout' });
  }

  choose(changes: SourceChoices): void {
    const { ofSource } = this.choices;
    ofSource.value = { ...ofSource.value, ...changes };
    if ('cells' in changes) this.pause = TYPING_PAUSE_MS;
  }

  /** A choice is for the layer that is shown, so that one stays. */
  chooseForLayer(changes: LayerChoices): void {
    const { layer, ofLayer } = this;
    if (layer === undefined) return;
    this.choose({ layer });
    this.choices.ofLayer(layer).value = { ...ofLayer, ...changes };
  }

  /** With an empty value, the process chooses again. */
  set(name: string, value: TypedRules[string], isTyped = false): void {
    const { layer, process, rules } = this;
    this.chooseForLayer({ process });
    this.choices.ofProcess(layer!, process!).value = { ...rules, [name]: value };
    if (isTyped) this.pause = TYPING_PAUSE_MS;
  }

  /** For an effect. A job goes on while another view is shown. */
  follow(cell: string): (() => void) | undefined {
    const [{ origin, asked, pause }, question] = [this, this.question(cell)];
    this.pause = PAUSE_MS;
    if (asked?.origin === origin && asked.question === question) return undefined;
    this.isPending = true;
    const timer = setTimeout(() => void this.run(cell), pause);
    return () => {
      clearTimeout(timer);
      this.isPending = false;
    };
  }

  run(cell: string): Promise<void> {
    const { origin, host, job } = this;
    const source = origin.kind === 'cell' ? { ...origin, cell } : origin;
    const { cells, ...choices } = this.choices.request();
    const request = { ...choices, source, cells: origin.kind === 'cells' ? cells : [] };
    this.asked = { origin, cell, question: this.question(cell) };
    this.isPending = false;
    return job.run(async (signal) => {
      try {
        await host.saved();
        const contents = await host.ask('maskContents', { source, layerMap: request.layerMap });
        signal.throwIfAborted();
        this.contents = contents;
        const answer = await host.job('Making masks', 'runMasks', request, signal);
        const { summary } = answer;
        const sheet = Math.max(0, summary?.sheets.findIndex(({ name }) => name === cell) ?? 0);
        const scene = summary && (await SheetScene.open(host, summary, sheet));
        signal.throwIfAborted();
        [this.answer, this.scene, this.chosen] = [answer, scene, undefined];
      } catch (error) {
        // What is shown must be of the settings that are shown.
        if (!job.isSuperseded(signal)) this.dropResult();
        throw error;
      }
    });
  }

  /** The id under which the workbench has these masks. It holds those of only a few windows, so they may be made again. */
  async idOf(shown: MaskSummary): Promise<string> {
    if (await this.host.ask('holdsMasks', { id: shown.id })) return shown.id;
    await this.run(this.asked!.cell);
    const { summary, error } = this;
    if (JSON.stringify({ ...summary, id: shown.id }) === JSON.stringify(shown)) return summary!.id;
    throw new Error(error ?? 'The masks were made again, and their source has changed.\nLook at the new ones first.');
  }

  async showSheet(sheet: number): Promise<void> {
    const { summary } = this;
    this.wantedSheet = sheet;
    if (!summary || this.scene?.view.sheet === sheet) return;
    const scene = await SheetScene.open(this.host, summary, sheet);
    if (this.summary === summary && this.wantedSheet === sheet) this.scene = scene;
  }

  /** The cells, the rules or the waivers of the library have changed. */
  outdate(): void {
    if (this.origin.kind === 'layout') return;
    this.job.cancel();
    this.dropResult();
    this.version++;
  }

  /** The fields stay, since the user may be typing in one. */
  private dropResult(): void {
    this.answer &&= { layer: this.answer.layer, process: this.answer.process };
    this.scene = undefined;
  }

  private question(cell: string): string {
    return JSON.stringify([this.version, this.origin.kind === 'cell' && cell, this.choices.request()]);
  }
}
