// A sweep's figures as the page, the summary and the workbench show them.
import { compact } from '../../../base/collections.ts';
import type { Markup } from '../../../base/markup.ts';
import { count, plural } from '../../../base/text.ts';
import { linePlot } from '../../../report/charts.ts';
import { PLOTTED } from '../model.ts';
import type { Sweep, SweepPoint } from '../model.ts';

/** What its figures leave out, or why it has none. */
export const caveatOf = ({ error, notHandled, inexact }: SweepPoint): string =>
  compact([
    error,
    !!notHandled && `${plural(notHandled, 'cell')} not handled.`,
    !!inexact && `The access of ${plural(inexact, 'cell')} is not counted exactly.`,
  ]).join(' ');

export const figuresText = (point: SweepPoint): string[] =>
  PLOTTED.map((key) => (point[key] === undefined ? '–' : count(point[key])));

export const plotOf = ({ points, current }: Sweep, key: (typeof PLOTTED)[number]): Markup =>
  linePlot(
    points.map((point) => [point.value, point[key]]),
    current,
  );
