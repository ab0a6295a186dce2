import { count, plural } from '../../base/text.ts';
import { GIVEN_TITLE, givenLines } from '../../report/design/json.ts';
import { masksRow, trimBlock } from '../../report/design/masks.ts';
import { methodRow, patterningText } from '../../report/design/methods.ts';
import { maskLimits } from '../../report/design/verdict.ts';
import { cellLine, inputRows } from '../../report/library/summary.ts';
import { block, MAX_VIOLATIONS, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { checkGrounds, lacksMasks } from './report/json.ts';
import type { CheckReport } from './report/json.ts';

export function summarise(result: CheckReport): Line[] {
  const { passed, violations, nativeConflicts, design, circuits } = result;
  const ofDesign = design?.findings ?? [];
  const messages = ofDesign.map(({ message }) => message);
  return summaryLines({
    judgement: result,
    grounds: checkGrounds(result),
    rows: [
      ...inputRows(result),
      result.cuts + result.stitches > 0 &&
        row('Cures', `${plural(result.cuts, 'trim cut')}, ${plural(result.stitches, 'stitch', 'stitches')}`),
      circuits?.compared !== undefined &&
        row('Circuits', `${count(circuits.equal!)} of ${count(circuits.compared)} equal to the CDL`),
      circuits?.molTracks !== undefined &&
        row('Shapes', `judged by the rules of the MOL stack, at ${circuits.molTracks} tracks`),
      !!design &&
        row(
          'Design',
          `${plural(design.instances, 'instance')}: ${plural(design.violations, 'violation')}, ${plural(design.conflicts + design.accessConflicts, 'conflict')} between cells or wires, ${count(design.nativeConflicts)} native ones inside the cells`,
        ),
      !!design?.process && row('Wiring', `judged by ${patterningText({ ...design, process: design.process })}`),
      methodRow(design ?? {}),
      !!design?.doubled && row('Doubled', `${plural(design.doubled, 'via')} with a second cut`),
      masksRow(design ?? {}),
    ],
    blocks: [
      block('red', 'Violations in the design', messages, MAX_VIOLATIONS),
      trimBlock(design ?? {}),
      block('yellow', GIVEN_TITLE, design ? givenLines(design.given) : []),
      block('red', 'Violations in cells', violations.map(cellLine), MAX_VIOLATIONS),
      block(
        'yellow',
        'Native conflicts, which no colouring avoids with the rails on these masks',
        nativeConflicts.map(cellLine),
      ),
    ],
    notes: result.notes,
    next: [
      violations.length + nativeConflicts.length > 0 &&
        '--out DIR draws every violation in report.html, and --json lists them all.',
      lacksMasks(result) &&
        'Conflicts are not counted where shapes have no mask. "sidewall prepare" colours a library.',
      ofDesign.some(({ nets }) => !nets?.length) && '"sidewall legalize" mends a placement.',
      violations.length + ofDesign.length > 0 &&
        '--waivers FILE excuses those that you have judged; docs/tools/check.md has its form.',
      !passed &&
        violations.length + ofDesign.length + (design?.given.count ?? 0) + maskLimits(design ?? {}).length === 0 &&
        '--allow-native excuses native conflicts.',
    ],
  });
}
