// Makes a design of a DEF and its library, and refuses one that they do not make whole.
import { closestWord, count, listOf, nm } from '../../base/text.ts';
import { isSideways } from '../../db/design.ts';
import type { Row } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import { highestShift } from '../../db/mask-shift.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Site, Technology } from '../../db/technology.ts';
import type { Rect } from '../../geometry/rect.ts';
import type { Source } from '../source.ts';
import { polygonArea } from './area.ts';
import { componentSpan } from './def.ts';
import type { Def, DefFile } from './def.ts';
import { dieBounds } from './floorplan.ts';
import { connect } from './nets.ts';
import { parseDef } from './parse.ts';
import { errorAt, MAX_NUMBER } from './scanner.ts';

const MAX_ROW_SITES = 1_000_000;
const MAX_ROWS = 250_000;

/** All that placing needs. */
export function readDef(source: Source, library: Library): Def {
  const def = readPlacement(source, library);
  const { designName: name, unit, instances, blockages, regions, tracks, repeated } = def;
  if (repeated !== undefined) {
    const cause = `component ${instances[repeated].name} is listed twice.`;
    throw errorAt(def, componentSpan(def, repeated, 'whole')[0], cause, 'Rename or remove one of the two.');
  }
  const [die, rows] = [dieOf(def), rowsOf(def, library.technology.sites)];
  const { nets, ports } = connect(def, library.cells);
  const design = { name, unit, die, rows, instances, nets, ports, blockages, regions, tracks };
  return { ...def, design: def.record ? { ...design, patterning: def.record.patterning } : design };
}

/** All that drawing needs: each component has a master. Rows and connections may be as they will. */
export function readPlacement(source: Source, { cells, technology }: Library): DefFile {
  const names = cells.map(({ name }) => name);
  const def = parseDef(source, names);
  const { instances, unitless, shiftLayers } = def;
  const startOf = (instance: number): number => componentSpan(def, instance, 'whole')[0];
  if (unitless !== undefined) {
    const cause = 'a coordinate comes before any UNITS statement, and tools differ on the default.';
    throw errorAt(def, unitless, cause, 'Add one: UNITS DISTANCE MICRONS 1000 ;');
  }
  const [missing, ...others] = def.masters.slice(cells.length);
  if (def.masters.length > cells.length) {
    const first = instances.findIndex(({ master }) => master === cells.length);
    const meant = closestWord(missing.slice(0, 200), names);
    const more = others.length > 0 ? ` Also missing: ${listOf(others)}.` : '';
    const cause = `component ${instances[first].name} is a ${missing}, which no LEF file defines.${more}`;
    const remedy = `Add the LEF that has it to --lef${meant ? `; the nearest name in those given is ${meant}` : ''}.`;
    throw errorAt(def, startOf(first), cause, remedy);
  }
  requireOneScale(def, technology.sites);
  const stray = shiftLayers?.layers.find((layer) => !layerNamed(technology, layer));
  if (stray !== undefined && def.shifts.length > 0)
    throw errorAt(def, shiftLayers!.span[0], `COMPONENTMASKSHIFT has layer "${stray}", which no LEF file defines.`);
  requireShifts(def, technology);
  return def;
}

function requireShifts(def: DefFile, technology: Technology): void {
  for (const { instance, span } of def.shifts) {
    for (const { layer, digit } of def.instances[instance].shifts!) {
      const { masks } = layerNamed(technology, layer)!;
      if (digit <= highestShift(masks)) continue;
      const cause = `${def.instances[instance].name} shifts ${layer} by ${digit}, but ${masks ?? 2} masks allow at most ${highestShift(masks)}.`;
      throw errorAt(def, span[1], cause, `Correct the digit, or the MASK statement of ${layer} in the LEF.`);
    }
  }
}

/** Sites may stand apart or overlap; but by one factor both along the rows and across them, only by mistake. */
function requireOneScale(def: DefFile, sites: readonly Site[]): void {
  const row = def.rows.find(({ columns, step }) => columns > 1 && step[0] > 0);
  const site = sites.find(({ name }) => name === row?.site);
  if (!row || !site || row.step[0] === site.width) return;
  const above = row.origin[1] + (site.height * row.step[0]) / site.width;
  const below = 2 * row.origin[1] - above;
  const levels = def.rows.filter((other) => other.site === row.site).map(({ origin }) => origin[1]);
  const nearest = levels.filter((y) => y !== row.origin[1] && y >= below && y <= above);
  if (nearest.length === 0 || nearest.some((y) => y !== above && y !== below)) return;
  const sizes = `${nm(row.step[0])} by ${nm(above - row.origin[1])}, but in the LEF ${nm(site.width)} by ${nm(site.height)}`;
  const remedy = "Give the LEF that the design was made with, or correct the DEF's UNITS.";
  throw errorAt(def, row.start, `the DEF and the LEF differ in scale: site ${site.name} is here ${sizes}.`, remedy);
}

function dieOf(def: DefFile): Rect[] {
  const bounds = dieBounds(def);
  if (!bounds && def.diePoints.length > 0) def.notes.push('DIEAREA has no area, and is ignored.');
  if (!bounds || def.diePoints.length === 2) return bounds ? [bounds] : [];
  const { rects, slanted, crossed } = polygonArea(def.diePoints.map(({ point }) => point));
  if (slanted || crossed || rects.length === 0) {
    const cause = `DIEAREA ${slanted ? 'has an edge that is parallel to neither axis' : 'crosses itself'}.`;
    throw errorAt(def, def.diePoints[0].span[0], cause, 'List its corners in their order round the die.');
  }
  return rects;
}

function rowsOf(def: DefFile, sites: readonly Site[]): Row[] {
  const siteNamed = new Map(sites.map((site) => [site.name, site]));
  let total = 0;
  return def.rows.flatMap(({ start, name, site: siteName, origin: [x, y], orientation, columns, rows, step }) => {
    const refuse = (cause: string, remedy?: string): never => {
      throw errorAt(def, start, `row ${name} ${cause}`, remedy);
    };
    const site =
      siteNamed.get(siteName) ??
      refuse(`is of site "${siteName}", which no LEF file defines.`, 'Add the LEF that has it to --lef.');
    const [stepX, stepY] = [step[0] || site.width, step[1] || site.height];
    if (isSideways(orientation)) refuse('is turned on its side.', 'Sidewall legalises horizontal rows only.');
    if (columns * rows > MAX_ROW_SITES) refuse(`has more than ${count(MAX_ROW_SITES)} sites, which is the limit.`);
    if ((total += columns && rows) > MAX_ROWS) refuse(`takes the rows past ${count(MAX_ROWS)}, which is the limit.`);
    if (Math.max(x + (columns - 1) * stepX, y + (rows - 1) * stepY) > MAX_NUMBER * def.unit)
      refuse(`reaches past DEF's limit of ${count(MAX_NUMBER)} for a coordinate.`);
    const row = { site: siteName, x, y, sites: columns, step: stepX, height: site.height, orientation };
    return Array.from({ length: columns && rows }, (_, i) => ({ ...row, y: y + i * stepY }));
  });
}
