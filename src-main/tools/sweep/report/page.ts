// The report.html of `sweep`.
import { plural } from '../../../base/text.ts';
import type { Page } from '../../../report/page.ts';
import { picture, section, sideBySide, table } from '../../../report/parts.ts';
import { FIGURE_TITLES, PLOTTED } from '../model.ts';
import { caveatOf, figuresText, plotOf } from './figures.ts';
import type { SweepReport } from './json.ts';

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
