// The DSA templates that a library keeps with its cells.
import type { CellTemplates } from '../db/masks.ts';
import type { LibraryFile } from './library-file.ts';
import { parseRow } from './rows.ts';
import type { CheckedRow } from './rows.ts';

export interface StoredTemplates extends CellTemplates {
  cell: string;
  /** Of the cell's shapes on the layer, as they were when the templates were made. */
  sha256: string;
}

const isSound = ({ cell, layer, shapes, problems }: StoredTemplates): boolean =>
  [cell, layer].every((name) => typeof name === 'string') && [problems, ...Object.values(shapes)].every(Array.isArray);

/** Those of one cell, or of all. */
export function readTemplates(file: LibraryFile, cell?: string): StoredTemplates[] {
  const query = `SELECT json, checksum = checksum(cell, layer, json) AS intact
                 FROM templates WHERE cell = coalesce(?, cell) ORDER BY cell, layer`;
  const rows = file.read((database) => database.prepare<[string | null], CheckedRow>(query).all(cell ?? null));
  return (rows ?? []).map((row) => parseRow<StoredTemplates>(file.path, 'one of its DSA templates', row, isSound));
}

export function writeTemplates(file: LibraryFile, all: readonly StoredTemplates[]): void {
  file.write((database) => {
    const insert = database.prepare(
      'INSERT OR REPLACE INTO templates VALUES (@cell, @layer, @json, checksum(@cell, @layer, @json))',
    );
    for (const templates of all)
      insert.run({ cell: templates.cell, layer: templates.layer, json: JSON.stringify(templates) });
  });
}
