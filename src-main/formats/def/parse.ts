// Reads DEF 5.8 in one pass, with no syntax tree and no LEF. What placing does not need is passed over.
import { closestWord, count } from '../../base/text.ts';
import { PER_MICRON } from '../../base/units.ts';
import type { Interval } from '../../geometry/rect.ts';
import { textBytes } from '../source.ts';
import type { Source } from '../source.ts';
import { readComponent, readGroup } from './components.ts';
import { DefFile } from './def.ts';
import type { Parsing } from './def.ts';
import { readBlockage, readDie, readGrid, readRegion, readRow } from './floorplan.ts';
import { Names } from './names.ts';
import { readNet, readPort, readSpecialNet } from './nets.ts';
import { readPropertyDefinitions } from './patterning.ts';
import { Scanner } from './scanner.ts';

type Reader = (parsing: Parsing, start: number) => void;

const CARRIED_SECTIONS = [
  ...['VIAS', 'STYLES', 'NONDEFAULTRULES', 'PINPROPERTIES', 'SLOTS', 'FILLS', 'SCANCHAINS'],
  // Obsolete.
  ...['IOTIMINGS', 'CONSTRAINTS', 'ASSERTIONS', 'PARTITIONS', 'TIMINGDISABLES', 'FLOORPLANCONSTRAINTS'],
];
/** Each has one value. */
const CARRIED_SETTINGS = ['VERSION', 'NAMESCASESENSITIVE', 'DIVIDERCHAR', 'BUSBITCHARS', 'TECHNOLOGY'];
const OBSOLETE_STATEMENTS = ['ARRAY', 'FLOORPLAN', 'CANPLACE', 'CANNOTOCCUPY', 'SITE'];

const MAX_SHIFT_LAYERS = 100;

const section =
  (readItem: Reader): Reader =>
  (parsing) =>
    readSection(parsing, readItem);

const each = (keywords: string[], read: Reader): Record<string, Reader> =>
  Object.fromEntries(keywords.map((keyword) => [keyword, read]));

const READERS: Record<string, Reader | undefined> = {
  DESIGN: (parsing) => (parsing.def.designName = readSetting(parsing)),
  UNITS: readUnits,
  PROPERTYDEFINITIONS: readPropertyDefinitions,
  DIEAREA: (parsing, start) => (isRepeated(parsing) ? refuseSecond(parsing, start) : readDie(parsing)),
  ROW: readRow,
  TRACKS: readGrid,
  GCELLGRID: readGrid,
  COMPONENTMASKSHIFT: readShiftLayers,
  COMPONENTS: section(readComponent),
  GROUPS: section(readGroup),
  PINS: section(readPort),
  NETS: section(readNet),
  SPECIALNETS: section(readSpecialNet),
  BLOCKAGES: section(readBlockage),
  REGIONS: section(readRegion),
  HISTORY: ({ scanner }) => scanner.skipText(),
  BEGINEXT: ({ scanner }) => scanner.skipPast('ENDEXT'),
  '&ALIAS': ({ scanner }) => scanner.skipPast('&ENDALIAS'),
  ...each(CARRIED_SECTIONS, ({ scanner }) => scanner.skipPast('END', scanner.inside)),
  ...each(CARRIED_SETTINGS, readSetting),
  ...each([...OBSOLETE_STATEMENTS, '&DEFINE'], ({ scanner }) => scanner.skipPast(';')),
};

/** `names` are those of the masters that are to keep their indices. */
export function parseDef(source: Source, names: readonly string[] = []): DefFile {
  const def = new DefFile(source.name, textBytes(source, 'DEF'), names);
  const scanner: Scanner = new Scanner(def);
  const masters = new Map(names.map((name, i) => [name, i]));
  const parsing: Parsing = { scanner, def, masters, instances: new Names(), pins: new Map(), regions: new Map() };
  while (!scanner.accept('END')) {
    const { start } = scanner;
    if (scanner.done)
      scanner.fail('the file ends without END DESIGN.', 'It is cut off, or is no DEF: copy or export it again.');
    scanner.inside = 'the design';
    const keyword = scanner.keyword();
    [scanner.inside, scanner.last] = [keyword, undefined];
    const read = READERS[keyword] ?? (keyword.startsWith('&') ? READERS['&DEFINE'] : undefined);
    if (read) read(parsing, start);
    else refuseStatement(scanner, keyword.slice(0, 40), start);
    def.statements.push({ keyword, start });
  }
  scanner.inside = 'the design';
  scanner.expect('DESIGN');
  scanner.accept(';');
  if (!scanner.done) def.notes.push('What follows END DESIGN is not read.');
  if (!def.statements.some(({ keyword }) => keyword === 'UNITS')) def.unitless = scanner.firstLength;
  return def;
}

function refuseStatement(scanner: Scanner, keyword: string, start: number): never {
  const meant = closestWord(keyword, Object.keys(READERS));
  const isLef = ['LAYER', 'MACRO', 'MANUFACTURINGGRID'].includes(keyword);
  const remedy = isLef ? 'It looks like LEF: give it with --lef.' : meant && `Did you mean ${meant}?`;
  return scanner.fail(`"${keyword}" is no DEF statement.`, remedy, start);
}

/** The search is from the end, so that a file of many such statements takes no quadratic time. */
const isRepeated = ({ scanner, def }: Parsing): boolean =>
  def.statements.findLast(({ keyword }) => keyword === scanner.inside) !== undefined;

const refuseSecond = ({ scanner }: Parsing, start: number): never =>
  scanner.fail(`there is a second ${scanner.inside}.`, 'Remove one of the two.', start);

function readSetting({ scanner }: Parsing): string {
  const value = scanner.name();
  scanner.expect(';');
  return value;
}

function readUnits(parsing: Parsing): void {
  const { scanner, def } = parsing;
  if (scanner.is('DATABASE'))
    scanner.fail('DATABASE units are no part of DEF.', 'It looks like LEF: give it with --lef.');
  scanner.expect('DISTANCE');
  scanner.expect('MICRONS');
  const { start } = scanner;
  const unit = PER_MICRON / scanner.count(1);
  if (!Number.isInteger(unit))
    scanner.fail('these UNITS are none that DEF allows.', 'Give 100, 200, 1000, 2000 or the like.', start);
  if (!isRepeated(parsing)) def.unitless = scanner.firstLength;
  else if (unit !== def.unit) refuseSecond(parsing, start);
  def.unit = unit;
  scanner.expect(';');
}

function readShiftLayers(parsing: Parsing, start: number): void {
  const { scanner, def } = parsing;
  if (isRepeated(parsing)) refuseSecond(parsing, start);
  const layers: string[] = [];
  while (!scanner.accept(';')) {
    const layer = scanner.name();
    if (layers.includes(layer)) scanner.fail(`COMPONENTMASKSHIFT has ${layer} twice.`, undefined, start);
    if (layers.push(layer) > MAX_SHIFT_LAYERS)
      scanner.fail(`COMPONENTMASKSHIFT has more than ${MAX_SHIFT_LAYERS} layers, which is the limit.`);
  }
  def.shiftLayers = { layers, span: [start, scanner.previousEnd] };
}

/** The items decide how many there are; a count that says otherwise is only noted. */
function readSection(parsing: Parsing, readItem: Reader): void {
  const { scanner, def } = parsing;
  const span: Interval = [scanner.start, scanner.end];
  const { stated, found, end } = scanner.section((start) => readItem(parsing, start));
  const { length } = def.instances;
  if (scanner.inside === 'COMPONENTS')
    def.componentSections.push({ count: span, instances: [length - found, length], end });
  if (found !== stated)
    def.notes.push(`${scanner.inside} says that it has ${count(stated)} items, but has ${count(found)}.`);
}
