// `--ebeam` and `--balance`, which go with several methods of LELE.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import type { Sheet } from '../../db/masks.ts';
import type { Choices } from '../patterning/index.ts';
import { balanced } from './engine/balance.ts';
import { USUAL_WRITER, writeTime } from './engine/write-time.ts';
import type { Writer } from './engine/write-time.ts';
import type { LeleRules, Printing } from './model.ts';

export interface HybridRules {
  /** Absent without e-beam. */
  writer?: Writer;
  balance?: number;
}

const SHARE = 'must be a share from 0 to 1, such as 0.05 for 5%';
const amount = z.number('must be a number').min(1e-6, 'must be above 0').max(1e9, 'is too large').optional();

export const hybridSchema = z.object({
  ebeam: z.boolean().optional(),
  dose: amount,
  beamCurrent: amount,
  subfield: amount,
  stageSpeed: amount,
  settlingTime: z.number('must be a number').min(0, 'must not be negative').max(1e9, 'is too large').optional(),
  balance: z.number(SHARE).min(0, SHARE).max(1, SHARE).optional(),
});

export function hybridRules(
  settings: z.infer<typeof hybridSchema>,
  method: string,
  masks: number,
  choices: Choices,
): HybridRules {
  const { ebeam = false, balance } = settings;
  const names = Object.keys(USUAL_WRITER) as (keyof Writer)[];
  const stray = names.find((name) => settings[name] !== undefined);
  if (method === 'min-cut' && masks !== 2)
    throw new InputError('--method', `min-cut is for two masks, not ${masks}.`, 'Leave out --method or --masks.');
  if (ebeam && method !== 'exact' && method !== 'primal-dual')
    throw new InputError('--ebeam', `${method} leaves nothing to e-beam.`, 'Use --method exact or primal-dual.');
  if (!ebeam && method === 'primal-dual') throw new InputError('--method', 'primal-dual needs e-beam.', 'Add --ebeam.');
  if (!ebeam && stray) throw new InputError(flagOf(stray), 'it is a setting of the e-beam writer.', 'Add --ebeam.');

  if (balance !== undefined) choices.stated.push({ name: 'balance', value: balance });
  if (!choices.value('ebeam', settings.ebeam, false, 'the default')) return { balance };
  const writer = { ...USUAL_WRITER };
  for (const name of names) writer[name] = choices.value(name, settings[name], writer[name], 'a published figure');
  return { writer, balance };
}

export const hybridNotes = ({ writer }: HybridRules): string[] => [
  writer
    ? 'The cost is the e-beam area, in nm². Stitches only break ties.'
    : 'The cost is the conflicts, plus 0.1 for each stitch.',
];

/** With its balance and its write time, where they are asked for. */
export function finished(printing: Printing, sheet: Sheet, rules: LeleRules & HybridRules): Printing {
  const even = rules.balance === undefined ? printing : balanced(printing, sheet, rules, rules.balance);
  if (!rules.writer) return even;
  return {
    ...even,
    figures: { ...even.figures, writeTime: writeTime(even.figures.ebeamArea, sheet.bounds, rules.writer) },
  };
}

export const HYBRID_FIGURES = {
  ebeamArea: 'E-beam area (nm²)',
  shots: 'Shots',
  writeTime: 'Estimated write time (ms)',
  mask1Area: 'Area of mask 1 (nm²)',
  mask2Area: 'Area of mask 2 (nm²)',
  mask3Area: 'Area of mask 3 (nm²)',
  mask4Area: 'Area of mask 4 (nm²)',
  unbalanced: 'Out of balance',
};
