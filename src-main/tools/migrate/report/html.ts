// report.html of `migrate`.
import { markup } from '../../../base/markup.ts';
import type { Content, Markup } from '../../../base/markup.ts';
import { count, listOf, nm, plural, signedPercent } from '../../../base/text.ts';
import { VERDICT_TONES } from '../../../db/verdict.ts';
import {
  figure,
  figureRow,
  legend,
  list,
  NAME_FILTER,
  numberCell,
  page,
  ROW_PIXELS,
  scrolling,
  section,
  sortableTable,
  table,
  tag,
  verdictBanner,
} from '../../../report/page.ts';
import { toSvg } from '../../../report/svg.ts';
import { drawnPicture, layoutScene, migratedPicture, ROLES } from '../draw.ts';
import type { LayoutPicture } from '../draw.ts';
import type { CellMigration, Migration } from '../migrated-library.ts';
import { fallbackText } from '../text.ts';
import { findingsOf, groundsOf } from './json.ts';
import type { Change, MigratedCellJson, MigrateReport } from './json.ts';

interface Entry extends MigratedCellJson {
  id: string;
  cell: CellMigration;
}

const KEY = {
  ...Object.fromEntries(Object.values(ROLES).map(({ style, text }) => [style, text])),
  dummy: 'Dummy poly',
};

const link = ({ id, name }: Entry): Markup => markup`<a href="#${id}">${name}</a>`;
const change = ({ before, after }: Change): string => `${count(before)} → ${after === undefined ? '–' : count(after)}`;
const growth = ({ before, after }: Required<Change>): string => (before > 0 ? signedPercent(after / before - 1) : '–');

export function migrateHtml(migration: Migration, report: MigrateReport): string {
  const entries = report.cells.map((json, i): Entry => ({ ...json, id: `cell${i}`, cell: migration.cells[i] }));
  const listed = (
    title: string,
    lead: string,
    headings: string[],
    row: (entry: Entry) => Content[] | false,
  ): Content => {
    const rows = entries.map(row).filter((cells) => cells !== false);
    return section(title, rows.length > 0 && [markup`<p>${lead}</p>`, table(['Cell', ...headings], rows)]);
  };
  return page(
    `Migration to ${report.tracks} tracks`,
    `${listOf(report.files, 4)} · method ${report.method} · trade-off ${report.beta}`,
    [
      verdictBanner(report, groundsOf(report)),
      headline(report),
      listed(
        'Cells that were not migrated',
        'They are left out of the new library.',
        ['Reason'],
        (entry) => !entry.migrated && [link(entry), entry.reason],
      ),
      listed('Findings', 'A migrated cell has the circuit and the names of its drawing.', ['Finding'], (entry) => {
        const own = findingsOf(report).filter(({ cell }) => cell === entry.name);
        return own.length > 0 && [link(entry), own.map(({ message }) => message).join(' ')];
      }),
      listed(
        'Cells that fell back',
        `The ${report.method} method found no route for these. They passed the same checks as the others.`,
        ['What it took', 'Added width', 'Sites'],
        (entry) =>
          !!entry.fallback && [
            link(entry),
            fallbackText(entry.fallback),
            `${count(entry.fallback.addedWidth)} nm`,
            change(entry.sites),
          ],
      ),
      section(
        'Cells',
        markup`<p>Lengths are in nm. Wirelength is that of M1 and M2, without the rails. Pin access counts the free M2 tracks over each pair of pins, less a part of those that they share: more is better. The exact method's proof holds among the routes that it lists. The two pictures of a cell are equally high, and so not to one scale.</p>
${NAME_FILTER}
${scrolling(cellTable(entries))}${legend(KEY)}
<div class="pairs">${entries.map((entry) => card(entry, migration))}</div>`,
      ),
      section('The new technology', technologyTable(report, migration)),
      section(
        'GDSII layers that were read',
        table(
          ['Layer', 'Number'],
          report.layers.map(({ name, gds }) => [name, gds]),
        ),
      ),
    ],
  );
}

function headline({ verdict, totals, method, notes }: MigrateReport): Content {
  const { cells, migrated, optimal, fallbacks, addedColumns, sites, area, cdl } = totals;
  return [
    figureRow([
      figure(
        `${count(migrated)} of ${count(cells)}`,
        'cells migrated, each with the same circuit',
        VERDICT_TONES[verdict],
      ),
      !!cdl &&
        figure(
          `${count(cdl.equal)} of ${count(cdl.equal + cdl.differs + cdl.absent)}`,
          'drawn cells match the netlist',
          cdl.differs + cdl.absent > 0 ? 'warn' : 'good',
        ),
      figure(growth(sites), `width in sites: ${change(sites)}`),
      figure(growth(area), `area, with the new pitches: ${area.before.toFixed(1)} → ${area.after.toFixed(1)} µm²`),
      figure(
        `${(totals.wirelength / 1000).toFixed(1)} µm`,
        `of wire, for a pin access of ${count(Math.round(totals.pinAccess))}`,
      ),
      figure(
        count(fallbacks),
        `fell back, which added ${plural(addedColumns, 'site')}`,
        fallbacks > 0 ? 'warn' : 'good',
      ),
      method === 'exact' &&
        verdict !== 'failed' &&
        figure(count(optimal), 'proved optimal', optimal < migrated ? 'warn' : 'good'),
    ]),
    list(
      [
        'The circuit of each migrated cell was extracted from its new shapes and found equal to the drawn one, and the shapes keep the width, spacing and line-end rules. The cells need timing data of their own.',
        ...notes,
      ],
      'notes',
    ),
  ];
}

function cellTable(entries: readonly Entry[]): Content {
  const numbers = ['Width before', 'Width after', 'Sites before', 'Sites after', 'Wirelength', 'Pin access'];
  const rows = entries.map((entry) => {
    const { name, migrated, width, sites, wirelength, pinAccess, optimal, fallback } = entry;
    return markup`<tr data-name="${name}"><td>${link(entry)}</td>${[
      [width.before, width.after, sites.before, sites.after, wirelength].map((value) =>
        numberCell(value, count(value ?? 0)),
      ),
      numberCell(pinAccess, pinAccess?.toFixed(1)),
    ]}<td>${migrated ? (optimal ? 'proved' : 'not proved') : tag('not migrated', 'bad')}</td><td>${fallback ? fallbackText(fallback) : '–'}</td></tr>\n`;
  });
  return sortableTable(['Cell', ...numbers, 'Best route', 'Fallback'], numbers.length, rows);
}

function card(entry: Entry, { stack, rules }: Migration): Markup {
  const { id, name, cell, transistors, sites, wirelength, pinAccess, fallback, reason } = entry;
  const after = cell.outcome.value;
  const side = (caption: string, width: number, picture: LayoutPicture): Markup =>
    markup`<figure><figcaption>${caption}: ${plural(width, 'site')}</figcaption>${toSvg(layoutScene(picture), picture.height / ROW_PIXELS, `${name} ${caption.toLowerCase()}`)}</figure>`;
  const facts = [
    transistors !== undefined && plural(transistors, 'transistor'),
    after && `${count(wirelength!)} nm of wire · pin access ${pinAccess!.toFixed(1)}`,
  ];
  return markup`<article id="${id}" data-name="${name}">
<h3>${name} ${[
    after ? tag('same circuit', 'good') : tag('not migrated', 'bad'),
    fallback && tag(fallbackText(fallback), 'warn'),
  ]}<small>${facts.filter(Boolean).join(' · ')}</small></h3>
${list(reason === undefined ? [] : [reason], 'faults')}<div class="views">${[
    cell.drawn && side('Drawn', sites.before, drawnPicture(cell.drawn, cell.circuit, stack)),
    after && side('Migrated', sites.after!, migratedPicture(after, rules)),
  ]}</div></article>\n`;
}

function technologyTable({ site, scale }: MigrateReport, { rules }: Migration): Markup {
  const size = ({ width, height }: MigrateReport['site']['after']): string => `${count(width)} × ${count(height)} nm`;
  return table(
    ['Setting', 'Value'],
    [
      ['Site', `${size(site.after)}, from ${size(site.before)}`],
      ['Tracks', `${rules.tracks}, of which at most ${rules.middleTracks} are for the gates (M)`],
      ['Pitch of tracks and columns', nm(rules.pitch)],
      ['Wire width', nm(rules.width)],
      ['Transistor widths', `${scale} times the drawn ones, in whole fins of ${nm(rules.finPitch)}`],
    ],
  );
}
