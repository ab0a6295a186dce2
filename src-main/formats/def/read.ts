// Reads DEF 5.8 in one pass, with no syntax tree. What a legaliser has no use for is passed over, and stays in the bytes.
import type { Interval } from '../../model/geometry.ts';
import type { Library } from '../../model/library.ts';
import { closestWord, count } from '../../model/text.ts';
import { PER_MICRON } from '../../model/units.ts';
import { textBytes } from '../source.ts';
import type { Source } from '../source.ts';
import type { Def } from './def.ts';
import { readBlockage, readDie, readGrid, readGroup, readRegion, readRow } from './floorplan.ts';
import { NetlistReader } from './netlist.ts';
import { Scanner } from './scanner.ts';

const OTHER_SECTIONS = [
  'VIAS',
  'STYLES',
  'NONDEFAULTRULES',
  'PINPROPERTIES',
  'SLOTS',
  'FILLS',
  'SCANCHAINS',
  'IOTIMINGS',
  'CONSTRAINTS',
  'ASSERTIONS',
  'PARTITIONS',
  'TIMINGDISABLES',
  'FLOORPLANCONSTRAINTS',
];
const OTHER_STATEMENTS = [
  'VERSION',
  'NAMESCASESENSITIVE',
  'DIVIDERCHAR',
  'BUSBITCHARS',
  'TECHNOLOGY',

  'ARRAY',
  'FLOORPLAN',
  'CANPLACE',
  'CANNOTOCCUPY',
  'SITE',
];

export function readDef(source: Source, library: Library): Def {
  const bytes = textBytes(source, 'DEF');
  const scanner: Scanner = new Scanner(source.name, bytes, 0);
  const def = emptyDef(source.name, bytes);
  const netlist = new NetlistReader(scanner, def, library.cells);

  const sections: Record<string, ((start: number) => void) | undefined> = {
    COMPONENTS: (start) => netlist.component(start),
    PINS: () => netlist.port(),
    NETS: () => netlist.net(),
    SPECIALNETS: () => netlist.specialNet(),
    BLOCKAGES: () => readBlockage(scanner, def),
    REGIONS: () => readRegion(scanner, def),
    GROUPS: () => readGroup(scanner, def, (name) => netlist.instanceNamed(name)),
  };
  const statements: Record<string, ((start: number) => void) | undefined> = {
    DESIGN: () => ((def.design.name = scanner.name()), scanner.expect(';')),
    UNITS: () => readUnits(scanner, def),
    DIEAREA: () => readDie(scanner, def),
    ROW: () => readRow(scanner, def, library.technology),
    TRACKS: () => readGrid(scanner, def),
    GCELLGRID: () => readGrid(scanner, def),
    COMPONENTMASKSHIFT: (start) => readShiftLayers(scanner, def, start),
    PROPERTYDEFINITIONS: () => skipTo(scanner, 'END', 'PROPERTYDEFINITIONS'),
    HISTORY: () => scanner.skipText(),
    BEGINEXT: () => skipTo(scanner, 'ENDEXT'),
  };

  while (!scanner.accept('END')) {
    const { start } = scanner;
    if (scanner.done)
      scanner.fail('the file ends without END DESIGN.', 'It is cut off, or is no DEF: copy or export it again.');
    const keyword = scanner.keyword();
    scanner.inside = keyword;
    def.statements.push({ keyword, start });
    if (statements[keyword]) statements[keyword](start);
    else if (sections[keyword]) readSection(scanner, def, keyword, sections[keyword]);
    else if (OTHER_SECTIONS.includes(keyword)) skipTo(scanner, 'END', keyword);
    else if (OTHER_STATEMENTS.includes(keyword) || keyword.startsWith('&')) skipTo(scanner, ';');
    else {
      const meant = closestWord(keyword, [...Object.keys(sections), ...Object.keys(statements)]);
      const isLef = ['LAYER', 'MACRO', 'MANUFACTURINGGRID'].includes(keyword);
      scanner.fail(
        `"${keyword.slice(0, 40)}" is no DEF statement.`,
        isLef ? 'It looks like LEF: give it with --lef.' : meant && `Did you mean ${meant}?`,
        start,
      );
    }
  }
  scanner.inside = 'the design';
  scanner.expect('DESIGN');
  netlist.finish();
  return def;
}

function emptyDef(name: string, bytes: Buffer): Def {
  const nets = { first: Int32Array.of(0), instance: Int32Array.of(), pin: Int32Array.of() };
  return {
    name,
    bytes,
    design: {
      name: 'design',
      unit: 0,
      die: [],
      rows: [],
      instances: [],
      nets,
      ports: [],
      blockages: [],
      regions: [],
      trackMasks: [],
    },
    notes: [],
    components: [],
    componentsEnd: 0,
    shifts: [],
    wiring: [],
    netNames: [],
    statements: [],
    netsOnLayer: new Map(),
    supplies: [],
    members: [],
    rowCounts: [],
    diePoints: [],
    columns: [],
  };
}

function readUnits(scanner: Scanner, def: Def): void {
  scanner.expect('DISTANCE');
  scanner.expect('MICRONS');
  def.design.unit = scanner.unit = PER_MICRON / scanner.number();
  if (!(scanner.unit > 0 && Number.isInteger(scanner.unit)))
    scanner.fail('these UNITS are none that DEF allows.', 'Give 100, 200, 1000, 2000 or the like.');
  scanner.expect(';');
}

function readShiftLayers(scanner: Scanner, def: Def, start: number): void {
  const layers: string[] = [];
  while (!scanner.accept(';')) layers.push(scanner.name());
  def.shiftLayers = { layers, place: [start, scanner.previousEnd] };
}

/** The items decide how many there are; a count that says otherwise is only noted. */
function readSection(scanner: Scanner, def: Def, keyword: string, readItem: (start: number) => void): void {
  const place: Interval = [scanner.start, scanner.end];
  const stated = scanner.number();
  scanner.expect(';');
  let found = 0;
  for (; !scanner.is('END'); found++) {
    const { start } = scanner;
    scanner.expect('-');
    readItem(start);
  }
  if (keyword === 'COMPONENTS') [def.componentCount, def.componentsEnd] = [place, scanner.start];
  if (found !== stated) def.notes.push(`${keyword} says that it has ${count(stated)} items, but has ${count(found)}.`);
  scanner.skip();
  scanner.expect(keyword);
}

/** Passes over everything up to and including one word, or two in a row. */
function skipTo(scanner: Scanner, first: string, second?: string): void {
  for (;;) {
    if (!scanner.accept(first)) scanner.skip();
    else if (second === undefined || scanner.accept(second)) return;
  }
}
