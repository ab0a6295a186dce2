// What the commands that make and check masks print.
import { count, flagOf, plural } from '../../base/text.ts';
import type { SettingInForce } from '../../db/mask-settings.ts';
import type { SheetViolationJson } from '../../db/violation.ts';
import { block, MAX_VIOLATIONS, pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { quoted } from '../../report/terminal.ts';
import { isNumeric } from './arguments.ts';
import { PROCESSES } from './process-list.ts';
import type { MasksCheckReport } from './report/json.ts';
import { groundsOf, proofOf } from './text.ts';
import type { MasksResult } from './tool.ts';

const sheetLine = ({ sheet, rule, where, message }: SheetViolationJson): string =>
  `${sheet} at (${where[0]}, ${where[1]}), ${rule}: ${message}`;

const skippedLine = ({ name, reason }: MasksResult['skipped'][number]): string => `${name}: ${reason}`;

function figureLines({ figures, titles }: Pick<MasksResult, 'figures' | 'titles'>): string[] {
  const entries = Object.entries(figures).map(([name, value]) => [count(value), titles[name] ?? name]);
  const width = Math.max(...entries.map(([value]) => value.length));
  return entries.map(([value, title], i) => row(i === 0 ? 'Figures' : '', `${value.padStart(width)}  ${title}`));
}

const rulesLine = (rules: readonly SettingInForce[]): string =>
  row('Rules', rules.map(({ name, value }) => `${flagOf(name).slice(2)} ${value}`).join(', '));

function searchText(result: MasksResult): string {
  const { proved, optimal, sheets } = result;
  const complete = sheets.filter((sheet) => sheet.proved).length;
  if (optimal) return `${proofOf(result)}, under these rules and among the method's choices`;
  if (proved || sheets.length === 1) return proofOf(result);
  return `${proofOf(result)}; complete for ${count(complete)} of ${plural(sheets.length, 'cell')}`;
}

/** What keeps the masks from being clean, though they break no rule. */
const limitBlocks = ({ leftOut, skipped }: Pick<MasksResult, 'leftOut' | 'skipped'>): Line[] => [
  block('yellow', `Left out of the masks: ${count(leftOut.length)}`, leftOut.map(sheetLine)),
  block('yellow', 'Cells left without masks', skipped.map(skippedLine)),
];

/** It spells out the rules in force, since masks.gds lacks the technology that their defaults came from. */
function checkCommand({ process, rules, gdsLayer, run }: MasksResult): string {
  const flags = Object.entries(PROCESSES[process].settings).flatMap(([name, setting]) => {
    const { type } = setting;
    const inForce = rules.find((rule) => rule.name === name)?.value;
    const fits = isNumeric(setting)
      ? typeof inForce === 'number'
      : typeof type === 'object' && type.includes(`${inForce}`);
    const value = (run.settings[name] as SettingInForce['value'] | undefined) ?? (fits ? inForce : undefined);
    return value === undefined || value === false
      ? []
      : [flagOf(name), ...(value === true ? [] : [quoted(`${value}`)])];
  });
  if (run.waivers !== undefined) flags.push('--waivers', quoted(run.waivers));
  const gds = pathIn(run, 'masks.gds');
  return ['sidewall check --gds', gds, '--layer', gdsLayer, '--process', process, ...flags].join(' ');
}

export function summarise(result: MasksResult): Line[] {
  const { title, layer, source, sheets, problems, leftOut, remarkCount, run } = result;
  const of = source === 'cells' ? plural(sheets.length, 'cell') : sheets[0].name;
  return summaryLines({
    judgement: result,
    grounds: groundsOf(result),
    heading: `${title}: ${layer} of ${of},`,
    rows: [
      rulesLine(result.rules),
      ...figureLines(result),
      row('Search', searchText(result)),
      remarkCount > 0 && row('Remarks', `${plural(remarkCount, 'place')} to look at, in the report`),
      run.storedIn !== undefined && row('Stored', `the cells' templates, in ${run.storedIn}`),
    ],
    blocks: [
      block('red', `Cannot be printed, and marked in masks.gds: ${count(problems.length)}`, problems.map(sheetLine)),
      ...limitBlocks(result),
    ],
    notes: result.notes,
    next: [
      leftOut.length > 0 && 'sidewall decompose prints every shape of a layer that runs both ways.',
      `Open ${pathIn(run, 'report.html')}`,
      `klayout ${pathIn(run, 'masks.gds')} -l ${pathIn(run, 'layers.lyp')}`,
      checkCommand(result),
    ],
  });
}

export function summariseCheck(result: MasksCheckReport): Line[] {
  const { passed, layer, violations, marked } = result;
  return summaryLines({
    judgement: result,
    grounds: `${layer}, ${groundsOf(result)}`,
    rows: [rulesLine(result.rules), ...figureLines(result)],
    blocks: [
      block('red', 'Violations', violations.map(sheetLine), MAX_VIOLATIONS),
      block('red', 'Marked as not printable', marked.map(sheetLine)),
      ...limitBlocks(result),
    ],
    notes: result.notes,
    next: [
      !passed && '--json or --out DIR lists them all.',
      violations.length > 0 && 'Rules that are not given take defaults: give those that the masks were made for.',
    ],
  });
}
