// Violations as a KLayout marker database (.lyrdb): a category for each rule, and in it one for each layer.
import { groupBy, unique } from '../base/collections.ts';
import { markup } from '../base/markup.ts';
import type { Content } from '../base/markup.ts';

/** A violation in any of the forms that the reports give it. It has one box or a list of them, in nm. */
export interface Marker {
  rule: string;
  layer?: string;
  message: string;
  where: readonly number[] | readonly (readonly number[])[];
  /** Whose coordinates it is in, if not the top cell's. */
  cell?: string;
  sheet?: string;
  /** The reason of its waiver. */
  waived?: string;
}

export const MARKER_DATABASE = 'violations.lyrdb';

/** As KLayout reads a name or a text within a value. */
const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;

const inMicrons = (nm: number): number => Number((nm / 1000).toFixed(7));

function itemOf({ rule, layer, message, where, waived }: Marker, cell: string): Content {
  const boxes = (typeof where[0] === 'number' ? [where] : where) as number[][];
  const values = [
    ...boxes.map((box) => box.map(inMicrons)).map(([x0, y0, x1, y1]) => `box: (${x0},${y0};${x1},${y1})`),
    `text: ${quoted(waived === undefined ? message : `${message} Waived: ${waived}`)}`,
  ];
  const category = [rule, ...(layer ? [layer] : [])].map(quoted).join('.');
  return markup`<item><tags>${waived !== undefined && 'waived'}</tags><category>${category}</category><cell>${cell}</cell><visited>false</visited><multiplicity>1</multiplicity><values>${values.map((value) => markup`<value>${value}</value>`)}</values></item>\n`;
}

/** Without a `top` cell, as in a library, the first that has a marker is taken for it. */
export function writeMarkerDatabase(description: string, markers: readonly Marker[], top?: string): string {
  const cellOf = ({ cell, sheet }: Marker): string => cell ?? sheet ?? top ?? '';
  const cells = unique([...(top === undefined ? [] : [top]), ...markers.map(cellOf)]);
  const category = (name: string, inner?: Content): Content =>
    markup`<category><name>${name}</name><categories>${inner}</categories></category>`;
  const categories = [...groupBy(markers, ({ rule }) => rule)].map(([rule, own]) => [
    category(
      rule,
      unique(own.flatMap(({ layer }) => layer || [])).map((layer) => category(layer)),
    ),
    '\n',
  ]);
  return markup`<?xml version="1.0" encoding="utf-8"?>
<report-database>
<description>${description}</description>
<generator>Sidewall</generator>
<top-cell>${cells[0]}</top-cell>
<tags><tag><name>waived</name></tag></tags>
<categories>\n${categories}</categories>
<cells>\n${cells.map((name) => markup`<cell><name>${name}</name></cell>\n`)}</cells>
<items>\n${markers.map((marker) => itemOf(marker, cellOf(marker)))}</items>
</report-database>
`.text;
}
