// What a user changes in a placed design.
import type { Instance } from './design.ts';

export interface Place extends Pick<Instance, 'x' | 'y' | 'orientation'> {
  /** The legaliser leaves it where it is. */
  locked?: true;
  /** A filler that was removed to make room. The gaps are filled again on export. */
  lifted?: true;
}

/** An instance's index and its place; null puts it back as the design's file has it. */
export type Move = readonly [index: number, place: Place | null];

export const samePlace = (a: Place & Pick<Instance, 'unplaced'>, b: typeof a): boolean =>
  a.x === b.x && a.y === b.y && a.orientation === b.orientation && a.unplaced === b.unplaced;

/** The instance at its place: the same object, if that is where it was. */
export const placedAt = (instance: Instance, place: Place | undefined): Instance =>
  !place || samePlace(instance, place)
    ? instance
    : { ...instance, x: place.x, y: place.y, orientation: place.orientation, unplaced: undefined };
