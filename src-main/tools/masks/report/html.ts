// report.html of the commands that make masks. Its size is bounded, whatever the layout's.
import { range, unique } from '../../../base/collections.ts';
import { markup } from '../../../base/markup.ts';
import type { Content, Markup } from '../../../base/markup.ts';
import { at, count, flagOf, nm, plural } from '../../../base/text.ts';
import type { Solution, Spot } from '../../../db/masks.ts';
import { VERDICT_TONES } from '../../../db/verdict.ts';
import { around, centreOf, grow, heightOf, overlaps, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import {
  figure,
  figureRow,
  legend,
  list,
  NAME_FILTER,
  numberCell,
  page,
  scrolling,
  section,
  sortableTable,
  table,
  tag,
  verdictBanner,
} from '../../../report/page.ts';
import { toSvg } from '../../../report/svg.ts';
import { overviewItems, overviewOf, shapeCount } from '../draw/overview.ts';
import { maskLayout, MaskPicture, PARTS, partsIn, surroundings } from '../draw/sheet.ts';
import type { MaskLayout } from '../draw/sheet.ts';
import { groundsOf, proofOf, statedText, worstFirst } from '../text.ts';
import type { MasksReport, SheetJson } from './json.ts';
import type { SpotJson } from './verdict.ts';

interface Entry extends SheetJson {
  id: string;
  layout: MaskLayout;
}

const [MAX_SHAPES, MAX_CARDS, MAX_CLOSE_UPS, MAX_LISTED] = [5000, 60, 12, 200];
const SOURCES = { cells: "the library's cells", design: 'a design', layout: 'a layout' };

export function masksHtml(solution: Solution, report: MasksReport): string {
  const entries = report.sheets.map((sheet, i): Entry => ({
    ...sheet,
    id: `cell${i}`,
    layout: maskLayout(solution.target.sheets[i], solution.results[i]),
  }));
  const parts = unique(entries.flatMap(({ layout }) => partsIn(layout)));
  const key = legend(Object.fromEntries(parts.map((part) => [PARTS[part].style, PARTS[part].text])));
  const skipped = report.skipped.map(({ name, reason }) => [name, reason]);
  return page(`Masks of ${report.layer}`, `${report.title} · from ${SOURCES[report.source]}`, [
    headline(report),
    report.source === 'cells'
      ? cellSection(entries, report, key)
      : entries.map((entry) => section(entry.name, [key, sheetPictures(entry)])),
    spotSection('What cannot be printed', report.problems, report.problems.length),
    spotSection('Shapes that the masks leave out', report.leftOut, report.leftOut.length),
    spotSection('Remarks', report.remarks, report.remarkCount),
    section('Cells that were left out', skipped.length > 0 && scrolling(table(['Cell', 'Reason'], skipped))),
    section('Rules', ruleTable(solution)),
  ]);
}

function headline(report: MasksReport): Content {
  const { figures, titles, notes } = report;
  const tiles = Object.entries(figures).map(([name, value]) => figure(count(value), titles[name] ?? name));
  return [
    verdictBanner(report, groundsOf(report)),
    figureRow(tiles),
    markup`<p>Search: ${proofOf(report)}.</p>`,
    list(notes, 'notes'),
  ];
}

function ruleTable({ stated, info }: Solution): Content {
  const rows = stated.map((rule) => {
    const setting = info.settings.find(({ name }) => name === rule.name);
    const flag = setting && markup`<code>${flagOf(rule.name)}</code>`;
    return [setting?.title ?? rule.name, flag, statedText(rule, setting), rule.reason ?? 'Given.'];
  });
  return table(['Rule', 'Flag', 'Value', 'Why'], rows);
}

function spotSection(title: string, spots: readonly SpotJson[], total: number): Content {
  const rows = spots
    .slice(0, MAX_LISTED)
    .map(({ sheet, rule, where, message }) => [sheet, rule, `${where[0]}, ${where[1]}`, message]);
  return section(
    title,
    total > 0 && [
      total > rows.length && markup`<p>The first ${rows.length} of ${count(total)}. There are more in report.json.</p>`,
      scrolling(table(['In', 'Rule', 'At (nm)', 'What'], rows)),
    ],
  );
}

/** A window, as large as fits in so many pixels. */
function svgOf(picture: MaskPicture, window: Rect, [width, height]: [number, number], description: string): Markup {
  const { layout } = picture;
  const pixel = Math.max(widthOf(window) / width, heightOf(window) / height);
  const items =
    shapeCount(picture.within(window)) > MAX_SHAPES
      ? overviewItems(overviewOf(layout), layout.bounds, pixel)
      : picture.items({ window, pixel });
  return toSvg({ items, bounds: window }, pixel, description);
}

const wholeOf = ({ extent, feature }: MaskPicture): Rect => grow(extent, feature / 2);

function sheetPictures({ name, layout }: Entry): Content {
  const picture = new MaskPicture(layout);
  const { bounds, problems, remarks, shapes } = layout;
  const closeUp = (caption: string, window: Rect, text: string): Markup =>
    markup`<figure class="close-up"><figcaption>${caption} at ${at(centreOf(window))} nm</figcaption>${svgOf(picture, window, [340, 220], caption)}<p>${text}</p></figure>`;
  const windowAt = (where: Rect): Rect => surroundings(around(centreOf(where), 0), picture.feature);
  const spots = (title: string, all: readonly Spot[], most: number): Content =>
    apart(all, ({ where }) => windowAt(where), most).map(({ where, message }) =>
      closeUp(title, windowAt(where), message),
    );
  const drawn = shapes.drawn!;
  const samples = range(3).flatMap((i) => drawn.slice(Math.floor((drawn.length * (2 * i + 1)) / 6)).slice(0, 1));
  const isFar = shapeCount(layout) > MAX_SHAPES;
  const caption = `The whole, ${nm(widthOf(bounds))} × ${nm(heightOf(bounds))}`;
  const far =
    'Grey is the density of the layer. Problems are red dots, or if they are many, yellow to red by their number.';
  return markup`<div class="views"><figure class="whole"><figcaption>${caption}</figcaption>${svgOf(picture, wholeOf(picture), [1100, 620], name)}${isFar && markup`<p>${far}</p>`}</figure>${[
    spots('Problem', problems, MAX_CLOSE_UPS),
    spots('Remark', remarks, 3),
    isFar && samples.map((rect) => closeUp('A sample', windowAt(rect), '')),
  ]}</div>`;
}

/** The first items whose windows do not overlap. */
function apart<T>(items: readonly T[], windowOf: (item: T) => Rect, most: number): T[] {
  const chosen: T[] = [];
  for (const item of items)
    if (chosen.length < most && !chosen.some((other) => overlaps(windowOf(other), windowOf(item)))) chosen.push(item);
  return chosen;
}

function cellSection(entries: readonly Entry[], { figures, titles }: MasksReport, key: Markup): Content {
  const ranked = entries.toSorted(worstFirst);
  const names = Object.keys(figures);
  const rows = ranked.map(({ id, name, problems, figures, proved }, rank) => {
    const values = [problems, ...names.map((figure) => figures[figure])];
    return markup`<tr data-name="${name}"><td>${rank < MAX_CARDS ? markup`<a href="#${id}">${name}</a>` : name}</td>${values.map((value) => numberCell(value, count(value ?? 0)))}<td>${proved ? 'complete' : 'not complete'}</td></tr>\n`;
  });
  const headings = ['Cell', 'Problems', ...names.map((name) => titles[name] ?? name), 'Search'];
  return section(
    'Cells',
    markup`<p>Each cell is solved on its own. The worst come first${ranked.length > MAX_CARDS && `, and ${MAX_CARDS} have a picture`}.</p>
${NAME_FILTER}
${scrolling(sortableTable(headings, names.length + 1, rows))}${key}
<div class="pairs">${ranked.slice(0, MAX_CARDS).map(card)}</div>`,
  );
}

function card({ id, name, verdict, problems, leftOut, layout }: Entry): Markup {
  const picture = new MaskPicture(layout);
  const text = { failed: plural(problems, 'problem'), findings: `${count(leftOut)} left out`, clean: 'clean' }[verdict];
  return markup`<article id="${id}" data-name="${name}"><h3>${name} ${tag(text, VERDICT_TONES[verdict])}</h3>${svgOf(picture, wholeOf(picture), [1100, 240], name)}</article>\n`;
}
