// What the page and the summary say of the safe subset.
import type { Content } from '../../base/markup.ts';
import { count, listOf, plural } from '../../base/text.ts';
import { foldedList, paragraph, scrolling, section, table } from '../../report/parts.ts';
import type { CellFunction, Subset } from './model.ts';

export function describeSubset({ cells, usable, functions, lostFunctions }: Subset): string {
  if (cells.length === 0) return 'every cell is usable';
  const lost = lostFunctions.map(({ name }) => name);
  const left =
    lost.length === 0
      ? 'every function keeps a usable cell'
      : `${count(lost.length)} of ${plural(functions, 'function')} without a usable cell: ${listOf(lost, 8)}`;
  return `${plural(usable, 'cell')} usable, ${count(cells.length)} in dont_use.tcl; ${left}`;
}

export function subsetSection(subset: Subset): Content {
  const { cells, lostFunctions } = subset;
  const physical = cells.filter((cell) => cell.physical).map(({ name }) => name);
  const rowOf = ({ name, from, physical, cells }: CellFunction): string[] => [
    physical ? `${name} (no logic)` : name,
    from === 'circuit' ? 'truth table' : 'name and pins',
    cells.join(', '),
  ];
  return section('Safe subset', [
    paragraph(`${describeSubset(subset).replace(/^e/, 'E')}.`),
    paragraph(
      physical.length > 0 &&
        `A flow asks for cells without logic by name, so take these out of its settings: ${physical.join(', ')}.`,
    ),
    scrolling(table(['Function without a usable cell', 'Known by', 'Its cells'], lostFunctions.map(rowOf))),
    foldedList(
      'The cells not to use',
      cells.map(({ name, reasons }) => `${name}: ${reasons.join(', ')}`),
    ),
  ]);
}
