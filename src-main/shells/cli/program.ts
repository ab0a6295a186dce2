// The commands, their flags and their help. The engines load only when a command runs.
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { OperationName } from '../../api/operations.ts';
import { ACCESS_ENGINES, ACCESS_METHODS } from '../../model/access.ts';
import { LEGALIZE_METHODS } from '../../model/legalization.ts';
import { DEFAULT_BETA, DEFAULT_TRACKS, MIGRATE_METHODS, TRACK_RANGE } from '../../model/migration.ts';
import { PROCESSES, processesOf } from '../../model/processes/index.ts';
import { layerOptions, settingOptions } from './mask-options.ts';
import type { ServeFlags } from './serve.ts';

const { version } = createRequire(import.meta.url)('../../../package.json') as { version: string };

export const DEFAULT_PORT = 7433;

const library = (): Option => new Option('--library <file>', 'a library file, NAME.swlib');
const out = (): Option => new Option('--out <dir>', 'the folder for the outputs');

const files = (): Option[] => [
  new Option('--lef <files...>', 'technology and cell LEF, in any order; may be gzipped'),
  new Option('--gds <files...>', 'GDSII; may be gzipped'),
  new Option('--demo', 'the demo library, in place of --lef and --gds'),
];

const rules = (): Option[] => [
  new Option(
    '--rules <deck>',
    'asap7, nangate45, mol, a JSON file, or auto: a preset that fits, else derived from the LEF (default: auto)',
  ),
  new Option('--layer-map <file>', 'the GDSII layer numbers, or auto: found by matching shapes (default: auto)'),
];

const jobs = (): Option => new Option('--jobs <n>', 'worker threads (default: one for each core)').argParser(Number);

const scope = (): Option[] => [
  new Option('--cells <globs...>', 'analyse and report only these cells, such as "NAND*"'),
  jobs(),
];

const def = (): Option => new Option('--def <file>', 'a placed design; may be gzipped');

const design = (): Option[] => [
  def(),
  new Option(
    '--padding <sites...>',
    'sites to keep free beside cells: 1, or left and right as 0,2, or for some as "DFF*=2"',
  ),
];

const coloring = (): Option[] => [
  new Option(
    '--rail-policy <policy>',
    'power and ground on the same mask or not (default: whichever has fewer conflicts)',
  ).choices(['same', 'diff']),
  new Option('--recolor', 'replace the masks that the input has, instead of keeping them'),
];

const analysis = (): Option[] => [
  new Option('--method <name>', 'how vias and line ends are chosen').choices(ACCESS_METHODS).default('joint'),
  new Option('--engine <name>', 'milp is the published, far slower reference')
    .choices(ACCESS_ENGINES)
    .default('native'),
  new Option('--time-limit <seconds>', 'for each MILP; one that runs out is reported as undecided').argParser(Number),
  new Option('--promote', "make each cell's best access pattern part of its pins; this changes geometry"),
  new Option(
    '--repair [cures]',
    'cure native conflicts by any of spread,cut,stitch; a spread changes geometry, and a stitch needs LELE (alone: spread,cut)',
  ),
  ...coloring(),
];

const migration = (): Option[] => [
  new Option(
    '--tracks <n>',
    `M1 tracks between the rails, ${TRACK_RANGE.join(' to ')} (default: ${DEFAULT_TRACKS})`,
  ).argParser(Number),
  new Option('--middle-tracks <n>', 'the most of them for contacting gates (default: about half)').argParser(Number),
  new Option('--method <name>', 'exact solves a MILP for each cell').choices(MIGRATE_METHODS).default('fast'),
  new Option('--beta <x>', `the µm of wire that a unit of pin access is worth (default: ${DEFAULT_BETA})`).argParser(
    Number,
  ),
  new Option('--time-limit <seconds>', 'for each MILP; a cell that runs out is not called optimal').argParser(Number),
  new Option('--cdl <files...>', 'netlists to compare the drawn cells with; may be gzipped'),
  new Option('--cells <globs...>', 'migrate and write only these cells, such as "NAND*"'),
];

function masks(command: string): Option[] {
  const processes = processesOf(command);
  const names = processes.flatMap(([, { process }]) => process ?? []);
  const titles = processes.map(([, { process, title }]) => `${process}: ${title}`).join('; ');
  return [
    ...files(),
    library(),
    new Option('--def <file>', "a placed or routed design, in place of the library's cells; may be gzipped"),
    ...layerOptions(),
    out().makeOptionMandatory(),
    ...(names.length > 0 ? [new Option('--process <name>', titles).choices(names).makeOptionMandatory()] : []),
    ...settingOptions(processes),
    new Option('--recolor', 'replace the masks that the input has, instead of keeping them'),
    ...rules(),
    new Option('--cells <globs...>', 'take only these cells of the library, such as "NAND*"'),
    jobs(),
  ];
}

const masksToCheck = (): Option[] =>
  [
    new Option('--process <name>', 'verify a masks.gds of this process').choices(Object.keys(PROCESSES)),
    ...layerOptions(),
    ...settingOptions(Object.entries(PROCESSES)),
  ].map((option) => option.helpGroup('For a masks.gds:'));

type CommandName = Exclude<OperationName, 'checkMasks'>;

const COMMANDS: Record<CommandName, { summary: string; options: () => Option[]; examples: string[] }> = {
  prepare: {
    summary: 'import a library, find its pin access, colour it and export it',
    options: () => [...files(), library(), out().makeOptionMandatory(), ...rules(), ...scope(), ...analysis()],
    examples: [
      'prepare --demo --out out',
      'prepare --lef tech.lef cells.lef --gds cells.gds --out out',
      'prepare --lef tech.lef cells.lef --gds cells.gds --repair --out out',
      'prepare --lef tech.lef cells.lef --rules my-rules.json --cells "DFF*" --promote --out out',
    ],
  },
  import: {
    summary: 'store LEF and GDSII in a library file; with --out, export it too',
    options: () => [
      ...files(),
      library().makeOptionMandatory(),
      new Option('--add', "add the files to the library's, instead of replacing them"),
      ...rules(),
      out(),
      ...scope(),
      ...analysis(),
    ],
    examples: [
      'import --lef tech.lef cells.lef --gds cells.gds --library cells.swlib',
      'import --add --lef more.lef --library cells.swlib',
    ],
  },
  export: {
    summary: 'write a stored library pre-coloured, or one of its designs, with the edits made in the workbench',
    options: () => [
      library().makeOptionMandatory(),
      new Option('--design <name>', 'write this design of the library, as it is placed now'),
      out().makeOptionMandatory(),
      ...rules(),
      ...scope(),
      ...analysis(),
    ],
    examples: [
      'export --library cells.swlib --out out',
      'export --library cells.swlib --promote --out promoted',
      'export --library cells.swlib --design placed.def --out out',
    ],
  },
  legalize: {
    summary: 'make a placed design legal and free of conflicts between its cells',
    options: () => [
      ...files(),
      library(),
      ...design(),
      out().makeOptionMandatory(),
      ...rules(),
      new Option('--method <name>', 'greedy is the published one').choices(LEGALIZE_METHODS).default('optimal'),
      new Option('--grow', 'lengthen the rows, if nothing else removes every conflict'),
      new Option('--minimal', 'move the fewest cells instead of seeking the least wire; suits a routed design'),
      new Option('--variants', 'add masters in other colourings where they help'),
      new Option('--access', "give each instance an access pattern that is legal beside its neighbours'"),
      ...coloring(),
      jobs(),
    ],
    examples: [
      'legalize --demo --out out',
      'legalize --lef tech.lef cells.lef --def placed.def --out out',
      'legalize --library cells.swlib --def routed.def --minimal --out out',
    ],
  },
  migrate: {
    summary: 'redraw a library as unidirectional MOL cells, and prove each circuit equal',
    options: () => [...files(), library(), out().makeOptionMandatory(), ...migration(), ...rules(), jobs()],
    examples: [
      'migrate --demo --out out',
      'migrate --lef tech.lef cells.lef --gds cells.gds --cdl cells.cdl --tracks 10 --out out',
      'migrate --lef tech.lef cells.lef --gds cells.gds --layer-map layers.map --out out',
      'migrate --library cells.swlib --cells "DFF*" --method exact --time-limit 60 --out out',
    ],
  },
  cuts: {
    summary: 'make the cut mask of a one-way layer: of a library, a routed design, or a GDSII given alone',
    options: () => masks('cuts'),
    examples: [
      'cuts --lef tech.lef cells.lef --def routed.def --layer M2 --process dsa --out out',
      'cuts --gds layout.gds --layer 20/0 --process ebeam --min-spacing 40 --out out',
      'cuts --library cells.swlib --layer M1 --process dsa --out out',
    ],
  },
  vias: {
    summary: 'group the vias of a layer for DSA, and give each group a mask',
    options: () => masks('vias'),
    examples: [
      'vias --lef tech.lef cells.lef --def routed.def --layer V1 --masks 2 --out out',
      'vias --gds layout.gds --top CHIP --layer 21/0 --masks 3 --out out',
    ],
  },
  decompose: {
    summary: 'share a layer that runs both ways among masks: LELE with stitches, or SADP core and trim',
    options: () => masks('decompose'),
    examples: [
      'decompose --gds layout.gds --layer 101/0 --process lele --masks 3 --distance 120 --out out',
      'decompose --lef tech.lef cells.lef --layer M1 --process lele --ebeam --out out',
      'decompose --lef tech.lef cells.lef --def placed.def --layer M1 --process sadp --out out',
    ],
  },
  check: {
    summary: 'verify a coloured library, a design or a masks.gds from its geometry alone, whoever made it',
    options: () => [
      ...files(),
      library(),
      ...design(),
      new Option('--cdl <files...>', 'compare the circuits in the GDSII with this CDL or SPICE netlist'),
      new Option('--allow-stitches', 'verify a pattern on two masks as a LELE stitch, instead of refusing it'),
      new Option('--allow-native', 'pass in spite of conflicts that no colouring avoids'),
      out(),
      ...rules(),
      ...scope(),
      ...masksToCheck(),
    ],
    examples: [
      'check --lef out/tech.lef out/cells.lef --gds out/cells.gds --allow-native',
      'check --lef out/tech.lef out/cells.lef --def out/design.def --allow-native',
      'check --lef out/tech.lef out/cells.lef --gds out/cells.gds --cdl out/cells.cdl',
      'check --gds out/masks.gds --layer 20/0 --process ebeam --min-spacing 40',
    ],
  },
  rules: {
    summary: 'print the rule deck that a library gets, as a file to edit',
    options: () => [...files(), library(), ...rules()],
    examples: ['rules --lef tech.lef cells.lef > my-rules.json'],
  },
};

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
    .addHelpText('after', '\nExit status: 0 done, even with findings; 1 check found violations; 2 bad input or usage.');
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
