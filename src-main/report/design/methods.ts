// The figures of a routing method, as the reports of `route` and `check` give them.
import { compact, maxOf, sum } from '../../base/collections.ts';
import type { Content } from '../../base/markup.ts';
import { count } from '../../base/text.ts';
import type { MethodFigures, Patterning } from '../../db/patterning.ts';
import { figure } from '../parts.ts';
import { row } from '../summary.ts';
import type { Line } from '../summary.ts';

export const wireText = (nm: number): string =>
  `${count(nm < 100_000 ? Math.round(nm / 100) / 10 : Math.round(nm / 1000))} µm`;

/** Of the whole design: the sums over its layers, and the worst layer's imbalance. */
export function totalFigures(layers: readonly MethodFigures[]): MethodFigures {
  const total = (parts: readonly object[]): object =>
    Object.fromEntries(
      Object.entries(parts[0] ?? {}).map(([key, first]) => {
        const values = parts.map((part) => part[key as keyof object]);
        return [
          key,
          key === 'imbalance' ? maxOf(values, Number) : typeof first === 'number' ? sum(values) : total(values),
        ];
      }),
    );
  return total(layers);
}

export const patterningText = ({ process, method }: Patterning): string =>
  `process ${process}${method ? `, method ${method}` : ''}`;

/** Each figure's value, and the words that follow it. */
function worded(figures: MethodFigures): [value: string, label: string][] {
  const { jogs, wireByKind, imbalance } = figures;
  const length = (nm: number | undefined, label: string): [string, string] | false =>
    nm !== undefined && [wireText(nm), label];
  const number = (amount: number | undefined, one: string, many = `${one}s`): [string, string] | false =>
    amount !== undefined && [count(amount), amount === 1 ? one : many];
  return compact([
    ...Object.entries(jogs ?? {}).map(([kind, amount]) => number(amount, `${kind} jog`)),
    ...Object.entries(wireByKind ?? {}).map(([kind, nm]) => length(nm, `of ${kind} wire`)),
    length(figures.bareTrim, 'of bare trim'),
    length(figures.protectedTrim, 'of protected trim edge'),
    length(figures.exposedTrim, 'of exposed trim edge'),
    number(figures.forbiddenGaps, 'forbidden gap'),
    // Under any other process a stitch is a violation, and is listed as one.
    imbalance !== undefined && number(figures.stitches, 'stitch', 'stitches'),
    length(figures.uncolorable, 'without a mask'),
    number(figures.opcPairs, 'OPC pair'),
    imbalance !== undefined && [`${(100 * imbalance).toFixed(2)}%`, 'imbalance'],
  ]);
}

export const methodText = (figures: MethodFigures): string =>
  worded(figures)
    .map((words) => words.join(' '))
    .join(', ');

export const methodRow = (figures: MethodFigures): Line => !!methodText(figures) && row('Masks', methodText(figures));

export const methodFigures = (figures: MethodFigures): Content[] =>
  worded(figures).map(([value, label]) => figure(value, label));
