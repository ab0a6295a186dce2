import { lacksMasks } from '../../../formats/report/check.ts';
import type { CheckReport } from '../../../formats/report/check.ts';
import { faultsIn } from '../../../formats/report/placement-json.ts';
import { count, plural } from '../../../model/text.ts';
import { block, MAX_FINDINGS, nextBlock, notesBlock, row, verdict } from '../lines.ts';
import type { Line } from '../lines.ts';
import { findingLine, provenance } from './parts.ts';

export function checked(result: CheckReport): Line[] {
  const { passed, violations, nativeConflicts, allowNative, design, circuits } = result;
  const faults = design?.findings ?? [];
  const natives = `${plural(nativeConflicts.length, 'native conflict')}${allowNative && nativeConflicts.length > 0 ? ', excused' : ''}`;
  const total = violations.length + (design ? faultsIn(design) : 0);
  return [
    verdict(passed, `${plural(result.checked, 'cell')}, ${plural(total, 'violation')}, ${natives}`),
    ...provenance(result),
    result.cuts + result.stitches > 0 &&
      row('Cures', `${plural(result.cuts, 'trim cut')}, ${plural(result.stitches, 'stitch', 'stitches')}`),
    circuits?.compared !== undefined &&
      row('Circuits', `${count(circuits.equal!)} of ${count(circuits.compared)} equal to the CDL`),
    circuits?.molTracks !== undefined &&
      row('Shapes', `judged by the rules of the MOL stack, at ${circuits.molTracks} tracks`),
    !!design &&
      row(
        'Placement',
        `${plural(design.instances, 'instance')}: ${plural(design.violations, 'violation')}, ${plural(design.conflicts + design.accessConflicts, 'conflict')} between cells, ${count(design.nativeConflicts)} native ones inside them`,
      ),
    block(
      'red',
      'Faults of the placement',
      faults.map(({ message }) => message),
      MAX_FINDINGS,
    ),
    block('red', 'Violations', violations.map(findingLine), MAX_FINDINGS),
    block(
      'yellow',
      'Native conflicts, which no colouring avoids with the rails on these masks',
      nativeConflicts.map(findingLine),
    ),
    notesBlock(result.notes),
    nextBlock([
      violations.length + nativeConflicts.length > 0 &&
        '--out DIR draws every finding in report.html, and --json lists them all.',
      lacksMasks(result) &&
        'Conflicts are not counted where shapes have no mask. "sidewall prepare" colours a library.',
      faults.length > 0 && '"sidewall legalize" mends a placement.',
      !passed && violations.length + faults.length === 0 && '--allow-native excuses native conflicts.',
    ]),
  ];
}
