<script lang="ts">
  import { count, listOf, nm, plural } from '../../../src-main/base/text.ts';
  import { toNm } from '../../../src-main/base/units.ts';
  import { validHitPoints } from '../../../src-main/db/access.ts';
  import type { AccessDirection, PinResult } from '../../../src-main/db/access.ts';
  import { hedge, shareOf } from '../../../src-main/report/library/access-text.ts';
  import { capital } from '../../app/figures.ts';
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
  const ways: [AccessDirection, arrow: string, word: string][] = $derived(
    editor.library.rules.access.direction === 'horizontal'
      ? [
          ['low', '←', 'left'],
          ['high', '→', 'right'],
        ]
      : [
          ['low', '↓', 'down'],
          ['high', '↑', 'up'],
        ],
  );

  /** The user's pick, or else the shown pattern's. */
  const choiceOf = ({ name }: PinResult) => [...picks, ...(pattern?.choices ?? [])].find(({ pin }) => pin === name);

  function pickHitPoint(pin: PinResult, hitPoint: number): void {
    const direction = choiceOf(pin)?.direction ?? 'high';
    results.pick(pin.name, hitPoint < 0 ? undefined : { hitPoint, direction });
  }
</script>

<Section title="Pin access">
  {#snippet aside()}
    {#if !results.isAccessFresh}<span class="soft">Counting…</span>{:else if access && !access.exact}<span
        class="tag warn"
      >
        not exact
      </span>{/if}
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
      {#if imported}<p class="message">
          As imported: {hedge(imported)}{count(imported.valid)} of {count(imported.combinations)} valid, {shareOf(
            imported.valid,
            imported,
          )}.
        </p>{/if}
      {#if access.pins.length > 0}
        <div class="pins">
          <span class="soft">Pin</span><span class="soft" title="Hit points that work in both directions, of all">
            Valid
          </span><span class="soft">Hit point</span><span class="soft">Leaves</span>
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
                <option value={i}>
                  Track {toNm(track)}, {lo === hi ? toNm(lo) : `${toNm(lo)}..${toNm(hi)}`}, score {hedge(
                    access,
                  )}{Number(score.toPrecision(2))}
                </option>
              {/each}
            </select>
            <div class="segments">
              {#each ways as [direction, arrow, word] (direction)}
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
      {#if access.onAccessLayer.length > 0}<p class="soft">
          On {editor.library.rules.access.layer} already: {listOf(access.onAccessLayer, 8)}.
        </p>{/if}
      {#if solution?.error}<p class="message warn">{capital(solution.error)}.</p>{/if}
      {#if blockers.length > 0}
        <div class="message bad stack" role="group" aria-label="What forbids it">
          <b>
            {blockers[0].rule === 'undecided'
              ? 'Undecided'
              : picks.length > 0
                ? 'No pattern has these picks'
                : 'The cell has no valid access'}
          </b>
          {#each blockers.slice(0, 4) as { rule, message }, i (i)}<p>
              <b>{rule}</b><br /><span>{message}</span>
            </p>{/each}
        </div>
      {/if}
      {#if access.pins.length > 0 && access.patterns.length > 0}
        <div class="row">
          <div class="grow">
            <Stepper
              of="Pattern"
              text={picks.length > 0
                ? pattern
                  ? 'Your picks, solved'
                  : plural(picks.length, 'pick')
                : `Pattern ${results.patternIndex + 1} of ${access.patterns.length}`}
            />
          </div>
          <Action id="promote" text="Promote" />
        </div>
      {/if}
      {#if pattern?.wires.length}
        <p class="row soft">
          <Swatch look="extension" /><span>
            {nm(pattern.extension)} of line-end extension{pattern.optimal ? ', the least' : ' (not proved least)'}
          </span>
        </p>
      {/if}
      {#if access.pins.length > 0}
        <p class="row soft scores">
          Score 0 {#each [0, 1, 2, 3, 4] as const as score (score)}<Swatch look="hit score{score}" />{/each} 1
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
  .pins > .soft {
    font-size: 11px;
  }
  .pins button {
    width: 27px;
    padding: 0;
  }
  b {
    font-weight: 600;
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
