// The page of `diff`: each cell that differs, as it was and as it is.
import { unique } from '../../../base/collections.ts';
import type { Content } from '../../../base/markup.ts';
import { rowSite } from '../../../db/library.ts';
import { maskLegend, violationsScene } from '../../../report/library/scenes.ts';
import type { Page } from '../../../report/page.ts';
import {
  card,
  cellTable,
  figure,
  legend,
  list,
  paragraph,
  ROW_PIXELS,
  scenePicture,
  section,
  sideBySide,
  tag,
  toneOfSuccess,
  violationTable,
} from '../../../report/parts.ts';
import { region } from '../../../report/scene.ts';
import type { AreaChange, CellDiff, Pair, Release } from '../model.ts';
import type { CellFigures, DiffReport } from './json.ts';
import { accessChange, fromTo } from './text.ts';

const MAX_CARDS = 500;

interface Row extends Partial<Pair<CellFigures>> {
  name: string;
  id?: string;
  changes: string[];
  worse: boolean;
}

export function diffPage(report: DiffReport, releases: Pair<Release>, cells: readonly CellDiff[]): Page {
  const { old, new: now, added, removed, changed } = report;
  const rows = rowsOf(report);
  const worse = rows.filter((row) => row.worse).length;
  const masks = { ...maskLegend(releases.old.rules.pins), ...maskLegend(releases.new.rules.pins) };
  const cards = rows.slice(0, MAX_CARDS).map((row) =>
    cellCard(
      row,
      cells.find(({ name }) => name === row.name)!,
      releases,
    ),
  );
  return {
    title: 'Comparison',
    subtitle: [`old: ${old.name}`, `new: ${now.name}`],
    markers: { violations: report.violations },
    judgement: report,
    grounds: report.grounds,
    figures: [
      figure(worse, 'cells got worse', worse > 0 ? 'bad' : toneOfSuccess(report)),
      figure(added.length, 'added'),
      figure(removed.length, 'removed'),
      figure(changed.length, 'changed'),
      figure(report.unchanged, 'unchanged'),
      figure(fromTo(old.conflicts, now.conflicts), 'conflicts'),
    ],
    notes: [],
    sections: [
      section('What got worse', violationTable(report.violations)),
      section('Rules that differ', list(report.rules), 'Each side is judged by its own, unless --rules is given.'),
      section('Definitions that differ in the technology', list(report.technology)),
      rows.length > 0 && section('Cells that differ', [table(rows), legend({ ...masks, ...LEGEND }), cards]),
      paragraph(rows.length > MAX_CARDS && `Only the first ${MAX_CARDS} are drawn.`),
    ],
  };
}

const LEGEND = {
  extension: 'added or removed',
  'traced edge': 'other mask',
  conflict: 'conflict',
};

/** Those that got worse come first. */
function rowsOf({ added, removed, changed, violations }: DiffReport): Row[] {
  const whole =
    (change: string) =>
    (name: string): Row => ({ name, changes: [change], worse: violations.some(({ cell }) => cell === name) });
  return [...removed.map(whole('removed')), ...added.map(whole('added')), ...changed]
    .sort((a, b) => Number(b.worse) - Number(a.worse))
    .map((row, i) => ({ ...row, id: i < MAX_CARDS ? `cell-${i}` : undefined }));
}

function table(rows: readonly Row[]): Content {
  return cellTable(rows, [
    { heading: 'Differs in', text: ({ changes, worse }) => [changes.join(', '), ' ', worse && tag('worse', 'bad')] },
    { heading: 'Valid combinations', text: accessChange },
    { heading: 'Conflicts', text: ({ old, new: now }) => old && now && fromTo(old.conflicts, now.conflicts) },
    { heading: 'Violations', text: ({ old, new: now }) => old && now && fromTo(old.violations, now.violations) },
  ]);
}

function cellCard({ name, id, changes, worse }: Row, cell: CellDiff, releases: Pair<Release>): Content {
  const pixel = rowSite(releases.new).height / ROW_PIXELS;
  const picture = (side: 'old' | 'new', change: 'removed' | 'added'): Content => {
    const state = cell[side];
    if (!state) return false;
    const { items, bounds } = violationsScene(state, releases[side].rules, [...state.conflicts, ...state.violations]);
    const changed = [
      region(
        'extension',
        cell.shapes.flatMap((one) => one[change]),
      ),
      region(
        'traced',
        cell.masks.flatMap((one) => one[change]),
      ),
    ];
    // A block is far larger than a row.
    return scenePicture(
      `${side}: ${releases[side].name}`,
      { items: [...items, ...changed], bounds },
      Math.max(pixel, state.height / (4 * ROW_PIXELS)),
    );
  };
  const places = (title: string, areas: readonly AreaChange[]): Content =>
    areas.length > 0 && `${title}: ${unique(areas.map(({ of, layer }) => `${of} on ${layer}`)).join(', ')}`;
  return card({
    name,
    id,
    tags: worse && tag('worse', 'bad'),
    facts: changes.join(', '),
    body: [
      sideBySide(picture('old', 'removed'), picture('new', 'added')),
      list([...cell.properties, places('Shapes', cell.shapes), places('Masks', cell.masks)]),
    ],
  });
}
