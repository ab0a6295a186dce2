// Copies GDSII record by record, so that whatever is not interpreted is written back as it came.
import { InputError } from '../../model/errors.ts';
import type { Point } from '../../model/geometry.ts';
import { gcd } from '../../model/units.ts';
import { encodeFigure, lengthsOf } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import type { Element, Gds, GdsFile, Structure } from './read.ts';
import { longs, readReal, reals, record, RECORD, shorts, text } from './records.ts';

/** A structure to write: one that was read, and how it changes. */
export interface Rewrite {
  structure: Structure;
  name?: string;
  drop?: (element: Element) => boolean;
  /** The structure that a reference should place instead. */
  retarget?: (target: string) => string;
  add?: GdsFigure[];
  labels?: Label[];
}

/** A TEXT element that was read, at a point in model units. */
export interface Label {
  file: GdsFile;
  element: Element;
  point: Point;
  /** Another layer number than its own. */
  layer?: number;
}

export interface NewStructure {
  name: string;
  figures: GdsFigure[];
  /** Its references, encoded for a database unit, which must divide `lengths`. */
  references?: (unit: number) => Buffer;
  lengths?: number[];
}

const LENGTH_RECORDS: number[] = [RECORD.XY, RECORD.WIDTH, RECORD.BGNEXTN, RECORD.ENDEXTN];
const FINE = 1024 * 1000;

/** The header is the first file's. The database unit becomes finer only if the files or the new shapes need it. */
export function writeGds(
  { files }: Gds,
  rewrites: readonly Rewrite[],
  added: readonly NewStructure[] = [],
): Uint8Array {
  const figures = [...rewrites.flatMap(({ add = [] }) => add), ...added.flatMap((structure) => structure.figures)];
  const lengths = [
    ...files.map((file) => file.unit),
    ...figures.flatMap(lengthsOf),
    ...rewrites.flatMap(({ labels = [] }) => labels.flatMap(({ point }) => point)),
    ...added.flatMap((structure) => structure.lengths ?? []),
  ];
  const unit = lengths.reduce((divisor, length) => gcd(Math.round(length * FINE), divisor), 0) / FINE;
  return Buffer.concat([
    header(files[0], unit),
    ...rewrites.flatMap((rewrite) => structureRecords(rewrite, unit)),
    ...added.flatMap((structure) => newRecords(structure, unit)),
    record(RECORD.ENDLIB),
  ]);
}

/** Its dates are left at zero, so that every run writes the same bytes. */
function newRecords({ name, figures, references }: NewStructure, unit: number): Buffer[] {
  return [
    record(RECORD.BGNSTR, Buffer.alloc(24)),
    text(RECORD.STRNAME, name),
    ...(references ? [references(unit)] : []),
    ...figures.map((figure) => encodeFigure(figure, unit)),
    record(RECORD.ENDSTR),
  ];
}

function header({ bytes, unitsAt, headerEnd, unit: read }: GdsFile, unit: number): Buffer {
  const copy = Buffer.from(bytes.subarray(0, headerEnd));
  const finer = (at: number): number => readReal(bytes, at) / Math.round(read / unit);
  if (Math.round(read / unit) > 1) reals(RECORD.UNITS, finer(unitsAt + 4), finer(unitsAt + 12)).copy(copy, unitsAt);
  return copy;
}

function structureRecords({ structure, name, drop, retarget, add = [], labels = [] }: Rewrite, unit: number): Buffer[] {
  const { bytes } = structure.file;
  const factor = Math.round(structure.file.unit / unit);
  const elementAt = new Map(structure.elements.map((element) => [element.start, element]));
  const records: Buffer[] = [];
  let element: Element | undefined;
  let copiedTo = structure.start;
  const replace = (start: number, end: number, ...replacement: Buffer[]): void => {
    records.push(bytes.subarray(copiedTo, start), ...replacement);
    copiedTo = end;
  };
  for (let start = structure.start, end; start < structure.end; start = end) {
    const code = bytes.readUInt16BE(start + 2);
    end = start + bytes.readUInt16BE(start);
    element = elementAt.get(start) ?? element;
    if (element?.start === start && drop?.(element)) replace(start, (end = element.end));
    else if (code === RECORD.STRNAME && name) replace(start, end, text(code, name));
    else if (code === RECORD.SNAME && element?.target && retarget && retarget(element.target) !== element.target) {
      replace(start, end, text(code, retarget(element.target)));
    } else if (factor > 1 && LENGTH_RECORDS.includes(code)) replace(start, end, scaled(structure, start, end, factor));
    else if (end === structure.end) {
      const added = [
        ...add.map((figure) => encodeFigure(figure, unit)),
        ...labels.flatMap((label) => labelRecords(label, unit)),
      ];
      replace(start, start, ...added);
    }
  }
  replace(structure.end, structure.end);
  return records;
}

function labelRecords({ file: { bytes, unit: read }, element, point, layer }: Label, unit: number): Buffer[] {
  const records: Buffer[] = [];
  const inUnits = (code: number, lengths: readonly number[]): Buffer =>
    longs(
      code,
      lengths.map((length) => Math.round(length / unit)),
    );
  for (let start = element.start, end; start < element.end; start = end) {
    const code = bytes.readUInt16BE(start + 2);
    end = start + bytes.readUInt16BE(start);
    if (code === RECORD.XY) records.push(inUnits(code, point));
    else if (code === RECORD.LAYER) records.push(shorts(code, layer ?? element.layer));
    else records.push(code === RECORD.WIDTH ? inUnits(code, [element.width * read]) : bytes.subarray(start, end));
  }
  return records;
}

function scaled({ file, name }: Structure, start: number, end: number, factor: number): Buffer {
  const values: number[] = [];
  for (let at = start + 4; at < end; at += 4) values.push(file.bytes.readInt32BE(at) * factor);
  if (values.some((value) => Math.abs(value) >= 2 ** 31)) {
    throw new InputError(
      file.name,
      `cell ${name} is too large for a database unit ${factor} times finer, which the output needs.`,
      'Give GDSII files with one database unit, and rules on that grid.',
    );
  }
  return longs(file.bytes.readUInt16BE(start + 2), values);
}
