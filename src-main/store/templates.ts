// The DSA templates that a library keeps with its cells.
import type { CellTemplates } from '../db/masks.ts';
import { boundsOf } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import type { LibraryFile } from './library-file.ts';
import { parseRow } from './rows.ts';
import type { CheckedRow } from './rows.ts';

export interface StoredTemplates extends CellTemplates {
  cell: string;
  /** Of the cell's shapes on the layer, as they were when the templates were made. */
  sha256: string;
}

/** As a row has them. Each violation has one box, and its `rule` only if the checker has named it. */
interface TemplatesRow extends Omit<StoredTemplates, 'violations' | 'inForce'> {
  stated: StoredTemplates['inForce'];
  problems: { kind: string; where: Rect; message: string; rule?: string }[];
}

const isSound = ({ cell, layer, shapes, problems }: TemplatesRow): boolean =>
  [cell, layer].every((name) => typeof name === 'string') && [problems, ...Object.values(shapes)].every(Array.isArray);

const fromRow = ({ problems, stated, ...templates }: TemplatesRow): StoredTemplates => ({
  ...templates,
  inForce: stated,
  violations: problems.map(({ kind, rule, where, message }) => ({
    rule: rule ?? kind,
    kind: rule && kind,
    where: [where],
    message,
  })),
});

const toRow = ({ violations, inForce, ...templates }: StoredTemplates): TemplatesRow => ({
  ...templates,
  stated: inForce,
  problems: violations.map(({ kind, rule, where, message }) => ({
    kind: kind ?? rule,
    where: boundsOf(where),
    message,
    rule: kind && rule,
  })),
});

/** Those of one cell, or of all. */
export function readTemplates(file: LibraryFile, cell?: string): StoredTemplates[] {
  const query = `SELECT json, checksum = checksum(cell, layer, json) AS intact
                 FROM templates WHERE cell = coalesce(?, cell) ORDER BY cell, layer`;
  const rows = file.rows<CheckedRow>(query, cell ?? null);
  return rows.map((row) => fromRow(parseRow<TemplatesRow>(file.path, 'one of its DSA templates', row, isSound)));
}

export function writeTemplates(file: LibraryFile, all: readonly StoredTemplates[]): void {
  file.write((database) => {
    const insert = database.prepare(
      'INSERT OR REPLACE INTO templates VALUES (@cell, @layer, @json, checksum(@cell, @layer, @json))',
    );
    for (const templates of all)
      insert.run({ cell: templates.cell, layer: templates.layer, json: JSON.stringify(toRow(templates)) });
  });
}
