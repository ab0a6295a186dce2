<script lang="ts">
  import { count, listOf, nm, plural } from '../../../src-main/base/text.ts';
  import { toNm } from '../../../src-main/base/units.ts';
  import { validHitPoints } from '../../../src-main/db/access.ts';
  import type { AccessDirection, PinResult } from '../../../src-main/db/access.ts';
  import { hedge, shareOf } from '../../../src-main/report/library/access-text.ts';
  import { capital } from '../../app/text.ts';
  import Action from '../../ui/Action.svelte';
  import Figure from '../../ui/Figure.svelte';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import type { Editor } from './editor.svelte.ts';
  import type { Results } from './results.svelte.ts';

  let { editor, results }: { editor: Editor; results: Results } = $props();

  const { access, counted, pattern, picks, blockers, solution } = $derived(results);
  const imported = $derived(results.isComparing ? results.importedAccess.outcome?.value : undefined);
  const isHorizontal = $derived(editor.library.rules.access.direction === 'horizontal');
  const ways: { direction: AccessDirection; arrow: string; word: string }[] = $derived([
    { direction: 'low', arrow: isHorizontal ? '←' : '↓', word: isHorizontal ? 'left' : 'down' },
    { direction: 'high', arrow: isHorizontal ? '→' : '↑', word: isHorizontal ? 'right' : 'up' },
  ]);
  const pickText = $derived(pattern ? 'Your picks, solved' : plural(picks.length, 'pick'));
  const whyBlocked = $derived(picks.length > 0 ? 'No access pattern has these picks' : 'The cell has no valid access');

  /** The user's pick, or else the shown pattern's. */
  const choiceOf = ({ name }: PinResult) => [...picks, ...(pattern?.choices ?? [])].find(({ pin }) => pin === name);

  function pickHitPoint(pin: PinResult, hitPoint: number): void {
    const direction = choiceOf(pin)?.direction ?? 'high';
    results.pick(pin.name, hitPoint < 0 ? undefined : { hitPoint, direction });
  }
</script>

<Section title="Pin access">
  {#snippet aside()}
    {#if !results.isAccessFresh}
      <span class="soft">Counting…</span>
    {:else if access && !access.exact}
      <span class="tag warn">not exact</span>
    {/if}
  {/snippet}
  {#if counted?.error}<p class="message warn">Not handled: {counted.error}.</p>{/if}
  {#if access}
    <div class={['stack', { stale: !results.isAccessFresh }]}>
      <div class="row">
        <Figure
          label="Valid"
          value={hedge(access) + count(access.valid)}
          tone={access.valid === 0 ? 'bad' : editor.hasViolations ? undefined : 'good'}
          note="of {count(access.combinations)}"
        />
        <Figure
          label="Share"
          value={shareOf(access.valid, access)}
          note="{shareOf(access.conventional, access)} unoptimised"
        />
      </div>
      {#if imported}
        {const { valid, combinations } = $derived(imported)}
        <p class="message">
          As imported: {hedge(imported)}{count(valid)} of {count(combinations)} valid, {shareOf(valid, imported)}.
        </p>
      {/if}
      {#if access.pins.length > 0}
        <div class="pins">
          <span class="soft note">Pin</span>
          <span class="soft note" title="Hit points that work in both directions, of all">Valid</span>
          <span class="soft note">Hit point</span>
          <span class="soft note">Leaves</span>
          {#each access.pins as pin (pin.name)}
            {const choice = $derived(choiceOf(pin))}
            {const picked = $derived(picks.find((pick) => pick.pin === pin.name))}
            <b class="clip" title={pin.name}>{pin.name}</b>
            <span class={['number', { warn: validHitPoints(pin) === 0 }]}>
              {validHitPoints(pin)}/{pin.hitPoints.length}
            </span>
            <select
              aria-label="Hit point of {pin.name}"
              disabled={pin.hitPoints.length === 0}
              bind:value={() => picked?.hitPoint ?? -1, (index) => pickHitPoint(pin, index)}
            >
              <option value={-1}>
                {choice && !picked ? `Any: ${toNm(pin.hitPoints[choice.hitPoint].track)}` : 'Any'}
              </option>
              {#each pin.hitPoints as { track, lo, hi, score }, i (i)}
                {const span = $derived(lo === hi ? toNm(lo) : `${toNm(lo)}..${toNm(hi)}`)}
                <option value={i}>
                  Track {toNm(track)}, {span}, score {hedge(access)}{Number(score.toPrecision(2))}
                </option>
              {/each}
            </select>
            <div class="segments">
              {#each ways as { direction, arrow, word } (direction)}
                <button
                  aria-label="{pin.name} leaves {word}"
                  aria-pressed={choice?.direction === direction}
                  disabled={pin.hitPoints.length === 0}
                  onclick={() => results.pick(pin.name, { hitPoint: choice?.hitPoint ?? 0, direction })}
                >
                  {arrow}
                </button>
              {/each}
            </div>
          {/each}
        </div>
      {/if}
      {#if access.onAccessLayer.length > 0}
        <p class="soft">
          On {editor.library.rules.access.layer} already: {listOf(access.onAccessLayer, 8)}.
        </p>
      {/if}
      {#if results.choices.setAside > 0}
        <p class="soft">
          {plural(results.choices.setAside, 'pick is', 'picks are')} set aside, since the cell or the rules have changed.
          Undo brings your picks back.
        </p>
      {/if}
      {#if solution?.error}<p class="message warn">{capital(solution.error)}.</p>{/if}
      {#if blockers.length > 0}
        <div class="message bad stack" role="group" aria-label="What forbids it">
          <b>{blockers[0].rule === 'undecided' ? 'Undecided' : whyBlocked}</b>
          {#each blockers as { rule, message }, i (i)}<p>
              <b>{rule}</b><br /><span>{message}</span>
            </p>{/each}
        </div>
      {/if}
      {#if access.valid === 0}
        <div class="row">
          <span class="soft grow">New metal may give it access.</span><Action id="redraw" text="Redraw…" />
        </div>
      {/if}
      {#if access.pins.length > 0 && access.patterns.length > 0}
        {const shown = $derived(`Pattern ${results.patternIndex + 1} of ${access.patterns.length}`)}
        <div class="row">
          <Stepper of="Pattern" text={picks.length > 0 ? pickText : shown} />
          <Action id="promote" text="Promote" />
        </div>
      {/if}
      {#if pattern?.wires.length}
        <p class="row soft">
          <Swatch style="extension" /><span>
            {nm(pattern.extension)} of line-end extension{pattern.optimal ? ', the least' : ' (not proved least)'}
          </span>
        </p>
      {/if}
      {#if access.pins.length > 0}
        <p class="row soft scores">
          Score 0 {#each [0, 1, 2, 3, 4] as const as score (score)}<Swatch style="hit score{score}" />{/each} 1
        </p>
      {/if}
    </div>
  {/if}
</Section>

<style>
  .pins {
    display: grid;
    grid-template-columns: fit-content(64px) auto minmax(0, 1fr) auto;
    gap: 3px 8px;
    align-items: center;
  }
  .pins button {
    width: 27px;
    padding: 0;
  }
  .message.stack {
    gap: 5px;
  }
  .message span {
    color: var(--ink);
  }
  .scores {
    gap: 3px;
  }
</style>
