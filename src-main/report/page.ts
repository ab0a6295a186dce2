// The one frame of every report.html. A tool describes its page as a `Page`, in the parts of parts.ts.
import { Markup, markup } from '../base/markup.ts';
import type { Content } from '../base/markup.ts';
import { count } from '../base/text.ts';
import { VERDICT_TITLES, VERDICT_TONES, waivedText, waiverText } from '../db/verdict.ts';
import type { Judgement } from '../db/verdict.ts';
import type { Marker } from '../formats/marker-database.ts';
import { resource } from '../formats/rules/presets.ts';
import { list, section, table } from './parts.ts';
import { SOURCE_KINDS } from './sources.ts';
import type { SourceKind, Sources } from './sources.ts';
import { SVG_DEFINITIONS, SVG_STYLE } from './svg.ts';

/** From top to bottom. Whatever is `false` or empty is left out. */
export interface Page {
  title: string;
  /** A few short facts, such as the files and the method. */
  subtitle: string[];
  judgement: Judgement;
  /** Why it has that verdict, in a few words. */
  grounds: string;
  /** For the marker database, which adds those that are waived. One that names no cell lies in the `design`. */
  markers?: { violations: readonly Marker[]; design?: string };
  /** Each made by `figure`. */
  figures: Content[];
  notes: Content[];
  /** Each made by `section`. */
  sections: Content[];
}

const MAX_WAIVED = 1000;

const asset = (name: string): Markup => new Markup(Buffer.from(resource(`report/${name}`).bytes).toString());

/** The page as one self-contained file, which ends with the files that it is about. */
export function pageHtml(page: Page, sources: Sources): string {
  const files = Object.entries(sources).map(([kind, names]) => [SOURCE_KINDS[kind as SourceKind], names.join(', ')]);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · Sidewall</title>
<style>${asset('report.css')}${SVG_STYLE}</style>
</head>
<body>
${SVG_DEFINITIONS}
<header><p class="brand">Sidewall</p><h1>${page.title}</h1><p>${page.subtitle.join(' · ')}</p></header>
<main>${verdictBanner(page.judgement, page.grounds)}
<div class="figures">${page.figures}</div>${list(page.notes, 'notes')}
${page.sections}${section('Source files', table(['Kind', 'Files'], files))}</main>
<script>${asset('report.js')}</script>
</body>
</html>
`.text;
}

function verdictBanner({ verdict, unchecked, waived, unusedWaivers }: Judgement, grounds: string): Markup {
  const reservation = (title: string, items: readonly string[], total = items.length): Content =>
    total > 0 && markup`<details open><summary>${title} (${count(total)})</summary>${list(items)}</details>`;
  const reservations = [
    reservation('Not checked', unchecked),
    reservation('Waived', waived.slice(0, MAX_WAIVED).map(waivedText), waived.length),
    reservation('Waivers that match nothing', unusedWaivers.map(waiverText)),
  ];
  return markup`<div class="verdict ${VERDICT_TONES[verdict]}" data-verdict="${verdict}"><p><b>${VERDICT_TITLES[verdict]}:</b> ${grounds}</p>${reservations}</div>`;
}
