// The report.json of the commands that make masks.
import { groupBy, sum } from '../../../base/collections.ts';
import { toNm } from '../../../base/units.ts';
import type { Combination, Stated } from '../../../db/mask-settings.ts';
import type { CellTemplates, Solution, Target } from '../../../db/masks.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement, Verdict } from '../../../db/verdict.ts';
import { sheetViolationJson } from '../../../db/violation.ts';
import type { SheetViolationJson } from '../../../db/violation.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import { Waivers } from '../../../formats/waivers.ts';
import { OVERLAY_COMBINATIONS } from '../../patterning/index.ts';
import { judgeMasks } from './verdict.ts';

const MAX_REMARKS = 1000;

export interface SheetJson {
  name: string;
  verdict: Verdict;
  /** Its drawn rectangles. */
  shapes: number;
  figures: Record<string, number>;
  optimal: boolean;
  proved: boolean;
  problems: number;
  leftOut: number;
}

/** The summed `figures` also stand at the top level: `conflicts`, `cuts`, `cost`, `lowerBound` and so on. */
export interface MasksReport extends Judgement {
  command: string;
  process: string;
  title: string;
  layer: string;
  /** Where masks.gds has the drawn shapes, as `--layer` would name them. */
  gdsLayer?: string;
  source: Target['source'];
  /** Summed over the sheets, in the order of `titles`. */
  figures: Record<string, number>;
  titles: Record<string, string>;
  /** It is clean, and `proved`. */
  optimal: boolean;
  /** In no sheet can the method do better, by its own measure. */
  proved: boolean;
  rules: Stated[];
  sheets: SheetJson[];
  /** The cells that could not be taken. */
  skipped: { name: string; reason: string }[];
  /** The violations, each of which has a marker. */
  problems: SheetViolationJson[];
  /** The drawn shapes that the masks do not print. */
  leftOut: SheetViolationJson[];
  /** The first of `remarkCount`. */
  remarks: SheetViolationJson[];
  remarkCount: number;
  notes: string[];
}

/** The sheets' figures, in the order of `titles` and then any others. Those that do not add up are combined in their own way. */
export function sumFigures(sheets: readonly Record<string, number>[], titles: object): Record<string, number> {
  const names = new Set([...Object.keys(titles), ...sheets.flatMap((sheet) => Object.keys(sheet))]);
  return Object.fromEntries(
    [...names].flatMap((name) => {
      const having = sheets.filter((sheet) => name in sheet);
      return having.length > 0 ? [[name, Number(combined(having, name).toPrecision(14))]] : [];
    }),
  );
}

function combined(sheets: readonly Record<string, number>[], name: string): number {
  const how = OVERLAY_COMBINATIONS[name] as Combination | undefined;
  const values = sheets.map((sheet) => sheet[name]);
  if (!how) return sum(values);
  if (typeof how === 'string') return how === 'least' ? Math.min(...values) : Math.max(...values);
  const weights = sheets.map((sheet) => sheet[how.meanBy.find((weight) => weight in sheet)!]);
  return Number((sum(values.map((value, i) => value * weights[i])) / sum(weights)).toFixed(2));
}

export function masksReport(solution: Solution, waivers = new Waivers()): MasksReport {
  const { process, info, titles, target, results, stated, notes, unchecked } = solution;
  const figures = sumFigures(
    results.map((result) => result.figures),
    titles,
  );
  const found = results.map(({ violations, leftOut }) => ({ marked: violations, leftOut }));
  const { judgement, marked: problems, leftOut, skipped } = judgeMasks(target, found, waivers, unchecked);
  const [problemsIn, leftOutIn] = [problems, leftOut].map((violations) => groupBy(violations, ({ sheet }) => sheet));
  const sheets = results.map(({ figures, optimal: proved }, i): SheetJson => {
    const { name, rects } = target.sheets[i];
    const [problems, leftOut] = [problemsIn, leftOutIn].map((violations) => violations.get(name)?.length ?? 0);
    const verdict = verdictOf(problems, leftOut);
    return {
      name,
      verdict,
      shapes: rects.length,
      figures,
      optimal: proved && verdict === 'clean',
      proved,
      problems,
      leftOut,
    };
  });
  const proved = sheets.every((sheet) => sheet.proved);
  const remarks = results.flatMap(({ remarks }, i) =>
    remarks.slice(0, MAX_REMARKS).map((violation) => sheetViolationJson(target.sheets[i].name, violation)),
  );
  return {
    ...judgement,
    command: info.command,
    process,
    title: info.title,
    layer: target.name,
    gdsLayer: target.gds?.map(layerKey).join(),
    source: target.source,
    ...figures,
    optimal: proved && judgement.verdict === 'clean',
    proved,
    figures,
    titles,
    rules: stated,
    notes,
    skipped,
    sheets,
    problems,
    leftOut,
    remarkCount: sum(results.map(({ remarks }) => remarks.length)),
    remarks: remarks.slice(0, MAX_REMARKS),
  };
}

type OfCell = CellTemplates & { cell: string };

/** An export's templates.json. `stale` are those that no longer fit their cells. */
export function templatesJson(current: readonly OfCell[], stale: readonly OfCell[]): object {
  return {
    cells: current.map(({ cell, layer, stated, shapes, violations }) => ({
      name: cell,
      layer,
      rules: Object.fromEntries(stated.map(({ name, value }) => [name, value])),
      ...Object.fromEntries(Object.entries(shapes).map(([kind, rects]) => [kind, rects.map((rect) => rect.map(toNm))])),
      problems: violations.map((violation) => sheetViolationJson(cell, violation)),
    })),
    leftOut: stale.map(({ cell, layer }) => ({ name: cell, layer })),
  };
}
