// `csv`: one table of a JSON output.
import { join } from 'node:path';
import { InputError, unlessThrown } from '../../base/errors.ts';
import { closestWord, listOf } from '../../base/text.ts';
import { writeCsv } from '../../formats/csv.ts';
import { statsOf } from '../../runtime/files.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { tablesIn } from './tables.ts';

export interface CsvResult {
  /** Those that have rows. */
  tables: { name: string; rows: number }[];
  /** Absent if no table is chosen. */
  text?: string;
}

export function tableAsCsv({ file, table }: { file: string; table?: string }): CsvResult {
  const path = statsOf(file)?.isDirectory() ? join(file, 'report.json') : file;
  const text = new TextDecoder().decode(readTextSource(path).bytes);
  const json = unlessThrown([SyntaxError], (): unknown => JSON.parse(text));
  if (typeof json !== 'object')
    throw new InputError(path, 'this is no JSON object or list.', "Give a command's folder, or a .json file in it.");
  const found = tablesIn(json);
  const tables = [...found].flatMap(([name, { length }]) => (name && length > 0 ? { name, rows: length } : []));
  const rows = found.get(table ?? '');
  if (rows || table === undefined) return { tables, text: rows && writeCsv(rows) };
  const names = tables.map(({ name }) => name);
  const meant = closestWord(table, names);
  const remedy = meant ? `Did you mean "${meant}"?` : `It has ${listOf(names, 20) || 'none with any rows'}.`;
  throw new InputError('--table', `${path} has no table "${table}".`, remedy);
}
