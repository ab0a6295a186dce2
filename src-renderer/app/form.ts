// What is typed into a form of flags, and the arguments that it stands for.
import { z } from 'zod';
import { isPath } from '../../src-main/runtime/flags.ts';
import type { Flag, Flags } from '../../src-main/runtime/flags.ts';

/** By flag. A field that is empty leaves its flag out. */
export const typedSchema = z.record(z.string(), z.union([z.string(), z.boolean(), z.array(z.string())]));

export type Typed = z.output<typeof typedSchema>;

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** What is no number stays text, so that the tool says what it takes. */
export function numberOf(text: string): number | string {
  const bare = text.replace(/nm\s*$/i, '').trim();
  return bare !== '' && Number.isFinite(Number(bare)) ? Number(bare) : text;
}

function argumentOf(flag: Flag, typed: Typed[string] = ''): unknown {
  if (typeof typed !== 'string') return typed === true || (typed && typed.length > 0) ? typed : undefined;
  if (typed.trim() === '') return undefined;
  if (flag.type === 'list') return wordsOf(typed);
  if (flag.type === 'count' || flag.type === 'number' || flag.type === 'seconds') return numberOf(typed);
  return isPath(flag) ? typed : typed.trim();
}

export function argumentsOf(flags: Flags, typed: Typed): Record<string, unknown> {
  const all = Object.entries(flags).map(([name, flag]) => [name, argumentOf(flag, typed[name])] as const);
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}
