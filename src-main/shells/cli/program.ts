// The command line and its help. The engines load only when a command runs.
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { OperationName } from '../../api/operations.ts';
import { COMMANDS } from './commands.ts';
import { def, files, library, rules } from './options.ts';
import type { ServeFlags } from './serve.ts';

const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };

export const DEFAULT_PORT = 7433;

const examples = (lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  sidewall ${line}`).join('\n')}`;

function port(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

/** The desktop application reads these too, so that `npm start` takes the same flags whichever it opens. */
export const serveOptions = (): Option[] => [
  ...files(),
  library(),
  def(),
  ...rules(),
  new Option('--port <n>', `0 is any free one (default: ${DEFAULT_PORT}, or any free one if that is in use)`).argParser(
    port,
  ),
  new Option('--root <dir>', "the only folder to read and write (default: the current one, or else the library's)"),
  new Option('--json', 'print the address as JSON'),
  new Option('--quiet', 'print only the address'),
];

function addServe(program: Command): void {
  const command = program
    .command('serve')
    .description('offer the workbench to a browser, on this machine or through an ssh tunnel')
    .argument('[library]', 'the library to open, as --library')
    .addHelpText('after', examples(['serve --demo', 'serve cells.swlib --port 8000', 'serve --lef tech.lef cells.lef']))
    .action(async (named: string | undefined, flags: ServeFlags) => (await import('./serve.ts')).serve(named, flags));
  for (const option of serveOptions()) command.addOption(option);
}

export function buildProgram(): Command {
  const program = new Command('sidewall')
    .description('Prepares standard-cell libraries for multiple patterning.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help for the flags and some examples.')
    .addHelpText(
      'after',
      examples([...COMMANDS.prepare.examples.slice(0, 2), COMMANDS.legalize.examples[1], COMMANDS.check.examples[0]]),
    )
    .addHelpText(
      'after',
      '\nExit status: 0 clean or findings; 1 failed, or findings from check; 2 bad input or usage; 3 a fault in Sidewall.',
    );
  for (const [name, { summary, options, examples: lines }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary).addHelpText('after', examples(lines));
    for (const option of options()) command.addOption(option);
    command
      .option('--json', 'print the result as JSON')
      .option('--quiet', 'print no progress and no summary')
      .action(async (flags: Record<string, unknown>) => (await import('./run.ts')).run(name as OperationName, flags));
  }
  addServe(program);
  return program;
}
