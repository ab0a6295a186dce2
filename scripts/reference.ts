// Writes the reference of commands and flags from the tools' own declarations: `npm run docs`.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { groupBy } from '../src-main/base/collections.ts';
import { flagOf } from '../src-main/base/text.ts';
import type { Declaration } from '../src-main/runtime/command.ts';
import type { Flag, Flags } from '../src-main/runtime/flags.ts';
import { flagsOf, formsOf, furtherFlags, redefinedFlags } from '../src-main/shells/cli/forms.ts';
import { usageOf } from '../src-main/shells/cli/options.ts';
import { COMMANDS } from '../src-main/shells/common/commands.ts';
import { SERVE } from '../src-main/shells/server/arguments.ts';

export const REFERENCE = 'docs/reference/commands.md';

const INTRODUCTION = `<!-- Written by \`npm run docs\`. To change it, change the tools' declarations. -->

# Commands and flags

\`sidewall COMMAND --help\` adds examples. Every command takes \`--json\`, which prints the result, and \`--quiet\`.
A flag with \`...\` takes several values, or repeats.`;

interface Section {
  name: string;
  purpose: string;
  flags: Flags;
  /** A sentence below the table. */
  note?: string;
}

/** A command, and then its forms with only the flags that they add. */
function sectionsOf(command: Declaration): Section[] {
  const forms = formsOf(command).map(({ settings, ...form }) => ({
    ...form,
    flags: { ...redefinedFlags(form, command), ...furtherFlags(form, command) },
    note: settings && 'The settings are those of the command that made its input.',
  }));
  return [{ ...command, flags: flagsOf(command) }, ...forms];
}

function rowOf([name, flag]: [string, Flag]): string {
  const hasChoices = typeof flag.type !== 'string' && !flag.alone;
  const usage = hasChoices ? `${flagOf(name)} ${[flag.type].flat().join('\\|')}` : usageOf(name, flag);
  return `| \`${usage}\` | ${flag.help}${flag.default === undefined ? '' : ` (default: ${flag.default})`} |`;
}

const tableOf = (rows: string[]): string =>
  rows.length > 0 ? ['| Flag | Meaning |', '| - | - |', ...rows].join('\n') : '';

/** For each flag that several commands declare alike, the row that most of them have. */
function sharedRows(sections: Section[]): string[] {
  const declared = sections.flatMap(({ flags }) => Object.entries(flags));
  return [...groupBy(declared, ([name]) => name).values()].flatMap((namesakes) => {
    const [[row, alike]] = [...groupBy(namesakes, rowOf)].sort(([, a], [, b]) => b.length - a.length);
    return alike.length > 1 ? [row] : [];
  });
}

function paragraphsOf({ name, purpose, flags, note = '' }: Section, shared: string[]): string[] {
  const isShared = (entry: [string, Flag]): boolean => shared.includes(rowOf(entry));
  const entries = Object.entries(flags);
  const names = entries.filter(isShared).map(([flag]) => `\`${flagOf(flag)}\``);
  return [
    `## \`${name}\``,
    `To ${purpose}.${names.length > 0 ? ` Shared flags: ${names.join(', ')}.` : ''}`,
    tableOf(entries.filter((entry) => !isShared(entry)).map(rowOf)),
    note,
  ];
}

export async function referencePage(): Promise<string> {
  const commands = COMMANDS.filter(({ name }) => !name.includes(' ')).sort((a, b) => a.name.localeCompare(b.name));
  const sections = [
    ...commands.flatMap(sectionsOf),
    { name: 'serve', purpose: 'offer the workbench to a browser', flags: SERVE },
  ];
  const shared = sharedRows(sections);
  const paragraphs = [
    INTRODUCTION,
    '## Shared flags',
    tableOf(shared),
    ...sections.flatMap((section) => paragraphsOf(section, shared)),
  ];
  return format(paragraphs.join('\n\n'), { ...(await resolveConfig(REFERENCE)), filepath: REFERENCE });
}

if (process.argv[1] === import.meta.filename) writeFileSync(REFERENCE, await referencePage());
