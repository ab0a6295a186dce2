// What each method charges, in steps of one track pitch. docs/tools/route-methods.md explains each weight.
import { InputError } from '../../base/errors.ts';
import { listOf } from '../../base/text.ts';
import type { Patterning, RoutingMethod } from '../../db/patterning.ts';

/** A weight that its paper does not publish is marked as ours. */
export const WEIGHTS = {
  'one-way': {},
  // All are ours.
  panels: { jog: 6, wrongWay: 2, via: 4 },
  // The paper gives their ratios; the size is ours.
  planning: { mandrel: 0.25, trim: 0.5, spacer: 0.25, forbidden: 0.25 },
  'two-color': { contact: 10 },
  // The balance is ours.
  friendly: { bare: 4, dummy: 1, balance: 0.1 },
  directed: {},
  shadows: { stitch: 9, via: 6 },
  'double-vias': { stitch: 9, via: 6, harm: 100, deadVia: 100 },
  // All are ours.
  doppler: { stitch: 9, via: 6, opc: 20 },
} as const satisfies Record<RoutingMethod, Record<string, number>>;

export type Weights = Readonly<Record<string, number>>;

/** All those of the method. */
export const weightsFor = ({ method, weights }: Patterning & { weights?: Weights }): Weights => ({
  ...(method && WEIGHTS[method]),
  ...weights,
});

export const MAX_WEIGHT = 1000;

/** Of `--weights`. */
export function weightsOf(texts: readonly string[], { method }: Patterning): Record<string, number> {
  const names = Object.keys(method ? WEIGHTS[method] : {});
  const entries = texts.map((text): [string, number] => {
    const [, name, value] = /^(\w+)=(\d*\.?\d+)$/.exec(text) ?? [];
    if (names.includes(name) && Number(value) <= MAX_WEIGHT) return [name, Number(value)];
    const remedy =
      names.length > 0
        ? `Give NAME=NUMBER, from 0 to ${MAX_WEIGHT}. The weights of ${method} are ${listOf(names, Infinity)}.`
        : `${method ?? '--process none'} has no weights.`;
    throw new InputError('--weights', `"${text}" is no weight.`, remedy);
  });
  return Object.fromEntries(entries);
}
