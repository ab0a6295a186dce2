<script lang="ts">
  import { MARKER_DATABASE, writeMarkerDatabase } from '../../../src-main/formats/marker-database.ts';
  import { app } from '../../app/app.svelte.ts';
  import { commands } from '../../app/commands.svelte.ts';
  import { saveFile } from '../../app/files.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import WaiveDialog from '../../ui/WaiveDialog.svelte';
  import LibraryVerdict from '../library/LibraryVerdict.svelte';
  import BaselinePage from './BaselinePage.svelte';
  import ComparisonDialog from './ComparisonDialog.svelte';
  import { PAGES, Release } from './release.svelte.ts';
  import SweepPage from './SweepPage.svelte';
  import ViolationsPage from './ViolationsPage.svelte';
  import WaiversPanel from './WaiversPanel.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const { library } = $derived(workspace);
  const release = $derived(workspace.stateOf(Release));
  const Page = $derived({ Violations: ViolationsPage, Baseline: BaselinePage, Sweep: SweepPage }[release.page.value]);

  const saveMarkers = (): Promise<void> =>
    saveFile(MARKER_DATABASE, new Blob([writeMarkerDatabase(library.name, release.violations)]));

  async function importWaivers(): Promise<void> {
    const [path] = await app.pick({ title: 'Import waivers', mode: 'file', extensions: ['json'] });
    if (path) await library.change('importWaivers', { file: { path } });
  }

  commands.provide(() => ({
    'Release/waivers': [
      { id: 'addWaiver', label: 'Add a waiver…', keys: 'W', run: () => app.openDialog(WaiveDialog, { library }) },
      { id: 'importWaivers', label: 'Import waivers…', run: importWaivers },
    ],
    'Release/files': [
      {
        id: 'saveMarkers',
        label: 'Save the violations for KLayout…',
        disabled: release.violations.length === 0,
        run: saveMarkers,
      },
      {
        id: 'exportDiff',
        label: 'Export the comparison…',
        disabled: !release.comparison,
        run: () => app.openDialog(ComparisonDialog, { release }),
      },
    ],
  }));
</script>

<div class="stage">
  <Page {workspace} {release}>
    <div class="segments" role="group" aria-label="Page">
      {#each PAGES as page (page)}
        <button aria-pressed={release.page.value === page} onclick={() => (release.page.value = page)}>{page}</button>
      {/each}
    </div>
    <hr />
  </Page>
</div>
<aside class="inspector">
  <LibraryVerdict {library} />
  <WaiversPanel {library} />
</aside>
