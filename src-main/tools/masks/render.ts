// The files of a solution. The GDSII is read back and checked before any is handed over.
import { DATATYPES, OUTLINE_DATATYPE, SHAPE_KINDS } from '../../db/masks.ts';
import type { MaskResult, MaskShapes, Sheet, Solution, Target } from '../../db/masks.ts';
import { FIRST_SPARE_LAYER } from '../../formats/gds/find-layers.ts';
import { visible } from '../../formats/gds/write-library.ts';
import { resultRows, writeLayerMap, writeLayerProperties } from '../../formats/layer-map.ts';
import type { Waivers } from '../../formats/waivers.ts';
import { hasArea } from '../../geometry/rect.ts';
import type { Sources } from '../../report/sources.ts';
import { reportFiles } from '../../runtime/library/sources.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import { readMasksGds } from './formats/read-masks.ts';
import { writeMasksGds } from './formats/write-masks.ts';
import type { MaskCell } from './formats/write-masks.ts';
import { processNamed } from './processes.ts';
import { masksReport } from './report/json.ts';
import type { MasksReport } from './report/json.ts';
import { masksPage } from './report/page.ts';
import { confirmed, withMarkers } from './solve.ts';

type Drawn = NonNullable<Target['gds']>;

export function renderMasks(
  unchecked: Solution,
  sources: Sources,
  waivers?: Waivers,
): { report: MasksReport; files: Outputs } {
  const { target, results } = unchecked;
  const { drawn, notes } = drawnLayers(target);
  const shapes = results.map((result) => withMarkers(result, target.grid));
  const cells = [
    ...target.sheets.map((sheet, i) => maskCell(sheet, shapes[i], drawn)),
    // A marker over an empty outline tells the check, and the mask shop, that a cell was skipped.
    ...((target.source === 'cells' && target.skipped) || []).map(({ name, bounds }) =>
      maskCell({ name, bounds, rects: [] }, { markers: [visible(bounds, target.grid)] }, drawn),
    ),
  ];
  const gds = writeMasksGds(cells, target.grid, target.source === 'cells' ? topName(cells) : undefined);
  const solution = { ...unchecked, results: verified(gds, unchecked, drawn) };

  const kinds = SHAPE_KINDS.filter((kind) =>
    cells.some(({ layers }) =>
      layers.some(
        ({ on, rects }) => on.datatype === DATATYPES[kind] && on.layer === drawn[0].layer && rects.length > 0,
      ),
    ),
  );
  const rows = [
    ...drawn.map(({ name, ...on }) => ({ name, purpose: 'drawing', gds: on })),
    ...resultRows(drawn[0].name, drawn[0].layer, kinds),
    { name: drawn[0].name, purpose: 'outline', gds: { layer: drawn[0].layer, datatype: OUTLINE_DATATYPE } },
  ];
  const report = masksReport(
    { ...solution, target: { ...target, gds: drawn }, notes: [...solution.notes, ...notes] },
    waivers,
  );
  const files = {
    'masks.gds': gds,
    'layers.map': writeLayerMap([], rows),
    'layers.lyp': writeLayerProperties([], rows),
    ...reportFiles(report, masksPage(solution, report), sources),
    ...solution.files,
  };
  return { report, files };
}

/** Shapes that were drawn on the datatype of a result move to the lowest that is free. */
function drawnLayers({ name, gds }: Target): { drawn: Drawn; notes: string[] } {
  const drawn = (gds ?? [{ name, layer: FIRST_SPARE_LAYER, datatype: 0 }]).map((part) => ({ ...part }));
  const reserved: number[] = [...Object.values(DATATYPES), OUTLINE_DATATYPE];
  const sharing = drawn.filter(({ layer }) => layer === drawn[0].layer);
  const notes = sharing
    .filter(({ datatype }) => reserved.includes(datatype))
    .map((part) => {
      let free = 0;
      while (sharing.some(({ datatype }) => datatype === free)) free++;
      part.datatype = free;
      return `The shapes of ${part.name} are written on ${part.layer}/${free}, since their datatype is one for results.`;
    });
  return { drawn, notes };
}

function topName(cells: readonly MaskCell[]): string {
  let top = 'MASKS';
  while (cells.some(({ name }) => name === top)) top += '_';
  return top;
}

function maskCell({ name, bounds, rects, parts }: Sheet, shapes: MaskShapes, drawn: Drawn): MaskCell {
  const { layer } = drawn[0];
  return {
    name,
    layers: [
      ...drawn.map((on, part) => ({ on, rects: rects.filter((_, i) => (parts?.[i] ?? 0) === part) })),
      ...SHAPE_KINDS.map((kind) => ({ on: { layer, datatype: DATATYPES[kind] }, rects: shapes[kind] ?? [] })),
      { on: { layer, datatype: OUTLINE_DATATYPE }, rects: [bounds].filter(hasArea) },
    ],
  };
}

function verified(bytes: Buffer, { process: key, target, results, rules }: Solution, drawn: Drawn): MaskResult[] {
  const process = processNamed(key);
  const { sheets } = readMasksGds([{ name: 'masks.gds', bytes }], drawn);
  return target.sheets.map((sheet, i) => {
    // The file has the drawn shapes layer by layer, and not their masks.
    const written = maskCell(sheet, {}, drawn)
      .layers.slice(0, drawn.length)
      .flatMap(({ rects }) => rects);
    const read = sheets.at(i)?.sheet.rects ?? [];
    if (read.length !== written.length || read.some((rect, j) => rect.some((value, k) => value !== written[j][k])))
      throw new Error(`the drawn shapes of ${sheet.name} do not read back as they were written.`);
    return confirmed(process, sheet, sheets[i].shapes, results[i], rules);
  });
}
