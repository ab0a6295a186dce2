// GDSII files as a library of structures.
import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import { isWhole, PER_NM } from '../../base/units.ts';
import { contentOf, wrongFileRemedy } from '../source.ts';
import type { Source } from '../source.ts';
import { opensElement, readElement, readPlainBoundary } from './element.ts';
import type { Element, GdsFile } from './element.ts';
import { record, RECORD, RecordCursor } from './records.ts';

export interface Structure {
  file: GdsFile;
  name: string;
  elements: Element[];
  start: number;
  end: number;
}

/** Any number of GDSII files, read as one library. */
export interface Gds {
  files: GdsFile[];
  structures: Map<string, Structure>;
}

/** Cells and the elements that they keep, in all files together. */
const MAX_ITEMS = 5_000_000;
/** No cell or element is shorter. */
const LEAST_ITEM_BYTES = 24;
const HEADER = Buffer.from([0, 6, 0, 2]);
/** A file is padded to a whole block of a tape. */
const LARGEST_BLOCK = 2 ** 16;
/** KLayout keeps its own notes in a first cell of this name, which places the cells that they are about. */
const KLAYOUT_NOTES = '$$$CONTEXT_INFO$$$';

export const locationOf = (file: GdsFile, position: number): string => `${file.name}: byte ${position}`;

/** Says whether it has dealt with an element, which its structure then does not keep. */
type Taker = (element: Element, structure: Structure) => boolean;

export function readGds(sources: readonly Source[], take?: Taker): Gds {
  const reader = new LibraryReader(take);
  for (const source of sources) reader.read(source);
  return reader.gds;
}

/** Those that no other places. */
export function topStructures({ structures }: Gds): Structure[] {
  const drawn = [...structures.values()].filter(({ name }) => name !== KLAYOUT_NOTES);
  const placed = new Set<string | undefined>();
  for (const { elements } of drawn) for (const { target } of elements) placed.add(target);
  return drawn.filter(({ name }) => !placed.has(name));
}

/** The SNAME record of a reference to it, which must repeat its name in the file's own encoding. */
export function snameOf({ file: { bytes }, start }: Structure): Buffer {
  const at = start + bytes.readUInt16BE(start);
  return record(RECORD.SNAME, bytes.subarray(at + 4, at + bytes.readUInt16BE(at)));
}

/** The names of the structures that it places. */
export const targetsOf = ({ elements }: Structure): string[] => elements.flatMap(({ target }) => target ?? []);

class LibraryReader {
  readonly gds: Gds = { files: [], structures: new Map() };
  private readonly take?: Taker;
  private items = 0;

  constructor(take?: Taker) {
    this.take = take;
  }

  read(source: Source): void {
    const bytes = contentOf(source);
    const cursor = new RecordCursor(source.name, bytes);
    if (!HEADER.subarray(0, bytes.length).equals(bytes.subarray(0, HEADER.length)))
      cursor.fail('this is not GDSII: it does not start with a HEADER record.', wrongFileRemedy(bytes));
    const file: GdsFile = { name: source.name, bytes, view: cursor.view, unit: 0, unitsAt: 0, headerEnd: 0 };
    this.gds.files.push(file);
    if (this.items + bytes.length / LEAST_ITEM_BYTES > MAX_ITEMS) this.countAhead(new RecordCursor(source.name, bytes));
    for (let code = readHeader(cursor, file); code !== RECORD.ENDLIB; code = cursor.next()) {
      if (code !== RECORD.BGNSTR) cursor.fail('expected a cell (BGNSTR) or the end of the library (ENDLIB).');
      this.add(this.structure(cursor, file));
    }
    checkPadding(file, cursor.end);
  }

  /** Counts first, so that a refusal comes before the memory is spent. A `Taker` leaves only the references. */
  private countAhead(cursor: RecordCursor): void {
    for (let code, { items } = this; (code = cursor.next()) !== RECORD.ENDLIB;) {
      const isKept = this.take ? code === RECORD.SREF || code === RECORD.AREF : code === RECORD.ENDEL;
      if ((isKept || code === RECORD.BGNSTR) && ++items > MAX_ITEMS) refuseSize(cursor);
    }
  }

  private structure(cursor: RecordCursor, file: GdsFile): Structure {
    const { start } = cursor;
    const name = cursor.next() === RECORD.STRNAME ? cursor.text() : '';
    if (!name) cursor.fail('a cell begins without a name (STRNAME).');
    if (++this.items > MAX_ITEMS) refuseSize(cursor);
    cursor.inside = ` in cell ${name}`;
    const structure: Structure = { file, name, elements: [], start, end: 0 };
    for (let element; (element = readPlainBoundary(cursor) ?? nextElement(cursor));) {
      if (this.take?.(element, structure)) continue;
      if (++this.items > MAX_ITEMS) refuseSize(cursor);
      structure.elements.push(element);
    }
    cursor.inside = '';
    structure.end = cursor.end;
    return structure;
  }

  private add(structure: Structure): void {
    const { name, file, start } = structure;
    if (name === KLAYOUT_NOTES && this.gds.files.length > 1) return;
    const first = this.gds.structures.get(name);
    if (!first) this.gds.structures.set(name, structure);
    else if (first.file.unit !== file.unit || !contentsOf(first).equals(contentsOf(structure))) {
      const cause = `cell ${name} is defined twice, and differs from the one at ${locationOf(first.file, first.start)}.`;
      throw new InputError(locationOf(file, start), cause, 'Remove one of the two.');
    }
  }
}

function refuseSize(cursor: RecordCursor): never {
  const cause = `there are more than ${count(MAX_ITEMS)} cells and elements, which is the limit.`;
  cursor.fail(cause, 'Export only the cells that are needed.');
}

/** A structure without its first record, which holds only dates. */
const contentsOf = ({ file, start, end }: Structure): Buffer =>
  file.bytes.subarray(start + file.bytes.readUInt16BE(start), end);

/** Returns the code of the record after it. */
function readHeader(cursor: RecordCursor, file: GdsFile): number {
  const others: number[] = [0, RECORD.HEADER, RECORD.BGNLIB, RECORD.LIBNAME];
  let code;
  while ((code = cursor.next()) === RECORD.UNITS || others.includes(code)) {
    if (code !== RECORD.UNITS) continue;
    if (file.unit > 0) cursor.fail('the library has two UNITS records.');
    const nm = cursor.real(1, 2) * 1e9;
    file.unit = isWhole(nm * PER_NM) ? Math.round(nm * PER_NM) : nm * PER_NM;
    file.unitsAt = cursor.start;
    if (!(nm > 1e-4 && file.unit <= 1000 * PER_NM)) cursor.fail(`the database unit, ${nm} nm, is out of range.`);
  }
  if (file.unit === 0) cursor.fail('the library has no UNITS record.');
  file.headerEnd = cursor.start;
  return code;
}

/** Undefined at the end of the cell. */
function nextElement(cursor: RecordCursor): Element | undefined {
  for (let code = cursor.next(); code !== RECORD.ENDSTR; code = cursor.next()) {
    if (opensElement(code)) return readElement(cursor, code);
    if (code !== 0) cursor.fail(`expected an element or the end of the cell (ENDSTR)${cursor.inside}.`);
  }
  return undefined;
}

/** Whatever follows ENDLIB is padding, unless it is a library of its own, as when two files are joined with `cat`. */
function checkPadding(file: GdsFile, end: number): void {
  const padding = file.bytes.subarray(end, end + LARGEST_BLOCK);
  const at = padding.findIndex(Boolean) - 1;
  if (at < 0 || !HEADER.equals(padding.subarray(at, at + HEADER.length))) return;
  const where = locationOf(file, end + at);
  throw new InputError(where, 'a second library follows the first.', 'Give each as a file of its own.');
}
