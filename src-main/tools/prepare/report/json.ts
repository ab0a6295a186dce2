// The report of `prepare`, as JSON. Lengths are in nm. docs/reference/outputs.md describes each field.
import { compact, sum } from '../../../base/collections.ts';
import { count, listOf, plural } from '../../../base/text.ts';
import { validShare } from '../../../db/access.ts';
import { isStandardCell, marksOf, onLayer } from '../../../db/cell.ts';
import { exportedConflicts, policyOf } from '../../../db/coloring.ts';
import type { RailMasks, RailPolicy } from '../../../db/coloring.ts';
import type { Preparation, PreparedCell } from '../../../db/preparation.ts';
import { isLele } from '../../../db/rules.ts';
import { cellViolationJson } from '../../../db/violation.ts';
import type { CellViolationJson } from '../../../db/violation.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import type { Layouts } from '../../../formats/gds/layouts.ts';
import { deckJson, layersJson } from '../../../report/library/json.ts';
import type { InputsJson, Provenance } from '../../../report/library/json.ts';
import { fewestConflicts } from '../../coloring/index.ts';
import { repairReport } from '../../repair/index.ts';
import type { LibraryRepair, RepairReport } from '../../repair/index.ts';
import type { ExportJudgement } from '../verdict.ts';
import { cellReport } from './cell-json.ts';
import type { CellReport } from './cell-json.ts';

export interface PrepareReport extends ExportJudgement<CellViolationJson>, InputsJson {
  method: string;
  engine: string;
  railPolicy: RailPolicy;
  railMasks: RailMasks;
  summary: Record<
    | 'cells'
    | 'withAccess'
    | 'onlyByOptimisation'
    | 'estimated'
    | 'twoColorable'
    | 'conflictFree'
    | 'nativeConflicts'
    | 'cuts'
    | 'stitches'
    | 'edgeTypes',
    number
  > &
    Record<'withoutAccess' | 'notHandled' | 'worst', string[]> & {
      /** Above two masks: the cells that those colour under one rail policy or the other. */
      colorable?: number;
    };
  /** Of every cell in the files. Under `--cells`, `summary` is of the chosen ones alone. */
  exported: Record<'cells' | 'conflictFree' | 'nativeConflicts' | 'stitches', number>;
  repair?: RepairReport;
  geometryChanged: string[];
  viewsDiffer: { cell: string; layers: string[] }[];
  cells: CellReport[];
}

/** Cells that could not be handled or reached come first; then by the share of valid combinations, then by conflicts. */
export function worstFirst(cells: readonly PreparedCell[]): PreparedCell[] {
  const share = ({ imported, access, coloring }: PreparedCell): number =>
    !isStandardCell(imported) ? 2 : access?.value && coloring.value ? validShare(access.value) : -1;
  const conflicts = ({ coloring }: PreparedCell): number =>
    coloring.value ? exportedConflicts(coloring.value).length : 0;
  return cells.filter(({ access }) => access).sort((a, b) => share(a) - share(b) || conflicts(b) - conflicts(a));
}

const namesOf = (cells: readonly PreparedCell[]): string[] => cells.map(({ imported }) => imported.name);

const hasRoomToImprove = ({ access, coloring }: PreparedCell): boolean =>
  !access?.value || !coloring.value || validShare(access.value) < 1 || exportedConflicts(coloring.value).length > 0;

const isTwoColorable = ({ coloring: { value } }: PreparedCell): boolean =>
  !!value && [1, 2].some((power) => fewestConflicts({ ...value, maskCount: 2 }, { ground: 1, power }).conflicts === 0);

export function prepareReport(
  preparation: Preparation,
  { violations, limits, nativeConflicts: native, ...judgement }: ExportJudgement,
  { files, layouts, notes }: Provenance,
  repair: LibraryRepair | undefined,
): PrepareReport {
  const { deck, options, rails } = preparation;
  const chosen = preparation.cells.filter(({ access }) => access);
  const cells = chosen.map(cellReport);
  const names = (test: (cell: CellReport) => unknown): string[] => cells.filter(test).map(({ name }) => name);
  const colorable = names(({ coloring }) => coloring?.conflictsSame === 0 || coloring?.conflictsDiff === 0).length;
  const viewsDiffer = chosen
    .filter((cell) => cell.viewsDiffer.length > 0)
    .map((cell) => ({ cell: cell.imported.name, layers: cell.viewsDiffer }));
  const conflicts = preparation.cells.flatMap(({ coloring }) => coloring.value?.nativeConflicts ?? []);
  return {
    ...judgement,
    files,
    deck: deckJson(deck),
    method: options.method,
    engine: options.engine,
    layers: layersJson(layouts?.map),
    railPolicy: policyOf(rails),
    railMasks: rails,
    summary: {
      cells: cells.length,
      withAccess: names(({ access }) => access?.valid).length,
      onlyByOptimisation: names(({ access }) => access?.valid && access.conventional === 0).length,
      estimated: names(({ access }) => access && !access.exact).length,
      twoColorable: isLele(deck.rules.pins) ? chosen.filter(isTwoColorable).length : colorable,
      ...(isLele(deck.rules.pins) && { colorable }),
      conflictFree: names(({ coloring }) => coloring?.nativeConflicts === 0).length,
      nativeConflicts: sum(cells.map(({ coloring }) => coloring?.nativeConflicts ?? 0)),
      cuts: sum(chosen.map(({ exported }) => marksOf(exported, 'cut').length)),
      stitches: sum(chosen.map(({ exported }) => marksOf(exported, 'stitch').length)),
      edgeTypes: new Set(
        preparation.cells.flatMap(({ coloring }) => coloring.value?.edgeTypes.map(({ name }) => name) ?? []),
      ).size,
      withoutAccess: names(({ access }) => access?.valid === 0),
      notHandled: names(({ errors }) => errors.length > 0),
      worst: namesOf(worstFirst(chosen).filter(hasRoomToImprove).slice(0, 5)),
    },
    exported: {
      cells: preparation.cells.length,
      conflictFree: conflicts.filter((own) => own === 0).length,
      nativeConflicts: sum(conflicts),
      stitches: sum(preparation.cells.map(({ exported }) => marksOf(exported, 'stitch').length)),
    },
    repair: repair && repairReport(repair),
    geometryChanged: namesOf(preparation.cells.filter((cell) => cell.geometryChanged)),
    viewsDiffer,
    violations: violations.map(cellViolationJson),
    limits: limits.map(cellViolationJson),
    nativeConflicts: native.map(cellViolationJson),
    notes: [...notes, ...remarks(preparation, layouts, repair)],
    cells,
  };
}

function remarks(
  { deck: { rules }, cells }: Preparation,
  layouts: Layouts | undefined,
  repair: LibraryRepair | undefined,
): string[] {
  const offTrack = namesOf(cells.filter(({ access }) => access?.value?.obstacles.length));
  const reshaped = cells.filter((cell) => cell.geometryChanged);
  const isDrawn = (layer: string): boolean =>
    reshaped.some(({ exported }) => onLayer(exported.layout ?? [], layer).length > 0);
  const invented = layouts?.map.filter(({ name, origin }) => origin === 'unused number' && isDrawn(name)) ?? [];
  const byEdit = reshaped.filter(({ imported }) => imported.edited === 'geometry').length;
  const editing = repair?.cells.some(({ cures }) => cures.some(({ kind }) => kind === 'spread' || kind === 'reroute'))
    ? 'Repair'
    : 'Editing';
  const cause = byEdit === 0 ? 'Promotion' : byEdit === reshaped.length ? editing : `${editing} and promotion`;
  const stitched = namesOf(cells.filter(({ exported }) => marksOf(exported, 'stitch').length > 0));
  const chosen = cells.filter(({ access }) => access).length;
  return compact([
    chosen < cells.length &&
      `The files hold all ${plural(cells.length, 'cell')}, and the verdict is on all. Only the ${count(chosen)} chosen ${chosen === 1 ? 'has its' : 'have their'} access counted and reported.`,
    stitched.length > 0 &&
      !isLele(rules.pins) &&
      `Stitches need LELE, since SADP cannot print them, in ${plural(stitched.length, 'cell')}: ${listOf(stitched)}.`,
    offTrack.length > 0 &&
      `${rules.access.layer} shapes off the tracks are kept clear of, in ${plural(offTrack.length, 'cell')}: ${listOf(offTrack)}.`,
    reshaped.length > 0 &&
      `${cause} changed ${plural(reshaped.length, 'cell')}, which will need DRC, LVS and new timing data.`,
    ...invented.map(
      ({ name, drawn }) =>
        `The GDSII has no ${name}, so it is written on ${layerKey(drawn)}; --layer-map gives it the right number.`,
    ),
  ]);
}
