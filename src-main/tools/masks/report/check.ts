// The report of `check` on a masks.gds.
import type { Stated } from '../../../db/mask-settings.ts';
import type { MaskVerdict, Target } from '../../../db/masks.ts';
import type { Judgement } from '../../../db/verdict.ts';
import type { SheetViolationJson } from '../../../db/violation.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import { groundsOf } from '../text.ts';
import { sumFigures } from './json.ts';
import type { MasksReport } from './json.ts';
import { judgeMasks } from './verdict.ts';

type About = Pick<MasksReport, 'process' | 'title' | 'titles'>;
type Shared = Pick<MasksReport, 'layer' | 'figures' | 'rules' | 'notes' | 'leftOut' | 'skipped'>;

export interface MasksCheckReport extends Judgement, About, Shared {
  /** It is clean. */
  passed: boolean;
  /** The number of sheets. */
  checked: number;
  violations: SheetViolationJson[];
  /** What cannot be printed, and has its marker. */
  marked: SheetViolationJson[];
}

export function masksCheckReport(
  about: About,
  target: Target,
  { stated, notes, unchecked }: { stated: Stated[]; notes: string[]; unchecked?: string[] },
  verdicts: readonly MaskVerdict[],
  waivers: Waivers,
): MasksCheckReport {
  const { judgement, marked, ...lists } = judgeMasks(target, verdicts, waivers, unchecked);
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
