import { minBy, once, range } from './collections.ts';
import { toNm } from './units.ts';

const numbers = once(() => new Intl.NumberFormat('en-US'));

export const count = (value: number): string => numbers().format(value);

export const plural = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;

export const signedPercent = (share: number): string =>
  share === 0 ? '0%' : `${share > 0 ? '+' : '-'}${Math.abs(100 * share).toFixed(2)}%`;

/** A length for a message, such as "12.5 nm". */
export const nm = (length: number): string => `${Number(toNm(length).toFixed(2))} nm`;

/** A position for a message, in nm. */
export const at = ([x, y]: readonly [number, number]): string => `(${toNm(x)}, ${toNm(y)})`;

/** "A, B, C and 4 more". */
export function listOf(names: readonly string[], most = 3): string {
  const shown = names.length > most + 1 ? [...names.slice(0, most), `${count(names.length - most)} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** The known word that `word` most likely misspells, if any is close. */
export function closestWord(word: string, known: Iterable<string>): string | undefined {
  const distance = (other: string): number => editDistance(word.toLowerCase(), other.toLowerCase());
  const best = minBy(known, distance);
  return best !== undefined && distance(best) <= Math.max(2, word.length / 3) ? best : undefined;
}

function editDistance(a: string, b: string): number {
  let row = range(b.length + 1);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j] + Number(a[i] !== b[j]), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}

/** `minSpacing` is `--min-spacing`. */
export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
