// The tables in a JSON value: each list of objects, by the path of keys that leads to it.
import { remember } from '../../base/collections.ts';
import { isRecord, isTable } from '../../formats/csv.ts';

type Row = Record<string, unknown>;

/** What tells a row from the others of its table, in this order. */
const KEYS = ['name', 'pin', 'layer', 'step'];

/**
 * The tables inside the rows of another are one table. Its rows begin with a column for each outer row that they are in.
 * An empty list is a table without rows.
 */
export function tablesIn(json: unknown): Map<string, Row[]> {
  const tables = new Map<string, Row[]>();
  const visit = (value: unknown, path: string, outer: Row): void => {
    if (isRecord(value))
      for (const [key, inner] of Object.entries(value)) visit(inner, path ? `${path}.${key}` : key, outer);
    if (!Array.isArray(value) || (value.length > 0 && !isTable(value))) return;
    const rows = remember(tables, path, () => []);
    (value as Row[]).forEach((row, i) => {
      rows.push({ ...outer, ...row });
      const key = KEYS.find((own) => typeof row[own] === 'string');
      visit(row, path, { ...outer, [`${path}.${key ?? 'index'}`]: key ? row[key] : i });
    });
  };
  visit(json, '', {});
  return tables;
}
