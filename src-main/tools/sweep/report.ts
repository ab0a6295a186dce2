// The reports of `sweep`.
import { compact } from '../../base/collections.ts';
import { count, listOf, plural } from '../../base/text.ts';
import { verdictOf } from '../../db/verdict.ts';
import type { Judgement } from '../../db/verdict.ts';
import { linePlot } from '../../report/charts.ts';
import type { Page } from '../../report/page.ts';
import { picture, section, sideBySide, table } from '../../report/parts.ts';
import { FIGURE_TITLES, PLOTTED } from './model.ts';
import type { Sweep, SweepPoint } from './model.ts';

export interface SweepReport extends Judgement, Sweep {
  grounds: string;
}

const UNCHECKED = 'All but the native conflicts of the pin layer, and pin access. An export checks the rest.';

const isSound = ({ cells, conflictFree, withAccess }: SweepPoint): boolean =>
  cells !== undefined && conflictFree === cells && withAccess === cells;

export function sweepReport(sweep: Sweep): SweepReport {
  const { points } = sweep;
  const sound = points.filter(isSound).map(({ value }) => String(value));
  const values = sound.length === points.length ? 'every value' : listOf(sound);
  return {
    verdict: verdictOf(0, points.length - sound.length),
    grounds:
      sound.length > 0
        ? `all cells have access and no native conflict at ${values}`
        : 'at every value some cell lacks access or has a native conflict',
    unchecked: [UNCHECKED],
    waived: [],
    unusedWaivers: [],
    ...sweep,
  };
}

/** What its figures leave out, or why it has none. */
export const caveatOf = ({ error, notHandled, inexact }: SweepPoint): string =>
  compact([
    error,
    !!notHandled && `${plural(notHandled, 'cell')} not handled.`,
    !!inexact && `The access of ${plural(inexact, 'cell')} is not counted exactly.`,
  ]).join(' ');

export const figuresText = (point: SweepPoint): string[] =>
  PLOTTED.map((key) => (point[key] === undefined ? '–' : count(point[key])));

export const plotOf = ({ points, current }: Sweep, key: (typeof PLOTTED)[number]): ReturnType<typeof linePlot> =>
  linePlot(
    points.map((point) => [point.value, point[key]]),
    current,
  );

export function sweepPage(report: SweepReport): Page {
  const { rule, current, points } = report;
  const rows = points.map((point) => [point.value, ...figuresText(point), caveatOf(point)]);
  return {
    title: `Sweep of ${rule}`,
    subtitle: [plural(points.length, 'value'), ...(current === undefined ? [] : [`the deck has ${current} (dashed)`])],
    judgement: report,
    grounds: report.grounds,
    figures: [],
    notes: [],
    sections: [
      section('Plots', sideBySide(PLOTTED.map((key) => picture(FIGURE_TITLES[key], plotOf(report, key))))),
      section('Values', table([rule, ...Object.values(FIGURE_TITLES), ''], rows)),
    ],
  };
}
