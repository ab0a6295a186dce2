// What the commands that make and check masks print.
import { join } from 'node:path';
import type { MasksResult } from '../../../api/masks/command.ts';
import type { MasksCheckReport } from '../../../formats/report/masks-check.ts';
import type { SpotJson } from '../../../formats/report/masks-json.ts';
import type { Stated } from '../../../model/mask-settings.ts';
import { flagOf, PROCESSES } from '../../../model/processes/index.ts';
import { count, plural } from '../../../model/text.ts';
import { block, heading, MAX_FINDINGS, nextBlock, notesBlock, row, verdict } from '../lines.ts';
import type { Line } from '../lines.ts';
import { isNumeric } from '../mask-options.ts';
import { quoted } from '../terminal.ts';

const spotLine = ({ sheet, where, message }: SpotJson): string => `${sheet} at (${where[0]}, ${where[1]}): ${message}`;

function figureLines({ figures, titles }: Pick<MasksResult, 'figures' | 'titles'>): string[] {
  const entries = Object.entries(figures).map(([name, value]) => [count(value), titles[name] ?? name]);
  const width = Math.max(...entries.map(([value]) => value.length));
  return entries.map(([value, title], i) => row(i === 0 ? 'Figures' : '', `${value.padStart(width)}  ${title}`));
}

const rulesLine = (rules: readonly Stated[]): string =>
  row('Rules', rules.map(({ name, value }) => `${flagOf(name).slice(2)} ${value}`).join(', '));

function optimality({ optimal, figures: { cost, lowerBound }, sheets }: MasksResult): string {
  if (optimal) return "proved, under these rules and among the method's choices";
  const proved = sheets.filter((sheet) => sheet.optimal).length;
  return [
    'not proved',
    sheets.length > 1 && `but for ${count(proved)} of ${plural(sheets.length, 'cell')}`,
    cost > 0 &&
      lowerBound > 0 &&
      `the cost is ${((100 * (cost - lowerBound)) / lowerBound).toFixed(2)}% above the lower bound`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** It spells out the rules in force, since masks.gds lacks the technology that their defaults came from. */
function checkCommand({ process, rules, gdsLayer, run }: MasksResult): string {
  const flags = PROCESSES[process].settings.flatMap((setting) => {
    const { name, type } = setting;
    const stated = rules.find((rule) => rule.name === name)?.value;
    const fits = isNumeric(setting)
      ? typeof stated === 'number'
      : typeof type === 'object' && type.includes(`${stated}`);
    const value = (run.settings[name] as Stated['value'] | undefined) ?? (fits ? stated : undefined);
    return value === undefined || value === false
      ? []
      : [flagOf(name), ...(value === true ? [] : [quoted(`${value}`)])];
  });
  const gds = quoted(join(run.out, 'masks.gds'));
  return ['sidewall check --gds', gds, '--layer', gdsLayer, '--process', process, ...flags].join(' ');
}

export function masksMade(result: MasksResult): Line[] {
  const { title, layer, source, sheets, problems, skipped, remarkCount, run } = result;
  const of = source === 'cells' ? plural(sheets.length, 'cell') : sheets[0].name;
  return [
    heading(`${title}: ${layer} of ${of},`),
    rulesLine(result.rules),
    ...figureLines(result),
    row('Optimum', optimality(result)),
    remarkCount > 0 && row('Remarks', `${plural(remarkCount, 'place')} to look at, in the report`),
    run.storedIn !== undefined && row('Stored', `the cells' templates, in ${run.storedIn}`),
    block('red', `Cannot be printed, and marked in masks.gds: ${count(problems.length)}`, problems.map(spotLine)),
    block(
      'red',
      'Cells left without masks',
      skipped.map(({ name, reason }) => `${name}: ${reason}`),
    ),
    notesBlock(result.notes),
    nextBlock([
      `Open ${quoted(join(run.out, 'report.html'))}`,
      `klayout ${quoted(join(run.out, 'masks.gds'))} -l ${quoted(join(run.out, 'layers.lyp'))}`,
      checkCommand(result),
    ]),
  ];
}

export function masksChecked(result: MasksCheckReport): Line[] {
  const { passed, layer, violations, marked } = result;
  return [
    verdict(passed, `${layer}, ${plural(violations.length, 'violation')}, ${plural(marked.length, 'marked problem')}`),
    rulesLine(result.rules),
    ...figureLines(result),
    block('red', 'Violations', violations.map(spotLine), MAX_FINDINGS),
    block('yellow', 'Marked as not printable', marked.map(spotLine)),
    notesBlock(result.notes),
    nextBlock([
      !passed && '--json or --out DIR lists every finding.',
      violations.length > 0 && 'Rules that are not given take defaults: give those that the masks were made for.',
    ]),
  ];
}
