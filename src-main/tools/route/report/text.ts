// The wiring's figures in words, alike in the summaries and the pages.
import { listOf, plural } from '../../../base/text.ts';
import { methodRow, patterningText, wireText } from '../../../report/design/methods.ts';
import { row } from '../../../report/summary.ts';
import type { Line } from '../../../report/summary.ts';
import type { WiringFigures } from './figures.ts';

/** Rounded down, so that only the whole is 100%. */
export const shareText = (share: number): string => `${Math.floor(1000 * share) / 10}%`;

export const weightsText = (weights: Record<string, number>): string =>
  Object.entries(weights)
    .map((entry) => entry.join('='))
    .join(' ');

export function wiringRows(figures: WiringFigures): Line[] {
  const { wirelength, vias, passes, weights, touched, keptShare = 1 } = figures;
  return [
    row(
      'Wiring',
      `${wireText(wirelength)} and ${plural(vias, 'via')}, under ${patterningText(figures)}, in ${plural(passes.length, 'pass', 'passes')}`,
    ),
    !!weightsText(weights) && row('Weights', weightsText(weights)),
    methodRow(figures),
    !!touched &&
      row(
        'Kept',
        `${shareText(keptShare)} of the old wire; ${plural(touched.length, 'net')} touched${touched.length > 0 ? `: ${listOf(touched)}` : ''}`,
      ),
  ];
}
