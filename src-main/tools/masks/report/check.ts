// The report of `check` on a masks.gds, as JSON and as a page.
import { markup } from '../../../base/markup.ts';
import type { Content } from '../../../base/markup.ts';
import { count, plural } from '../../../base/text.ts';
import type { Stated } from '../../../db/mask-settings.ts';
import type { MaskVerdict, Target } from '../../../db/masks.ts';
import type { Judgement } from '../../../db/verdict.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import { figure, figureRow, list, page, section, table, verdictBanner } from '../../../report/page.ts';
import { groundsOf } from '../text.ts';
import { sumFigures } from './json.ts';
import type { MasksReport } from './json.ts';
import { judgeMasks } from './verdict.ts';
import type { SpotJson } from './verdict.ts';

const MAX_ROWS = 500;

type About = Pick<MasksReport, 'process' | 'title' | 'titles'>;
type Shared = Pick<MasksReport, 'layer' | 'figures' | 'rules' | 'notes' | 'leftOut' | 'skipped'>;

export interface MasksCheckReport extends Judgement, About, Shared {
  /** It is clean. */
  passed: boolean;
  /** The number of sheets. */
  checked: number;
  violations: SpotJson[];
  /** What cannot be printed, and has its marker. */
  marked: SpotJson[];
}

export function masksCheckReport(
  about: About,
  target: Target,
  { stated, notes, unchecked }: { stated: Stated[]; notes: string[]; unchecked?: string[] },
  verdicts: readonly MaskVerdict[],
  waivers: Waivers,
): MasksCheckReport {
  const found = verdicts.map((verdict) => ({ ...verdict, problems: verdict.marked }));
  const { judgement, problems: marked, ...lists } = judgeMasks(target, found, waivers, unchecked);
  const figures = sumFigures(
    verdicts.map((verdict) => verdict.figures),
    about.titles,
  );
  return {
    ...judgement,
    ...figures,
    passed: judgement.verdict === 'clean',
    layer: target.name,
    ...about,
    checked: verdicts.length,
    figures,
    rules: stated,
    notes: [...target.notes, ...notes],
    ...lists,
    marked,
  };
}

export const checkGrounds = (report: MasksCheckReport): string => groundsOf({ ...report, problems: report.marked });

function spotsTable(spots: readonly SpotJson[]): Content {
  const rows = spots
    .slice(0, MAX_ROWS)
    .map(({ sheet, rule, where, message }) => [sheet, rule, where.join(', '), message]);
  const more = spots.length > MAX_ROWS && markup`<p>report.json lists all ${count(spots.length)}.</p>`;
  return spots.length > 0 && markup`${table(['Cell', 'Rule', 'Place (nm)', 'What'], rows)}${more}`;
}

export function masksCheckHtml(report: MasksCheckReport): string {
  const { violations, marked, leftOut, skipped, figures, titles } = report;
  const rules = report.rules.map(({ name, value, reason }) => [name, String(value), reason ?? 'given']);
  return page(`Check of the masks of ${report.layer}`, `${report.title}, in ${plural(report.checked, 'cell')}`, [
    verdictBanner(report, checkGrounds(report)),
    figureRow(Object.entries(figures).map(([name, value]) => figure(count(value), titles[name] ?? name))),
    section('Violations', spotsTable(violations)),
    section('Marked problems', spotsTable(marked)),
    section('Shapes that the masks leave out', spotsTable(leftOut)),
    section('Cells without masks', list(skipped.map(({ name }) => name))),
    section('Notes', list(report.notes)),
    section('Rules', table(['Rule', 'Value', 'Why'], rules)),
  ]);
}
