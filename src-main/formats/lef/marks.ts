// LEF has no statement for a trim cut or for where a stitch is meant, so a macro lists them in a property.
import { microns } from '../../base/units.ts';
import type { Mark } from '../../db/cell.ts';
import { hasArea, translate } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { lengthOf } from './arguments.ts';
import { propertyValues, statementsIn } from './properties.ts';
import { failAt, nameOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

export const MARKS = 'SIDEWALL_CURES';

export function readMarks(macro: Statement, origin: Point): Mark[] {
  return propertyValues(macro, MARKS)
    .flatMap(statementsIn)
    .map((words) => {
      const kind = words[0].toLowerCase();
      const rect = words.slice(1).map((word) => lengthOf(word) ?? NaN) as unknown as Rect;
      if ((kind === 'cut' || kind === 'stitch') && words.length === 5 && hasArea(rect))
        return { kind, rect: translate(rect, ...origin) };
      return failAt(
        macro,
        `cannot read "${words.join(' ').slice(0, 60)}" in property ${MARKS} of ${nameOf(macro)}.`,
        'Write CUT or STITCH, then the lower left and the upper right corner: CUT 0.1 0.2 0.12 0.25 ;',
      );
    });
}

/** The property's value. */
export const marksText = (marks: readonly Mark[], [ox, oy]: Point): string =>
  `"${marks.map(({ kind, rect }) => `${kind.toUpperCase()} ${translate(rect, -ox, -oy).map(microns).join(' ')} ;`).join(' ')}"`;
