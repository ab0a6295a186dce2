// The flags of the commands that make and check masks: their own, and the settings of their processes.
import { groupBy } from '../../base/collections.ts';
import type { ProcessInfo, Setting } from '../../db/mask-settings.ts';
import { CELLS, DESIGN, INPUT, JOBS, OUTPUT, RECOLOR, REPORT } from '../../runtime/arguments.ts';
import type { ArgumentsOf, Flag, Flags, OptionsOf, ValueOf } from '../../runtime/flags.ts';
import { PROCESSES, processesOf } from './process-list.ts';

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

/** A process with its own settings, and no other's. */
export type Choice<Key, Info extends ProcessInfo> = { process: Key } & {
  [One in Info['settings'][number] as One['name']]?: ValueOf<One['type']>;
};

export type MasksArguments = ArgumentsOf<typeof MASKS>;

/** `--process`, where the command has several, and their settings. */
export function processFlags(command: ProcessInfo['command']): Flags {
  const processes = processesOf(command);
  const names = processes.flatMap(([, { process }]) => process ?? []);
  const usual = processes.find(([, { isDefault }]) => isDefault)?.[1].process;
  const help = processes.map(([, { process, title }]) => `${process}: ${title}`).join('; ');
  const process: Flag = { type: names, help, ...(usual ? { default: usual } : { isRequired: true }) };
  return { ...(names.length > 0 && { process }), ...settingFlags(processes) };
}

export const isNumeric = ({ type }: Setting): boolean => type === 'length' || type === 'number' || type === 'count';

const VALUES = { length: 'nm', number: 'x', count: 'n', flag: '', text: 'text', file: 'file' };

/** One flag for each name. Its help says which processes have it, unless all do. */
export function settingFlags(processes: [key: string, info: ProcessInfo][]): Flags {
  const all = processes.flatMap(([key, { settings }]) => settings.map((setting) => ({ ...setting, key })));
  const described = ({ help, type }: Setting): string =>
    typeof type === 'string' ? help : `${help} [${type.join(', ')}]`;
  const flags = [...groupBy(all, ({ name }) => name)].map(([name, settings]): [string, Flag] => {
    const helps = [...groupBy(settings, described)].map(([help, same]) =>
      same.length === processes.length ? help : `${same.map(({ key }) => key).join(', ')}: ${help}`,
    );
    const [{ type }] = settings;
    const value = typeof type === 'string' ? VALUES[type] : 'name';
    const kind = type === 'flag' ? type : settings.every(isNumeric) ? 'number' : 'text';
    return [name, { type: kind, value, help: helps.join('; ') }];
  });
  return Object.fromEntries(flags);
}
