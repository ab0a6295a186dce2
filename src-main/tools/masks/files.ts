// The files of a solution. The GDSII is read back and checked before any is handed over.
import { DATATYPES, OUTLINE_DATATYPE, SHAPE_KINDS } from '../../db/masks.ts';
import type { MaskResult, MaskShapes, Sheet, Solution, TargetLayer } from '../../db/masks.ts';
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
import { masksReport } from './report/json.ts';
import type { MasksReport } from './report/json.ts';
import { masksPage } from './report/page.ts';
import { confirmed, withMarkers } from './solve.ts';
import type { LayerSource } from './target/target.ts';
import { writtenBack } from './write-back/index.ts';

type Drawn = NonNullable<TargetLayer['gds']>;

export function checkedFiles(
  unchecked: Solution,
  from: LayerSource,
  sources: Sources,
  waivers?: Waivers,
): { report: MasksReport; files: Outputs } {
  const { target, results } = unchecked;
  const { drawn, notes } = drawnLayers(target);
  const contents: [Sheet, MaskShapes][] = target.sheets.map((sheet, i) => [
    sheet,
    withMarkers(results[i], target.grid),
  ]);
  // A marker over an empty outline tells the check, and the mask shop, that a cell was skipped.
  for (const { name, bounds } of (target.source === 'cells' && target.skipped) || [])
    contents.push([{ name, bounds, rects: [] }, { markers: [visible(bounds, target.grid)] }]);
  const cells = contents.map(([sheet, shapes]) => maskCell(sheet, shapes, drawn));
  const gds = writeMasksGds(cells, target.grid, target.source === 'cells' ? topName(cells) : undefined);
  const back = writtenBack(unchecked, from);
  const solution = {
    ...unchecked,
    target: { ...target, gds: drawn },
    results: verified(gds, cells, unchecked, drawn),
    notes: [...unchecked.notes, ...notes, ...back.notes],
  };

  const kinds = SHAPE_KINDS.filter((kind) => contents.some(([, shapes]) => shapes[kind]?.length));
  const rows = [
    ...drawn.map(({ name, ...on }) => ({ name, purpose: 'drawing', gds: on })),
    ...resultRows(drawn[0].name, drawn[0].layer, kinds),
    { name: drawn[0].name, purpose: 'outline', gds: { layer: drawn[0].layer, datatype: OUTLINE_DATATYPE } },
  ];
  const report = masksReport(solution, waivers);
  const files = {
    'masks.gds': gds,
    'layers.map': writeLayerMap([], rows),
    'layers.lyp': writeLayerProperties([], rows),
    ...reportFiles(report, masksPage(solution, report), sources),
    ...solution.files,
    ...back.files,
  };
  return { report, files };
}

/** Shapes that were drawn on the datatype of a result move to the lowest that is free. */
function drawnLayers({ name, gds }: TargetLayer): { drawn: Drawn; notes: string[] } {
  const drawn = (gds ?? [{ name, layer: FIRST_SPARE_LAYER, datatype: 0 }]).map((one) => ({ ...one }));
  const reserved: number[] = [...Object.values(DATATYPES), OUTLINE_DATATYPE];
  const sharing = drawn.filter(({ layer }) => layer === drawn[0].layer);
  const notes = sharing
    .filter(({ datatype }) => reserved.includes(datatype))
    .map((one) => {
      let free = 0;
      while (sharing.some(({ datatype }) => datatype === free)) free++;
      one.datatype = free;
      return `The shapes of ${one.name} are written on ${one.layer}/${free}, since their datatype is one for results.`;
    });
  return { drawn, notes };
}

function topName(cells: readonly MaskCell[]): string {
  let top = 'MASKS';
  while (cells.some(({ name }) => name === top)) top += '_';
  return top;
}

function maskCell({ name, bounds, rects, layers }: Sheet, shapes: MaskShapes, drawn: Drawn): MaskCell {
  const { layer } = drawn[0];
  return {
    name,
    layers: [
      ...drawn.map((on, index) => ({ on, rects: rects.filter((_, i) => (layers?.[i] ?? 0) === index) })),
      ...SHAPE_KINDS.map((kind) => ({ on: { layer, datatype: DATATYPES[kind] }, rects: shapes[kind] ?? [] })),
      { on: { layer, datatype: OUTLINE_DATATYPE }, rects: [bounds].filter(hasArea) },
    ],
  };
}

function verified(bytes: Buffer, cells: MaskCell[], solution: Solution, drawn: Drawn): MaskResult[] {
  const { sheets } = readMasksGds([{ name: 'masks.gds', bytes }], drawn);
  return solution.target.sheets.map((sheet, i) => {
    // The file has the drawn shapes layer by layer, and not their masks.
    const written = cells[i].layers.slice(0, drawn.length).flatMap(({ rects }) => rects);
    const read = sheets.at(i)?.sheet.rects ?? [];
    if (read.length !== written.length || read.some((rect, j) => rect.some((value, k) => value !== written[j][k])))
      throw new Error(`the drawn shapes of ${sheet.name} do not read back as they were written.`);
    return confirmed(solution, i, solution.results[i], sheets[i].shapes);
  });
}
