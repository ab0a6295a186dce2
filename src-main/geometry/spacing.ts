// When two shapes are too close.
import { squaredDistance } from './rect.ts';
import type { Rect } from './rect.ts';

/** CLEARANCEMEASURE: Euclidean, or by the larger of the distances in x and in y. */
export const CLEARANCES = ['euclidean', 'maxxy'] as const;
export type Clearance = (typeof CLEARANCES)[number];

/** A least distance, and how it is measured between corners: Euclidean, unless `clearance` says otherwise. */
export interface Reach {
  distance: number;
  clearance?: Clearance;
}

export function squaredClearance(a: Rect, b: Rect, clearance?: Clearance): number {
  if (clearance !== 'maxxy') return squaredDistance(a, b);
  return Math.max(0, a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) ** 2;
}

export const inReach = (a: Rect, b: Rect, { distance, clearance }: Reach): boolean =>
  squaredClearance(a, b, clearance) < distance * distance;

/** How far apart along one axis two shapes must be that are `across` apart, and so in reach, along the other. */
export const reachAlong = (across: number, { distance, clearance }: Reach): number =>
  clearance === 'maxxy' ? distance : Math.sqrt(distance ** 2 - across ** 2);
