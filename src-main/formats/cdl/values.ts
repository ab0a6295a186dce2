// SPICE's numbers, parameters and arithmetic.
import { InputError } from '../../base/errors.ts';
import type { Card } from './netlist.ts';

/** Parameters are worked out when they are used, so that one which nothing needs may hold anything. */
export type Scope = (name: string, depth: number) => number;

export const NO_PARAMS: Scope = () => NaN;

/** Of brackets, signs and parameters that use parameters, together. */
const MAX_DEPTH = 200;

class TooDeep extends Error {}

const SUFFIXES = Object.entries({
  meg: 1e6,
  mil: 25.4e-6,
  t: 1e12,
  g: 1e9,
  k: 1e3,
  m: 1e-3,
  u: 1e-6,
  // The micro sign, and the Greek letter.
  µ: 1e-6,
  μ: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
  a: 1e-18,
});
const NUMBER = /^((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)([a-zµμ]*)$/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?[a-zµμ]*|\w+|[^\s'"{}]/g;

function evaluate(text: string, scope: Scope, outerDepth: number): number {
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  let next = 0;
  const take = (token: string): boolean => tokens[next] === token && ++next > 0;
  const factor = (depth: number): number => {
    if (depth > MAX_DEPTH) throw new TooDeep();
    if (take('-')) return -factor(depth + 1);
    if (take('+')) return factor(depth + 1);
    if (take('(')) return total(depth + 1) * (take(')') ? 1 : NaN);
    const token = tokens[next++] ?? '';
    const [, digits, unit] = NUMBER.exec(token) ?? [];
    if (!digits) return scope(token, depth + 1);
    return Number(digits) * (SUFFIXES.find(([suffix]) => unit.startsWith(suffix))?.[1] ?? 1);
  };
  const product = (depth: number): number => {
    for (let value = factor(depth); ;) {
      if (take('*')) value *= factor(depth);
      else if (take('/')) value /= factor(depth);
      else return value;
    }
  };
  const total = (depth: number): number => {
    for (let value = product(depth); ;) {
      if (take('+')) value += product(depth);
      else if (take('-')) value -= product(depth);
      else return value;
    }
  };
  const value = total(outerDepth);
  return next === tokens.length ? value : NaN;
}

/** The value of the first of these parameters that the card has. */
export function valueOf({ where, params }: Card, scope: Scope, ...names: string[]): number | undefined {
  const name = names.find((name) => params.has(name));
  if (name === undefined) return undefined;
  try {
    const value = evaluate(params.get(name)!, scope, 0);
    if (value > 0 && value < Infinity) return value;
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    const cause = `the value of ${name} nests brackets and parameters more than ${MAX_DEPTH} deep, the limit.`;
    throw new InputError(where, cause, 'Write the number itself.');
  }
  const remedy = 'Write one such as 90n, or + - * / on parameters that .PARAM defines.';
  throw new InputError(where, `${name}=${params.get(name)} is not a positive number.`, remedy);
}

/** `outer` with these parameters. They may use each other, unless their values come `from` elsewhere. */
export function withParams(outer: Scope, params: Iterable<readonly [string, string]>, from?: Scope): Scope {
  const texts = new Map(params);
  const values = new Map<string, number>();
  const scope: Scope = (name, depth) => {
    const text = texts.get(name);
    if (text === undefined) return outer(name, depth);
    if (!values.has(name)) {
      // This is what a parameter that depends on itself finds.
      values.set(name, NaN);
      values.set(name, evaluate(text, from ?? scope, depth));
    }
    return values.get(name)!;
  };
  return scope;
}
