// Each table of the view that is shown can be saved as CSV.
import { writeCsv } from '../../src-main/formats/csv.ts';
import type { CommandGroups } from './commands.svelte.ts';
import { saveFile } from './files.ts';
import { notices } from './notices.svelte.ts';
import type { Workspace } from './workspace.svelte.ts';

export const tableCommands = (workspace: Workspace): CommandGroups => ({
  'File/tables': Object.entries(workspace.view.tables?.(workspace) ?? {}).map(([name, rowsOf]) => ({
    id: `csv ${name}`,
    label: `Save the ${name} as CSV…`,
    async run() {
      const rows = await rowsOf();
      if (rows.length === 0) return notices.tell('That table has no rows.');
      await saveFile(`${name.replaceAll(' ', '-')}.csv`, new Blob([writeCsv(rows)], { type: 'text/csv' }));
    },
  })),
});
