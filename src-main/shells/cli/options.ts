// The flags that several commands have, in groups.
import { Option } from 'commander';
import { ACCESS_ENGINES, ACCESS_METHODS } from '../../model/access.ts';
import { DEFAULT_BETA, DEFAULT_TRACKS, MIGRATE_METHODS, TRACK_RANGE } from '../../model/migration.ts';
import { PROCESSES, processesOf } from '../../model/processes/index.ts';
import { layerOptions, settingOptions } from './mask-options.ts';

export const library = (): Option => new Option('--library <file>', 'a library file, NAME.swlib');
export const out = (): Option =>
  new Option('--out <dir>', 'the folder for the outputs (with --demo, by default: sidewall-demo/COMMAND)');

export const outcome = (): Option[] => [
  new Option('--waivers <file>', 'a JSON list of violations that are listed as waived, and do not count'),
  new Option('--replace', "replace a folder's other outputs, and files with an output's name; never an imported file"),
];

export const files = (): Option[] => [
  new Option('--lef <files...>', 'technology and cell LEF, in any order; may be gzipped'),
  new Option('--gds <files...>', 'GDSII; may be gzipped'),
  new Option('--demo', 'the demo library, in place of --lef and --gds'),
];

export const rules = (): Option[] => [
  new Option(
    '--rules <deck>',
    'asap7, nangate45, mol, a JSON file, or auto: a preset that fits, else derived from the LEF (default: auto)',
  ),
  new Option('--layer-map <file>', 'the GDSII layer numbers, or auto: found by matching shapes (default: auto)'),
];

export const jobs = (): Option =>
  new Option('--jobs <n>', 'worker threads (default: one for each core)').argParser(Number);

export const scope = (): Option[] => [
  new Option('--cells <globs...>', 'analyse and report only these cells, such as "NAND*"'),
  jobs(),
];

export const def = (): Option => new Option('--def <file>', 'a placed design; may be gzipped');

export const design = (): Option[] => [
  def(),
  new Option(
    '--padding <sites...>',
    'sites to keep free beside cells: 1, or left and right as 0,2, or for some as "DFF*=2"',
  ),
];

export const coloring = (): Option[] => [
  new Option(
    '--rail-policy <policy>',
    'power and ground on the same mask or not (default: whichever has fewer conflicts)',
  ).choices(['same', 'diff']),
  new Option('--recolor', 'replace the masks that the input has, instead of keeping them'),
];

export const analysis = (): Option[] => [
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

export const migration = (): Option[] => [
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
  new Option('--allow-reordered', 'with --cdl: let transistors in series stand in another order'),
  new Option('--cells <globs...>', 'migrate and write only these cells, such as "NAND*"'),
];

export function masks(command: string): Option[] {
  const processes = processesOf(command);
  const names = processes.flatMap(([, { process }]) => process ?? []);
  const titles = processes.map(([, { process, title }]) => `${process}: ${title}`).join('; ');
  const usual = processes.find(([, { isDefault }]) => isDefault)?.[1].process;
  const choice = new Option('--process <name>', titles).choices(names);
  return [
    ...files(),
    library(),
    new Option('--def <file>', "a placed or routed design, in place of the library's cells; may be gzipped"),
    ...layerOptions(),
    out(),
    ...outcome(),
    ...(names.length > 0 ? [usual ? choice.default(usual) : choice.makeOptionMandatory()] : []),
    ...settingOptions(processes),
    new Option('--recolor', 'replace the masks that the input has, instead of keeping them'),
    ...rules(),
    new Option('--cells <globs...>', 'take only these cells of the library, such as "NAND*"'),
    jobs(),
  ];
}

export const masksToCheck = (): Option[] =>
  [
    new Option('--process <name>', 'verify a masks.gds of this process').choices(Object.keys(PROCESSES)),
    ...layerOptions(),
    ...settingOptions(Object.entries(PROCESSES)),
  ].map((option) => option.helpGroup('For a masks.gds:'));
