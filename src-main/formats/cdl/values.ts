// SPICE's numbers, parameters and arithmetic.
import { InputError } from '../../model/errors.ts';
import type { Card } from './cards.ts';

/** Parameters are worked out when they are used, so that one which nothing needs may hold anything. */
export type Scope = ReadonlyMap<string, () => number>;

const SUFFIXES = Object.entries({
  meg: 1e6,
  mil: 25.4e-6,
  t: 1e12,
  g: 1e9,
  k: 1e3,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
  a: 1e-18,
});
const NUMBER = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-zµ]*)$/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-zµ]*|\w+|[^\s'"{}]/g;

function evaluate(text: string, scope: Scope): number {
  const tokens = [...(text.toLowerCase().match(TOKEN) ?? [])];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const factor = (): number => {
    if (take('-')) return -factor();
    if (take('+')) return factor();
    if (take('(')) return total() * (take(')') ? 1 : NaN);
    const token = tokens.shift() ?? '';
    const [, digits, unit] = NUMBER.exec(token) ?? [];
    if (!digits) return scope.get(token)?.() ?? NaN;
    return Number(digits) * (SUFFIXES.find(([suffix]) => unit.startsWith(suffix))?.[1] ?? 1);
  };
  const product = (): number => {
    let value = factor();
    while (tokens[0] === '*' || tokens[0] === '/') value = tokens.shift() === '*' ? value * factor() : value / factor();
    return value;
  };
  const total = (): number => {
    let value = product();
    while (tokens[0] === '+' || tokens[0] === '-') value += tokens.shift() === '+' ? product() : -product();
    return value;
  };
  const value = total();
  return tokens.length === 0 ? value : NaN;
}

/** The value of the first of these parameters that the card has. */
export function valueOf({ where, params }: Card, scope: Scope, ...names: string[]): number | undefined {
  const name = names.find((name) => params.has(name));
  if (name === undefined) return undefined;
  const value = evaluate(params.get(name)!, scope);
  if (value > 0 && value < Infinity) return value;
  throw new InputError(
    where,
    `${name}=${params.get(name)} is not a positive number.`,
    'Write one such as 90n, or + - * / on parameters that .PARAM defines.',
  );
}

/** `outer` with the parameters of these cards. They may use each other, unless their values come `from` elsewhere. */
export function withParams(outer: Scope, cards: readonly Card[], from?: Scope): Scope {
  const scope = new Map(outer);
  for (const [name, text] of cards.flatMap(({ params }) => [...params])) {
    let value: number | undefined;
    scope.set(name, () => {
      if (value === undefined) {
        // This is what a parameter that depends on itself finds.
        value = NaN;
        value = evaluate(text, from ?? scope);
      }
      return value;
    });
  }
  return scope;
}
