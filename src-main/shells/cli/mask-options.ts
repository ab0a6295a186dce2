// The flags that the patterning processes bring.
import { InvalidArgumentError, Option } from 'commander';
import { groupBy, unique } from '../../model/collections.ts';
import type { ProcessInfo, Setting } from '../../model/mask-settings.ts';
import { flagOf } from '../../model/processes/index.ts';

type Processes = [key: string, info: ProcessInfo][];

const VALUES = { length: ' <nm>', number: ' <x>', count: ' <n>', flag: '', text: ' <text>', file: ' <file>' };

function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Give a number.');
  return Number(text);
}

export const isNumeric = ({ type }: Setting): boolean => type === 'length' || type === 'number' || type === 'count';

export const layerOptions = (): Option[] => [
  new Option('--layer <layers>', 'a LEF name or a GDSII layer/datatype, or several joined by commas'),
  new Option('--top <cell>', 'the top cell, where a GDSII has several'),
];

/** One flag for each name. Its help says which processes have it, unless all do. */
export function settingOptions(processes: Processes): Option[] {
  const all = processes.flatMap(([key, { settings }]) => settings.map((setting) => ({ ...setting, key })));
  return [...groupBy(all, ({ name }) => name)].map(([name, settings]) => {
    const described = ({ help, type }: Setting): string =>
      typeof type === 'string' ? help : `${help} [${type.join(', ')}]`;
    const helps = [...groupBy(settings, described)].map(([help, same]) =>
      same.length === processes.length ? help : `${same.map(({ key }) => key).join(', ')}: ${help}`,
    );
    const [value] = unique(settings.map(({ type }) => (typeof type === 'string' ? VALUES[type] : ' <name>')));
    const option = new Option(`${flagOf(name)}${value}`, helps.join('; '));
    return settings.every(isNumeric) ? option.argParser(number) : option;
  });
}
