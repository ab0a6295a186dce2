// report.html of the commands that make and check masks. Its size is bounded, whatever the layout's.
import { range, unique } from '../../../base/collections.ts';
import type { Content, Markup } from '../../../base/markup.ts';
import { at, count, flagOf, nm, plural } from '../../../base/text.ts';
import type { Solution } from '../../../db/masks.ts';
import { VERDICT_TONES } from '../../../db/verdict.ts';
import type { SheetViolationJson, Violation } from '../../../db/violation.ts';
import { around, boundsOf, centreOf, grow, heightOf, overlaps, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Marker } from '../../../formats/marker-database.ts';
import type { Page } from '../../../report/page.ts';
import {
  card,
  cellTable,
  code,
  figure,
  legend,
  list,
  packed,
  paragraph,
  picture,
  scrolling,
  section,
  sideBySide,
  table,
  tag,
  violationTable,
} from '../../../report/parts.ts';
import type { Column } from '../../../report/parts.ts';
import { toSvg } from '../../../report/svg.ts';
import { overviewItems, overviewOf, shapeCount } from '../draw/overview.ts';
import { DISPLAY_LAYERS, layersIn, maskLayout, MaskPicture, surroundings } from '../draw/sheet.ts';
import type { MaskLayout } from '../draw/sheet.ts';
import { groundsOf, proofOf, valueText, worstFirst } from '../text.ts';
import type { MasksCheckReport, MasksReport, SheetJson } from './json.ts';

interface Entry extends SheetJson {
  /** Of its card, if it has one. */
  id?: string;
  layout: MaskLayout;
}

const [MAX_SHAPES, MAX_CARDS, MAX_CLOSE_UPS] = [5000, 60, 12];
const SOURCES = { cells: "the library's cells", design: 'a design', layout: 'a layout' };

export function masksPage(solution: Solution, report: MasksReport): Page {
  const entries = report.sheets.map((sheet, i): Entry => ({
    ...sheet,
    id: `cell${i}`,
    layout: maskLayout(solution.target.sheets[i], solution.results[i]),
  }));
  const layers = unique(entries.flatMap(({ layout }) => layersIn(layout)));
  const key = legend(
    Object.fromEntries(layers.map((layer) => [DISPLAY_LAYERS[layer].style, DISPLAY_LAYERS[layer].text])),
  );
  const skipped = report.skipped.map(({ name, reason }) => [name, reason]);
  return {
    title: `Masks of ${report.layer}`,
    subtitle: [report.title, `from ${SOURCES[report.source]}`],
    markers: { violations: onLayer(report, report.problems, report.leftOut) },
    judgement: report,
    grounds: groundsOf(report),
    figures: figuresOf(report),
    notes: [`Search: ${proofOf(report)}.`, ...report.notes],
    sections: [
      report.source === 'cells'
        ? cellSection(entries, report, key)
        : entries.map((entry) => section(entry.name, [key, sheetPictures(entry)])),
      section('What cannot be printed', sheetTable(report.problems)),
      section('Shapes that the masks leave out', sheetTable(report.leftOut)),
      section('Remarks', sheetTable(report.remarks, report.remarkCount)),
      section('Cells that were left out', scrolling(table(['Cell', 'Reason'], skipped))),
      section('Rules', ruleTable(solution)),
    ],
  };
}

const onLayer = ({ layer }: { layer: string }, ...lists: SheetViolationJson[][]): Marker[] =>
  lists.flat().map((violation) => ({ ...violation, layer }));

export function masksCheckPage(report: MasksCheckReport): Page {
  const rules = report.rules.map(({ name, value, reason }) => [name, String(value), reason ?? 'given']);
  return {
    title: `Check of the masks of ${report.layer}`,
    subtitle: [`${report.title}, in ${plural(report.checked, 'cell')}`],
    markers: { violations: onLayer(report, report.violations, report.marked, report.leftOut) },
    judgement: report,
    grounds: groundsOf(report),
    figures: figuresOf(report),
    notes: report.notes,
    sections: [
      section('Violations', sheetTable(report.violations)),
      section('Marked as not printable', sheetTable(report.marked)),
      section('Shapes that the masks leave out', sheetTable(report.leftOut)),
      section('Cells without masks', list(report.skipped.map(({ name }) => name))),
      section('Rules', table(['Rule', 'Value', 'Why'], rules)),
    ],
  };
}

const figuresOf = ({ figures, titles }: Pick<MasksReport, 'figures' | 'titles'>): Content[] =>
  Object.entries(figures).map(([name, value]) => figure(value, titles[name] ?? name));

function sheetTable(violations: readonly SheetViolationJson[], total?: number): Content {
  const rows = violations.map(({ sheet: cell, rule, where, message }) => ({
    cell,
    rule,
    place: where.join(', '),
    message,
  }));
  return violationTable(rows, total);
}

function ruleTable({ inForce, info }: Solution): Content {
  const rows = inForce.map((rule) => {
    const setting = info.settings[rule.name];
    return [setting.title, code(flagOf(rule.name)), valueText(rule, setting), rule.reason ?? 'Given.'];
  });
  return table(['Rule', 'Flag', 'Value', 'Why'], rows);
}

/** A window, as large as fits in so many pixels. */
function svgOf(masks: MaskPicture, window: Rect, [width, height]: [number, number], description: string): Markup {
  const { layout } = masks;
  const pixel = Math.max(widthOf(window) / width, heightOf(window) / height);
  const items =
    shapeCount(masks.within(window)) > MAX_SHAPES
      ? overviewItems(overviewOf(layout), layout.bounds, pixel)
      : masks.items({ window, pixel });
  return toSvg({ items, bounds: window }, pixel, description);
}

const wholeOf = ({ extent, wireWidth }: MaskPicture): Rect => grow(extent, wireWidth / 2);

function sheetPictures({ name, layout }: Entry): Content {
  const masks = new MaskPicture(layout);
  const { bounds, violations, remarks, shapes } = layout;
  const closeUp = (caption: string, window: Rect, text?: string): Markup =>
    picture(
      `${caption} at ${at(centreOf(window))} nm`,
      [svgOf(masks, window, [340, 220], caption), paragraph(text)],
      'close-up',
    );
  const windowAt = (where: Rect): Rect => surroundings(around(centreOf(where), 0), masks.wireWidth);
  const closeUps = (title: string, all: readonly Violation[], most: number): Content =>
    apart(all, ({ where }) => windowAt(boundsOf(where)), most).map(({ where, message }) =>
      closeUp(title, windowAt(boundsOf(where)), message),
    );
  const drawn = shapes.drawn!;
  const samples = range(3).flatMap((i) => drawn.slice(Math.floor((drawn.length * (2 * i + 1)) / 6)).slice(0, 1));
  const isFar = shapeCount(layout) > MAX_SHAPES;
  const caption = `The whole, ${nm(widthOf(bounds))} × ${nm(heightOf(bounds))}`;
  const far =
    'Grey is the density of the layer. Violations are red dots, or if they are many, yellow to red by their number.';
  return sideBySide(
    picture(caption, [svgOf(masks, wholeOf(masks), [1100, 620], name), isFar && paragraph(far)], 'whole'),
    closeUps('Violation', violations, MAX_CLOSE_UPS),
    closeUps('Remark', remarks, 3),
    isFar && samples.map((rect) => closeUp('A sample', windowAt(rect))),
  );
}

/** The first items whose windows do not overlap. */
function apart<T>(items: readonly T[], windowOf: (item: T) => Rect, most: number): T[] {
  const chosen: T[] = [];
  for (const item of items)
    if (chosen.length < most && !chosen.some((other) => overlaps(windowOf(other), windowOf(item)))) chosen.push(item);
  return chosen;
}

function cellSection(entries: readonly Entry[], { figures, titles }: MasksReport, key: Markup): Content {
  const ranked = entries
    .toSorted(worstFirst)
    .map((entry, rank) => (rank < MAX_CARDS ? entry : { ...entry, id: undefined }));
  const columns: Column<Entry>[] = [
    { heading: 'Violations', number: ({ problems }) => problems },
    ...Object.keys(figures).map((name) => ({
      heading: titles[name] ?? name,
      number: (row: Entry) => row.figures[name],
    })),
    { heading: 'Search', text: ({ proved }) => (proved ? 'complete' : 'not complete') },
  ];
  return section(
    'Cells',
    [cellTable(ranked, columns), key, packed(ranked.slice(0, MAX_CARDS).map(cellCard))],
    `Each cell is solved on its own. The worst come first${ranked.length > MAX_CARDS ? `, and ${MAX_CARDS} have a picture` : ''}.`,
  );
}

function cellCard({ id, name, verdict, problems, leftOut, layout }: Entry): Markup {
  const masks = new MaskPicture(layout);
  const texts = { failed: plural(problems, 'violation'), findings: `${count(leftOut)} left out`, clean: 'clean' };
  const body = svgOf(masks, wholeOf(masks), [1100, 240], name);
  return card({ id, name, tags: tag(texts[verdict], VERDICT_TONES[verdict]), body });
}
