import type { Shape } from '../../model/cell.ts';
import { InputError } from '../../model/errors.ts';
import type { Point } from '../../model/geometry.ts';
import type { Layer, Site, Technology, Via } from '../../model/technology.ts';
import { PER_MICRON, PER_NM } from '../../model/units.ts';
import { arrayShapes, MAX_CUTS } from '../../model/via-array.ts';
import { Arguments, isNumber, lengthOf, readAll } from './arguments.ts';
import { readFigures, shapesOf } from './geometry.ts';
import { after, isEdgeSpacingTable, propertyValues, readEdgeSpacing, statementsIn } from './properties.ts';
import { childOf, childrenOf, nameOf, placeOf, wordsOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

/** The technology that these top-level statements define. */
export function readTechnology(statements: readonly Statement[]): Technology {
  const all = (keyword: string): Statement[] => statements.filter((statement) => statement.keyword === keyword);
  const layers = all('LAYER').map(readLayer);
  const byName = new Map(layers.map((layer) => [layer.name, layer]));
  const vias = [...all('VIA'), ...all('NONDEFAULTRULE').flatMap((rule) => childrenOf(rule, 'VIA'))];
  const perMicron = Math.max(0, ...all('UNITS').map(databaseUnits));
  const grid = all('MANUFACTURINGGRID').map((statement) => readAll(statement, (args) => args.length()))[0];
  return {
    layers,
    vias: vias.map((via) => readVia(via, byName)),
    sites: all('SITE').map(readSite),
    grid: grid > 0 ? grid : perMicron ? Math.ceil(PER_MICRON / perMicron) : PER_NM,
    edgeSpacing: all('PROPERTYDEFINITIONS').flatMap((block) =>
      block.children.filter(isEdgeSpacingTable).flatMap(readEdgeSpacing),
    ),
  };
}

/** Database units per µm, or 0 if the block gives none. */
export function databaseUnits(units: Statement): number {
  const database = childOf(units, 'DATABASE');
  if (!database) return 0;
  const args = new Arguments(database);
  args.expect('MICRONS');
  const perMicron = args.length() / PER_MICRON;
  if (perMicron <= 0) args.fail('DATABASE MICRONS must be positive.');
  return perMicron;
}

export function readSize(block: Statement): Point | undefined {
  const size = childOf(block, 'SIZE');
  return (
    size &&
    readAll(size, (args) => {
      const width = args.length();
      args.expect('BY');
      const height = args.length();
      if (width < 0 || height < 0) args.fail(`${block.keyword} ${nameOf(block)} has a negative SIZE.`);
      return [width, height];
    })
  );
}

export function readSite(site: Statement): Site {
  const size = readSize(site);
  if (!size?.every((length) => length > 0)) {
    throw new InputError(placeOf(site), `site ${nameOf(site)} has no SIZE.`, 'Add one: SIZE width BY height ;');
  }
  return { name: nameOf(site), width: size[0], height: size[1] };
}

function readLayer(block: Statement): Layer {
  const words = (keyword: string): string[][] => childrenOf(block, keyword).map(wordsOf);
  const property = (name: string): string[][] => propertyValues(block, name).flatMap(statementsIn);
  const numbers = (keyword: string): string[] => {
    const statement = childOf(block, keyword);
    if (statement && !isNumber(statement.args[0]?.text)) new Arguments(statement).length();
    return statement ? wordsOf(statement) : [];
  };
  const pair = (keyword: string): Point | undefined => {
    const [x, y = x] = numbers(keyword).map(lengthOf);
    return x === undefined || y === undefined ? undefined : [x, y];
  };
  const [type, direction] = ['TYPE', 'DIRECTION'].map((keyword) => {
    const statement = childOf(block, keyword);
    return statement && readAll(statement, (args) => args.name().toLowerCase());
  });
  const plainSpacing = words('SPACING').find((rule) => rule.length === 1 || rule[1] === 'CENTERTOCENTER');
  const table = words('SPACINGTABLE').find((rule) => rule[0] === 'PARALLELRUNLENGTH') ?? [];
  const endSpacings = [
    ...[...words('SPACING'), ...property('LEF58_SPACING').map((rule) => rule.slice(1))]
      .filter((rule) => after(rule, 'ENDOFLINE'))
      .map((rule) => after(rule, 'ENDTOEND') ?? rule[0]),
    ...property('LEF58_EOLKEEPOUT').map((rule) => after(rule, 'EXTENSION', 2)),
  ].flatMap((word) => lengthOf(word) ?? []);
  const rowPitch = property('LEF58_PITCH')[0] ?? [];
  const [pitch, edge] = [after(rowPitch, 'PITCH'), after(rowPitch, 'FIRSTLASTPITCH')].map(lengthOf);
  const wrongWay = [...property('LEF58_WIDTH'), ...property('LEF58_MINWIDTH')]
    .filter((rule) => rule[2] === 'WRONGDIRECTION')
    .flatMap((rule) => lengthOf(rule[1]) ?? []);
  const area = numbers('AREA')[0];
  return {
    name: nameOf(block),
    type: type === 'routing' || type === 'cut' ? type : 'other',
    masks: numbers('MASK').map(Number).at(0),
    direction: direction === 'horizontal' || direction === 'vertical' ? direction : undefined,
    width: lengthOf(numbers('WIDTH')[0]),
    ...(wrongWay.length > 0 && { wrongWayWidth: Math.max(...wrongWay) }),
    spacing: lengthOf(plainSpacing?.[0] ?? after(table, 'WIDTH', 1)),
    centreToCentre: plainSpacing?.[1] === 'CENTERTOCENTER',
    endSpacing: endSpacings.length > 0 ? Math.max(...endSpacings) : undefined,
    minArea: area === undefined ? undefined : Math.round(Number(area) * PER_MICRON ** 2),
    pitch: pair('PITCH'),
    offset: pair('OFFSET'),
    rowTracks: pitch && edge ? { pitch, edge } : undefined,
  };
}

function readVia(block: Statement, layers: Map<string, Layer>): Via {
  const name = nameOf(block);
  if (childOf(block, 'VIARULE'))
    return { name, shapes: generatedShapes(block).filter(({ layer }) => layers.has(layer)) };
  const geometry = block.children.filter(({ keyword }) => !['RESISTANCE', 'FOREIGN'].includes(keyword));
  const scope = { layers, vias: new Map<string, Via>(), owner: `via ${name}`, origin: [0, 0] as const };
  return { name, shapes: shapesOf(readFigures(geometry, scope)) };
}

/** A via given by VIARULE parameters. */
function generatedShapes(block: Statement): Shape[] {
  const read = <T>(keyword: string, parse: (args: Arguments) => T, absent?: T): T => {
    const statement = childOf(block, keyword);
    if (statement) return readAll(statement, parse);
    return absent ?? new Arguments(block).fail(`via ${nameOf(block)} has a VIARULE but no ${keyword}.`);
  };
  const twoPoints = (args: Arguments): Point[] => [args.point(), args.point()];
  const zero: Point = [0, 0];
  const [rows, columns] = read('ROWCOL', (args) => [args.count(), args.count()], [1, 1]);
  if (rows * columns > MAX_CUTS) new Arguments(block).fail(`via ${nameOf(block)} has more than 100,000 cuts.`);
  return arrayShapes({
    layers: read('LAYERS', (args) => [args.name(), args.name(), args.name()]),
    size: read('CUTSIZE', (args) => args.point()),
    spacing: read('CUTSPACING', (args) => args.point()),
    enclosures: read('ENCLOSURE', twoPoints),
    offsets: read('OFFSET', twoPoints, [zero, zero]),
    origin: read('ORIGIN', (args) => args.point(), zero),
    rows,
    columns,
    pattern: read('PATTERN', (args) => args.name(), ''),
  });
}
