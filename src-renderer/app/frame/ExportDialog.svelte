<script lang="ts">
  import { plural } from '../../../src-main/base/text.ts';
  import FolderDialog from '../../ui/FolderDialog.svelte';
  import { app } from '../app.svelte.ts';
  import { asFileName, stemOf } from '../text.ts';
  import ExportOptions, { exportOptions } from './ExportOptions.svelte';

  let { cells, design }: { cells?: string[]; design?: string } = $props();

  const { library } = $derived(app.workspace!);
  const scope = $derived(
    cells ? ` on ${plural(cells.length, 'selected cell')}. The LEF, the GDSII and the verdict are of all cells` : '',
  );

  async function write(out: string, replace: boolean, signal: AbortSignal) {
    await library.saved();
    const result = await library.job(
      'Exporting',
      'export',
      { out, replace, cells, design, form: exportOptions(library, design) },
      signal,
    );
    return { ...result, out: result.run.out, outputs: result.run.outputs };
  }
</script>

<FolderDialog
  title={design ? `Export ${design}` : 'Export the library'}
  text={design
    ? 'The placement as it stands, with its fillers put back: DEF, coloured LEF, GDSII and a report. No cell is moved. Routes made in the Routing view are exported from there.'
    : `Coloured LEF and GDSII with your edits, access patterns for a router, and a report${scope}.`}
  name="{asFileName(stemOf(design ?? library.name))}-out"
  {write}
>
  <ExportOptions {library} {design} />
</FolderDialog>
