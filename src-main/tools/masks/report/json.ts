// The report.json of the commands that make masks, and of `check` on a masks.gds.
import { groupBy, sum } from '../../../base/collections.ts';
import type { SettingInForce } from '../../../db/mask-settings.ts';
import type { MaskJob, MaskResult, MaskVerdict, Solution, TargetLayer } from '../../../db/masks.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement, Verdict } from '../../../db/verdict.ts';
import { sheetViolationJson } from '../../../db/violation.ts';
import type { SheetViolationJson, Violation } from '../../../db/violation.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import { Waivers } from '../../../formats/waivers.ts';
import { COMBINATIONS } from '../../patterning/index.ts';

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
  source: TargetLayer['source'];
  /** Summed over the sheets, in the order of `titles`. */
  figures: Record<string, number>;
  titles: Record<string, string>;
  /** It is clean, and `proved`. */
  optimal: boolean;
  /** In no sheet can the method do better, by its own measure. */
  proved: boolean;
  rules: SettingInForce[];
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
export function sumFigures(results: readonly Pick<MaskResult, 'figures'>[], titles: object): Record<string, number> {
  const sheets = results.map(({ figures }) => figures);
  const names = new Set([...Object.keys(titles), ...sheets.flatMap((sheet) => Object.keys(sheet))]);
  return Object.fromEntries(
    [...names].flatMap((name) => {
      const having = sheets.filter((sheet) => name in sheet);
      return having.length > 0 ? [[name, Number(combined(having, name).toPrecision(14))]] : [];
    }),
  );
}

function combined(sheets: readonly Record<string, number>[], name: string): number {
  const how = COMBINATIONS[name];
  const values = sheets.map((sheet) => sheet[name]);
  if (!how) return sum(values);
  if (typeof how === 'string') return how === 'least' ? Math.min(...values) : Math.max(...values);
  const weights = sheets.map((sheet) => sheet[how.meanBy.find((weight) => weight in sheet)!]);
  return Number((sum(values.map((value, i) => value * weights[i])) / sum(weights)).toFixed(2));
}

export function masksReport(solution: Solution, waivers = new Waivers()): MasksReport {
  const { process, info, titles, target, results, inForce, notes } = solution;
  const figures = sumFigures(results, titles);
  const found = results.map(({ violations, leftOut }) => ({ marked: violations, leftOut }));
  const { judgement, marked, leftOut, skipped } = judgeMasks(solution, found, waivers);
  const [markedIn, leftOutIn] = [marked, leftOut].map((violations) => groupBy(violations, ({ sheet }) => sheet));
  const sheets = results.map(({ figures, optimal: proved }, i): SheetJson => {
    const { name, rects } = target.sheets[i];
    const counts = { problems: markedIn.get(name)?.length ?? 0, leftOut: leftOutIn.get(name)?.length ?? 0 };
    const verdict = verdictOf(counts.problems, counts.leftOut);
    return { name, verdict, shapes: rects.length, figures, optimal: proved && verdict === 'clean', proved, ...counts };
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
    rules: inForce,
    notes,
    skipped,
    sheets,
    problems: marked,
    leftOut,
    remarkCount: sum(results.map(({ remarks }) => remarks.length)),
    remarks: remarks.slice(0, MAX_REMARKS),
  };
}

type Shared = 'process' | 'title' | 'titles' | 'layer' | 'figures' | 'rules' | 'notes' | 'leftOut' | 'skipped';

export interface MasksCheckReport extends Judgement, Pick<MasksReport, Shared> {
  /** It is clean. */
  passed: boolean;
  /** The number of sheets. */
  checked: number;
  violations: SheetViolationJson[];
  /** What cannot be printed, and has its marker. */
  marked: SheetViolationJson[];
}

export function masksCheckReport(job: MaskJob, verdicts: readonly MaskVerdict[], waivers: Waivers): MasksCheckReport {
  const { judgement, marked, ...lists } = judgeMasks(job, verdicts, waivers);
  const figures = sumFigures(verdicts, job.titles);
  return {
    ...judgement,
    ...figures,
    passed: judgement.verdict === 'clean',
    layer: job.target.name,
    process: job.process,
    title: job.info.title,
    titles: job.titles,
    checked: verdicts.length,
    figures,
    rules: job.inForce,
    notes: job.notes,
    ...lists,
    marked,
  };
}

/** What is found in one sheet. The first two make its masks unfit for use. */
type Found = Partial<Record<'violations' | 'marked' | 'leftOut', Violation[]>>;

/** All that no waiver excuses. */
interface JudgedMasks extends Record<keyof Found, SheetViolationJson[]> {
  judgement: Judgement;
  skipped: { name: string; reason: string }[];
}

const ALONE = "Each cell's masks are judged alone. For those between neighbours, make the masks of the placed design.";

/** The one verdict, for the run that makes the masks and for the check of its masks.gds. */
function judgeMasks({ target, unchecked = [] }: MaskJob, found: readonly Found[], waivers: Waivers): JudgedMasks {
  const { name: layer, source, sheets, skipped: all = [] } = target;
  const counts = (cell: string, { rule, where, message }: Violation): boolean =>
    !waivers.excuses({ rule, layer, cell, where, message });
  const listed = (list: keyof Found): SheetViolationJson[] =>
    sheets.flatMap(({ name }, i) =>
      (found[i][list] ?? []).flatMap((one) => (counts(name, one) ? sheetViolationJson(name, one) : [])),
    );
  const [violations, marked, leftOut] = [listed('violations'), listed('marked'), listed('leftOut')];
  const skipped = all
    .filter(({ name, reason, bounds }) => counts(name, { rule: 'skipped', where: [bounds], message: reason }))
    .map(({ name, reason }) => ({ name, reason }));
  const verdict = verdictOf(violations.length + marked.length, leftOut.length + skipped.length);
  const judgement = waivers.judgement(verdict, [...(source === 'cells' ? [ALONE] : []), ...unchecked]);
  return { judgement, violations, marked, leftOut, skipped };
}
