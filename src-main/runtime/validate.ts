// Checks arguments, which may come from anywhere, against their flags.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { flagOf } from '../base/text.ts';
import type { Flag, Flags, OptionsOf } from './flags.ts';

const text = z.string().min(1, 'must not be empty');

/** It is read as a rules file would be, and is stored as one. */
const deck = z
  .looseObject({})
  .transform((json) => ({ name: 'rules.json', bytes: new TextEncoder().encode(JSON.stringify(json, null, 2)) }));

export function valueSchema({ type, range: [least, most] = [0, Infinity], alone, orDeck }: Flag): z.ZodType {
  switch (type) {
    case 'flag':
      return z.boolean().default(false);
    case 'text':
      return orDeck ? z.union([text, deck], "must be a preset's name, a path, or a deck as an object") : text;
    case 'list':
      return z.array(text).default([]);
    case 'seconds':
      return z.number('must be a number of seconds').positive('must be above 0');
    case 'number':
      return z
        .number('must be a number')
        .min(least, least === 0 ? 'must not be negative' : `must be at least ${least}`)
        .max(most, `must be at most ${most}`);
    case 'count': {
      const range = `must be a whole number ${most < Infinity ? `from ${least} to ${most}` : `above ${least - 1}`}`;
      return z.int(range).min(least, range).max(most, range);
    }
    default:
      return alone ? anyOf(type, alone) : z.enum(type);
  }
}

function anyOf(choices: readonly string[], alone: readonly string[]): z.ZodType {
  const hint = `takes any of ${choices.join(', ')}, joined by commas`;
  return z.preprocess(
    (value) => (value === true ? alone : value === false ? [] : typeof value === 'string' ? value.split(',') : value),
    z.array(z.enum(choices, hint), hint),
  );
}

function flagSchema(flag: Flag): z.ZodType {
  const schema = valueSchema(flag);
  if (flag.default !== undefined) return schema.default(flag.default);
  return flag.isRequired || flag.type === 'flag' || flag.type === 'list' ? schema : schema.optional();
}

export const schemaOf = <F extends Flags>(flags: F): z.ZodType<OptionsOf<F>, Partial<OptionsOf<F>>> =>
  z.strictObject(Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, flagSchema(flag)]))) as never;

/** An error names the flag. With `keepOthers`, unknown names pass, for the tool to judge. */
export function validated<F extends Flags>(command: string, flags: F, args: unknown, keepOthers = false): OptionsOf<F> {
  const strict = schemaOf(flags) as unknown as z.ZodObject;
  const parsed = (keepOthers ? strict.loose() : strict).safeParse(args, { reportInput: true });
  if (parsed.success) return parsed.data as OptionsOf<F>;
  // A misspelt name explains a missing one.
  const stray = parsed.error.issues.find((issue) => issue.code === 'unrecognized_keys');
  if (stray) throw new InputError(flagOf(stray.keys[0]), `${command} has no such argument.`);
  const [{ path, message, input }] = parsed.error.issues;
  if (path.length === 0) throw new InputError(command, 'its arguments must be an object.');
  throw new InputError(flagOf(String(path[0])), input === undefined ? 'this is required.' : `${message}.`);
}
