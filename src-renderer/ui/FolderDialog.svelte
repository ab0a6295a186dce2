<!-- Asks for a folder, has files written there, and shows their verdict. Its children are further fields. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { listOf } from '../../src-main/base/text.ts';
  import type { Verdict as VerdictName } from '../../src-main/db/verdict.ts';
  import { app } from '../app/app.svelte.ts';
  import { baseName, folderOf } from '../app/text.ts';
  import FolderField from './FolderField.svelte';
  import JobDialog from './JobDialog.svelte';
  import Verdict from './Verdict.svelte';

  interface Written {
    out: string;
    outputs: readonly string[];
    verdict: VerdictName;
    grounds: string;
    unchecked?: readonly string[];
    notes?: readonly string[];
  }

  interface Props {
    title: string;
    /** What will be written. */
    text: string;
    /** Of the folder that is proposed, beside the library. */
    name: string;
    write: (out: string, replace: boolean, signal: AbortSignal) => Promise<Written>;
    isReady?: boolean;
    children?: Snippet;
  }

  let { title, text, name, write, isReady = true, children }: Props = $props();

  /** A served folder is where outputs go, and a layout may lie outside it. */
  const beside = $derived.by(() => {
    const file = app.layout.value && !app.root ? app.layout.value.files[0] : undefined;
    return app.workspace?.library.view.path ?? (file && 'path' in file ? file.path : '');
  });
  let out = $derived(folderOf(beside) + name);
  let written = $state.raw<Written>();

  const work = async (signal: AbortSignal, replace: boolean) => (written = await write(out, replace, signal));
</script>

<JobDialog {title} action="Export" isReady={isReady && out !== ''} isDone={written !== undefined} usesRules {work}>
  {#if written}
    <Verdict {...written} />
    <p class="message" role="status">
      Written to {written.out}.{written.verdict === 'clean' ? '' : ' The details are in report.html.'}
    </p>
    <p class="soft">{listOf(written.outputs.map(baseName), 20)}</p>
    {#each written.notes ?? [] as note, i (i)}<p>{note}</p>{/each}
  {:else}
    <p class="soft">{text}</p>
    <FolderField bind:path={out} />
    {@render children?.()}
  {/if}
</JobDialog>
