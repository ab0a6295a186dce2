<!-- `sidewall check` on any files, whoever made them. -->
<script lang="ts">
  import { z } from 'zod';
  import type { Setting } from '../../../src-main/db/mask-settings.ts';
  import type { Flag, Flags } from '../../../src-main/runtime/flags.ts';
  import { CHECK_MASKS_FORM, isNumeric } from '../../../src-main/tools/masks/arguments.ts';
  import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
  import { CHECK_FORM } from '../../../src-main/tools/verify/arguments.ts';
  import FlagFields from '../../ui/FlagFields.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import type { ResultOf } from '../backend.ts';
  import { argumentsOf, typedSchema } from '../form.ts';
  import { jobs } from '../jobs.svelte.ts';
  import { Kept } from '../kept.svelte.ts';

  const KINDS = { checkFiles: 'A library or a design', checkMasks: 'Masks' };
  const titles = Object.fromEntries(Object.entries(PROCESSES).map(([key, { title }]) => [key, title]));
  const EXTRAS = {
    rules: { usual: 'auto, a preset or a file' },
    layerMap: { usual: 'auto' },
    layer: { usual: 'Such as M2 or 20/0' },
    cells: { usual: 'All, or such as NAND*' },
    out: { usual: 'For the reports' },
  };

  const kind = new Kept('check.kind', z.enum(['checkFiles', 'checkMasks']), 'checkFiles');
  const form = $derived(new Kept(`check.${kind.value}`, typedSchema, {}));
  const isOfMasks = $derived(kind.value === 'checkMasks');
  const flags: Flags = $derived(isOfMasks ? CHECK_MASKS_FORM : CHECK_FORM);
  const process = $derived(isOfMasks ? String(form.value.process ?? '') : '');
  const typedRules = $derived(new Kept(`check.rules ${process}`, typedSchema, {}));
  const settings = $derived(Object.entries(PROCESSES[process]?.settings ?? {}));
  const rules: Flags = $derived(Object.fromEntries(settings.map(([name, own]) => [name, asFlag(own)])));
  const units = $derived(
    Object.fromEntries(settings.filter(([, { type }]) => type === 'length').map(([name]) => [name, { usual: 'nm' }])),
  );
  let result = $state.raw<ResultOf<'checkFiles'>>();

  function asFlag(setting: Setting): Flag {
    const { type, help } = setting;
    if (type === 'file') return { help, type: 'text', value: type };
    return { help, type: type === 'length' || isNumeric(setting) ? 'number' : type };
  }

  async function work(signal: AbortSignal, replace: boolean): Promise<void> {
    const given = { ...argumentsOf(flags, form.value), ...argumentsOf(rules, typedRules.value) };
    const args = { form: given, replace };
    result = await (isOfMasks
      ? jobs.run('Checking', 'checkMasks', args, signal)
      : jobs.run('Checking', 'checkFiles', args, signal));
  }
</script>

<JobDialog title="Check files" action="Check" isReady isDone={!!result} {work}>
  {#if result}
    <Verdict {...result} />
    {#if result.found.length > 0}
      <ul aria-label="Violations">
        {#each result.found as { rule, at, message }, i (i)}
          <li>
            <span class="tag">{rule}</span>
            {message} <span class="soft">{at}</span>
          </li>
        {/each}
      </ul>
    {/if}
    {#if result.out}
      <p class="message" role="status">The reports are written to {result.out}.</p>
    {:else if result.isCut}
      <p class="soft">These are the first {result.found.length}. Give a folder for the reports to have all.</p>
    {/if}
    {#each result.notes as note, i (i)}<p class="soft">{note}</p>{/each}
    <div><button type="button" onclick={() => (result = undefined)}>Back to the files</button></div>
  {:else}
    <div class="segments">
      {#each Object.entries(KINDS) as [key, text] (key)}
        <button type="button" aria-pressed={kind.value === key} onclick={() => (kind.value = key as typeof kind.value)}>
          {text}
        </button>
      {/each}
    </div>
    <p class="soft">
      {isOfMasks
        ? 'Judges a masks.gds by its shapes alone. Give the rules that it was made with.'
        : 'Judges coloured files by their geometry alone, whoever made them. Give the LEF, or a library file.'}
    </p>
    <FlagFields {flags} bind:typed={form.value} extras={isOfMasks ? { ...EXTRAS, process: { titles } } : EXTRAS} />
    {#if process}<FlagFields flags={rules} bind:typed={typedRules.value} extras={units} />{/if}
  {/if}
</JobDialog>

<style>
  ul {
    max-height: 260px;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }
  li + li {
    margin-top: 4px;
  }
</style>
