// Reads DEF 5.8 in one pass, with no syntax tree and no LEF. What placing has no use for is passed over, and stays in the bytes.
import { closestWord, count } from '../../base/text.ts';
import { PER_MICRON, PER_NM } from '../../base/units.ts';
import type { Interval } from '../../geometry/rect.ts';
import { textBytes } from '../source.ts';
import type { Source } from '../source.ts';
import { ComponentReader } from './components.ts';
import type { DefFile } from './def.ts';
import { readBlockage, readDie, readGrid, readRow, RegionReader } from './floorplan.ts';
import { Names } from './names.ts';
import { NetReader } from './nets.ts';
import { Scanner } from './scanner.ts';

type Readers = Record<string, ((start: number) => void) | undefined>;

const CARRIED_SECTIONS = [
  ...['PROPERTYDEFINITIONS', 'VIAS', 'STYLES', 'NONDEFAULTRULES', 'PINPROPERTIES', 'SLOTS', 'FILLS', 'SCANCHAINS'],
  // Obsolete.
  ...['IOTIMINGS', 'CONSTRAINTS', 'ASSERTIONS', 'PARTITIONS', 'TIMINGDISABLES', 'FLOORPLANCONSTRAINTS'],
];
/** Each has one value. */
const CARRIED_SETTINGS = ['VERSION', 'NAMESCASESENSITIVE', 'DIVIDERCHAR', 'BUSBITCHARS', 'TECHNOLOGY'];
const OBSOLETE_STATEMENTS = ['ARRAY', 'FLOORPLAN', 'CANPLACE', 'CANNOTOCCUPY', 'SITE'];

const MAX_SHIFT_LAYERS = 100;

/** `masters` are the names that are to keep their indices. */
export function parseDef(source: Source, masters: readonly string[] = []): DefFile {
  const def = emptyDef(source.name, textBytes(source, 'DEF'), masters);
  const scanner: Scanner = new Scanner(def);
  const readers = statementReaders(scanner, def);
  while (!scanner.accept('END')) {
    const { start } = scanner;
    if (scanner.done)
      scanner.fail('the file ends without END DESIGN.', 'It is cut off, or is no DEF: copy or export it again.');
    scanner.inside = 'the design';
    const keyword = scanner.keyword();
    [scanner.inside, scanner.last] = [keyword, undefined];
    def.statements.push({ keyword, start });
    const read = readers[keyword] ?? (keyword.startsWith('&') ? readers['&DEFINE'] : undefined);
    if (read) read(start);
    else refuseStatement(scanner, keyword.slice(0, 40), Object.keys(readers), start);
  }
  scanner.inside = 'the design';
  scanner.expect('DESIGN');
  scanner.accept(';');
  if (!scanner.done) def.notes.push('What follows END DESIGN is not read.');
  if (!def.statements.some(({ keyword }) => keyword === 'UNITS')) def.unitless = scanner.firstLength;
  return def;
}

function statementReaders(scanner: Scanner, def: DefFile): Readers {
  const regions = new RegionReader(scanner, def);
  const components = new ComponentReader(scanner, def, regions);
  const nets = new NetReader(scanner, def, components.names);
  const section = (readItem: (start: number) => void) => () => readSection(scanner, def, readItem);
  const each = (keywords: string[], read: (keyword: string) => void): Readers =>
    Object.fromEntries(keywords.map((keyword) => [keyword, () => read(keyword)]));
  const setting = (): string => {
    const value = scanner.name();
    scanner.expect(';');
    return value;
  };
  let hasUnits = false;
  return {
    DESIGN: () => (def.designName = setting()),
    UNITS: () => {
      readUnits(scanner, def, hasUnits);
      hasUnits = true;
    },
    DIEAREA: (start) => (def.diePoints.length > 0 ? refuseSecond(scanner, start) : readDie(scanner, def)),
    ROW: () => readRow(scanner, def),
    TRACKS: () => readGrid(scanner, def),
    GCELLGRID: () => readGrid(scanner, def),
    COMPONENTMASKSHIFT: (start) =>
      def.shiftLayers ? refuseSecond(scanner, start) : readShiftLayers(scanner, def, start),
    COMPONENTS: section((start) => components.component(start)),
    GROUPS: section(() => components.group()),
    PINS: section(() => nets.port()),
    NETS: section(() => nets.net()),
    SPECIALNETS: section(() => nets.specialNet()),
    BLOCKAGES: section(() => readBlockage(scanner, def)),
    REGIONS: section(() => regions.region()),
    HISTORY: () => scanner.skipText(),
    BEGINEXT: () => scanner.skipPast('ENDEXT'),
    '&ALIAS': () => scanner.skipPast('&ENDALIAS'),
    ...each(CARRIED_SECTIONS, (keyword) => scanner.skipPast('END', keyword)),
    ...each(CARRIED_SETTINGS, setting),
    ...each([...OBSOLETE_STATEMENTS, '&DEFINE'], () => scanner.skipPast(';')),
  };
}

function refuseStatement(scanner: Scanner, keyword: string, known: readonly string[], start: number): never {
  const meant = closestWord(keyword, known);
  const isLef = ['LAYER', 'MACRO', 'MANUFACTURINGGRID'].includes(keyword);
  const remedy = isLef ? 'It looks like LEF: give it with --lef.' : meant && `Did you mean ${meant}?`;
  return scanner.fail(`"${keyword}" is no DEF statement.`, remedy, start);
}

const refuseSecond = (scanner: Scanner, start: number): never =>
  scanner.fail(`there is a second ${scanner.inside}.`, 'Remove one of the two.', start);

function emptyDef(name: string, bytes: Buffer, masters: readonly string[]): DefFile {
  return {
    name,
    bytes,
    notes: [],
    statements: [],
    designName: 'design',
    unit: PER_NM,
    diePoints: [],
    rows: [],
    verticals: [],
    tracks: [],
    blockages: [],
    routingBlockages: [],
    regions: [],
    masters: [...masters],
    instances: [],
    componentPlaces: [],
    componentSections: [],
    shifts: [],
    members: [],
    ports: new Names(),
    netNames: [],
    connections: { first: [0], owner: [], pin: [], start: [], pinNames: [] },
    fixedNets: new Set(),
    wiring: [],
    netsOnLayer: new Map(),
    specialNets: [],
    supplies: [],
  };
}

function readUnits(scanner: Scanner, def: DefFile, isRepeated: boolean): void {
  if (scanner.is('DATABASE'))
    scanner.fail('DATABASE units are no part of DEF.', 'It looks like LEF: give it with --lef.');
  scanner.expect('DISTANCE');
  scanner.expect('MICRONS');
  const { start } = scanner;
  const unit = PER_MICRON / scanner.count(1);
  if (!Number.isInteger(unit))
    scanner.fail('these UNITS are none that DEF allows.', 'Give 100, 200, 1000, 2000 or the like.', start);
  if (isRepeated && unit !== def.unit) refuseSecond(scanner, start);
  if (!isRepeated) def.unitless = scanner.firstLength;
  def.unit = scanner.unit = unit;
  scanner.expect(';');
}

function readShiftLayers(scanner: Scanner, def: DefFile, start: number): void {
  const layers: string[] = [];
  while (!scanner.accept(';')) {
    const layer = scanner.name();
    if (layers.includes(layer)) scanner.fail(`COMPONENTMASKSHIFT has ${layer} twice.`, undefined, start);
    if (layers.push(layer) > MAX_SHIFT_LAYERS)
      scanner.fail(`COMPONENTMASKSHIFT has more than ${MAX_SHIFT_LAYERS} layers, which is the limit.`);
  }
  def.shiftLayers = { layers, place: [start, scanner.previousEnd] };
}

/** The items decide how many there are; a count that says otherwise is only noted. */
function readSection(scanner: Scanner, def: DefFile, readItem: (start: number) => void): void {
  const keyword = scanner.inside;
  const place: Interval = [scanner.start, scanner.end];
  const stated = scanner.count();
  scanner.expect(';');
  let found = 0;
  for (let { start } = scanner; scanner.nextItem(); { start } = scanner, found++) readItem(start);
  if (keyword === 'COMPONENTS') {
    const { length } = def.instances;
    def.componentSections.push({ count: place, instances: [length - found, length], end: scanner.start });
  }
  if (found !== stated) def.notes.push(`${keyword} says that it has ${count(stated)} items, but has ${count(found)}.`);
  scanner.expect('END');
  scanner.expect(keyword);
}
