// Copies GDSII record by record, so that whatever is not interpreted is written back as it came.
import { gcd } from '../../base/units.ts';
import type { Transform } from '../../geometry/transform.ts';
import type { Element, GdsFile } from './element.ts';
import { encodeFigure, lengthsOf } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import type { Label } from './flatten.ts';
import { newStructure } from './new-library.ts';
import type { Gds, Structure } from './read.ts';
import { codeAt, inUnits, longs, pointRecord, readReal, reals, record, RECORD, shorts, text } from './records.ts';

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

export interface NewStructure {
  name: string;
  figures: GdsFigure[];
  /** Its references and other elements, encoded for a database unit, which must divide `lengths`. */
  references?: (unit: number) => Buffer;
  lengths?: number[];
}

const LENGTH_RECORDS: number[] = [RECORD.XY, RECORD.WIDTH, RECORD.BGNEXTN, RECORD.ENDEXTN];
/** A database unit need not be a whole number of model units, so divisors are sought in steps this much finer. */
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
    ...added.flatMap(({ name, figures, references }) =>
      newStructure(name, [...(references ? [references(unit)] : []), ...figures.map((one) => encodeFigure(one, unit))]),
    ),
    record(RECORD.ENDLIB),
  ]);
}

export const plainCopies = ({ structures }: Gds): Rewrite[] =>
  [...structures.values()].map((structure) => ({ structure }));

/** The name with as many underscores added as make it new. */
export function unusedName(name: string, isTaken: (name: string) => boolean): string {
  while (isTaken(name)) name += '_';
  return name;
}

/** An SREF, of the structure that the record `sname` names. Its x and y start 12 and 8 bytes before its end. */
export function referenceRecords(sname: Buffer, [xx, xy, yx, yy, dx, dy]: Transform, unit: number): Buffer {
  const angle = (360 + (Math.atan2(yx, xx) * 180) / Math.PI) % 360;
  return Buffer.concat([
    record(RECORD.SREF),
    sname,
    shorts(RECORD.STRANS, xx * yy - xy * yx < 0 ? 0x8000 : 0),
    reals(RECORD.ANGLE, Math.round(angle)),
    pointRecord([dx, dy], unit),
    record(RECORD.ENDEL),
  ]);
}

function header({ bytes, unitsAt, headerEnd, unit: read }: GdsFile, unit: number): Buffer {
  const copy = Buffer.from(bytes.subarray(0, headerEnd));
  const finer = (at: number): number => readReal(bytes, at) / Math.round(read / unit);
  if (Math.round(read / unit) > 1) reals(RECORD.UNITS, finer(unitsAt + 4), finer(unitsAt + 12)).copy(copy, unitsAt);
  return copy;
}

function structureRecords({ structure, name, drop, retarget, add = [], labels = [] }: Rewrite, unit: number): Buffer[] {
  const { file, elements } = structure;
  const { bytes } = file;
  const factor = Math.round(file.unit / unit);
  const records: Buffer[] = [];
  let copiedTo = structure.start;
  const replace = (start: number, end: number, replacement?: Buffer): void => {
    records.push(bytes.subarray(copiedTo, start));
    if (replacement) records.push(replacement);
    copiedTo = end;
  };
  for (let start = structure.start, next = 0, end; start < structure.end; start = end) {
    const code = codeAt(bytes, start);
    end = start + bytes.readUInt16BE(start);
    if (elements.at(next)?.start === start) {
      const element = elements[next++];
      if (drop?.(element)) replace(start, (end = element.end));
    } else if (code === RECORD.STRNAME && name) replace(start, end, text(code, name));
    else if (code === RECORD.SNAME && retarget) {
      const target = elements[next - 1].target!;
      if (retarget(target) !== target) replace(start, end, text(code, retarget(target)));
    } else if (factor > 1 && LENGTH_RECORDS.includes(code)) replace(start, end, scaled(file, start, unit));
    else if (code === RECORD.ENDSTR) {
      const added = [
        ...add.map((figure) => encodeFigure(figure, unit)),
        ...labels.flatMap((label) => labelRecords(label, unit)),
      ];
      replace(start, start, Buffer.concat(added));
    }
  }
  replace(structure.end, structure.end);
  return records;
}

function labelRecords({ file, element, point, layer }: Label, unit: number): Buffer[] {
  const { bytes } = file;
  const records: Buffer[] = [];
  for (let start = element.start, end; start < element.end; start = end) {
    const code = codeAt(bytes, start);
    end = start + bytes.readUInt16BE(start);
    if (code === RECORD.XY) records.push(pointRecord(point, unit));
    else if (code === RECORD.LAYER) records.push(shorts(code, layer ?? element.layer));
    else records.push(code === RECORD.WIDTH ? scaled(file, start, unit) : bytes.subarray(start, end));
  }
  return records;
}

/** A record of lengths, in a finer database unit. */
function scaled({ bytes, unit: read }: GdsFile, start: number, unit: number): Buffer {
  const end = start + bytes.readUInt16BE(start);
  const values: number[] = [];
  for (let at = start + 4; at + 4 <= end; at += 4) values.push(inUnits(bytes.readInt32BE(at) * read, unit));
  return longs(codeAt(bytes, start), values);
}
