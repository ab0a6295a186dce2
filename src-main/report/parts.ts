// What every page is made of. Each part escapes the text that it is given, and is `false` if it has nothing to show.
import { markup } from '../base/markup.ts';
import type { Content, Markup } from '../base/markup.ts';
import { count } from '../base/text.ts';
import type { Judgement } from '../db/verdict.ts';
import type { Scene } from './scene.ts';
import { toSvg } from './svg.ts';

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

/** The height of one row of cells in a picture. */
export const ROW_PIXELS = 230;
const MAX_VIOLATION_ROWS = 500;

const isShown = (content: Content): boolean => content !== false && content !== undefined;

export const paragraph = (text: Content): Content => isShown(text) && markup`<p>${text}</p>`;

export const code = (text: string): Markup => markup`<code>${text}</code>`;

export const tag = (text: Content, tone: Tone = 'plain'): Markup => markup`<span class="tag ${tone}">${text}</span>`;

/** To the card with that id. Without one, it is plain text. */
export const link = (text: string, id: string | undefined): Content =>
  id === undefined ? text : markup`<a href="#${id}">${text}</a>`;

export function list(items: readonly Content[], style: '' | 'notes' | 'violations' = ''): Content {
  const shown = items.filter(isShown).map((item) => markup`<li>${item}</li>`);
  return shown.length > 0 && markup`<ul class="${style}">${shown}</ul>`;
}

/** A list that is closed until its title is clicked. */
export const foldedList = (title: string, items: readonly Content[]): Content =>
  items.length > 0 && markup`<details><summary>${title}</summary>${list(items)}</details>`;

/** `lead` is a paragraph that introduces the body. */
export const section = (title: string, body: Content, lead?: Content): Content =>
  isShown(body) && markup`<section><h2>${title}</h2>${paragraph(lead)}${body}</section>\n`;

/** One of the numbers at the top of a page. */
export const figure = (value: string | number, label: string, tone: Tone = 'plain'): Markup =>
  markup`<div class="figure ${tone}"><b>${typeof value === 'number' ? count(value) : value}</b><span>${label}</span></div>`;

/** The tone of a figure that is as it should be. Nothing is green on a page whose verdict is not clean. */
export const toneOfSuccess = ({ verdict }: Judgement): Tone => (verdict === 'clean' ? 'good' : 'plain');

export function table(headings: readonly string[], rows: readonly Content[][]): Content {
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((value) => markup`<td>${value}</td>`)}</tr>\n`);
  return rows.length > 0 && markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

/** For a table that may be long. */
export const scrolling = (content: Content): Content =>
  isShown(content) && markup`<div class="scroll">${content}</div>`;

interface ViolationRow {
  cell?: string;
  rule: string;
  /** Where it is, as text. */
  place?: string;
  message: string;
  reason?: string;
}

const VIOLATION_COLUMNS = { cell: 'In', rule: 'Rule', place: 'Where (nm)', message: 'What', reason: 'Why' };

/** It has the columns that some violation fills. `total` also counts those that are not given. */
export function violationTable(violations: readonly ViolationRow[], total = violations.length): Content {
  const shown = violations.slice(0, MAX_VIOLATION_ROWS);
  const keys = (Object.keys(VIOLATION_COLUMNS) as (keyof ViolationRow)[]).filter((key) =>
    shown.some((row) => row[key]),
  );
  const headings = keys.map((key) => VIOLATION_COLUMNS[key]);
  const rows = shown.map((row) => keys.map((key) => (key === 'rule' ? code(row.rule) : row[key])));
  const more = total > rows.length && `The first ${rows.length} of ${count(total)}; report.json has more.`;
  return total > 0 && [paragraph(more), scrolling(table(headings, rows))];
}

/** A scene under its caption. `pixel` is the length of one. */
export const scenePicture = (caption: string, scene: Scene, pixel: number): Markup =>
  picture(caption, toSvg(scene, pixel, caption));

/** `body` is an SVG, and any text that goes below it. */
export const picture = (caption: string, body: Content, style: '' | 'whole' | 'close-up' = ''): Markup =>
  markup`<figure class="${style}"><figcaption>${caption}</figcaption>${body}</figure>`;

export const sideBySide = (...pictures: Content[]): Markup => markup`<div class="views">${pictures}</div>`;

/** A key to the pictures: a swatch for each style. */
export function legend(entries: Record<string, string>): Markup {
  const swatch = (style: string): Markup =>
    markup`<svg class="scene" width="22" height="14"><path class="${style}" d="M1 1h20v12H1z"/></svg>`;
  return markup`<p class="legend">${Object.entries(entries).map(([style, label]) => markup`<span>${swatch(style)}${label}</span>`)}</p>`;
}

/** A box about one cell. */
export interface Card {
  name: string;
  /** The anchor that links lead to. */
  id?: string;
  /** Small print beside the name. */
  facts?: string;
  tags?: Content;
  /** Their messages. */
  violations?: readonly string[];
  body: Content;
}

export const card = ({ name, id, facts, tags, violations = [], body }: Card): Markup =>
  markup`<article${id && markup` id="${id}"`} data-name="${name}"><h3>${name} ${tags}${facts && markup`<small>${facts}</small>`}</h3>
${list(violations, 'violations')}${body}</article>\n`;

/** Small cards share a line. */
export const packed = (cards: Content): Markup => markup`<div class="packed">${cards}</div>`;

/** A column of a `cellTable`. It has numbers, by which it sorts, or text, or numbers that are shown as that text. */
export interface Column<Row> {
  heading: string;
  number?: (row: Row) => number | undefined;
  text?: (row: Row) => Content;
}

/** A sortable table whose names link to the cards, under a box that filters both. A page has at most one. */
export function cellTable<Row extends Pick<Card, 'name' | 'id'>>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
): Markup {
  const entry = (row: Row, { number, text }: Column<Row>): Markup => {
    if (!number) return markup`<td>${text?.(row) ?? '–'}</td>`;
    const value = number(row);
    return markup`<td class="number" data-sort="${value ?? -1}">${value === undefined ? '–' : (text?.(row) ?? count(value))}</td>`;
  };
  const all: Column<Row>[] = [{ heading: 'Cell', text: ({ name, id }) => link(name, id) }, ...columns];
  const head = all.map(
    ({ heading, number }) => markup`<th class="${number && 'number'}"><button>${heading}</button></th>`,
  );
  const body = rows.map((row) => markup`<tr data-name="${row.name}">${all.map((column) => entry(row, column))}</tr>\n`);
  return markup`<p><input type="search" id="filter" placeholder="Filter cells by name" aria-label="Filter cells by name"></p>
${scrolling(markup`<table class="sortable"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`)}`;
}
