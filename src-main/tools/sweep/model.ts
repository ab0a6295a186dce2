export interface Range {
  rule: string;
  from: number;
  to: number;
  step?: number;
}

/** Over the standard cells that are counted. */
export interface Figures {
  cells: number;
  /** On the pin layer, in the cells that can be coloured. */
  nativeConflicts: number;
  conflictFree: number;
  withAccess: number;
  validHitPoints: number;
  /** Cells that an engine cannot handle at this value, and that its figures leave out. */
  notHandled: number;
  /** Cells whose pin access is not counted exactly, so that they may have more than is shown. */
  inexact: number;
}

/** It has an `error` in place of figures if the deck cannot have this value. */
export type SweepPoint = { value: number; error?: string } & Partial<Figures>;

export interface Sweep {
  rule: string;
  /** The deck's own, if it has one. */
  current?: number;
  points: SweepPoint[];
}

export const FIGURE_TITLES = {
  nativeConflicts: 'Native conflicts',
  conflictFree: 'Cells without a conflict',
  withAccess: 'Cells with access',
  validHitPoints: 'Valid hit points',
} as const;

export const PLOTTED = Object.keys(FIGURE_TITLES) as (keyof typeof FIGURE_TITLES)[];
