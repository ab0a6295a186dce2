// report.html of `prepare`.
import { groupBy, range } from '../../../base/collections.ts';
import { markup } from '../../../base/markup.ts';
import type { Content } from '../../../base/markup.ts';
import { count, listOf, nm, plural } from '../../../base/text.ts';
import { validHitPoints, weakestPin } from '../../../db/access.ts';
import type { Preparation, PreparedCell } from '../../../db/preparation.ts';
import { describeDeck } from '../../../formats/rules/write.ts';
import { histogram, matrix } from '../../../report/charts.ts';
import {
  figure,
  figureRow,
  legend,
  list,
  NAME_FILTER,
  numberCell,
  page,
  rulesSection,
  scrolling,
  section,
  sortableTable,
  table,
  verdictBanner,
} from '../../../report/page.ts';
import { shareOf } from '../../../report/verdict-text.ts';
import { cellCard } from './cell-card.ts';
import { worstFirst } from './json.ts';
import type { CellReport, PrepareReport } from './json.ts';
import { repairHtml } from './repair.ts';

interface Entry {
  cell: PreparedCell;
  report: CellReport;
  id: string;
}

const MAX_MATRIX = 48;
const MAX_ALERTS = 12;

export function prepareHtml(preparation: Preparation, report: PrepareReport): string {
  const byName = new Map(report.cells.map((cell) => [cell.name, cell]));
  const entries = worstFirst(preparation.cells).map((cell, i) => ({
    cell,
    report: byName.get(cell.imported.name)!,
    id: `cell-${i + 1}`,
  }));
  const violations = groupBy(
    [...report.violations, ...report.limits.filter(({ rule }) => rule !== 'access')],
    ({ cell }) => cell,
  );
  const key = legend({
    mask1: 'mask 1 (mandrel)',
    mask2: 'mask 2 (trim)',
    conflict: 'conflict or blocker',
    ...(report.summary.cuts > 0 && { trimCut: 'trim cut' }),
    ...(report.summary.stitches > 0 && { overlap: 'stitch' }),
    pin: 'pin',
    'hit score4': 'hit point, high score',
    'hit score1': 'low score',
    'hit score0': 'score 0',
    wire1: 'wire, mask 1',
    wire2: 'wire, mask 2',
    via1: 'via, mask 1',
    via2: 'via, mask 2',
    extension: 'line-end extension',
  });
  return page(
    'Pin access and colouring',
    `${listOf(report.files, 4)} · rules: ${describeDeck(report.deck)} · method ${report.method}, engine ${report.engine}`,
    [
      verdictBanner(report, report.grounds),
      headline(report),
      section('Look at these first', alerts(entries, violations)),
      section('Repairs', !!report.repair && repairHtml(report.repair)),
      section('The library', charts(report)),
      section(
        'Cells, worst first',
        markup`<p>In order of the share of their access combinations that is valid, then of conflicts. A click on a heading sorts the table.</p>
${NAME_FILTER}
${scrolling(cellTable(entries))}${key}
${entries.map(({ cell, report, id }) => cellCard(cell, report, id, violations.get(report.name) ?? [], preparation))}`,
      ),
      section(
        'Cells whose geometry changed',
        report.geometryChanged.length > 0 &&
          markup`<p>They need DRC, LVS and new timing data: ${report.geometryChanged.join(', ')}.</p>`,
      ),
      section('Abutment', abutment(preparation, report.summary.edgeTypes)),
      rulesSection(report.deck),
      section(
        'GDSII layers',
        !!report.layers &&
          table(
            ['Layer', 'Drawn', 'Masks 1 and 2', 'Source'],
            report.layers.map(({ name, drawn, masks, origin }) => [name, drawn, masks?.join(', '), origin]),
          ),
      ),
    ],
  );
}

function headline({
  summary,
  railPolicy,
  railMasks,
  geometryChanged,
  violations,
  notes,
  verdict,
}: PrepareReport): Content {
  const { cells, withAccess, twoColorable, conflictFree, nativeConflicts, estimated, notHandled } = summary;
  const good = verdict === 'clean' ? 'good' : 'plain';
  const caveats = [
    ...(estimated > 0
      ? [`The access counts of ${plural(estimated, 'cell')} are not exact: estimates are marked ≈, lower bounds ≥.`]
      : []),
    ...notes,
  ];
  return [
    figureRow([
      figure(`${count(withAccess)} of ${count(cells)}`, 'cells have pin access', withAccess === cells ? good : 'warn'),
      figure(count(summary.onlyByOptimisation), 'of them only by optimisation'),
      figure(
        `${count(conflictFree)} of ${count(cells)}`,
        `are free of conflicts${twoColorable > conflictFree ? `; ${count(twoColorable)} under one rail policy or the other` : ''}`,
        conflictFree === cells ? good : 'warn',
      ),
      figure(count(nativeConflicts), 'native conflicts remain', nativeConflicts === 0 ? good : 'warn'),
      violations.length > 0 && figure(count(violations.length), 'violations', 'bad'),
      notHandled.length > 0 && figure(count(notHandled.length), 'cells not fully handled', 'bad'),
      figure(railPolicy, `rail policy: ground on mask ${railMasks.ground}, power on ${railMasks.power}`),
      figure(count(geometryChanged.length), 'cells changed in geometry', geometryChanged.length > 0 ? 'warn' : 'plain'),
    ]),
    list(caveats, 'notes'),
  ];
}

function alerts(entries: readonly Entry[], violations: Map<string, PrepareReport['violations']>): Content {
  const ids = new Map(entries.map(({ report, id }) => [report.name, id]));
  const causes = [
    ...[...violations].map(([name, [{ message }]]) => ({ name, cause: message })),
    ...entries.flatMap(({ report: { name, errors, access } }) => {
      const why = access?.blockedBy?.at(0)?.message ?? '';
      const cause = access?.valid === 0 ? `No access${access.exact ? '' : ' found'}. ${why}` : errors.at(0);
      return cause ? { name, cause } : [];
    }),
  ];
  // A cell that was not chosen has no card.
  const items = causes.map(({ name, cause }) =>
    ids.has(name) ? markup`<a href="#${ids.get(name)}">${name}</a>: ${cause}` : markup`${name}: ${cause}`,
  );
  return list(
    items.length > MAX_ALERTS
      ? [...items.slice(0, MAX_ALERTS), `and ${count(items.length - MAX_ALERTS)} more, below`]
      : items,
    'faults',
  );
}

function charts({ cells }: PrepareReport): Content {
  const withPins = cells.flatMap(({ access }) => (access?.pins.length ? [access] : []));
  const decile = (valid: number, all: number): number => (valid === 0 ? 0 : Math.ceil((10 * valid) / all));
  const shares = (key: 'conventional' | 'valid'): number[] =>
    range(11).map((bin) => withPins.filter((access) => decile(access[key], access.combinations) === bin).length);
  const conflicts = cells.flatMap(({ coloring }) => (coloring ? [Math.min(10, coloring.nativeConflicts)] : []));
  return markup`<div class="views">
<figure><figcaption>Cells by share of valid combinations, in %</figcaption>${histogram(
    range(11).map((bin) => (bin === 0 ? '0' : `≤${10 * bin}`)),
    [
      { name: 'conventional', style: 'before', values: shares('conventional') },
      { name: 'this run', style: 'after', values: shares('valid') },
    ],
  )}</figure>
<figure><figcaption>Cells by native conflicts</figcaption>${histogram(
    range(11).map((bin) => (bin === 10 ? '10+' : String(bin))),
    [
      {
        name: 'cells',
        style: 'after',
        values: range(11).map((bin) => conflicts.filter((found) => found === bin).length),
      },
    ],
  )}</figure></div>`;
}

function cellTable(entries: readonly Entry[]): Content {
  const headings = [
    'Cell',
    'Combinations',
    'Conventional',
    'Valid',
    'Weakest pin',
    'Native conflicts',
    'PG type',
    'Left',
    'Right',
  ];
  const rows = entries.map(({ cell, report: { name, access, coloring }, id }) => {
    const share = (key: 'conventional' | 'valid'): Content =>
      access
        ? numberCell(access[key] / Math.max(1, access.combinations), shareOf(access[key], access))
        : numberCell(undefined, '');
    const pin = cell.access?.value && weakestPin(cell.access.value);
    return markup`<tr data-name="${name}"><td><a href="#${id}">${name}</a></td>${[
      numberCell(access?.combinations, count(access?.combinations ?? 0)),
      share('conventional'),
      share('valid'),
      numberCell(pin && validHitPoints(pin), pin && `${pin.name}: ${validHitPoints(pin)} of ${pin.hitPoints.length}`),
      numberCell(coloring?.nativeConflicts, coloring?.nativeConflicts),
      [coloring?.pgType, coloring?.left, coloring?.right].map((word) => markup`<td>${word ?? '–'}</td>`),
    ]}</tr>\n`;
  });
  return sortableTable(headings, 5, rows);
}

function abutment({ edgeSpacing, site, abutment }: Preparation, types: number): Content {
  const gaps = new Map(
    edgeSpacing.flatMap(({ a, b, spacing }) =>
      [`${a} ${b}`, `${b} ${a}`].map((key) => [key, spacing / site.width] as const),
    ),
  );
  const names = range(types).map((i) => `SW${i + 1}`);
  const needed = edgeSpacing.filter(({ spacing }) => spacing > 0).length;
  return markup`<p>The candidates have ${plural(abutment.profiles.length, 'distinct edge profile')}, and the exported cells ${plural(types, 'edge type')}.
${count(needed)} of the ${count((types * (types + 1)) / 2)} pairs of types need a gap, in sites of ${nm(site.width)}. The table is in <code>tech.lef</code>, and with overlay in <code>abutment.json</code>.</p>
${needed > 0 && types <= MAX_MATRIX && matrix(names, (a, b) => gaps.get(`${a} ${b}`) ?? 0)}`;
}
