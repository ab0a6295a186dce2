import { PER_MICRON, PER_NM } from '../../base/units.ts';
import type { Site, Technology, WireRule } from '../../db/technology.ts';
import type { Point } from '../../geometry/rect.ts';
import { lengthOf, readAll, readOnce } from './arguments.ts';
import { isEdgeSpacingTable, readEdgeSpacing } from './edge-types.ts';
import { readLayer } from './layer.ts';
import { LIMITS, refuseSize } from './limits.ts';
import type { Allowance } from './limits.ts';
import { childOf, childrenOf, failAt, nameOf, withKeyword, wordsOf } from './syntax.ts';
import type { Statement } from './syntax.ts';
import { readVia } from './via.ts';

const UNREAD = { MAXVIASTACK: 'MAXVIASTACK', SPACING: 'the SPACING section for one net' };

/** The technology that these top-level statements define. */
export function readTechnology(statements: readonly Statement[], repeats: Allowance): Technology {
  const all = (keyword: string): Statement[] => withKeyword(statements, keyword);
  const excess = all('LAYER').at(LIMITS.layers);
  if (excess) refuseSize(excess, 'up to here, the LEF', LIMITS.layers, 'layers');
  const layers = all('LAYER').map(readLayer);
  const known = { layers: new Map(layers.map((layer) => [layer.name, layer])), vias: new Map(), repeats };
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
