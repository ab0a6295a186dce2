// The frame of every HTML report: one self-contained page.
import { Markup, markup } from '../base/markup.ts';
import type { Content } from '../base/markup.ts';
import { count } from '../base/text.ts';
import { VERDICT_TITLES, VERDICT_TONES, waivedText, waiverText } from '../db/verdict.ts';
import type { Judgement } from '../db/verdict.ts';
import { resource } from '../formats/rules/presets.ts';
import { describeDeck, ruleRows } from '../formats/rules/write.ts';
import type { DeckJson } from './basis.ts';
import { SVG_DEFINITIONS, SVG_STYLE } from './svg.ts';

/** Pixels for one row of cells. */
export const ROW_PIXELS = 230;

const asset = (name: string): Markup => new Markup(Buffer.from(resource(`report/${name}`).bytes).toString());

export function page(title: string, subtitle: Content, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Sidewall</title>
<style>${asset('report.css')}${SVG_STYLE}</style>
</head>
<body>
${SVG_DEFINITIONS}
<header><p class="brand">Sidewall</p><h1>${title}</h1><p>${subtitle}</p></header>
<main>${body}</main>
<script>${asset('report.js')}</script>
</body>
</html>
`.text;
}

type Tone = 'good' | 'warn' | 'bad' | 'plain';

export const figure = (value: Content, label: Content, tone: Tone = 'plain'): Markup =>
  markup`<div class="figure ${tone}"><b>${value}</b><span>${label}</span></div>`;

export const figureRow = (tiles: Content): Markup => markup`<div class="figures">${tiles}</div>`;

export const tag = (text: Content, tone: Tone = 'plain'): Markup => markup`<span class="tag ${tone}">${text}</span>`;

export const list = (items: readonly Content[], kind = ''): Content =>
  items.length > 0 && markup`<ul class="${kind}">${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

const MAX_WAIVED = 1000;

/** What a page leads with. `why` gives the verdict's grounds in a few words. */
export function verdictBanner({ verdict, unchecked, waived, unusedWaivers }: Judgement, why: Content): Markup {
  const part = (title: string, items: readonly string[], total = items.length): Content =>
    total > 0 && markup`<details open><summary>${title} (${count(total)})</summary>${list(items)}</details>`;
  return markup`<div class="verdict ${VERDICT_TONES[verdict]}" data-verdict="${verdict}"><p><b>${VERDICT_TITLES[verdict]}:</b> ${why}</p>
${part('Not checked', unchecked)}${part('Waived', waived.slice(0, MAX_WAIVED).map(waivedText), waived.length)}${part('Waivers that match nothing', unusedWaivers.map(waiverText))}</div>`;
}

export const section = (title: string, body: Content): Content =>
  body !== false && markup`<section><h2>${title}</h2>${body}</section>\n`;

export function table(headings: readonly string[], rows: readonly Content[][]): Markup {
  return markup`<table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody></table>`;
}

export const scrolling = (content: Content): Markup => markup`<div class="scroll">${content}</div>`;

/** It hides each element whose `data-name` lacks what is typed. Once in a page. */
export const NAME_FILTER = markup`<p><input type="search" id="filter" placeholder="Filter cells by name" aria-label="Filter cells by name"></p>`;

/** A cell of a `sortableTable`. */
export const numberCell = (value: number | undefined, text: Content): Markup =>
  markup`<td class="number" data-sort="${value ?? -1}">${value === undefined ? '–' : text}</td>`;

/** After the first column come `numbers` columns of numbers. */
export function sortableTable(headings: readonly string[], numbers: number, rows: readonly Markup[]): Markup {
  const heading = (text: string, i: number): Content =>
    markup`<th class="${i >= 1 && i <= numbers ? 'number' : ''}"><button>${text}</button></th>`;
  return markup`<table class="sortable"><thead><tr>${headings.map(heading)}</tr></thead><tbody>${rows}</tbody></table>`;
}

export function rulesSection(deck: DeckJson): Content {
  const derived = deck.source === 'derived';
  const rows = ruleRows(deck.rules).map(([key, value]) => [
    markup`<code>${key}</code>`,
    value.replaceAll('"', ''),
    ...(derived ? [deck.reasons[key]] : []),
  ]);
  return section(
    'Rules',
    markup`<p>The deck is ${describeDeck(deck)}. Lengths are in nm.</p>${table(['Rule', 'Value', ...(derived ? ['Why'] : [])], rows)}`,
  );
}

/** A key to the pictures: a swatch for each style. */
export function legend(entries: Record<string, string>): Markup {
  const swatch = (style: string): Markup =>
    markup`<svg class="scene" width="22" height="14"><path class="${style}" d="M1 1h20v12H1z"/></svg>`;
  return markup`<p class="legend">${Object.entries(entries).map(([style, label]) => markup`<span>${swatch(style)}${label}</span>`)}</p>`;
}
