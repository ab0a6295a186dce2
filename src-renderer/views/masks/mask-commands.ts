import { plural } from '../../../src-main/base/text.ts';
import type { MarkList } from '../../../src-main/tools/masks/draw/sheet.ts';
import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
import { app } from '../../app/app.svelte.ts';
import type { Command } from '../../app/commands.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { following } from '../../ui/list.ts';
import type { Origin } from './masks.svelte.ts';

export function maskCommands(workspace: Workspace): Command[] {
  const { masks, library } = workspace;
  const { summary, origin } = masks;
  const isReady = summary !== undefined && !masks.isBusy;
  const sheets = origin.kind === 'cell' ? library.entries : origin.kind === 'cells' ? summary?.sheets : undefined;
  const names = sheets?.map(({ name }) => name) ?? [];

  const goTo = (way: number) => () => (workspace.current = following(names, workspace.current, way));
  const step = (list: MarkList, way: number): Pick<Command, 'disabled' | 'run'> => ({
    disabled: !summary?.marks[list].total,
    run() {
      const { first } = summary!.marks[list];
      const { sheet } = masks.scene!.view;
      const here =
        Math.max(
          0,
          first.findIndex((mark) => mark.sheet >= sheet),
        ) - Number(way > 0);
      const index = ((masks.chosen?.list === list ? masks.chosen.index : here) + way + first.length) % first.length;
      masks.chosen = { list, index };
      if (origin.kind === 'cells') workspace.current = names[first[index].sheet];
    },
  });
  const from = (other: Origin, label: string): Omit<Command, 'place'> => ({
    id: `masksOf${other.kind}`,
    label,
    checked: origin.kind === other.kind,
    run: () => masks.take(other),
  });

  async function pickLayout(): Promise<void> {
    const [path] = await app.pick({ title: 'Open a layout', mode: 'file', extensions: ['gds', 'gds2', 'gz'] });
    if (path) masks.take({ kind: 'layout', file: { path } });
  }

  async function store(): Promise<void> {
    const { cells } = await library.ask('storeTemplates', { id: summary!.id });
    notices.tell(`The templates of ${plural(cells, 'cell')} are stored, and go with the library's export.`, 'good');
  }

  const groups: Record<string, Omit<Command, 'place'>[]> = {
    run: [
      { id: 'runMasks', label: 'Make the masks again', keys: 'M', run: () => masks.run(workspace.current!) },
      {
        id: 'exportMasks',
        label: 'Export the masks…',
        disabled: !isReady,
        run: () => (app.dialog = { kind: 'masks' }),
      },
      {
        id: 'storeTemplates',
        label: 'Store the DSA templates with the cells',
        disabled: !isReady || !masks.answer!.canStore,
        run: store,
      },
    ],
    source: [
      from({ kind: 'cell' }, 'Masks of the current cell'),
      from({ kind: 'cells' }, 'Masks of all cells'),
      { id: 'pickLayout', label: 'Masks of a GDSII file…', run: pickLayout },
    ],
    process: Object.entries(PROCESSES).map(([key, { title }]) => ({
      id: `process${key}`,
      label: title,
      checked: masks.process === key,
      run: () => masks.setProcess(key),
    })),
    marks: [
      { id: 'nextviolations', label: 'Next violation', keys: 'N', ...step('violations', 1) },
      { id: 'previousviolations', label: 'Previous violation', keys: 'Shift+N', ...step('violations', -1) },
      { id: 'nextremarks', label: 'Next remark', keys: '.', ...step('remarks', 1) },
      { id: 'previousremarks', label: 'Previous remark', keys: ',', ...step('remarks', -1) },
    ],
    cells: [
      { id: 'nextCell', label: 'Next cell', keys: ']', disabled: names.length === 0, run: goTo(1) },
      { id: 'previousCell', label: 'Previous cell', keys: '[', disabled: names.length === 0, run: goTo(-1) },
    ],
  };
  return Object.entries(groups).flatMap(([name, own]) =>
    own.map((command) => ({ ...command, place: `Masks/${name}` })),
  );
}
