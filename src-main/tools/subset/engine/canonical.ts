// One form for all truth tables that differ only in the order of their inputs and outputs.
import { groupBy, range, uniqueBy } from '../../../base/collections.ts';
import type { TruthTable } from './switch-level.ts';

/**
 * Chooses the inputs' order one place at a time, and keeps every order whose cofactors have the least counts so far.
 * Orders that give the same table are kept once, so symmetric inputs cost nothing.
 */
export function canonicalForm({ inputs, columns }: TruthTable): string {
  let tables = [columns];
  for (const place of range(inputs)) {
    const tried = tables.flatMap((table) =>
      range(inputs - place).map((offset) => table.map((column) => swapped(column, place, place + offset))),
    );
    const ranked = groupBy(uniqueBy(tried, String), (table) =>
      String(table.map((column) => countsOf(column, place + 1)).sort()),
    );
    tables = ranked.get([...ranked.keys()].sort()[0])!;
  }
  return String(tables[0].toSorted());
}

function swapped(column: string, a: number, b: number): string {
  let result = '';
  for (let row = 0; row < column.length; row++)
    result += column[((row >> a) ^ (row >> b)) & 1 ? row ^ (1 << a) ^ (1 << b) : row];
  return result;
}

/** For each value of the first inputs, how many rows have a 1, and how many a Z. */
function countsOf(column: string, inputs: number): string {
  const counts = new Int32Array(2 << inputs);
  for (let row = 0; row < column.length; row++)
    if (column[row] !== '0') counts[2 * (row % (1 << inputs)) + Number(column[row] === 'Z')]++;
  return counts.join(' ');
}
