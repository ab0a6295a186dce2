// report.html of `prepare`.
import { groupBy, range } from '../../../base/collections.ts';
import { markup } from '../../../base/markup.ts';
import type { Content } from '../../../base/markup.ts';
import { count, nm, plural } from '../../../base/text.ts';
import { validHitPoints, weakestPin } from '../../../db/access.ts';
import type { Preparation, PreparedCell } from '../../../db/preparation.ts';
import { isLele } from '../../../db/rules.ts';
import { histogram, matrix } from '../../../report/charts.ts';
import { shareOf } from '../../../report/library/access-text.ts';
import { rulesSection, subtitleOf } from '../../../report/library/page.ts';
import { maskLegend } from '../../../report/library/scenes.ts';
import type { Page } from '../../../report/page.ts';
import {
  cellTable,
  figure,
  legend,
  link,
  list,
  paragraph,
  picture,
  section,
  sideBySide,
  table,
  toneOfSuccess,
} from '../../../report/parts.ts';
import type { Column } from '../../../report/parts.ts';
import { repairSection } from '../../repair/index.ts';
import { subsetSection } from '../../subset/index.ts';
import type { Subset } from '../../subset/index.ts';
import { cellCard } from './cell-card.ts';
import type { CellReport } from './cell-json.ts';
import { worstFirst } from './json.ts';
import type { PrepareReport } from './json.ts';

interface Entry extends CellReport {
  id: string;
  cell: PreparedCell;
}

const MAX_MATRIX = 48;
const MAX_ALERTS = 12;

const shareColumn = (heading: string, key: 'conventional' | 'valid'): Column<Entry> => ({
  heading,
  number: ({ access }) => (access ? access[key] / Math.max(1, access.combinations) : undefined),
  text: ({ access }) => shareOf(access![key], access!),
});

function weakestOf({ cell }: Entry): { valid: number; text: string } | undefined {
  const pin = cell.access?.value && weakestPin(cell.access.value);
  return pin && { valid: validHitPoints(pin), text: `${pin.name}: ${validHitPoints(pin)} of ${pin.hitPoints.length}` };
}

const COLUMNS: Column<Entry>[] = [
  { heading: 'Combinations', number: ({ access }) => access?.combinations },
  shareColumn('Conventional', 'conventional'),
  shareColumn('Valid', 'valid'),
  { heading: 'Weakest pin', number: (entry) => weakestOf(entry)?.valid, text: (entry) => weakestOf(entry)?.text },
  { heading: 'Native conflicts', number: ({ coloring }) => coloring?.nativeConflicts },
  { heading: 'PG type', text: ({ coloring }) => coloring?.pgType },
  { heading: 'Left', text: ({ coloring }) => coloring?.left },
  { heading: 'Right', text: ({ coloring }) => coloring?.right },
];

export function preparePage(preparation: Preparation, report: PrepareReport, dontUse: Subset): Page {
  const { summary, geometryChanged, layers = [] } = report;
  const byName = new Map(report.cells.map((cell) => [cell.name, cell]));
  const entries = worstFirst(preparation.cells).map((cell, i): Entry => ({
    ...byName.get(cell.imported.name)!,
    id: `cell-${i + 1}`,
    cell,
  }));
  const violations = groupBy(
    [...report.violations, ...report.limits.filter(({ cell, rule }) => rule !== 'access' || !byName.has(cell))],
    ({ cell }) => cell,
  );
  const cards = entries.map((entry) =>
    cellCard(entry.cell, entry, entry.id, violations.get(entry.name) ?? [], preparation),
  );
  const layerRows = layers.map(({ name, drawn, masks, origin }) => [name, drawn, masks?.join(', '), origin]);
  return {
    title: 'Pin access and colouring',
    subtitle: [...subtitleOf(report), `method ${report.method}, engine ${report.engine}`],
    markers: { violations: [...report.violations, ...report.limits, ...report.nativeConflicts] },
    judgement: report,
    grounds: report.grounds,
    figures: figures(report),
    notes: [
      summary.estimated > 0 &&
        `The access counts of ${plural(summary.estimated, 'cell')} are not exact: estimates are marked ≈, lower bounds ≥.`,
      ...report.notes,
    ],
    sections: [
      section('Look at these first', alerts(entries, violations)),
      report.repair && repairSection(report.repair),
      subsetSection(dontUse),
      section(summary.cells === report.exported.cells ? 'The library' : 'The chosen cells', charts(report)),
      section(
        'Cells, worst first',
        [cellTable(entries, COLUMNS), cellLegend(report), cards],
        'In order of the share of their access combinations that is valid, then of conflicts. A click on a heading sorts the table.',
      ),
      geometryChanged.length > 0 &&
        section(
          'Cells whose geometry changed',
          paragraph(`They need DRC, LVS and new timing data: ${geometryChanged.join(', ')}.`),
        ),
      section('Abutment', abutment(preparation, summary.edgeTypes)),
      rulesSection(report.deck),
      section(
        'GDSII layers',
        table(['Layer', 'Drawn', isLele(report.deck.rules.pins) ? 'Masks' : 'Masks 1 and 2', 'Source'], layerRows),
      ),
    ],
  };
}

function figures(report: PrepareReport): Content[] {
  const { summary, exported, railPolicy, railMasks, geometryChanged, violations } = report;
  const { cells, withAccess, twoColorable, colorable = twoColorable, notHandled } = summary;
  const { conflictFree, nativeConflicts } = exported;
  const isWhole = cells === exported.cells;
  const good = toneOfSuccess(report);
  return [
    figure(
      `${count(withAccess)} of ${count(cells)}`,
      `${isWhole ? '' : 'chosen '}cells have pin access`,
      withAccess === cells ? good : 'warn',
    ),
    figure(summary.onlyByOptimisation, 'of them only by optimisation'),
    figure(
      `${count(conflictFree)} of ${count(exported.cells)}`,
      `are free of conflicts${isWhole && colorable > conflictFree ? `; ${count(colorable)} under one rail policy or the other` : ''}`,
      conflictFree === exported.cells ? good : 'warn',
    ),
    figure(nativeConflicts, 'native conflicts remain', nativeConflicts === 0 ? good : 'warn'),
    violations.length > 0 && figure(violations.length, 'violations', 'bad'),
    notHandled.length > 0 && figure(notHandled.length, 'cells not fully handled', 'bad'),
    figure(railPolicy, `rail policy: ground on mask ${railMasks.ground}, power on ${railMasks.power}`),
    figure(geometryChanged.length, 'cells changed in geometry', geometryChanged.length > 0 ? 'warn' : 'plain'),
  ];
}

const cellLegend = ({ summary, deck: { rules } }: PrepareReport): Content =>
  legend({
    ...(isLele(rules.pins) ? maskLegend(rules.pins) : { mask1: 'mask 1 (mandrel)', mask2: 'mask 2 (trim)' }),
    conflict: 'conflict or blocker',
    ...(summary.cuts > 0 && { trimCut: 'trim cut' }),
    ...(summary.stitches > 0 && { overlap: 'stitch' }),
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

function alerts(entries: readonly Entry[], violations: Map<string, PrepareReport['violations']>): Content {
  // A cell that was not chosen has no card, and so no id.
  const ids = new Map(entries.map(({ name, id }) => [name, id]));
  const causes = [
    ...[...violations].map(([name, [{ message }]]) => ({ name, cause: message })),
    ...entries.flatMap(({ name, errors, access }) => {
      const why = access?.blockedBy?.at(0)?.message ?? '';
      const cause = access?.valid === 0 ? `No access${access.exact ? '' : ' found'}. ${why}` : errors.at(0);
      return cause ? { name, cause } : [];
    }),
  ];
  const items = causes.slice(0, MAX_ALERTS).map(({ name, cause }) => [link(name, ids.get(name)), `: ${cause}`]);
  const more = causes.length - items.length;
  return list([...items, more > 0 && `and ${count(more)} more, below`], 'violations');
}

function charts({ cells }: PrepareReport): Content {
  const bins = range(11);
  const tally = (values: number[]): number[] => bins.map((bin) => values.filter((value) => value === bin).length);
  const withPins = cells.flatMap(({ access }) => (access?.pins.length ? [access] : []));
  const deciles = (key: 'conventional' | 'valid'): number[] =>
    tally(withPins.map((access) => (access[key] === 0 ? 0 : Math.ceil((10 * access[key]) / access.combinations))));
  const conflicts = tally(cells.flatMap(({ coloring }) => (coloring ? [Math.min(10, coloring.nativeConflicts)] : [])));
  const byShare = histogram(
    bins.map((bin) => (bin === 0 ? '0' : `≤${10 * bin}`)),
    [
      { name: 'conventional', style: 'before', values: deciles('conventional') },
      { name: 'this run', style: 'after', values: deciles('valid') },
    ],
  );
  const byConflicts = histogram(
    bins.map((bin) => (bin === 10 ? '10+' : String(bin))),
    [{ name: 'cells', style: 'after', values: conflicts }],
  );
  return sideBySide(
    picture('Cells by share of valid combinations, in %', byShare),
    picture('Cells by native conflicts', byConflicts),
  );
}

function abutment({ deck, edgeSpacing, site, abutment }: Preparation, types: number): Content {
  const gaps = new Map(
    edgeSpacing.flatMap(({ a, b, spacing }) =>
      [`${a} ${b}`, `${b} ${a}`].map((key) => [key, spacing / site.width] as const),
    ),
  );
  const names = range(types).map((i) => `SW${i + 1}`);
  const needed = edgeSpacing.filter(({ spacing }) => spacing > 0).length;
  return markup`<p>The candidates have ${plural(abutment.profiles.length, 'distinct edge profile')}, and the exported cells ${plural(types, 'edge type')}.
${count(needed)} of the ${count((types * (types + 1)) / 2)} pairs of types need a gap, in sites of ${nm(site.width)}. The table is in <code>tech.lef</code>, and ${isLele(deck.rules.pins) ? 'by profile' : 'with overlay'} in <code>abutment.json</code>.</p>
${needed > 0 && types <= MAX_MATRIX && matrix(names, (a, b) => gaps.get(`${a} ${b}`) ?? 0)}`;
}
