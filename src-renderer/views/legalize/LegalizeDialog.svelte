<!-- `sidewall legalize` with all its flags. A stored design has no room for longer rows or more masters, so it writes a folder. -->
<script lang="ts">
  import { LEGALIZE_FORM } from '../../../src-main/tools/legalize/arguments.ts';
  import { app } from '../../app/app.svelte.ts';
  import { argumentsOf, typedSchema } from '../../app/form.ts';
  import { RAIL_POLICY } from '../../app/labels.ts';
  import { asFileName, stemOf } from '../../app/text.ts';
  import FlagFields from '../../ui/FlagFields.svelte';
  import FolderDialog from '../../ui/FolderDialog.svelte';

  let { design }: { design: string } = $props();

  const EXTRAS = {
    masks: { usual: "The library's" },
    padding: { usual: 'None, or such as 1 DFF*=2' },
    process: { usual: "The wiring's" },
    railPolicy: RAIL_POLICY,
  };

  const { library } = $derived(app.workspace!);
  const typed = $derived(library.kept('placement.form', typedSchema, {}));

  async function write(out: string, replace: boolean, signal: AbortSignal) {
    await library.saved();
    const form = argumentsOf(LEGALIZE_FORM, typed.value);
    return library.job('Legalising', 'exportLegalized', { design, out, replace, form }, signal);
  }
</script>

<FolderDialog
  title="Legalise {design} into a folder"
  text="It starts from the placement as it stands, with its locks and the wiring of its file. The design in the library stays as it is."
  name="{asFileName(stemOf(design))}-legal"
  {write}
>
  <FlagFields flags={LEGALIZE_FORM} bind:typed={typed.value} extras={EXTRAS} />
</FolderDialog>
