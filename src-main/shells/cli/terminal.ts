import { styleText } from 'node:util';

export const EXIT = { done: 0, violations: 1, badInput: 2, fault: 3, interrupted: 130 } as const;

/** Names come from users' files, and must not steer the terminal. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');

export function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

/** A path as a shell would need it typed. */
export const quoted = (path: string): string => (/^[\w./:\\-]+$/.test(path) ? path : JSON.stringify(path));
