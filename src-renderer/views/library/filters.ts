// The ways to pick some of the library's cells: the table's list of filters, and the bars of the charts.
import type { Entry, LibraryState } from '../../app/library.svelte.ts';

export interface Filter {
  /** No two have the same. */
  label: string;
  test: (entry: Entry) => boolean;
}

export interface Bin {
  label: string;
  bars: (Filter & { fill: 'before' | 'after' | 'alarm' })[];
}

export const WITH_VIOLATIONS = 'With violations';
const OF_RULE = `${WITH_VIOLATIONS} of `;

export const plainFilters = (library: LibraryState): Filter[] => [
  { label: 'All cells', test: () => true },
  { label: 'Without access', test: ({ access }) => access?.value?.valid === 0 },
  {
    label: 'Reached only by optimisation',
    test: ({ access }) => access?.value?.conventional === 0 && access.value.valid > 0,
  },
  { label: 'With native conflicts', test: ({ coloring }) => (coloring?.value?.nativeConflicts ?? 0) > 0 },
  { label: 'Edited', test: ({ edit }) => edit !== undefined },
  { label: 'Not handled', test: ({ access, coloring }) => (access?.error ?? coloring?.error) !== undefined },
  { label: WITH_VIOLATIONS, test: ({ name }) => library.violations.has(name) },
];

export const ruleFilter = (library: LibraryState, rule: string): Filter => ({
  label: OF_RULE + rule,
  test: ({ name }) => !!library.violations.get(name)?.some((violation) => violation.rule === rule),
});

/** The rule that a filter of this label is for, even if no cell breaks that any longer. */
export const ruleIn = (label: string): string | undefined =>
  label.startsWith(OF_RULE) ? label.slice(OF_RULE.length) : undefined;

export function binsOf(library: LibraryState): Record<'share' | 'conflicts' | 'pg' | 'abut', Bin[]> {
  const share = ['0', '≤20', '≤40', '≤60', '≤80', '≤100'].map((label, bin) => ({
    label,
    bars: (['conventional', 'valid'] as const).map((key) => ({
      label: `${bin ? `${20 * bin - 20} to ${20 * bin}` : 0}% valid ${key === 'valid' ? 'after' : 'before'} optimisation`,
      fill: key === 'valid' ? ('after' as const) : ('before' as const),
      test: ({ access }: Entry) =>
        !!access?.value && Math.ceil((5 * access.value[key]) / (access.value.combinations || 1)) === bin,
    })),
  }));
  const conflicts = [0, 1, 2, 3, 5, 9].map((least, bin, starts) => {
    const most = (starts[bin + 1] ?? Infinity) - 1;
    const label = least === most ? `${least}` : most === Infinity ? `${least}+` : `${least}–${most}`;
    const test = ({ name, coloring }: Entry): boolean =>
      !library.isUnfit(name) &&
      !!coloring?.value &&
      coloring.value.nativeConflicts >= least &&
      coloring.value.nativeConflicts <= most;
    return {
      label,
      bars: [{ label: `Native conflicts: ${label}`, fill: least ? ('alarm' as const) : ('after' as const), test }],
    };
  });
  const typeBins = (types: string[], what: string, of: (entry: Entry) => unknown[]) =>
    types.map((type) => ({
      label: type,
      bars: [{ label: `${what} ${type}`, fill: 'before' as const, test: (entry: Entry) => of(entry).includes(type) }],
    }));
  const pg = typeBins(['free', 'same', 'diff'], 'PG type', ({ coloring }) => [coloring?.value?.pgType]);
  const abut = typeBins(['safe', 'free', 'unknown'], 'An edge of Abut type', ({ coloring }) => [
    coloring?.value?.left,
    coloring?.value?.right,
  ]);
  return { share, conflicts, pg, abut };
}
