import { styleText } from 'node:util';

export const EXIT = { done: 0, violations: 1, badInput: 2, fault: 3, interrupted: 130 } as const;

/** Names come from users' files, and must not steer the terminal or turn its text around. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export const printable = (text: string): string => text.replace(UNPRINTABLE, '\uFFFD');

/** `printable` for JSON, which still reads back as it was. */
export const printableJson = (json: string): string =>
  json.replace(UNPRINTABLE, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** `printable`, where a line break would pass for a line of Sidewall's own. */
export const oneLine = (text: string): string => printable(text).replaceAll('\n', ' ');

export function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

/** A word as the user's shell needs it typed, so that nothing in it is expanded. */
export function quoted(word: string): string {
  if (process.platform === 'win32') return /^[\w./:\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
