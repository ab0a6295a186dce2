// A list of JSON objects as CSV.
import { stringify } from 'csv-stringify/browser/esm/sync';
import { unique } from '../base/collections.ts';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isTable = (value: unknown): value is Record<string, unknown>[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRecord);

/** The fields of an inner object become columns such as `access.valid`. An inner table is left out. */
function fieldsOf(row: object, prefix = ''): [column: string, value: unknown][] {
  return Object.entries(row).flatMap(([key, value]): [string, unknown][] => {
    if (isRecord(value)) return fieldsOf(value, `${prefix}${key}.`);
    if (!Array.isArray(value)) return value === null || value === undefined ? [] : [[prefix + key, value]];
    if (value.length === 0 || isTable(value)) return [];
    return [[prefix + key, value.every((item) => typeof item === 'string') ? value.join('; ') : JSON.stringify(value)]];
  });
}

/** A text that a spreadsheet would run as a formula gets an apostrophe before it. A negative number does not. */
export function writeCsv(rows: readonly object[]): string {
  const records = rows.map((row) => new Map(fieldsOf(row)));
  const columns = unique(records.flatMap((record) => [...record.keys()]));
  if (columns.length === 0) return '';
  return stringify([columns, ...records.map((record) => columns.map((column) => record.get(column)))], {
    cast: { boolean: String, string: (value) => ({ value, escape_formulas: true }) },
  });
}
