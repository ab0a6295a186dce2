import { pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { FIGURE_TITLES } from './model.ts';
import { caveatOf, figuresText } from './report/figures.ts';
import type { SweepResult } from './tool.ts';

const TITLES = Object.values(FIGURE_TITLES);

export const summarise = (result: SweepResult): Line[] =>
  summaryLines({
    judgement: result,
    grounds: result.grounds,
    heading: `Swept ${result.rule}`,
    rows: [
      row('Value', TITLES.join('   ')),
      ...result.points.map((point) => {
        const figures = figuresText(point).map((text, i) => text.padStart(TITLES[i].length));
        const value = `${point.value}${point.value === result.current ? ' (now)' : ''}`;
        return row(value, [...figures, caveatOf(point)].join('   ').trimEnd());
      }),
    ],
    blocks: [],
    notes: [],
    next: [`Open ${pathIn(result.run, 'report.html')} for the plots. sweep.csv has the table.`],
  });
