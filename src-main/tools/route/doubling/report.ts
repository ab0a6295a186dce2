// The second cuts in words, for the summary and the page.
import type { Content } from '../../../base/markup.ts';
import { count, plural } from '../../../base/text.ts';
import { figure } from '../../../report/parts.ts';
import { row } from '../../../report/summary.ts';
import type { Line } from '../../../report/summary.ts';
import { shareText } from '../report/text.ts';
import type { Doubling } from './model.ts';

function termsOf({ deadVias = 0, insertionStitches = 0, insertionOptimal }: Partial<Doubling>): string {
  const stitches = insertionStitches > 0 ? `, with ${plural(insertionStitches, 'stitch', 'stitches')}` : '';
  return `${stitches}; ${count(deadVias)} dead; ${insertionOptimal ? 'optimal' : 'not proved optimal'}`;
}

export const doublingRow = ({ doubled, doubledShare = 0, ...rest }: Partial<Doubling>): Line =>
  doubled !== undefined &&
  row('Doubled', `${plural(doubled, 'via')}, ${shareText(doubledShare)} of all${termsOf(rest)}`);

export const doublingFigure = ({ doubled, doubledShare = 0, ...rest }: Partial<Doubling>): Content =>
  doubled !== undefined &&
  figure(shareText(doubledShare), `of the vias doubled, ${count(doubled)} in all${termsOf(rest)}`);
