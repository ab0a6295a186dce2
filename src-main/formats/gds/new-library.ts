// GDSII that is written from nothing. Its dates are fixed, so that every run gives the same bytes.
import { PER_MICRON, PER_NM } from '../../base/units.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { encodeFigure, rectFigure } from './figure.ts';
import type { GdsLayer } from './figure.ts';
import { pointRecord, reals, record, RECORD, shorts, text } from './records.ts';

/** Year, month, day, hour, minute and second. */
const NO_DATE = [0, 0, 0, 0, 0, 0];
const FIXED_DATE = [2000, 1, 1, 0, 0, 0];

export const newStructure = (name: string, elements: readonly Buffer[], date = NO_DATE): Buffer[] => [
  shorts(RECORD.BGNSTR, ...date, ...date),
  text(RECORD.STRNAME, name),
  ...elements,
  record(RECORD.ENDSTR),
];

export const newLibrary = (name: string, unit: number, structures: readonly Buffer[], date = NO_DATE): Buffer =>
  Buffer.concat([
    shorts(RECORD.HEADER, 600),
    shorts(RECORD.BGNLIB, ...date, ...date),
    text(RECORD.LIBNAME, name),
    reals(RECORD.UNITS, unit / PER_MICRON, unit / PER_MICRON / 1e6),
    ...structures,
    record(RECORD.ENDLIB),
  ]);

interface FlatCell {
  name: string;
  shapes: { on: GdsLayer; rect: Rect }[];
  labels: { on: GdsLayer; at: Point; text: string }[];
}

export function writeFlatCells(library: string, cells: readonly FlatCell[], unit = PER_NM): Buffer {
  const structures = cells.flatMap(({ name, shapes, labels }) => {
    const boundaries = shapes.map(({ on, rect }) => encodeFigure(rectFigure(on, rect), unit));
    return newStructure(name, [...boundaries, ...labels.flatMap((label) => textRecords(label, unit))], FIXED_DATE);
  });
  return newLibrary(library, unit, structures, FIXED_DATE);
}

const textRecords = ({ on, at, text: words }: FlatCell['labels'][number], unit: number): Buffer[] => [
  record(RECORD.TEXT),
  shorts(RECORD.LAYER, on.layer),
  shorts(RECORD.TEXTTYPE, on.datatype),
  pointRecord(at, unit),
  text(RECORD.STRING, words),
  record(RECORD.ENDEL),
];
