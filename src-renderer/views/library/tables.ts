// The Library view's tables as plain rows.
import type { ViewDeclaration } from '../../app/workspace.svelte.ts';
import { Table } from './table.svelte.ts';

export const tables: ViewDeclaration['tables'] = (workspace) => {
  const { rows, scenarios, library } = workspace.stateOf(Table);
  return {
    'listed cells': () =>
      rows.map(({ name, edit, fresh, access, coloring }) => {
        const { pgType, left, right, nativeConflicts } = coloring?.value ?? {};
        const results = {
          violations: library.judged?.value && (library.violations.get(name)?.length ?? 0),
          access: access?.value ?? access,
          coloring: { pgType, left, right, nativeConflicts, error: coloring?.error },
        };
        return { name, edited: !!edit, ...(fresh && results) };
      }),
    'masks and cures': () =>
      scenarios.rows.flatMap((row) => (scenarios.resultOf(row) ? { ...row, ...scenarios.resultOf(row) } : [])),
  };
};
