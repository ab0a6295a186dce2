// How much a LEF library may hold. Each limit lies far above any real library.
import { count } from '../../base/text.ts';
import { failAt } from './syntax.ts';
import type { Position } from './syntax.ts';

export const LIMITS = {
  /** In all files together. */
  statements: 2_000_000,
  /** The shapes that ITERATE, vias of many cuts and tangled polygons add to those that are written out, in all files together. */
  repeatedShapes: 1_000_000,
  layers: 2000,
  wordsInStatement: 100_000,
  pointsInFigure: 10_000,
  pinsInMacro: 50_000,
  /** Of any coordinate or length. */
  microns: 1_000_000,
  /** The engines search a standard cell, where they only copy a block. */
  standardCell: { pins: 1000, rectangles: 10_000, rows: 100, microns: 1000 },
};

export function refuseSize(position: Position, subject: string, limit: number, things: string, remedy?: string): never {
  const cause = `${subject} has more than ${count(limit)} ${things}, which is the limit.`;
  failAt(position, cause, remedy ?? 'Check that the file is not damaged.');
}

/** A function that takes an amount off a limit on the whole library, and refuses the file when that is used up. */
export type Quota = (amount: number, position: Position) => void;

function quota(limit: number, things: string): Quota {
  const remedy = 'Check the counts there, or leave out the macros that are not needed.';
  let left = limit;
  return (amount, position) => {
    if ((left -= amount) < 0) refuseSize(position, 'up to here, the LEF', limit, things, remedy);
  };
}

export const statementQuota = (): Quota => quota(LIMITS.statements, 'statements');
export const repeatQuota = (): Quota => quota(LIMITS.repeatedShapes, 'shapes from ITERATE, via arrays and polygons');
