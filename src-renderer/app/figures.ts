// Lengths and sentences as the views show them.
import { toNm } from '../../src-main/base/units.ts';
import type { Rect } from '../../src-main/geometry/rect.ts';

export const inMicrons = (length: number): string =>
  `${(toNm(length) / 1000).toLocaleString('en-US', { maximumFractionDigits: 2 })} µm`;

export const sizeOf = ([x0, y0, x1, y1]: Rect): string => `${toNm(x1 - x0)} × ${toNm(y1 - y0)} nm`;

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
