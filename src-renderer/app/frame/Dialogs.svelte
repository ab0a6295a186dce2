<script lang="ts">
  import Modal from '../../ui/Modal.svelte';
  import MasksDialog from '../../views/masks/MasksDialog.svelte';
  import MigrationDialog from '../../views/migrate/MigrationDialog.svelte';
  import { app } from '../app.svelte.ts';
  import ExportDialog from './ExportDialog.svelte';
  import FilePicker from './FilePicker.svelte';
  import FilesDialog from './FilesDialog.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import KeysDialog from './KeysDialog.svelte';
  import Palette from './Palette.svelte';

  const { dialog, picker, workspace } = $derived(app);

  const close = (): void => (app.dialog = undefined);
</script>

{#if dialog?.kind === 'import'}
  <ImportDialog files={dialog.files} given={dialog.given} {close} />
{:else if dialog?.kind === 'files' && workspace}
  <FilesDialog {workspace} {close} />
{:else if dialog?.kind === 'export' && workspace}
  <ExportDialog library={workspace.library} cells={dialog.cells} design={dialog.design} {close} />
{:else if dialog?.kind === 'migration' && workspace}
  <MigrationDialog migration={workspace.migration} aim={dialog.aim} {close} />
{:else if dialog?.kind === 'masks' && workspace?.masks.summary}
  <MasksDialog library={workspace.library} summary={workspace.masks.summary} origin={workspace.masks.origin} {close} />
{:else if dialog?.kind === 'palette'}
  <Palette {close} />
{:else if dialog?.kind === 'keys'}
  <KeysDialog {close} />
{:else if dialog?.kind === 'confirm'}
  <Modal title={dialog.title} width={420} {close} submit={() => (dialog.run(), close())}>
    <p>{dialog.text}</p>
    {#snippet buttons()}
      <button type="button" onclick={close}>Cancel</button>
      <button class="primary">{dialog.action}</button>
    {/snippet}
  </Modal>
{/if}
{#if picker}
  <FilePicker request={picker.request} done={(paths) => (picker.resolve(paths), (app.picker = undefined))} />
{/if}
