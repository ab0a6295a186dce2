// What a user changes in a placed design.
import type { Instance } from './design.ts';

export const MOVERS = ['hand', 'legalizer'] as const;
export type Mover = (typeof MOVERS)[number];

/**
 * An instance had a `conflict` or another `violation`; or else it was `pushed` aside, would have broken a rule with a
 * `neighbor` that has changed, or saves `wirelength`.
 */
export const CAUSE_KINDS = ['conflict', 'violation', 'pushed', 'neighbor', 'wirelength'] as const;

export interface Cause {
  kind: (typeof CAUSE_KINDS)[number];
  rule?: string;
  /** The others that it is about. */
  instances: string[];
  message: string;
}

/** How an instance came to its place. */
export interface MoveRecord {
  /** In the order in which they last moved it. */
  by?: Mover[];
  /** Of the legaliser's last move, as they were found then. */
  causes?: Cause[];
}

export interface Place extends Pick<Instance, 'x' | 'y' | 'orientation'>, MoveRecord {
  /** The legaliser leaves it where it is. */
  locked?: true;
  /** A filler that was removed to make room. The gaps are filled again on export. */
  lifted?: true;
}

/** An instance's index and its place; null puts it back as the design's file has it. */
export type Move = readonly [index: number, place: Place | null];

export const samePlace = (a: Pick<Instance, 'x' | 'y' | 'orientation' | 'unplaced'>, b: typeof a): boolean =>
  a.x === b.x && a.y === b.y && a.orientation === b.orientation && a.unplaced === b.unplaced;

export const isChanged = (before: Instance, after: Instance): boolean =>
  !samePlace(before, after) || before.master !== after.master;

/** The instance at its place: the same object, if that is where it was. */
export const placedAt = (instance: Instance, place: Place | undefined): Instance =>
  !place || samePlace(instance, place)
    ? instance
    : { ...instance, x: place.x, y: place.y, orientation: place.orientation, unplaced: undefined };

/** A place as it is stored once `mover` has given it. A lock alone leaves the record of the last move as it is. */
export function withRecord(place: Place, before: Place | undefined, inFile: Instance, mover: Mover): Place {
  const { by, causes, ...bare } = { ...place, by: before?.by };
  if (samePlace(place, inFile)) return bare;
  if (before && samePlace(place, before)) return { ...bare, by, causes: before.causes };
  const earlier = (by ?? []).filter((other) => other !== mover);
  return { ...bare, by: [...earlier, mover], causes: mover === 'hand' ? before?.causes : causes };
}
