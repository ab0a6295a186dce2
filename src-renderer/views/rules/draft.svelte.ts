// Rules as they are being typed, and the library as it would be under them.
import type { Rules } from '../../../src-main/db/rules.ts';
import type { GivenFile } from '../../../src-main/runtime/workbench/given-files.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import type { CellResults } from '../../../src-main/tools/prepare/workbench/results.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import type { ArgumentsOf, ResultOf } from '../../app/backend.ts';
import type { Entry } from '../../app/library.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import { jsonOf, textsOf } from './fields.ts';
import type { Texts } from './fields.ts';

export interface Difference {
  entry: Entry;
  then: CellResults;
}

const NAME = 'rules.json';
const PAUSE_MS = 450;

/** What a cell's row in the library would say. */
const figuresOf = ({ access, coloring }: Partial<CellResults>): string =>
  JSON.stringify([
    [access?.value?.valid, access?.value?.conventional, access?.value?.combinations],
    [coloring?.value?.nativeConflicts, coloring?.value?.pgType, coloring?.value?.left, coloring?.value?.right],
  ]);

export class RulesDraft extends ViewState {
  /** The last draft that was valid. */
  private parsed = $state.raw<Rules>();
  private typed = $state.raw<Texts>();
  private trial = $state.raw<ResultOf<'tryRules'>>();
  /** Why the draft is not valid. */
  error = $state<string>();
  status = $state<'idle' | 'trying' | 'cancelled'>('idle');
  /** The preset or derived deck that the draft still equals, if it does. */
  private preset: string | undefined;
  private trying: AbortController | undefined;
  private timer: number | undefined;

  readonly applied: Texts = $derived(textsOf(this.library.view.rulesJson));
  readonly texts: Texts = $derived(this.typed ?? this.applied);
  readonly changed: string[] = $derived(
    Object.keys({ ...this.texts, ...this.applied }).filter((key) => this.texts[key]?.trim() !== this.applied[key]),
  );
  readonly rules: Rules = $derived(this.parsed ?? this.library.rules);
  readonly notes: string[] = $derived(this.trial?.notes ?? []);

  /** Undefined until both analyses are there. */
  readonly differences: Difference[] | undefined = $derived.by(() => {
    const { trial, library } = this;
    if (!trial || !library.isAnalysed) return undefined;
    return library.entries
      .map((entry) => ({ entry, then: trial.cells[entry.index] }))
      .filter(({ entry, then }) => figuresOf(entry) !== figuresOf(then));
  });

  get text(): string {
    return jsonOf(this.texts, this.library.view.rulesJson);
  }

  type(key: string, text: string): void {
    this.take({ ...this.texts, [key]: text }, undefined, PAUSE_MS);
  }

  replace(texts: Texts): void {
    this.take(texts, undefined, 0);
  }

  async startFrom(from: ArgumentsOf<'deck'>['from']): Promise<void> {
    const texts = textsOf(await this.library.ask('deck', { from }));
    this.take(texts, typeof from === 'string' && from !== 'technology' ? from : undefined, 0);
    if (this.changed.length === 0) notices.tell('Those are the rules that the library has.');
  }

  async try(): Promise<void> {
    this.close();
    if (this.changed.length === 0) return this.reset(this.typed);
    const { signal } = (this.trying = new AbortController());
    const rules = { name: NAME, text: this.text };
    this.status = 'trying';
    try {
      const parsed = await this.library.ask('readRules', { rules });
      if (signal.aborted) return;
      [this.parsed, this.error] = [parsed, undefined];
      const trial = await this.library.job('Trying the rules', 'tryRules', { rules }, signal);
      if (!signal.aborted) [this.trial, this.status] = [trial, 'idle'];
    } catch (error) {
      if (signal.aborted) return;
      this.status = isCancelled(error) ? 'cancelled' : 'idle';
      // The line of a file that the user never saw is no help.
      if (!isCancelled(error)) this.error = messageOf(error).replace(/^rules\.json(:\d+)?: /, '');
    }
  }

  override showRules(file: GivenFile): Promise<void> {
    return this.startFrom(file);
  }

  override onUpdate({ library, cells }: Update): void {
    if (library) this.reset();
    // A change to the cells outdates the trial.
    if (cells && this.changed.length > 0 && this.status !== 'cancelled') this.take(this.texts, this.preset, PAUSE_MS);
  }

  override close(): void {
    clearTimeout(this.timer);
    this.trying?.abort();
  }

  async apply(): Promise<void> {
    const { library, changed, preset, text } = this;
    const label = preset
      ? `Use the ${preset} preset`
      : `Change ${changed.length === 1 ? changed[0] : `${changed.length} rules`}`;
    await library.change('setRules', { label, rules: preset ?? { name: NAME, text } });
  }

  reset(typed?: Texts): void {
    this.close();
    [this.typed, this.status] = [typed, 'idle'];
    this.parsed = this.trial = this.error = undefined;
  }

  private take(texts: Texts, preset: string | undefined, pause: number): void {
    this.close();
    [this.typed, this.preset, this.trial, this.status] = [texts, preset, undefined, 'trying'];
    this.timer = window.setTimeout(() => void this.try(), pause);
  }
}
