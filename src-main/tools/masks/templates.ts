// A cell's DSA templates stay with it in the library, and count only while its shapes are those that they were made for.
import { groupBy, remember, unique } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import { DATATYPES } from '../../db/masks.ts';
import type { CellTemplates, Sheet, Solution } from '../../db/masks.ts';
import { sheetViolationJson } from '../../db/violation.ts';
import { rectFigure } from '../../formats/gds/figure.ts';
import type { GdsFigure, GdsLayer } from '../../formats/gds/figure.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import type { Structure } from '../../formats/gds/read.ts';
import { writeGds } from '../../formats/gds/write.ts';
import { formatJson } from '../../formats/json.ts';
import { resultRows, writeLayerMap, writeLayerProperties } from '../../formats/layer-map.ts';
import { union } from '../../geometry/region.ts';
import { applyToRect, invert } from '../../geometry/transform.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import type { LibraryFile } from '../../store/library-file.ts';
import { sha256 } from '../../store/rows.ts';
import { readTemplates, writeTemplates } from '../../store/templates.ts';
import type { StoredTemplates } from '../../store/templates.ts';
import { withMarkers } from './solve.ts';
import type { JoinedLayer } from './target/layer-choice.ts';
import { cellLayers } from './target/target.ts';
import type { Cells } from './target/target.ts';

const KINDS = ['target', 'holes', 'templates'] as const;

const hashOf = ({ bounds, rects }: Sheet): string => sha256(Buffer.from(JSON.stringify([bounds, union(rects)])));

/** Returns whether the solution is one of a library's templates. */
export function storeTemplates(file: LibraryFile, { process, target, results, inForce }: Solution): boolean {
  if (process !== 'dsa' || target.source !== 'cells') return false;
  const all = target.sheets.map((sheet, i) => {
    const { shapes, violations } = results[i];
    return { cell: sheet.name, layer: target.name, sha256: hashOf(sheet), inForce, shapes, violations };
  });
  writeTemplates(file, all);
  return true;
}

/** For each layer on which the cell has templates that still fit it. */
export const cellTemplates = (loaded: Cells, file: LibraryFile, cell: string): CellTemplates[] =>
  stillFitting(loaded, readTemplates(file, cell));

type Fitting = StoredTemplates & { on: JoinedLayer };

function stillFitting(loaded: Cells, stored: readonly StoredTemplates[]): Fitting[] {
  const cells = new Map(loaded.library.cells.map((cell) => [cell.name, cell]));
  return [...groupBy(stored, ({ layer }) => layer)].flatMap(([layer, all]) => {
    try {
      const { joined, sheetOf } = cellLayers({ loaded }, layer);
      return all.flatMap((templates) => {
        const cell = cells.get(templates.cell);
        const sheet = cell && sheetOf(cell).value;
        return sheet && hashOf(sheet) === templates.sha256 ? [{ ...templates, on: joined[0] }] : [];
      });
    } catch (error) {
      // The library no longer has the layer.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/**
 * The files of an export that have templates. `exported` is the library as written, and `reshaped` the cells whose
 * geometry is no longer that of the imported files.
 */
export function exportTemplates(
  exported: Cells,
  reshaped: readonly string[],
  file?: LibraryFile,
): { files: Outputs; notes: string[] } {
  const { library, layouts } = exported;
  const names = new Set(library.cells.map(({ name }) => name));
  const stored = (file ? readTemplates(file) : []).filter(({ cell }) => names.has(cell));
  const outdated = reshaped.filter((cell) => importedOn(layouts?.cells.get(cell)?.structure).length > 0);
  if (stored.length + outdated.length === 0) return { files: {}, notes: [] };
  const fitting = stillFitting(exported, stored);
  const stale = stored.filter(({ cell, layer }) => !fitting.some((own) => own.cell === cell && own.layer === layer));
  const notes = [...groupBy(stale, ({ layer }) => layer)].map(
    ([layer, all]) =>
      `The ${layer} templates of ${plural(all.length, 'cell')} are left out, since the shapes have changed: ${listOf(all.map(({ cell }) => cell))}. "sidewall cuts --process dsa --layer ${layer}" with this --library makes them again.`,
  );
  if (outdated.length > 0)
    notes.push(
      `The templates in the imported GDSII of ${listOf(outdated)} are left out, since the shapes have changed.`,
    );
  const files = {
    ...(stored.length > 0 && { 'templates.json': formatJson(templatesJson(fitting, stale)) }),
    ...(layouts && withTemplates(layouts, fitting, outdated, library.technology.grid)),
  };
  return { files, notes };
}

/** The layer numbers on which a cell came with templates, as it does from an earlier export. */
function importedOn(structure?: Structure): number[] {
  const [first, ...others] = KINDS.map((kind) =>
    unique(structure?.elements.filter(({ datatype }) => datatype === DATATYPES[kind]).map(({ layer }) => layer) ?? []),
  );
  // Shapes on only some of these datatypes are the user's own.
  return first.filter((layer) => others.every((layers) => layers.includes(layer)));
}

function withTemplates(
  { gds, map, cells }: Layouts,
  all: readonly Fitting[],
  outdated: readonly string[],
  grid: number,
): Outputs {
  const added = new Map<string, GdsFigure[]>();
  const joined = new Map(all.map(({ on }) => [on.name, on]));
  for (const templates of all.filter(({ cell }) => cells.has(cell))) {
    const { structure, toCell } = cells.get(templates.cell)!;
    const { layer } = templates.on.drawn;
    const shapes = withMarkers(templates, grid);
    const figures = [...KINDS, 'markers' as const].flatMap((kind) =>
      (shapes[kind] ?? []).map((r) => rectFigure({ layer, datatype: DATATYPES[kind] }, applyToRect(invert(toCell), r))),
    );
    remember(added, structure.name, () => []).push(...figures);
  }
  const rows = [...joined.values()].flatMap(({ name, drawn }) => resultRows(name, drawn.layer, [...KINDS, 'markers']));
  const changed = new Set(outdated.map((cell) => cells.get(cell)!.structure));
  const rewrites = [...gds.structures.values()].map((structure) => {
    const add = added.get(structure.name) ?? [];
    // Templates that came with the GDSII give way to the library's own, and to a change of their cell.
    const replaced = importedOn(structure).filter(
      (on) => changed.has(structure) || add.some(({ layer }) => layer === on),
    );
    const drop = ({ layer, datatype }: GdsLayer): boolean =>
      replaced.includes(layer) && KINDS.some((kind) => DATATYPES[kind] === datatype);
    return { structure, add, drop };
  });
  return {
    'cells.gds': writeGds(gds, rewrites),
    'layers.map': writeLayerMap(map, rows),
    'layers.lyp': writeLayerProperties(map, rows),
  };
}

/** An export's templates.json. `stale` are those that no longer fit their cells. */
function templatesJson(current: readonly StoredTemplates[], stale: readonly StoredTemplates[]): object {
  return {
    cells: current.map(({ cell, layer, inForce, shapes, violations }) => ({
      name: cell,
      layer,
      rules: Object.fromEntries(inForce.map(({ name, value }) => [name, value])),
      ...Object.fromEntries(Object.entries(shapes).map(([kind, rects]) => [kind, rects.map((rect) => rect.map(toNm))])),
      problems: violations.map((violation) => sheetViolationJson(cell, violation)),
    })),
    leftOut: stale.map(({ cell, layer }) => ({ name: cell, layer })),
  };
}
