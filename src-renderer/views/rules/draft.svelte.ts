// Rules as they are being typed, and the library as it would be under them.
import type { Rules } from '../../../src-main/db/rules.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import type { Entry, LibraryState } from '../../app/library.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import type { ArgumentsOf, CellResults, ResultOf } from '../../app/operations.ts';
import { jsonOf, textsOf } from './fields.ts';
import type { Texts } from './fields.ts';

export interface Difference {
  entry: Entry;
  then: CellResults;
}

const NAME = 'rules.json';
const PAUSE_MS = 450;

/** What a cell's row in the library would say. */
const gist = ({ access, coloring }: Partial<CellResults>): string =>
  JSON.stringify([
    [access?.value?.valid, access?.value?.conventional, access?.value?.combinations],
    [coloring?.value?.nativeConflicts, coloring?.value?.pgType, coloring?.value?.left, coloring?.value?.right],
  ]);

export class RulesDraft {
  /** The last draft that was valid. */
  private parsed = $state.raw<Rules>();
  private typed = $state.raw<Texts>();
  private trial = $state.raw<ResultOf<'tryRules'>>();
  /** Why the draft is not valid. */
  complaint = $state<string>();
  status = $state<'idle' | 'trying' | 'cancelled'>('idle');
  private readonly library: LibraryState;
  /** The preset or derived deck that the draft still equals, if it does. */
  private preset: string | undefined;
  private trying: AbortController | undefined;
  private timer: number | undefined;

  readonly applied: Texts = $derived.by(() => textsOf(this.library.view.rulesJson));
  readonly texts: Texts = $derived(this.typed ?? this.applied);
  readonly changed: string[] = $derived(
    Object.keys(this.texts).filter((key) => this.texts[key].trim() !== this.applied[key]),
  );
  readonly rules: Rules = $derived.by(() => this.parsed ?? this.library.rules);
  readonly notes: string[] = $derived(this.trial?.notes ?? []);

  /** Undefined until both analyses are there. */
  readonly differences: Difference[] | undefined = $derived.by(() => {
    const { trial, library } = this;
    if (!trial || !library.isAnalysed) return undefined;
    return library.entries
      .map((entry) => ({ entry, then: trial.cells[entry.index] }))
      .filter(({ entry, then }) => gist(entry) !== gist(then));
  });

  constructor(library: LibraryState) {
    this.library = library;
  }

  get text(): string {
    return jsonOf(this.texts);
  }

  type(key: string, text: string): void {
    this.take({ ...this.texts, [key]: text }, undefined, PAUSE_MS);
  }

  async startFrom(from: ArgumentsOf<'deck'>['from']): Promise<void> {
    const texts = textsOf(await this.library.ask('deck', { from }));
    this.take(texts, typeof from === 'string' && from !== 'technology' ? from : undefined, 0);
    if (this.changed.length === 0) notices.tell('Those are the rules that the library has.');
  }

  async try(): Promise<void> {
    this.stop();
    if (this.changed.length === 0) return this.reset(this.typed);
    const { signal } = (this.trying = new AbortController());
    const rules = { name: NAME, text: this.text };
    this.status = 'trying';
    try {
      const parsed = await this.library.ask('readRules', { rules });
      if (signal.aborted) return;
      [this.parsed, this.complaint] = [parsed, undefined];
      const trial = await this.library.job('Trying the rules', 'tryRules', { rules }, signal);
      if (!signal.aborted) [this.trial, this.status] = [trial, 'idle'];
    } catch (error) {
      if (signal.aborted) return;
      this.status = isCancelled(error) ? 'cancelled' : 'idle';
      // The line of a file that the user never saw is no help.
      if (!isCancelled(error)) this.complaint = messageOf(error).replace(/^rules\.json(:\d+)?: /, '');
    }
  }

  /** After a change to the cells, which outdates the trial. */
  retry(): void {
    if (this.changed.length > 0 && this.status !== 'cancelled') this.take(this.texts, this.preset, PAUSE_MS);
  }

  async apply(): Promise<void> {
    const { library, changed, preset, text } = this;
    const label = preset
      ? `Use the ${preset} preset`
      : `Change ${changed.length === 1 ? changed[0] : `${changed.length} rules`}`;
    await library.command(() => library.ask('setRules', { label, rules: preset ?? { name: NAME, text } }));
  }

  reset(typed?: Texts): void {
    this.stop();
    [this.typed, this.parsed, this.trial, this.complaint, this.status] = [
      typed,
      undefined,
      undefined,
      undefined,
      'idle',
    ];
  }

  private take(texts: Texts, preset: string | undefined, pause: number): void {
    this.stop();
    [this.typed, this.preset, this.trial, this.status] = [texts, preset, undefined, 'trying'];
    this.timer = window.setTimeout(() => void this.try(), pause);
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.trying?.abort();
  }
}
