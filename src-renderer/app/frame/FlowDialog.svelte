<!-- `sidewall flow` on one of the library's designs. Each control is the flag of its name. -->
<script lang="ts">
  import { VERDICT_TITLES, VERDICT_TONES } from '../../../src-main/db/verdict.ts';
  import { PROCESS_TITLES } from '../../../src-main/tools/flow/model.ts';
  import { layerText } from '../../../src-main/tools/flow/report/text.ts';
  import FolderField from '../../ui/FolderField.svelte';
  import JobDialog from '../../ui/JobDialog.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import { app } from '../app.svelte.ts';
  import type { ArgumentsOf, ResultOf } from '../backend.ts';
  import { asFileName, folderOf, stemOf } from '../text.ts';

  type Choices = ArgumentsOf<'flow'>['choices'];

  const SELECTS = [
    ['masks', 'Masks of the pin layer', "The deck's", { 2: '2', 3: '3', 4: '4' }],
    ['railPolicy', 'Power and ground', 'Whichever is better', { same: 'On one mask', diff: 'On two masks' }],
    ['pinProcess', 'Pin layer', "The deck's", PROCESS_TITLES.pins],
    ['viaProcess', 'Via layer', "The deck's", PROCESS_TITLES.via],
    ['wireProcess', 'Patterned routing layers', "The deck's", PROCESS_TITLES.wires],
  ] as const;
  const TEXTS = [
    ['layers', 'Layers for wires', 'All, or such as M2-M7'],
    ['padding', 'Padding', 'None, or such as 1 DFF*=2'],
    ['set', 'Settings', 'M2.min-spacing=54'],
  ] as const;
  const SWITCHES = [
    ['thinSupplyVias', 'Thin the supply vias that two masks cannot print, which raises their resistance'],
    ['grow', 'Lengthen the rows, if nothing else removes every conflict'],
    ['recolor', 'Replace the masks that are locked or imported'],
  ] as const;

  const { library } = $derived(app.workspace!);
  let design = $derived(library.designs.at(-1) ?? '');
  let out = $derived(`${folderOf(library.view.path)}${asFileName(stemOf(design || library.name))}-flow`);
  const texts = $state<Record<string, string>>(Object.fromEntries([...SELECTS, ...TEXTS].map(([name]) => [name, ''])));
  const switches = $state({ thinSupplyVias: false, grow: false, recolor: false });
  let result = $state.raw<ResultOf<'flow'>>();

  function choices(): Choices {
    const { masks, padding, set, ...words } = texts;
    const listOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);
    return {
      ...Object.fromEntries(Object.entries(words).map(([name, text]) => [name, text.trim() || undefined])),
      ...switches,
      masks: Number(masks) || undefined,
      padding: listOf(padding),
      set: listOf(set),
    };
  }

  async function work(signal: AbortSignal, replace: boolean): Promise<void> {
    await library.saved();
    result = await library.job('Running the flow', 'flow', { design, out, replace, choices: choices() }, signal);
  }
</script>

<JobDialog title="From placement to masks" action="Run" isReady={design !== '' && out !== ''} isDone={!!result} {work}>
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
    <div class="fields">
      <label>
        <span class="soft">Design</span>
        <select aria-label="Design" bind:value={design}>
          {#each library.designs as name (name)}<option>{name}</option>{/each}
        </select>
      </label>
      {#each SELECTS as [name, text, usual, options] (name)}
        <label>
          <span class="soft">{text}</span>
          <select aria-label={text} bind:value={texts[name]}>
            <option value="">{usual}</option>
            {#each Object.entries(options) as [value, title] (value)}<option {value}>{title}</option>{/each}
          </select>
        </label>
      {/each}
      {#each TEXTS as [name, text, placeholder] (name)}
        <label><span class="soft">{text}</span><input {placeholder} bind:value={texts[name]} /></label>
      {/each}
    </div>
    {#each SWITCHES as [name, text] (name)}
      <label class="row"><input type="checkbox" bind:checked={switches[name]} />{text}</label>
    {/each}
    <FolderField bind:path={out} />
  {/if}
</JobDialog>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 8px 10px;
  }
  .fields label {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
  }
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
