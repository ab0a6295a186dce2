// The results of pin access. Positions are in cell coordinates.
import { minBy } from '../base/collections.ts';
import type { Interval, Rect } from '../geometry/rect.ts';

export const ACCESS_METHODS = ['joint', 'sequential', 'relaxed', 'conventional'] as const;
export const ACCESS_ENGINES = ['native', 'milp'] as const;

export type AccessMethod = (typeof ACCESS_METHODS)[number];
export type AccessEngine = (typeof ACCESS_ENGINES)[number];

export interface AccessOptions {
  method: AccessMethod;
  engine: AccessEngine;
  /** Seconds for each MILP. One that runs out leaves its combination undecided. */
  timeLimit?: number;
}

export const DEFAULT_ACCESS: AccessOptions = { method: 'joint', engine: 'native' };

/** Toward lower or higher positions along the track. */
export type AccessDirection = 'low' | 'high';

/** Why something cannot be reached: the rule's key, what breaks it, and where. */
export interface Blocker {
  rule: string;
  message: string;
  where: Rect[];
}

export interface HitPointResult {
  /** The track's position across the cell. */
  track: number;
  lo: number;
  hi: number;
  /** Valid combinations through it, over all combinations through it. */
  score: number;
  /** The directions in which it occurs in a valid combination. With both, it is a valid hit point. */
  directions: AccessDirection[];
  /** With no direction: the rules that stop the attempt that got furthest. */
  blockedBy?: Blocker[];
}

export interface PinResult {
  name: string;
  hitPoints: HitPointResult[];
  /** Why it has no hit point, with the nearest miss. */
  blockedBy?: Blocker[];
}

export interface PatternVia {
  /** Null for a shape of the cell's obstructions. */
  pin: string | null;
  /** The cell has it already. */
  own: boolean;
  rect: Rect;
  mask: number;
}

export interface PatternWire extends PatternVia {
  /** The stretch that was there, or that the via and its escape need. The rest of `rect` is extension. */
  needed: Rect;
}

export interface AccessPick {
  pin: string;
  /** An index into the pin's hit points. */
  hitPoint: number;
  direction: AccessDirection;
}

/** The access pattern through some picks, or the rules that forbid every one. */
export interface PickResult {
  pattern?: AccessPattern;
  blockedBy?: Blocker[];
}

export interface AccessPattern {
  /** The combination: one for each pin. */
  choices: AccessPick[];
  vias: PatternVia[];
  wires: PatternWire[];
  /** The total length of the wires, which is what is minimised. */
  length: number;
  extension: number;
  /** No pattern of this combination is shorter, under the method's rules. */
  optimal: boolean;
}

export interface Estimate {
  samples: number;
  /** 95% intervals. */
  valid: Interval;
  conventional: Interval;
}

export interface CellAccess {
  combinations: number;
  conventional: number;
  valid: number;
  /** Otherwise the counts and scores are estimates, or lower bounds if some combinations are `undecided`. */
  exact: boolean;
  estimate?: Estimate;
  undecided?: number;
  /** The pins that need a via. */
  pins: PinResult[];
  /** Signal pins that have a shape on the access layer already. */
  onAccessLayer: string[];
  /** The cell's own access-layer shapes that lie on no track. */
  obstacles: Rect[];
  patterns: AccessPattern[];
  /** Why no combination is valid. */
  blockedBy?: Blocker[];
}

export const validShare = ({ valid, combinations }: Pick<CellAccess, 'valid' | 'combinations'>): number =>
  combinations > 0 ? valid / combinations : 0;

export const validHitPoints = ({ hitPoints }: PinResult): number =>
  hitPoints.filter(({ directions }) => directions.length === 2).length;

export const weakestPin = ({ pins }: CellAccess): PinResult | undefined =>
  minBy(pins, (pin) => validHitPoints(pin) + Math.max(0, ...pin.hitPoints.map(({ score }) => score)) / 2);
