// A command's flags, as the parser of the command line takes them.
import { Option } from 'commander';
import { flagOf } from '../../base/text.ts';
import type { Flag, Flags } from '../../runtime/flags.ts';

const VALUES: Record<string, string> = { count: 'n', number: 'x', seconds: 'seconds' };

/** Such as `--lef <files...>`. */
export function usageOf(name: string, flag: Flag): string {
  const { type, value = VALUES[String(type)] ?? 'name', alone, isPositional } = flag;
  if (isPositional) return `<${name}>`;
  if (type === 'flag') return flagOf(name);
  return `${flagOf(name)} ${alone ? `[${value}]` : type === 'list' ? `<${value}...>` : `<${value}>`}`;
}

/** What is no number is refused with the flag's own message. */
const number = (text: string): number => (text.trim() === '' ? NaN : Number(text));

export const optionsOf = (flags: Flags): Option[] =>
  Object.entries(flags).flatMap(([name, flag]) => {
    if (flag.isPositional) return [];
    const option = new Option(usageOf(name, flag), flag.help).default(flag.default);
    if (typeof flag.type === 'string') return flag.type in VALUES ? option.argParser(number) : option;
    return flag.alone ? option : option.choices(flag.type);
  });
