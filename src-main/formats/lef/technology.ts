// The technology: its units, sites, vias and nondefault rules. Layers have a file of their own.
import { closestWord } from '../../base/text.ts';
import { PER_MICRON, PER_NM } from '../../base/units.ts';
import { layersByName } from '../../db/technology.ts';
import type { Site, Technology, Via, WireRule } from '../../db/technology.ts';
import { hasArea } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { ARRAY_DEFAULTS, arrayError, arrayShapes } from '../via.ts';
import { lengthOf, readAll, readOnce } from './arguments.ts';
import type { Arguments } from './arguments.ts';
import { readGeometries } from './figures.ts';
import type { Definitions } from './figures.ts';
import { readLayer } from './layer.ts';
import { LIMITS, refuseSize } from './limits.ts';
import type { Quota } from './limits.ts';
import { isEdgeSpacingTable, readEdgeSpacing } from './properties.ts';
import { childOf, childrenOf, failAt, nameOf, withKeyword, wordsOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

const UNREAD = { MAXVIASTACK: 'MAXVIASTACK', SPACING: 'the SPACING section for one net' };

/** The technology that these top-level statements define. */
export function readTechnology(statements: readonly Statement[], spendRepeats: Quota): Technology {
  const all = (keyword: string): Statement[] => withKeyword(statements, keyword);
  const excess = all('LAYER').at(LIMITS.layers);
  if (excess) refuseSize(excess, 'up to here, the LEF', LIMITS.layers, 'layers');
  const layers = all('LAYER').map(readLayer);
  const known = { layers: layersByName({ layers }), vias: new Map(), spendRepeats };
  const vias = [...all('VIA'), ...all('NONDEFAULTRULE').flatMap((rule) => childrenOf(rule, 'VIA'))];
  const perMicron = all('UNITS').reduce((finest, units) => Math.max(finest, databaseUnits(units)), 0);
  const [grid] = all('MANUFACTURINGGRID').map((statement) => readAll(statement, (args) => args.size()));
  return {
    layers,
    vias: vias.flatMap((via) => readVia(via, known) ?? []),
    sites: all('SITE').map(readSite),
    grid: grid > 0 ? grid : perMicron ? Math.ceil(PER_MICRON / perMicron) : PER_NM,
    edgeSpacing: all('PROPERTYDEFINITIONS').flatMap((block) =>
      block.children.filter(isEdgeSpacingTable).flatMap(readEdgeSpacing),
    ),
    clearance: all('CLEARANCEMEASURE').some((measure) => wordsOf(measure)[0] === 'MAXXY') ? 'maxxy' : 'euclidean',
    wireRules: all('NONDEFAULTRULE').map(readWireRule),
    unreadRules: Object.entries(UNREAD).flatMap(([keyword, name]) => (all(keyword).length > 0 ? name : [])),
  };
}

function readWireRule(rule: Statement): WireRule {
  const layers = childrenOf(rule, 'LAYER').map((layer) => {
    const [width, extension] = ['WIDTH', 'WIREEXTENSION'].map((key) => lengthOf(childOf(layer, key)?.args[0]?.text));
    return { layer: nameOf(layer), width, extension };
  });
  return { name: nameOf(rule), layers };
}

/** Database units per µm, or 0 if the block gives none. */
export const databaseUnits = (units: Statement): number =>
  readOnce(units, 'DATABASE', (args) => (args.expect('MICRONS'), args.count())) ?? 0;

/** Of a site or a macro. */
export const readSize = (block: Statement): Point | undefined =>
  readOnce(block, 'SIZE', (args) => {
    const width = args.size();
    args.expect('BY');
    return [width, args.size()];
  });

export function refuseNoSize(block: Statement): never {
  failAt(block, `${block.keyword.toLowerCase()} ${nameOf(block)} has no SIZE.`, 'Add one: SIZE width BY height ;');
}

export function readSite(site: Statement): Site {
  const size = readSize(site);
  if (!size?.every((length) => length > 0)) refuseNoSize(site);
  if (Math.min(...size) < PER_NM) failAt(site, `site ${nameOf(site)} is smaller than 1 nm.`, 'Give its SIZE in µm.');
  return { name: nameOf(site), width: size[0], height: size[1] };
}

const VIA_PARAMETERS = 'VIARULE CUTSIZE LAYERS CUTSPACING ENCLOSURE ROWCOL ORIGIN OFFSET PATTERN'.split(' ');
const UNREAD_IN_VIAS = ['RESISTANCE', 'FOREIGN', 'PROPERTY', ';'];

/** Undefined for a generated via on a layer that no file defines, which is an error only where it is used. */
function readVia(block: Statement, known: Definitions): Via | undefined {
  const name = nameOf(block);
  const statements = block.children.filter(({ keyword }) => !UNREAD_IN_VIAS.includes(keyword));
  if (!childOf(block, 'VIARULE'))
    return { name, shapes: readGeometries(statements, { known, owner: `via ${name}`, origin: [0, 0] }).shapes };

  const stray = statements.find(({ keyword }) => !VIA_PARAMETERS.includes(keyword));
  if (stray) {
    const meant = closestWord(stray.keyword, VIA_PARAMETERS);
    const cause = `via ${name} has a VIARULE, and "${stray.keyword.slice(0, 40)}" is none of its parameters.`;
    failAt(stray, cause, meant && `Did you mean ${meant}?`);
  }
  const via = { name, ...generatedVia(block, known) };
  return via.shapes.every(({ layer }) => known.layers.has(layer)) ? via : undefined;
}

function generatedVia(block: Statement, { spendRepeats }: Definitions): Omit<Via, 'name'> {
  const read = <T>(keyword: string, parse: (args: Arguments) => T, absent?: T): T =>
    readOnce(block, keyword, parse) ?? absent ?? failAt(block, `via ${nameOf(block)} has a VIARULE but no ${keyword}.`);
  const sizes = (args: Arguments): Point => [args.size(), args.size()];
  const twoPoints = (args: Arguments): Point[] => [args.point(), args.point()];
  read('VIARULE', (args) => args.name());
  const [rows, columns] = read('ROWCOL', (args) => [args.count(), args.count()], [1, 1]);
  const array = {
    layers: read('LAYERS', (args) => [args.name(), args.name(), args.name()]),
    size: read('CUTSIZE', sizes),
    spacing: read('CUTSPACING', sizes),
    enclosures: read('ENCLOSURE', twoPoints),
    offsets: read('OFFSET', twoPoints, ARRAY_DEFAULTS.offsets),
    origin: read('ORIGIN', (args) => args.point(), ARRAY_DEFAULTS.origin),
    rows,
    columns,
    pattern: readOnce(block, 'PATTERN', (args) => args.name()),
  };
  const error = arrayError(array);
  if (error) failAt(block, `via ${nameOf(block)} ${error}.`, 'Check its ROWCOL, CUTSIZE and PATTERN.');
  spendRepeats(rows * columns - 1, block);
  const shapes = arrayShapes(array);
  if (!shapes.every(({ rects }) => hasArea(rects[0])))
    failAt(block, `via ${nameOf(block)} has an ENCLOSURE that leaves no metal.`);
  return { shapes, array };
}
