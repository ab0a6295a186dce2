<!-- `sidewall flow` on one of the library's designs. Each control is the flag of its name. -->
<script lang="ts">
  import { z } from 'zod';
  import { VERDICT_TITLES, VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import { CHOICES } from '../../../src-main/tools/flow/arguments.ts';
  import { PROCESS_TITLES } from '../../../src-main/tools/flow/model.ts';
  import { layerText } from '../../../src-main/tools/flow/report/text.ts';
  import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
  import FlagFields from '../../ui/FlagFields.svelte';
  import FolderField from '../../ui/FolderField.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import { app } from '../app.svelte.ts';
  import type { ResultOf } from '../backend.ts';
  import { argumentsOf, typedSchema } from '../form.ts';
  import { RAIL_POLICY } from '../labels.ts';
  import { asFileName, folderOf, stemOf } from '../text.ts';

  const DECKS = "The deck's";
  const EXTRAS = {
    masks: { usual: DECKS },
    pinProcess: { usual: DECKS, titles: PROCESS_TITLES.pins },
    viaProcess: { usual: DECKS, titles: PROCESS_TITLES.via },
    wireProcess: { usual: DECKS, titles: PROCESS_TITLES.wires },
    railPolicy: RAIL_POLICY,
    layers: { usual: 'All, or such as M2-M7' },
    padding: { usual: 'None, or such as 1 DFF*=2' },
    set: {
      usual: 'M2.min-spacing=54',
      also: Object.values(PROCESSES).flatMap(({ settings }) =>
        Object.keys(settings).filter((name) => name !== 'masks'),
      ),
    },
  };

  const { library } = $derived(app.workspace!);
  const form = $derived(library.kept('flow.choices', typedSchema, {}));
  const inUse = $derived(library.kept('design', z.string(), '').value);
  let design = $derived(library.designs.includes(inUse) ? inUse : (library.designs.at(-1) ?? ''));
  let out = $derived(`${folderOf(library.view.path)}${asFileName(stemOf(design || library.name))}-flow`);
  let result = $state.raw<ResultOf<'flow'>>();

  async function work(signal: AbortSignal, replace: boolean): Promise<void> {
    await library.saved();
    const choices = argumentsOf(CHOICES, form.value);
    result = await library.job('Running the flow', 'flow', { design, out, replace, choices }, signal);
  }
</script>

<JobDialog
  title="From placement to masks"
  action="Run"
  isReady={design !== '' && out !== ''}
  isDone={!!result}
  usesRules
  {work}
>
  {#if result}
    <Verdict {...result} />
    <table aria-label="Layers">
      <tbody>
        {#each result.layers as own (own.layer)}
          <tr>
            <th scope="row">{own.layer}</th>
            <td><span class={['tag', VERDICT_TONES[own.verdict]]}>{VERDICT_TITLES[own.verdict]}</span></td>
            <td>{own.title}: {layerText(own)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="message" role="status">Written to {result.run.out}. Its report.html leads to each layer and step.</p>
    {#each result.notes as note, i (i)}<p class="soft">{note}</p>{/each}
  {:else}
    <p class="soft">
      Cures the design's cells, legalises and routes it afresh, makes the masks of each patterned layer, and checks the
      files. The library and its design stay as they are.
    </p>
    {#if design === ''}<p class="message warn">The library has no design. Open a placed design first.</p>{/if}
    <label class="row">
      <span class="soft">Design</span>
      <select class="grow" aria-label="Design" bind:value={design}>
        {#each library.designs as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    </label>
    <FlagFields flags={CHOICES} bind:typed={form.value} extras={EXTRAS} />
    <FolderField bind:path={out} />
  {/if}
</JobDialog>

<style>
  th,
  td {
    padding: 3px 10px 3px 0;
    text-align: left;
    vertical-align: baseline;
  }
  th,
  .tag {
    white-space: nowrap;
  }
</style>
