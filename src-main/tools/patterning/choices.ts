// What the settings of all processes share: lengths as users give them, and defaults with their reasons.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import { ceilTo, fromNm, isWhole, PER_NM, toNm } from '../../base/units.ts';
import type { Stated } from '../../db/mask-settings.ts';

const MAX_NM = 100_000;

export const length = z
  .number('must be a number of nm')
  .min(0, { error: 'must not be negative', abort: true })
  .max(MAX_NM, `must be at most ${MAX_NM} nm`)
  .refine((nm) => nm === 0 || nm >= 1, {
    error: ({ input }) =>
      `${String(input)} looks like µm: lengths are in nm, so write ${Number((1000 * Number(input)).toFixed(6))}`,
  });
export const size = length.refine((nm) => nm > 0, 'must be above 0');
export const seconds = z.number('must be a number of seconds').positive('must be above 0');
export const file = z.object({ name: z.string(), bytes: z.instanceof(Uint8Array) }, 'must be a file');

/** Takes each setting or its default, and keeps the account of which. */
export class Choices {
  readonly stated: Stated[] = [];
  private readonly grid: number;

  constructor(grid: number) {
    this.grid = grid;
  }

  value<T extends Stated['value']>(name: string, given: T | undefined, usual: T, reason: string): T {
    this.stated.push(given === undefined ? { name, value: usual, reason } : { name, value: given });
    return given ?? usual;
  }

  /** `given` is in nm. */
  distance(name: string, given: number | undefined, usual: number, reason: string): number {
    return fromNm(this.value(name, given, toNm(usual), reason));
  }

  /** A distance that moves edges, and so is on the grid. */
  length(name: string, given: number | undefined, usual: number, reason: string): number {
    const { grid } = this;
    if (given !== undefined && !isWhole((given * PER_NM) / grid))
      throw new InputError(
        flagOf(name),
        `${given} nm is off the grid of ${toNm(grid)} nm.`,
        'Give a multiple of the grid.',
      );
    return this.distance(name, given, ceilTo(usual, grid), reason);
  }
}
