// A command may have further forms, each selected by a flag: `check --process` is one of `check`.
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import type { Declaration } from '../../runtime/command.ts';
import type { Flags } from '../../runtime/flags.ts';
import { COMMANDS } from '../common/commands.ts';

export const flagsOf = ({ flags, settings }: Declaration): Flags => ({ ...flags, ...settings });

export const formsOf = (command: Declaration): Declaration[] =>
  COMMANDS.filter(({ name }) => name.startsWith(`${command.name} `));

/** The flags that a form has beyond those of its command. */
export const furtherFlags = (form: Declaration, command: Declaration): Flags =>
  Object.fromEntries(Object.entries(flagsOf(form)).filter(([name]) => !(name in flagsOf(command))));

export function selectedForm(command: Declaration, args: Record<string, unknown>): Declaration {
  for (const form of formsOf(command)) {
    const [, selector] = form.name.split(' ');
    const given = Object.keys(furtherFlags(form, command)).filter((name) => args[name] !== undefined);
    if (given.map(flagOf).includes(selector)) return form;
    if (given.length > 0) throw new InputError(flagOf(given[0]), `this is to ${form.purpose}.`, `Add ${selector}.`);
  }
  return command;
}
