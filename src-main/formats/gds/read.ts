import { InputError } from '../../model/errors.ts';
import { isWhole, PER_NM } from '../../model/units.ts';
import { contentOf } from '../source.ts';
import type { Source } from '../source.ts';
import { coordinatesIn, plainBoundaryAt, usualAttributes } from './element.ts';
import type { Attributes, Element } from './element.ts';
import { LAST_RECORD_TYPE, readReal, readText, RECORD } from './records.ts';

export type { Element };

export interface GdsFile {
  name: string;
  bytes: Buffer;
  /** Model units in one database unit. */
  unit: number;
  /** Where the UNITS record starts, and where the first structure does. */
  unitsAt: number;
  headerEnd: number;
}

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

const OPENERS: number[] = [
  RECORD.BOUNDARY,
  RECORD.PATH,
  RECORD.SREF,
  RECORD.AREF,
  RECORD.TEXT,
  RECORD.NODE,
  RECORD.BOX,
];
const FRAMES: number[] = [...OPENERS, RECORD.BGNSTR, RECORD.ENDSTR, RECORD.ENDLIB, RECORD.ENDEL];
/** By record type. */
const LEAST_POINTS = new Uint8Array(LAST_RECORD_TYPE + 1).fill(1);
LEAST_POINTS[RECORD.BOUNDARY >> 8] = LEAST_POINTS[RECORD.AREF >> 8] = 3;
LEAST_POINTS[RECORD.BOX >> 8] = 4;
/** By record type; 0 for those that are passed over. */
const CODES = new Uint16Array(LAST_RECORD_TYPE + 1);
for (const code of Object.values(RECORD)) CODES[code >> 8] = code;

export const isReference = ({ kind }: Pick<Element, 'kind'>): boolean => kind === RECORD.SREF || kind === RECORD.AREF;

export const placeOf = (file: GdsFile, position: number): string => `${file.name}: byte ${position}`;

/** Says whether it has dealt with an element, which its structure then does not keep. */
type Taker = (element: Element, structure: Structure) => boolean;

export function readGds(sources: readonly Source[], take?: Taker): Gds {
  const gds: Gds = { files: [], structures: new Map() };
  for (const source of sources) {
    const reader = new Reader(source);
    gds.files.push(reader.file);
    for (const structure of reader.structures(take)) {
      const first = gds.structures.get(structure.name);
      if (!first) gds.structures.set(structure.name, structure);
      else if (first.file.unit !== structure.file.unit || !bodyOf(first).equals(bodyOf(structure))) {
        throw new InputError(
          placeOf(structure.file, structure.start),
          `cell ${structure.name} is defined twice, and differs from the one at ${placeOf(first.file, first.start)}.`,
          'Remove one of the two.',
        );
      }
    }
  }
  return gds;
}

/** A structure without its first record, which holds only dates. */
const bodyOf = ({ file, start, end }: Structure): Buffer =>
  file.bytes.subarray(start + file.bytes.readUInt16BE(start), end);

class Reader {
  readonly file: GdsFile;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  /** The current record. */
  private start = 0;
  private end = 0;
  private inside = '';

  constructor(source: Source) {
    this.bytes = contentOf(source);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.file = { name: source.name, bytes: this.bytes, unit: 0, unitsAt: 0, headerEnd: 0 };
    if (!Buffer.from([0, 6, 0, 2]).subarray(0, this.bytes.length).equals(this.bytes.subarray(0, 4))) {
      const isOasis = this.bytes.toString('latin1', 0, 11) === '%SEMI-OASIS';
      this.fail(
        'this is not GDSII: it does not start with a HEADER record.',
        isOasis ? 'It is OASIS: save it as GDSII.' : 'Check that it is the right file.',
      );
    }
  }

  *structures(take?: Taker): Generator<Structure> {
    let code;
    while (!FRAMES.includes((code = this.next()))) if (code === RECORD.UNITS) this.units();
    if (this.file.unit === 0) this.fail('the library has no UNITS record.');
    this.file.headerEnd = this.start;
    // Whatever follows ENDLIB is padding.
    for (; code !== RECORD.ENDLIB; code = this.next()) {
      if (code !== RECORD.BGNSTR) this.fail('expected a cell (BGNSTR) or the end of the library (ENDLIB).');
      yield this.structure(take);
    }
  }

  private units(): void {
    const nm = readReal(this.bytes, this.data(16) + 8) * 1e9;
    if (!(nm > 1e-4 && nm <= 1000)) this.fail(`the database unit, ${nm} nm, is out of range.`);
    this.file.unit = isWhole(nm * PER_NM) ? Math.round(nm * PER_NM) : nm * PER_NM;
    this.file.unitsAt = this.start;
  }

  private structure(take?: Taker): Structure {
    const { start } = this;
    if (this.next() !== RECORD.STRNAME) this.fail('a cell begins without a name (STRNAME).');
    const name = readText(this.bytes, this.start + 4, this.end);
    this.inside = ` in cell ${name}`;
    const structure: Structure = { file: this.file, name, elements: [], start, end: 0 };
    for (let element; (element = this.plainBoundary() ?? this.nextElement());)
      if (!take?.(element, structure)) structure.elements.push(element);
    this.inside = '';
    structure.end = this.end;
    return structure;
  }

  private plainBoundary(): Element | undefined {
    const element = plainBoundaryAt(this.view, this.end);
    if (element) this.end = element.end;
    return element;
  }

  /** Undefined at the end of the cell. */
  private nextElement(): Element | undefined {
    for (let code = this.next(); code !== RECORD.ENDSTR; code = this.next()) {
      if (OPENERS.includes(code)) return this.element(code);
      if (CODES[code >> 8] > 0) this.fail(`expected an element or the end of the cell (ENDSTR)${this.inside}.`);
    }
    return undefined;
  }

  private element(kind: number): Element {
    const { view, start } = this;
    let layer = -1;
    let datatype = 0;
    let xy: number[] | undefined;
    const attributes = usualAttributes();
    for (let code = this.next(); code !== RECORD.ENDEL; code = this.next()) {
      if (code === RECORD.XY) xy = this.points(xy);
      else if (code === RECORD.LAYER) layer = view.getUint16(this.data(2));
      else if (code === RECORD.DATATYPE || code === RECORD.BOXTYPE) datatype = view.getUint16(this.data(2));
      else this.attribute(attributes, code);
    }
    if (!xy || xy.length < 2 * LEAST_POINTS[kind >> 8]) this.fail(`an element${this.inside} has too few points.`);
    const places = isReference({ kind });
    if (places ? attributes.target === undefined : layer < 0) {
      this.fail(`an element${this.inside} names no ${places ? 'cell (SNAME)' : 'layer (LAYER)'}.`);
    }
    return Object.assign(attributes, { kind, start, end: this.end, layer, datatype, xy });
  }

  /** The rarer records of an element. */
  private attribute(element: Attributes, code: number): void {
    const { bytes, view } = this;
    if (code === RECORD.WIDTH) element.width = view.getInt32(this.data(4));
    else if (code === RECORD.PATHTYPE) element.pathType = view.getUint16(this.data(2));
    else if (code === RECORD.BGNEXTN) element.extensions = [view.getInt32(this.data(4)), element.extensions[1]];
    else if (code === RECORD.ENDEXTN) element.extensions = [element.extensions[0], view.getInt32(this.data(4))];
    else if (code === RECORD.SNAME) element.target = readText(bytes, this.start + 4, this.end);
    else if (code === RECORD.STRING) element.text = readText(bytes, this.start + 4, this.end);
    else if (code === RECORD.STRANS) element.mirrored = bytes[this.data(2)] >= 0x80;
    else if (code === RECORD.MAG) element.magnification = readReal(bytes, this.data(8));
    else if (code === RECORD.ANGLE) element.angle = readReal(bytes, this.data(8));
    else if (code === RECORD.COLROW) {
      element.columns = bytes.readUInt16BE(this.data(4));
      element.rows = bytes.readUInt16BE(this.start + 6);
    } else if (FRAMES.includes(code)) this.fail(`an element${this.inside} has no end (ENDEL).`);
  }

  /** A polygon too large for one record goes on in the next. */
  private points(before?: number[]): number[] {
    if ((this.end - this.start - 4) % 8 !== 0) this.fail(`an XY record${this.inside} does not hold whole points.`);
    const xy = coordinatesIn(this.view, this.start + 4, this.end);
    return before ? before.concat(xy) : xy;
  }

  /** Where the record's data starts, given how long it must be. */
  private data(length: number): number {
    const found = this.end - this.start - 4;
    if (found < length) this.fail(`a record${this.inside} has ${found} bytes of data where ${length} are needed.`);
    return this.start + 4;
  }

  private next(): number {
    const { bytes } = this;
    const start = (this.start = this.end);
    const length = (bytes[start] << 8) | bytes[start + 1];
    const type = bytes[start + 2];
    this.end = start + length;
    if (length < 4 || length & 1 || type > LAST_RECORD_TYPE || this.end > bytes.length) this.refuseRecord();
    // Writers differ on the data type of records without data, so the record type alone decides.
    return CODES[type] || (type << 8) | bytes[start + 3];
  }

  private refuseRecord(): never {
    const length = this.start + 4 <= this.bytes.length ? this.bytes.readUInt16BE(this.start) : Infinity;
    const type = this.bytes[this.start + 2];
    if (length < 4 || length % 2 === 1) this.fail(`a record${this.inside} claims a length of ${length} bytes.`);
    if (type > LAST_RECORD_TYPE) this.fail(`a record${this.inside} has type ${type}, which GDSII does not define.`);
    this.fail(`the file ends${this.inside} before its ENDLIB record.`, 'It is cut off: copy or export it again.');
  }

  private fail(cause: string, remedy = 'The file is damaged: copy or export it again.'): never {
    throw new InputError(placeOf(this.file, this.start), cause, remedy);
  }
}
