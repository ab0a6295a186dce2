// report.html of `migrate`.
import { groupBy } from '../../../base/collections.ts';
import type { Content } from '../../../base/markup.ts';
import { count, listOf, nm, plural } from '../../../base/text.ts';
import { VERDICT_TONES } from '../../../db/verdict.ts';
import type { Page } from '../../../report/page.ts';
import {
  card,
  cellTable,
  figure,
  legend,
  link,
  packed,
  picture,
  ROW_PIXELS,
  section,
  sideBySide,
  table,
  tag,
} from '../../../report/parts.ts';
import type { Column } from '../../../report/parts.ts';
import { toSvg } from '../../../report/svg.ts';
import { drawnPicture, layoutScene, migratedPicture, ROLES } from '../draw.ts';
import type { LayoutPicture } from '../draw.ts';
import { fallbackText } from '../model.ts';
import type { CellMigration, Migration } from '../model.ts';
import { groundsOf, growthOf, limitsOf } from './json.ts';
import type { Change, MigratedCellJson, MigrateReport } from './json.ts';

interface Entry extends MigratedCellJson {
  id: string;
  cell: CellMigration;
}

const KEY = {
  ...Object.fromEntries(Object.values(ROLES).map(({ style, text }) => [style, text])),
  dummy: 'Dummy poly',
};

const change = ({ before, after }: Change): string => `${count(before)} → ${after === undefined ? '–' : count(after)}`;

const COLUMNS: Column<Entry>[] = [
  { heading: 'Area before', number: ({ area }) => area.before, text: ({ area }) => area.before.toFixed(4) },
  { heading: 'Area after', number: ({ area }) => area.after, text: ({ area }) => area.after?.toFixed(4) },
  {
    heading: 'Change',
    number: ({ area }) => area.after && area.after / area.before,
    text: ({ area }) => growthOf(area),
  },
  { heading: 'Sites before', number: ({ sites }) => sites.before },
  { heading: 'Sites after', number: ({ sites }) => sites.after },
  { heading: 'Wirelength', number: ({ wirelength }) => wirelength },
  { heading: 'Pin access', number: ({ pinAccess }) => pinAccess, text: ({ pinAccess }) => pinAccess?.toFixed(1) },
  {
    heading: 'Best route',
    text: ({ migrated, optimal }) => (migrated ? (optimal ? 'proved' : 'not proved') : tag('not migrated', 'bad')),
  },
  { heading: 'Fallback', text: ({ fallback }) => fallback && fallbackText(fallback) },
];

export function migratePage(migration: Migration, report: MigrateReport): Page {
  const entries = report.cells.map((json, i): Entry => ({ ...json, id: `cell${i}`, cell: migration.cells[i] }));
  const layers = report.layers.map(({ name, gds }) => [name, gds]);
  return {
    title: `Migration to ${report.target.name}, ${report.tracks} tracks`,
    subtitle: [listOf(report.files, 4), `method ${report.method}`, `trade-off ${report.beta}`],
    judgement: report,
    grounds: groundsOf(report),
    figures: figures(report),
    notes: [
      'The circuit of each migrated cell was extracted from its new shapes and found equal to the drawn one, and the shapes keep the width, spacing and line-end rules. The cells need timing data of their own.',
      ...report.notes,
    ],
    sections: [
      ...exceptionSections(entries, report),
      section(
        'Cells',
        [cellTable(entries, COLUMNS), legend(KEY), packed(entries.map((entry) => cellCard(entry, migration)))],
        "Areas are in µm², and lengths in nm. Wirelength is that of M1 and M2, without the rails. Pin access counts the free M2 tracks over each pair of pins, less a part of those that they share: more is better. The exact method's proof holds among the routes that it lists. The two pictures of a cell are equally high, and so not to one scale.",
      ),
      section('The new technology', technologyTable(report, migration)),
      section('GDSII layers that were read', table(['Layer', 'Number'], layers)),
    ],
  };
}

function figures({ verdict, totals, method }: MigrateReport): Content[] {
  const { cells, migrated, optimal, fallbacks, addedColumns, area, cdl } = totals;
  const done = `${count(migrated)} of ${count(cells)}`;
  const wire = `${(totals.wirelength / 1000).toFixed(1)} µm`;
  return [
    figure(growthOf(area), `area: ${area.before.toFixed(2)} → ${area.after.toFixed(2)} µm²`),
    figure(done, 'cells migrated, each with the same circuit', VERDICT_TONES[verdict]),
    cdl &&
      figure(
        `${count(cdl.equal)} of ${count(cdl.equal + cdl.differs + cdl.absent)}`,
        'drawn cells match the netlist',
        cdl.differs + cdl.absent > 0 ? 'warn' : 'good',
      ),
    figure(wire, `of wire, for a pin access of ${count(Math.round(totals.pinAccess))}`),
    figure(fallbacks, `fell back, which added ${plural(addedColumns, 'site')}`, fallbacks > 0 ? 'warn' : 'good'),
    method === 'exact' &&
      verdict !== 'failed' &&
      figure(optimal, 'proved optimal', optimal < migrated ? 'warn' : 'good'),
  ];
}

/** The cells that did not simply migrate. */
function exceptionSections(entries: readonly Entry[], report: MigrateReport): Content[] {
  const failed = entries.filter(({ migrated }) => !migrated).map(({ name, id, reason }) => [link(name, id), reason]);
  const byCell = groupBy(limitsOf(report), ({ cell }) => cell);
  const flawed = entries
    .filter(({ name }) => byCell.has(name))
    .map(({ name, id }) => [link(name, id), byCell.get(name)!.map(({ message }) => `${message} `)]);
  const fellBack = entries.flatMap(({ name, id, fallback, sites }) =>
    fallback ? [[link(name, id), fallbackText(fallback), `${count(fallback.addedWidth)} nm`, change(sites)]] : [],
  );
  return [
    section('Cells that were not migrated', table(['Cell', 'Reason'], failed), 'They are left out of the new library.'),
    section(
      'Violations in migrated cells',
      table(['Cell', 'Violations'], flawed),
      'A migrated cell has the circuit and the names of its drawing.',
    ),
    section(
      'Cells that fell back',
      table(['Cell', 'What it took', 'Added width', 'Sites'], fellBack),
      `The ${report.method} method found no route for these. They passed the same checks as the others.`,
    ),
  ];
}

function cellCard(entry: Entry, { stack, rules }: Migration): Content {
  const { id, name, cell, transistors, sites, wirelength, pinAccess, fallback, reason } = entry;
  const after = cell.outcome.value;
  const side = (caption: string, width: number, layout: LayoutPicture): Content =>
    picture(
      `${caption}: ${plural(width, 'site')}`,
      toSvg(layoutScene(layout), layout.height / ROW_PIXELS, `${name} ${caption.toLowerCase()}`),
    );
  const facts = [
    transistors !== undefined && plural(transistors, 'transistor'),
    after && `${count(wirelength!)} nm of wire · pin access ${pinAccess!.toFixed(1)}`,
  ];
  return card({
    id,
    name,
    facts: facts.filter(Boolean).join(' · '),
    tags: [
      after ? tag('same circuit', 'good') : tag('not migrated', 'bad'),
      fallback && tag(fallbackText(fallback), 'warn'),
    ],
    violations: reason === undefined ? [] : [reason],
    body: sideBySide(
      cell.drawn && side('Drawn', sites.before, drawnPicture(cell.drawn, cell.circuit, stack)),
      after && side('Migrated', sites.after!, migratedPicture(after, rules)),
    ),
  });
}

function technologyTable({ site, scale, target, m2Pitch }: MigrateReport, { rules }: Migration): Content {
  const size = ({ width, height }: MigrateReport['site']['after']): string => `${count(width)} × ${count(height)} nm`;
  const rows = [
    ['Site', `${size(site.after)}, from ${size(site.before)}`],
    ['Tracks', `${rules.tracks}, of which at most ${rules.middleTracks} are for the gates (M)`],
    ['Gate pitch', `${target.gatePitch} nm`],
    ['Gate lengths', rules.keepGateLengths ? 'As drawn' : nm(rules.gateLength)],
    ['Metal pitch', `${target.metalPitch} nm on M1 and M3, ${m2Pitch} nm on M2`],
    ['Wire width', `${nm(rules.width)}, and ${nm(rules.contactWidth)} on CA, CB and V0`],
    [
      'GDSII layers',
      Object.entries(target.layers)
        .map((layer) => layer.join(' '))
        .join(', '),
    ],
    ['Transistor widths', `${scale} times the drawn ones, in whole fins of ${nm(rules.finPitch)}`],
  ];
  return table(['Setting', 'Value'], rows);
}
