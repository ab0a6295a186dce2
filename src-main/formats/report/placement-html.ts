// What the pages of `legalize` and `check` show of a placement.
import { dieScene } from '../../draw/die.ts';
import { markup } from '../../draw/markup.ts';
import type { Content, Markup } from '../../draw/markup.ts';
import { toSvg } from '../../draw/svg.ts';
import type { Cell } from '../../model/cell.ts';
import type { Instance } from '../../model/design.ts';
import { heightOf, widthOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { count } from '../../model/text.ts';
import { table } from './page.ts';
import type { Judged, PlacementFindingJson } from './placement-json.ts';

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
