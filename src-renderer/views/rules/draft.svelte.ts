// Rules as they are being typed, and the library as it would be under them.
import { z } from 'zod';
import type { Outcome } from '../../../src-main/base/errors.ts';
import { listOf, plural } from '../../../src-main/base/text.ts';
import { originOfDeck } from '../../../src-main/db/rules.ts';
import type { Rules } from '../../../src-main/db/rules.ts';
import type { GivenFile } from '../../../src-main/runtime/workbench/given-files.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import type { ArgumentsOf, ResultOf } from '../../app/backend.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';
import type { Unapplied } from '../../app/workspace.svelte.ts';
import { asAccessKey, jsonOf, textsOf } from './fields.ts';
import type { Texts } from './fields.ts';
import { differencesOf } from './impact.ts';
import type { Difference } from './impact.ts';

const NAME = 'rules.json';
const PAUSE_MS = 450;

const draftSchema = z.object({
  /** Only the fields that the user has changed, so that the others follow the library's rules. Null takes a key away. */
  typed: z.record(z.string(), z.string().nullable()),
  /** The deck that it was started from, unless that is the library's. */
  start: z.object({ basedOn: z.string().optional() }).optional(),
  /** The preset that it equals, and the rules in force when it did. */
  preset: z.object({ name: z.string(), over: z.string() }).optional(),
});

type Draft = z.output<typeof draftSchema>;

/** Of a further patterned layer, such as "routing.0.". */
const layerOf = (key: string): string | undefined => /^routing\.\d+\./.exec(key)?.[0];

export class RulesDraft extends ViewState {
  private readonly draft = this.library.kept('rules.draft', draftSchema, { typed: {} });
  /** The last draft that was valid. */
  private parsed = $state.raw<Rules>();
  private trial = $state.raw<ResultOf<'tryRules'>>();
  /** The verdict that the library would have, or why there is none. It follows the trial. */
  judged = $state.raw<Outcome<ResultOf<'judge'>>>();
  /** Why the draft is not valid. */
  error = $state<string>();
  status = $state<'untried' | 'trying' | 'checking' | 'idle' | 'cancelled'>('untried');
  private trying: AbortController | undefined;
  private timer: number | undefined;

  readonly applied: Texts = $derived(textsOf(this.library.view.rulesJson));
  readonly texts: Texts = $derived.by(() => {
    const isRule = (key: string): boolean => asAccessKey(key) in this.applied;
    const all = Object.entries({ ...this.applied, ...this.draft.value.typed });
    return Object.fromEntries(all.flatMap(([key, text]) => (text !== null && isRule(key) ? [[key, text]] : [])));
  });
  readonly changed: string[] = $derived(
    Object.keys({ ...this.texts, ...this.applied }).filter((key) => this.texts[key]?.trim() !== this.applied[key]),
  );
  readonly rules: Rules = $derived(this.parsed ?? this.library.rules);
  readonly notes: string[] = $derived(this.trial?.notes ?? []);

  /** The library's verdict now, and under the draft. Undefined until both are there. */
  readonly verdicts: ResultOf<'judge'>[] | undefined = $derived.by(() => {
    const [now, then] = [this.library.judged?.value, this.judged?.value];
    return now && then && [now, then];
  });

  /** Undefined until both analyses are there, and not complete without the `verdicts`. */
  readonly differences: Difference[] | undefined = $derived.by(() => {
    const { trial, library, verdicts } = this;
    return trial && library.isAnalysed ? differencesOf(library.entries, trial.cells, verdicts) : undefined;
  });

  /** The library may have got what was typed while this window was not looking. */
  constructor(library: LibraryState) {
    super(library);
    this.take(this.texts, undefined, this.draft.value.preset);
  }

  /** As a file. A deck stays illustrative when some of its values are changed. */
  get text(): string {
    const { start = { basedOn: originOfDeck(this.library.view.deck) } } = this.draft.value;
    const json = JSON.parse(jsonOf(this.texts, this.library.view.rulesJson)) as object;
    return `${JSON.stringify({ ...start, ...json }, null, 2)}\n`;
  }

  override get unapplied(): Unapplied | undefined {
    const { changed, texts } = this;
    if (changed.length === 0) return undefined;
    const details = listOf(changed.map((key) => `${key} ${texts[key]?.trim() || 'left out'}`));
    return { summary: `${plural(changed.length, 'changed rule')} not applied`, details, apply: () => this.apply() };
  }

  type(key: string, text: string): void {
    this.take({ ...this.texts, [key]: text });
    this.trySoon(PAUSE_MS);
  }

  replace(texts: Texts): void {
    this.take(texts);
    this.trySoon(0);
  }

  async startFrom(from: ArgumentsOf<'deck'>['from']): Promise<void> {
    const { basedOn, ...json } = await this.library.ask('deck', { from });
    const earlier = this.changed.length;
    const isPreset = typeof from === 'string' && from !== 'technology';
    this.take(textsOf(json), { basedOn }, isPreset ? { name: from, over: JSON.stringify(this.applied) } : undefined);
    if (earlier > 0) notices.tell(`These rules take the place of your ${plural(earlier, 'unapplied change')}.`);
    else if (this.changed.length === 0) notices.tell('Those are the rules that the library has.');
    this.trySoon(0);
  }

  async try(): Promise<void> {
    this.forgetTrial();
    if (this.changed.length === 0)
      return void ([this.parsed, this.error, this.status] = [undefined, undefined, 'idle']);
    const { signal } = (this.trying = new AbortController());
    const rules = { name: NAME, text: this.text };
    this.status = 'trying';
    try {
      const parsed = await this.library.ask('readRules', { rules });
      if (signal.aborted) return;
      [this.parsed, this.error] = [parsed, undefined];
      const trial = await this.library.job('Trying the rules', 'tryRules', { rules }, signal);
      if (signal.aborted) return;
      [this.trial, this.status] = [trial, 'checking'];
      await this.check(rules, signal);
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

  /** What is typed stays, and is tried again when it is next shown. */
  override onUpdate({ library, cells, waivers }: Update): void {
    if (library) this.take(this.texts);
    if (!library && !cells && !waivers) return;
    this.forgetTrial();
    if (library || this.status !== 'cancelled') this.status = 'untried';
  }

  override close(): void {
    clearTimeout(this.timer);
    this.trying?.abort();
  }

  async apply(): Promise<void> {
    const { library, changed, text } = this;
    const { preset: started, typed: sent } = this.draft.value;
    const preset = started?.over === JSON.stringify(this.applied) ? started.name : undefined;
    const label = preset
      ? `Use the ${preset} preset`
      : `Change ${changed.length === 1 ? changed[0] : `${changed.length} rules`}`;
    if (!(await library.change('setRules', { label, rules: preset ?? { name: NAME, text } }))) return;
    const typedSince = Object.entries(this.draft.value.typed).filter(([key, now]) => now !== sent[key]);
    this.draft.value = { typed: Object.fromEntries(typedSince) };
    this.trySoon(0);
  }

  /** The rules in force are no longer called illustrative. */
  async own(): Promise<void> {
    const text = jsonOf(this.applied, this.library.view.rulesJson);
    await this.library.change('setRules', { label: 'Mark the rules as your own', rules: { name: NAME, text } });
  }

  discard(): void {
    this.draft.value = { typed: {} };
    void this.try();
  }

  /** Shorts, cuts and stitches are judged only by the checker, on the files that an export would write. */
  private async check(rules: { name: string; text: string }, signal: AbortSignal): Promise<void> {
    const { library } = this;
    const judged = await library.job('Checking under the rules', 'judge', { rules }, signal).then(
      (value) => ({ value }),
      (error) => (isCancelled(error) ? Promise.reject(error as Error) : { error: messageOf(error) }),
    );
    if (!library.judged?.value) await library.judge(signal);
    if (!signal.aborted) [this.judged, this.status] = [judged, 'idle'];
  }

  private take(texts: Texts, start = this.draft.value.start, preset?: Draft['preset']): void {
    const { applied } = this;
    const keys = Object.keys({ ...applied, ...texts });
    const changed = keys.filter((key) => texts[key] !== applied[key]);
    // A layer is kept whole, since the library's rules may lose it.
    const layers = changed.flatMap((key) => layerOf(key) ?? []);
    const own = keys.filter((key) => changed.includes(key) || layers.includes(layerOf(key)!));
    const typed = Object.fromEntries(own.map((key) => [key, (texts as Partial<Texts>)[key] ?? null]));
    this.draft.value = own.length > 0 ? { typed, start, preset } : { typed };
  }

  private trySoon(pause: number): void {
    this.forgetTrial();
    this.status = 'trying';
    this.timer = window.setTimeout(() => void this.try(), pause);
  }

  private forgetTrial(): void {
    this.close();
    this.trial = this.judged = undefined;
  }
}
