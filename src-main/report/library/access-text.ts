// The counts of pin access in words, alike in the reports and the views. What is estimated or left out always says so.
import type { CellAccess } from '../../db/access.ts';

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
