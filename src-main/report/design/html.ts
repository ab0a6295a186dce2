// What the pages of `legalize` and `check` show of a placement.
import { markup } from '../../base/markup.ts';
import type { Content, Markup } from '../../base/markup.ts';
import { count } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import type { Instance } from '../../db/design.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { table } from '../page.ts';
import { toSvg } from '../svg.ts';
import { dieScene } from './die.ts';
import type { Judged, PlacementFindingJson } from './json.ts';

const DIE_PIXELS = 540;
const MAX_ROWS = 200;

export function diePicture(
  caption: string,
  { design, verdict }: Judged,
  cells: readonly Cell[],
  bounds: Rect,
  isChanged?: (instance: Instance) => boolean,
): Markup {
  const scene = dieScene(
    design,
    cells,
    bounds,
    [...verdict.conflicts.centres, ...verdict.accessConflicts.centres],
    isChanged,
  );
  return markup`<figure><figcaption>${caption}</figcaption>${toSvg(scene, Math.max(widthOf(bounds), heightOf(bounds)) / DIE_PIXELS, caption)}</figure>`;
}

export function findingsTable(findings: readonly PlacementFindingJson[], total: number): Content {
  const hasReasons = findings.some(({ reason }) => reason);
  const rows = findings
    .slice(0, MAX_ROWS)
    .map(({ rule, message, reason }) => [markup`<code>${rule}</code>`, message, ...(hasReasons ? [reason] : [])]);
  return (
    total > 0 && [
      total > rows.length &&
        markup`<p>The first ${rows.length} of ${count(total)}; <code>report.json</code> has more.</p>`,
      table(['Rule', 'Finding', ...(hasReasons ? ['Why'] : [])], rows),
    ]
  );
}
