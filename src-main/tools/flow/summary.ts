import { listOf, plural } from '../../base/text.ts';
import { VERDICT_TITLES } from '../../db/verdict.ts';
import { describeDeck } from '../../formats/rules/describe.ts';
import { notesOf } from '../../report/library/summary.ts';
import { block, pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { STEP_TITLES } from './report/json.ts';
import { layerText, workDone } from './report/text.ts';
import type { FlowResult } from './tool.ts';

export function summarise(result: FlowResult): Line[] {
  const { design, instances, layers, steps, violations, placement, run } = result;
  return summaryLines({
    judgement: result,
    grounds: result.grounds,
    heading: `Took ${design}, ${plural(instances, 'instance')}, to its masks`,
    rows: [
      ...layers.map((own) => row(own.layer, `${VERDICT_TITLES[own.verdict]}: ${own.title}; ${layerText(own)}`)),
      ...steps.map(({ step, verdict, grounds }) => row(STEP_TITLES[step], `${VERDICT_TITLES[verdict]}: ${grounds}`)),
      row('Rules', describeDeck(result.deck)),
      ...workDone(result).map(([title, text]) => row(title, text)),
      run.reused.length > 0 && row('Reused', `the stored ${listOf(run.reused, Infinity)}`),
    ],
    blocks: [
      block(
        result.verdict === 'failed' ? 'red' : 'yellow',
        'The first violations',
        violations.map(({ folder, message }) => `${folder}/: ${message}`),
      ),
    ],
    notes: notesOf(result),
    next: [
      `Open ${pathIn(run, 'report.html')}: it leads to the report of each layer and step.`,
      placement.conflicts.after > 0 && '--grow lengthens the rows, to make room between cells that conflict.',
      layers[0].verdict === 'failed' &&
        `${layers[0].process === 'sadp' ? '--pin-process lele, or more' : 'More'} --masks may print ${layers[0].layer}.`,
    ],
  });
}
