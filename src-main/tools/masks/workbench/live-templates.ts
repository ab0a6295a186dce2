// The DSA templates of the cell in the editor.
import { InputError } from '../../../base/errors.ts';
import { allShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Sheet, TargetLayer } from '../../../db/masks.ts';
import { layerNamed } from '../../../db/technology.ts';
import type { Jobs } from '../../../runtime/jobs/jobs.ts';
import type { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import { readTemplates } from '../../../store/templates.ts';
import { maskLayout } from '../draw/sheet.ts';
import type { MaskLayout } from '../draw/sheet.ts';
import { maskJob, solveChecked } from '../solve.ts';
import { cellTemplates } from '../templates.ts';

export interface LayerTemplates {
  layer: string;
  isStored: boolean;
  layout: MaskLayout;
}

/** Those that are stored, if they still fit. */
export function storedTemplates(library: OpenLibrary, { name, width, height }: Cell): LayerTemplates[] {
  if (readTemplates(library.file, name).length === 0) return [];
  return cellTemplates(library.loaded(), library.file, name).map(({ layer, shapes, violations }) => ({
    layer,
    isStored: true,
    layout: { bounds: [0, 0, width, height], shapes, violations, remarks: [] },
  }));
}

/** Under the default rules, on whichever of the pin and access layers run one way. */
export async function liveTemplates(library: OpenLibrary, cell: Cell, jobs: Jobs): Promise<LayerTemplates[]> {
  const { technology } = library.now.imported.library;
  const { pins, access } = library.now.rules;
  const found: LayerTemplates[] = [];
  const refusals: InputError[] = [];
  for (const { layer: name } of [pins, access]) {
    const rects = rectsOf(onLayer(allShapes(cell), name));
    const sheet: Sheet = { name: cell.name, bounds: [0, 0, cell.width, cell.height], rects };
    const layer = layerNamed(technology, name);
    const target: TargetLayer = { name, layer, source: 'cells', sheets: [sheet], grid: technology.grid, notes: [] };
    if (rects.length === 0) continue;
    try {
      const { results } = await solveChecked(maskJob('dsa', {}, target), jobs, {});
      found.push({ layer: name, isStored: false, layout: maskLayout(sheet, results[0]) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (found.length === 0) throw refusals[0] ?? new InputError(cell.name, 'it has no metal to cut.');
  return found;
}
