// The wiring's figures in words, alike in the summaries and the pages.
import { count, listOf, plural } from '../../../base/text.ts';
import { row } from '../../../report/summary.ts';
import type { Line } from '../../../report/summary.ts';
import type { WiringFigures } from './figures.ts';

export const wireText = (nm: number): string =>
  `${count(nm < 100_000 ? Math.round(nm / 100) / 10 : Math.round(nm / 1000))} µm`;

/** Rounded down, so that only the whole is 100%. */
export const shareText = (share: number): string => `${Math.floor(1000 * share) / 10}%`;

export const wiringRows = ({ process, wirelength, vias, passes, touched, keptShare = 1 }: WiringFigures): Line[] => [
  row(
    'Wiring',
    `${wireText(wirelength)} and ${plural(vias, 'via')}, under process ${process}, in ${plural(passes.length, 'pass', 'passes')}`,
  ),
  !!touched &&
    row(
      'Kept',
      `${shareText(keptShare)} of the old wire; ${plural(touched.length, 'net')} touched${touched.length > 0 ? `: ${listOf(touched)}` : ''}`,
    ),
];
