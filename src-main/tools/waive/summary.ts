import { plural } from '../../base/text.ts';
import { waiverText } from '../../db/verdict.ts';
import { oneLine } from '../../report/terminal.ts';
import type { Line } from '../../report/summary.ts';
import type { WaiveResult } from './tool.ts';

export const summarise = ({ library, changed, waivers }: WaiveResult): Line[] => [
  oneLine(`${library} has ${plural(waivers.length, 'waiver')}${changed > 0 ? `; ${changed} changed` : ''}.`),
  ...waivers.map((waiver) => `  ${oneLine(`${waiverText(waiver)}: ${waiver.reason}`)}`),
];
