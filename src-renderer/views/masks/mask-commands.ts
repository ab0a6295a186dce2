import { plural } from '../../../src-main/base/text.ts';
import type { MarkList } from '../../../src-main/tools/masks/draw/sheet.ts';
import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
import { app } from '../../app/app.svelte.ts';
import { stepCommands } from '../../app/commands.svelte.ts';
import type { Command, CommandGroups } from '../../app/commands.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { following } from '../../ui/list.ts';
import type { Masks } from './masks.svelte.ts';
import MasksDialog from './MasksDialog.svelte';

export function maskCommands(masks: Masks, workspace?: Workspace): CommandGroups {
  const { host, summary, origin } = masks;
  const isReady = summary !== undefined && !masks.isBusy;
  const sheets =
    origin.kind === 'cell' ? workspace!.library.entries : origin.kind === 'cells' ? summary?.sheets : undefined;
  const names = sheets?.map(({ name }) => name) ?? [];

  const stepCell = (by: number) => (workspace!.current = following(names, workspace!.current, by));
  const stepMark = (list: MarkList) => (by: number) => {
    const { first } = summary!.marks[list];
    const { sheet } = masks.scene!.view;
    const onSheet = first.findIndex((mark) => mark.sheet >= sheet);
    const from = masks.chosen?.list === list ? masks.chosen.index : Math.max(0, onSheet) - Number(by > 0);
    const index = (from + by + first.length) % first.length;
    masks.chosen = { list, index };
    if (origin.kind === 'cells') workspace!.current = names[first[index].sheet];
  };
  const exportMasks = (): void => app.openDialog(MasksDialog, { masks, summary: summary! });
  const from = (other: { kind: 'cell' | 'cells' }, label: string): Command => ({
    id: `masksOf${other.kind}`,
    label,
    checked: origin.kind === other.kind,
    run: () => masks.take(other),
  });

  async function store(): Promise<void> {
    const { cells } = await host.ask('storeTemplates', { id: await masks.idOf(summary!) });
    notices.tell(`The templates of ${plural(cells, 'cell')} are stored, and go with the library's export.`, 'good');
  }

  return {
    'Masks/run': [
      { id: 'runMasks', label: 'Make the masks again', keys: 'M', run: () => masks.run(workspace?.current ?? '') },
      { id: 'exportMasks', label: 'Export the masks…', disabled: !isReady, run: exportMasks },
      {
        id: 'storeTemplates',
        label: 'Store the DSA templates with the cells',
        disabled: !isReady || !masks.answer!.canStore,
        run: store,
      },
    ],
    'Masks/source': workspace
      ? [from({ kind: 'cell' }, 'Masks of the current cell'), from({ kind: 'cells' }, 'Masks of all cells')]
      : [],
    'Masks/process': Object.entries(PROCESSES).map(([key, { title }]) => ({
      id: `process${key}`,
      label: title,
      disabled: masks.layer === undefined,
      checked: masks.process === key,
      run: () => masks.chooseForLayer({ process: key }),
    })),
    'Masks/marks': [
      ...stepCommands(
        'violations',
        'violation',
        ['Shift+N', 'N'],
        !summary?.marks.violations.total,
        stepMark('violations'),
      ),
      ...stepCommands('remarks', 'remark', [',', '.'], !summary?.marks.remarks.total, stepMark('remarks')),
    ],
    'Masks/cells': stepCommands('Cell', 'cell', ['[', ']'], names.length === 0, stepCell),
  };
}
