// A command may have further forms, each selected by a flag: `check --process` is one of `check`.
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import type { Declaration } from '../../runtime/command.ts';
import type { Flag, Flags } from '../../runtime/flags.ts';
import { COMMANDS } from '../common/commands.ts';

export const flagsOf = ({ flags, settings }: Declaration): Flags => ({ ...flags, ...settings });

export const formsOf = (command: Declaration): Declaration[] =>
  COMMANDS.filter(({ name }) => name.startsWith(`${command.name} `));

/** The flags that a form has beyond those of its command. */
export const furtherFlags = (form: Declaration, command: Declaration): Flags =>
  Object.fromEntries(Object.entries(flagsOf(form)).filter(([name]) => !(name in flagsOf(command))));

/** The flags of a form that have other choices in its command. */
export function redefinedFlags(form: Declaration, { flags }: Declaration): Flags {
  const differs = ([name, { type }]: [string, Flag]): boolean =>
    name in flags && typeof flags[name].type !== 'string' && String(flags[name].type) !== String(type);
  return Object.fromEntries(Object.entries(flagsOf(form)).filter(differs));
}

/** A command's flags as the parser takes them. What a form redefines is judged later, once the form is known. */
export function parsedFlags(command: Declaration): Flags {
  const flags = { ...flagsOf(command) };
  for (const form of formsOf(command))
    for (const [name, other] of Object.entries(redefinedFlags(form, command))) {
      const choices = ({ type, help }: Flag): string => (typeof type === 'string' ? help : type.join(', '));
      const help = `${flags[name].help}: ${choices(flags[name])}; or, to ${form.purpose}: ${choices(other)}`;
      flags[name] = { type: 'text', help };
    }
  return flags;
}

export function selectedForm(command: Declaration, args: Record<string, unknown>): Declaration {
  for (const form of formsOf(command)) {
    const [, selector] = form.name.split(' ');
    const givenOf = (flags: Flags): string[] => Object.keys(flags).filter((name) => args[name] !== undefined);
    const isBarred = form.unless !== undefined && args[form.unless] !== undefined;
    if (!isBarred && givenOf(flagsOf(form)).map(flagOf).includes(selector)) return form;
    const given = givenOf(furtherFlags(form, command));
    const remedy = isBarred ? `Leave out either that or ${flagOf(form.unless!)}.` : `Add ${selector}.`;
    if (given.length > 0) throw new InputError(flagOf(given[0]), `this is to ${form.purpose}.`, remedy);
  }
  return command;
}
