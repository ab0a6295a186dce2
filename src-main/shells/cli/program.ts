// The command line and its help.
import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { inPackage } from '../../base/root.ts';
import type { Declaration } from '../../runtime/command.ts';
import { commandNamed, COMMANDS } from '../common/commands.ts';
import { SERVE } from '../server/arguments.ts';
import { formsOf, furtherFlags, parsedFlags } from './forms.ts';
import { optionsOf, usageOf } from './options.ts';
import type { ServeFlags } from './serve.ts';

const { version } = JSON.parse(readFileSync(inPackage('package.json'), 'utf8')) as { version: string };

const examples = (lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  sidewall ${line}`).join('\n')}`;

function addCommand(program: Command, declaration: Declaration): void {
  const forms = formsOf(declaration);
  const positional = Object.entries(declaration.flags).filter(([, flag]) => flag.isPositional);
  const command: Command = program
    .command(declaration.name)
    .description(declaration.purpose)
    .addHelpText('after', examples([declaration, ...forms].flatMap((form) => form.examples)))
    .action(async () => {
      const words = Object.fromEntries(positional.map(([name], i) => [name, command.args[i]]));
      await (await import('./run.ts')).run(declaration, { ...words, ...command.opts() });
    });
  for (const [name, flag] of positional) command.argument(usageOf(name, flag), flag.help);
  for (const option of optionsOf(parsedFlags(declaration))) command.addOption(option);
  command.option('--json', 'print the result as JSON').option('--quiet', 'print no progress and no summary');
  for (const form of forms)
    for (const option of optionsOf(furtherFlags(form, declaration)))
      command.addOption(option.helpGroup(`To ${form.purpose}:`));
}

/** The desktop application reads these too, so that `npm start` takes the same flags whichever it opens. */
export const serveOptions = (): Option[] => [
  ...optionsOf(SERVE),
  new Option('--json', 'print the address as JSON'),
  new Option('--quiet', 'print only the address'),
];

function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('offer the workbench to a browser, on this machine or through an ssh tunnel')
    .argument('[library]', 'the library to open, as --library; or a GDSII to open alone')
    .addHelpText('after', examples(['serve --demo', 'serve cells.swlib --port 8000', 'serve --lef tech.lef cells.lef']))
    .action(async (named: string | undefined, flags: ServeFlags) => (await import('./serve.ts')).serve(named, flags));
  for (const option of serveOptions()) command.addOption(option);
}

export function buildProgram(): Command {
  const [prepare, legalize, check] = ['prepare', 'legalize', 'check'].map((name) => commandNamed(name).examples);
  const program = new Command('sidewall')
    .description('Prepares standard-cell libraries for multiple patterning.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help for the flags and some examples.')
    .addHelpText('after', examples([...prepare.slice(0, 2), legalize[1], check[0]]))
    .addHelpText(
      'after',
      '\nExit status: 0 clean or findings; 1 failed, or findings from check; 2 bad input or usage; 3 a fault in Sidewall.',
    );
  for (const declaration of COMMANDS) if (!declaration.name.includes(' ')) addCommand(program, declaration);
  addServe(program);
  return program;
}
