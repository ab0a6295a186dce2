// The flags of the commands that make and check masks: their own, and the settings of their processes.
import { groupBy } from '../../base/collections.ts';
import type { ProcessInfo, Setting, SettingList } from '../../db/mask-settings.ts';
import { CELLS, DESIGN, INPUT, JOBS, OUTPUT, RECOLOR, REPORT } from '../../runtime/arguments.ts';
import { picked } from '../../runtime/flags.ts';
import type { ArgumentsOf, Flag, Flags, OptionsOf, ValueOf } from '../../runtime/flags.ts';
import { PROCESSES, processesOf } from './process-list.ts';
import type { Declared } from './process-list.ts';

const LAYER = {
  layer: {
    type: 'text',
    value: 'layers',
    isRequired: true,
    help: 'a LEF name or a GDSII layer/datatype, or several joined by commas',
  },
  top: { type: 'text', value: 'cell', help: 'the top cell, where a GDSII has several' },
} as const satisfies Flags;

export const MASKS = {
  ...INPUT,
  def: { ...DESIGN.def, help: "a placed or routed design, in place of the library's cells; may be gzipped" },
  ...LAYER,
  ...OUTPUT,
  ...RECOLOR,
  cells: { ...CELLS.cells, help: 'take only these cells of the library, such as "NAND*"' },
  ...JOBS,
};

export type MasksOptions = OptionsOf<typeof MASKS> & { process?: string };

export const CHECK_MASKS = {
  ...INPUT,
  process: { type: Object.keys(PROCESSES), isRequired: true, help: 'verify a masks.gds of this process' },
  ...LAYER,
  ...REPORT,
  ...JOBS,
} as const satisfies Flags;

/** What the workbench's dialog has, beside the settings of the process. */
export const CHECK_MASKS_FORM = picked(
  CHECK_MASKS,
  ...(['gds', 'process', 'layer', 'top', 'layerMap', 'lef', 'library', 'rules', 'waivers', 'out'] as const),
);

type Values<List extends SettingList> = { -readonly [Name in keyof List]?: ValueOf<List[Name]['type']> };

/** As a script gives them: one of a command's processes, with its own settings and no other's. */
export type ProcessArguments<Command = string> = {
  [Key in keyof Declared]: Declared[Key]['command'] extends Command
    ? { process: Key } & Values<Declared[Key]['settings']>
    : never;
}[keyof Declared];

export type MasksArguments = ArgumentsOf<typeof MASKS>;

/** `--process`, where the command has several, and their settings. */
export function processFlags(command: ProcessInfo['command']): Flags {
  const keys = processesOf(command);
  const usual = keys.find((key) => PROCESSES[key].isDefault);
  const help = keys.map((key) => `${key}: ${PROCESSES[key].title}`).join('; ');
  const process: Flag = { type: keys, help, ...(usual ? { default: usual } : { isRequired: true }) };
  return { ...(keys.length > 1 && { process }), ...settingFlags(keys) };
}

const NUMBERS = { length: 'nm', number: 'x', seconds: 'x', count: 'n' };
const VALUES = { ...NUMBERS, flag: '', text: 'text', file: 'file' };

export const isNumeric = ({ type }: Setting): boolean => typeof type === 'string' && type in NUMBERS;

/** One flag for each name. Its help says which of these processes have it, unless all do. */
export function settingFlags(keys: string[]): Flags {
  const all = keys.flatMap((key) =>
    Object.entries(PROCESSES[key].settings).map(([name, setting]) => ({ ...setting, name, key })),
  );
  const described = ({ help, type }: Setting): string =>
    typeof type === 'string' ? help : `${help} [${type.join(', ')}]`;
  const flags = [...groupBy(all, ({ name }) => name)].map(([name, settings]): [string, Flag] => {
    const helps = [...groupBy(settings, described)].map(([help, same]) =>
      same.length === keys.length ? help : `${same.map(({ key }) => key).join(', ')}: ${help}`,
    );
    const [{ type }] = settings;
    const value = typeof type === 'string' ? VALUES[type] : 'name';
    const kind = type === 'flag' ? type : settings.every(isNumeric) ? 'number' : 'text';
    return [name, { type: kind, value, help: helps.join('; ') }];
  });
  return Object.fromEntries(flags);
}
