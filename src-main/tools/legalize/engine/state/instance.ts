// An instance as the engine moves it, and the segment of a row that holds it.
import { sum } from '../../../../base/collections.ts';
import type { Instance, Row } from '../../../../db/design.ts';
import type { Configuration } from './configuration.ts';

export interface PlacedInstance {
  /** Its index among the design's instances; -1 for a new filler. */
  index: number;
  /** As the input has it. */
  original: Instance;
  config: Configuration;
  x: number;
  y: number;
}

export interface Segment {
  /** An index into the floorplan's levels. */
  level: number;
  row: Row;
  x: number;
  sites: number;
  /** The fence that it lies in. */
  region?: number;
  /** From left to right. */
  instances: PlacedInstance[];
  /** Its instances have been changed. */
  touched: boolean;
}

export const xOf = ({ x }: { x: number }): number => x;
export const byX = (a: { x: number }, b: { x: number }): number => a.x - b.x;
export const rightOf = ({ x, config }: PlacedInstance): number => x + config.width;
export const middleOf = ({ x, config }: PlacedInstance): number => x + config.width / 2;
export const totalWidth = (instances: readonly PlacedInstance[]): number =>
  sum(instances.map(({ config }) => config.width));

export const segmentEnd = ({ x, sites, row }: Segment): number => x + sites * row.step;

/** Whether the input has the instance at this position and in this orientation. */
export function isOriginalPlace(instance: PlacedInstance, config: Configuration, x: number, y: number): boolean {
  const { index, original } = instance;
  if (index < 0 || original.unplaced) return false;
  return x === original.x && y === original.y && config.orientation === original.orientation;
}

export const isUnmoved = (instance: PlacedInstance): boolean =>
  isOriginalPlace(instance, instance.config, instance.x, instance.y);
