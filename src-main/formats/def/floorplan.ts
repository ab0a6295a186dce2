// The statements of a DEF that say where cells may stand.
import type { RoutingBlockage } from '../../db/routing.ts';
import { boundsAround, hasArea } from '../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../geometry/rect.ts';
import { acceptArea, readCorners, readRect } from './area.ts';
import type { DefFile, Parsing } from './def.ts';
import { passOption, passOptions, PROPERTIES } from './options.ts';
import type { Carried } from './options.ts';
import type { Scanner } from './scanner.ts';

const BLOCKAGE_OPTIONS: Carried = { PUSHDOWN: 0, COMPONENT: 1, SOFT: 0, PARTIAL: 1 };

export function readDie({ scanner, def }: Parsing): void {
  readCorners(scanner, 2, () => {
    const { start } = scanner;
    const point = scanner.point();
    def.diePoints.push({ point, span: [start, scanner.previousEnd] });
    return point;
  });
  scanner.expect(';');
}

/** The die's bounding box, if it has an area. Some tools write a point where they know of no die. */
export function dieBounds({ diePoints }: DefFile): Rect | undefined {
  const bounds = boundsAround(diePoints.map(({ point }) => point));
  return hasArea(bounds) ? bounds : undefined;
}

export function readRow({ scanner, def }: Parsing): void {
  const { start } = scanner;
  const [name, site] = [scanner.name(), scanner.name()];
  const from = scanner.start;
  const origin: Point = scanner.pair();
  const orientation = scanner.orientation();
  let columnsSpan: Interval = [scanner.previousEnd, scanner.previousEnd];
  let [columns, rows] = [1, 1];
  let step: Point = [0, 0];
  if (scanner.accept('DO')) {
    columnsSpan = [scanner.start, scanner.end];
    columns = scanner.count();
    scanner.expect('BY');
    rows = scanner.count();
    if (scanner.accept('STEP')) step = [scanner.size(), scanner.size()];
  }
  const sitesSpan: Interval = [from, scanner.previousEnd];
  passOptions(scanner, PROPERTIES);
  def.rows.push({ start, name, site, origin, orientation, columns, rows, step, sitesSpan, columnsSpan });
}

/** TRACKS, or GCELLGRID, which has the same form. Tracks are only counted, so any number of them costs nothing. */
export function readGrid({ scanner, def }: Parsing, start: number): void {
  const across = scanner.accept('X') ? 0 : scanner.accept('Y') ? 1 : scanner.unexpected('X or Y');
  const position = scanner.length();
  scanner.expect('DO');
  const span: Interval = [scanner.start, scanner.end];
  const count = scanner.count();
  scanner.expect('STEP');
  const step = scanner.length();
  if (across === 0 && step > 0) def.verticals.push({ count, step, span });
  const layers: string[] = [];
  let [mask, sameMask] = [0, false];
  while (!scanner.atOptionEnd) {
    if (scanner.accept('MASK')) [mask, sameMask] = [scanner.count(), scanner.accept('SAMEMASK')];
    else if (scanner.accept('LAYER')) {
      // These words show that the ";" is missing, and the next statement has begun.
      while (!scanner.atOptionEnd && !scanner.is('MASK')) {
        if (['DO', '(', '-'].some((word) => scanner.is(word))) scanner.unexpected('a layer or ";"');
        layers.push(scanner.name());
      }
    } else scanner.unexpected('MASK, LAYER or ";"');
  }
  passOptions(scanner, PROPERTIES);
  const masks = { ...(mask > 0 && { mask }), ...(sameMask && { sameMask }) };
  for (const layer of layers) {
    def.tracks.push({ layer, across, start: position, count, step, ...masks });
    def.trackSpans.push([start, scanner.previousEnd]);
  }
}

/** Soft and partial blockages bind only a global placer. */
export function readBlockage({ scanner, def }: Parsing): void {
  if (scanner.accept('LAYER')) return readRoutingBlockage(scanner, def);
  if (!scanner.accept('PLACEMENT')) scanner.unexpected('LAYER or PLACEMENT');
  const rects: Rect[] = [];
  let isHard = true;
  while (!scanner.accept(';')) {
    const area = acceptArea(scanner);
    if (area) for (const rect of area.rects) rects.push(rect);
    else {
      scanner.expect('+');
      const option = scanner.acceptAny(Object.keys(BLOCKAGE_OPTIONS));
      // Shapes follow these options with no "+" between.
      if (option === undefined) passOption(scanner, BLOCKAGE_OPTIONS);
      else if (BLOCKAGE_OPTIONS[option]) scanner.name();
      isHard &&= option !== 'SOFT' && option !== 'PARTIAL';
    }
  }
  if (isHard) for (const rect of rects) def.blockages.push(rect);
}

function readRoutingBlockage(scanner: Scanner, def: DefFile): void {
  const blockage: RoutingBlockage = { layer: scanner.name(), rects: [], exceptSupplies: false };
  let bindsWiring = true;
  while (!scanner.accept(';')) {
    const area = acceptArea(scanner);
    if (area) {
      for (const rect of area.rects) blockage.rects.push(rect);
      continue;
    }
    // DEF 5.5 has no "+" before SLOTS and FILLS.
    scanner.accept('+');
    if (scanner.accept('SLOTS') || scanner.accept('FILLS')) bindsWiring = false;
    else if (scanner.accept('EXCEPTPGNET')) blockage.exceptSupplies = true;
    else if (scanner.accept('SPACING')) blockage.spacing = scanner.length();
    else if (scanner.accept('DESIGNRULEWIDTH')) scanner.passOwnSpacing();
    else if (scanner.acceptAny(['COMPONENT', 'MASK'])) scanner.name();
    else if (!scanner.accept('PUSHDOWN')) passOption(scanner, PROPERTIES, ['EXCEPTPGNET', 'SPACING', 'RECT']);
  }
  if (bindsWiring) def.routingBlockages.push(blockage);
}

/** A guide binds nothing, so it gets no area. */
export function readRegion({ scanner, def, regions }: Parsing): void {
  const name = scanner.name();
  const rects = [readRect(scanner)];
  while (scanner.is('(')) rects.push(readRect(scanner));
  let type: string | undefined;
  while (scanner.accept('+')) {
    if (scanner.accept('TYPE')) type = scanner.acceptAny(['FENCE', 'GUIDE']) ?? scanner.unexpected('FENCE or GUIDE');
    else passOption(scanner, PROPERTIES, ['TYPE']);
  }
  scanner.expect(';');
  if (!regions.has(name)) regions.set(name, def.regions.length);
  def.regions.push({ name, rects: type === 'GUIDE' ? [] : rects, fence: type === 'FENCE' });
}

/** The index of the region that is named or drawn next, or undefined if it binds nothing. */
export function readRegionIndex({ scanner, def, regions }: Parsing): number | undefined {
  if (scanner.is('('))
    return def.regions.push({ name: `region ${def.regions.length + 1}`, rects: [readRect(scanner)], fence: false }) - 1;
  const { start } = scanner;
  const name = scanner.name();
  const index = regions.get(name) ?? scanner.fail(`region "${name}" is not in REGIONS.`, undefined, start);
  return def.regions[index].rects.length > 0 ? index : undefined;
}
