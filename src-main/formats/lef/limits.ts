// How much a LEF library may hold. Each limit lies far above any real library.
import { count } from '../../base/text.ts';
import { failAt } from './syntax.ts';
import type { Place } from './syntax.ts';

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

export function refuseSize(place: Place, subject: string, limit: number, things: string, remedy?: string): never {
  failAt(
    place,
    `${subject} has more than ${count(limit)} ${things}, which is the limit.`,
    remedy ?? 'Check that the file is not damaged.',
  );
}

/** What is left of a limit on the whole library. */
export class Allowance {
  private left: number;
  private readonly limit: number;
  private readonly things: string;

  constructor(limit: number, things: string) {
    this.left = this.limit = limit;
    this.things = things;
  }

  spend(amount: number, place: Place): void {
    this.left -= amount;
    if (this.left < 0) {
      const remedy = 'Check the counts there, or leave out the macros that are not needed.';
      refuseSize(place, 'up to here, the LEF', this.limit, this.things, remedy);
    }
  }
}

export const statementAllowance = (): Allowance => new Allowance(LIMITS.statements, 'statements');

export const repeatAllowance = (): Allowance =>
  new Allowance(LIMITS.repeatedShapes, 'shapes from ITERATE, via arrays and polygons');
