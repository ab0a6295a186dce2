// Figures as the views show them. An estimate always says so.
import type { CellAccess } from '../../src-main/model/access.ts';
import type { Rect } from '../../src-main/model/geometry.ts';
import { toNm } from '../../src-main/model/units.ts';

type Counts = Pick<CellAccess, 'combinations' | 'exact' | 'undecided'>;

/** "≥" for a lower bound and "≈" for an estimate. */
export const hedge = ({ exact, undecided }: Counts): string => (exact ? '' : undecided ? '≥ ' : '≈ ');

/** Only none is 0%, and only all is 100%. */
export function percent(share: number): string {
  if (share === 0 || share === 1) return `${100 * share}%`;
  return share < 0.001 ? '<0.1%' : `${Math.min(99.9, 100 * share).toFixed(1)}%`;
}

export const shareOf = (value: number, counts: Counts): string =>
  counts.combinations > 0 ? hedge(counts) + percent(value / counts.combinations) : '0%';

export const inMicrons = (length: number): string =>
  `${(toNm(length) / 1000).toLocaleString('en-US', { maximumFractionDigits: 2 })} µm`;

export const sizeOf = ([x0, y0, x1, y1]: Rect): string => `${toNm(x1 - x0)} × ${toNm(y1 - y0)} nm`;

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
