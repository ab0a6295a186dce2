// report.html of `legalize`.
import { range } from '../../../base/collections.ts';
import { markup } from '../../../base/markup.ts';
import type { Markup } from '../../../base/markup.ts';
import { count, listOf, plural, signedPercent } from '../../../base/text.ts';
import type { PlacementFinding } from '../../../check/placement/finding.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Instance } from '../../../db/design.ts';
import { describeDeck } from '../../../formats/rules/write.ts';
import { around, boundsOf, centreOf, contains } from '../../../geometry/rect.ts';
import { histogram } from '../../../report/charts.ts';
import { closeUpScene, extentOf } from '../../../report/design/die.ts';
import { diePicture, findingsTable } from '../../../report/design/html.ts';
import { wirelengthGrowth } from '../../../report/design/json.ts';
import type { Judged, LegalizeReport } from '../../../report/design/json.ts';
import {
  figure,
  figureRow,
  legend,
  list,
  page,
  ROW_PIXELS,
  rulesSection,
  scrolling,
  section,
  table,
  verdictBanner,
} from '../../../report/page.ts';
import { toSvg } from '../../../report/svg.ts';

interface Setting {
  cells: readonly Cell[];
  layer: string;
  rowHeight: number;
}

const MAX_CLOSE_UPS = 6;

const DIE_LEGEND = {
  pin: 'cells',
  moved: 'moved or flipped',
  obstacle: 'macro or blockage',
  conflict: 'conflict',
  mask1: 'mask 1',
  mask2: 'mask 2',
};

/** The row around a finding, in a design that may or may not still have it. */
function closeUp(
  caption: string,
  { where }: PlacementFinding,
  { design, verdict }: Judged,
  { cells, layer, rowHeight }: Setting,
): Markup {
  const [x, y] = centreOf(where);
  const row = design.rows.find((other) => other.y <= y && y < other.y + other.height);
  const window = around([x, row ? row.y + row.height / 2 : y], 1.4 * rowHeight, 0.62 * rowHeight);
  const marks = [verdict.conflicts, verdict.accessConflicts].flatMap(({ listed }) =>
    listed.map((finding) => finding.where),
  );
  const near = marks.filter((mark) => contains(window, around(centreOf(mark), 0)));
  return markup`<figure><figcaption>${caption}</figcaption>${toSvg(closeUpScene(design, cells, layer, window, near), (1.25 * rowHeight) / ROW_PIXELS, caption)}</figure>`;
}

export function legalizeHtml(
  report: LegalizeReport,
  before: Judged,
  after: Judged,
  setting: Setting,
  isChanged: (instance: Instance) => boolean,
): string {
  const { displacement, fillers } = report;
  const bounds = boundsOf([before, after].map(({ design }) => extentOf(design, setting.cells)));
  const left = report.after.conflicts;
  const good = report.verdict === 'clean' ? 'good' : 'plain';
  const wire = wirelengthGrowth(report);
  // Conflicts that remain are shown if there are any, and otherwise some from all over the die.
  const pool = (left > 0 ? after : before).verdict.conflicts.listed;
  const shown = range(Math.min(MAX_CLOSE_UPS, pool.length)).map(
    (i, _, { length }) => pool[Math.floor((i * pool.length) / length)],
  );
  const labels = displacement.histogram.map((_, sites, { length }) =>
    sites === length - 1 ? `${sites}+` : String(sites),
  );

  return page(
    `${report.method === 'none' ? 'Placement' : 'Legalisation'} of ${report.design}`,
    `${listOf(report.files, 4)} · rules: ${describeDeck(report.deck)} · ${report.method === 'none' ? 'as placed in the workbench' : `method ${report.method}`}`,
    [
      verdictBanner(report, report.grounds),
      figureRow([
        figure(`${count(report.before.conflicts)} → ${count(left)}`, 'boundary conflicts', left === 0 ? good : 'bad'),
        report.after.violations > 0 && figure(count(report.after.violations), 'violations', 'bad'),
        report.faultyMasters.length > 0 &&
          figure(count(report.faultyMasters.length), 'masters with violations of their own', 'warn'),
        report.unrouted.length > 0 && figure(count(report.unrouted.length), 'nets to be routed', 'warn'),
        report.placed > 0 && figure(count(report.placed), 'unplaced cells given a place'),
        report.placed === 0 && figure(signedPercent(wire), 'wirelength (half-perimeter)', wire <= 0 ? good : 'warn'),
        figure(signedPercent(report.areaGrowth), 'area', report.areaGrowth === 0 ? good : 'warn'),
        figure(
          displacement.meanSites.toFixed(2),
          `sites moved on average; ${count(report.moved)} of ${plural(report.cells, 'cell')} moved, ${count(report.flipped)} flipped`,
        ),
        figure(
          count(report.after.nativeConflicts),
          'native conflicts, which no placement removes',
          report.after.nativeConflicts === 0 ? good : 'warn',
        ),
        (report.access || report.after.accessConflicts > 0) &&
          figure(
            count(report.after.accessConflicts),
            'access conflicts between cells',
            report.after.accessConflicts === 0 ? good : 'bad',
          ),
      ]),
      list(
        [
          ...(fillers.lifted + fillers.added > 0
            ? [`${plural(fillers.lifted, 'filler')} lifted, and ${count(fillers.added)} added.`]
            : []),
          ...report.notes,
        ],
        'notes',
      ),
      section('Violations that remain', findingsTable(report.violations, report.after.violations)),
      section('Conflicts that remain', findingsTable(report.conflicts, left)),
      section('Access conflicts that remain', findingsTable(report.accessConflicts, report.after.accessConflicts)),
      section(
        'Violations in the masters',
        report.masterViolations.length > 0 &&
          scrolling(
            table(
              ['Master', 'Rule', 'Violation'],
              report.masterViolations.map(({ cell, rule, message }) => [cell, markup`<code>${rule}</code>`, message]),
            ),
          ),
      ),
      section('The die', [
        legend(DIE_LEGEND),
        markup`<div class="views">${[diePicture(`Before: ${plural(report.before.conflicts, 'conflict')}`, before, setting.cells, bounds), diePicture(`After: ${plural(left, 'conflict')}`, after, setting.cells, bounds, isChanged)]}</div>`,
      ]),
      section(
        'Displacement',
        markup`<div class="views"><figure><figcaption>Cells by the sites that they moved; the furthest went ${count(displacement.max)} nm</figcaption>${histogram(labels, [{ name: 'cells', style: 'after', values: displacement.histogram }])}</figure></div>`,
      ),
      section(
        left > 0 ? 'Some that remain, close up' : 'Some that were removed, close up',
        shown.length > 0 &&
          shown.map(
            (finding) =>
              markup`<article><p>${finding.message}</p><div class="views">${[closeUp('Before', finding, before, setting), closeUp('After', finding, after, setting)]}</div></article>`,
          ),
      ),
      section(
        'Nets to be routed',
        report.unrouted.length > 0 && scrolling(findingsTable(report.unrouted, report.unrouted.length)),
      ),
      section(
        'Further masters',
        report.variantMasters.length > 0 &&
          table(
            ['Master', 'Equivalent to', 'Instances'],
            report.variantMasters.map(({ name, of, instances }) => [name, of, count(instances)]),
          ),
      ),
      rulesSection(report.deck),
    ],
  );
}
