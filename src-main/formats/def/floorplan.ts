// The statements of a DEF that say where cells may stand.
import type { RoutingBlockage } from '../../db/routing.ts';
import { hasArea } from '../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../geometry/rect.ts';
import { boundsAround, readArea, readCorners, readRect } from './area.ts';
import type { DefFile } from './def.ts';
import { passOption, passOptions, PROPERTIES } from './options.ts';
import type { Carried } from './options.ts';
import type { Scanner } from './scanner.ts';

const BLOCKAGE_OPTIONS: Carried = { PUSHDOWN: 0, COMPONENT: 1, SOFT: 0, PARTIAL: 1 };

export function readDie(scanner: Scanner, def: DefFile): void {
  readCorners(scanner, 2, () => {
    const { start } = scanner;
    const point = scanner.point();
    def.diePoints.push({ point, place: [start, scanner.previousEnd] });
    return point;
  });
  scanner.expect(';');
}

/** The die's bounding box, if it has an area. Some tools write a point where they know of no die. */
export function dieBounds({ diePoints }: DefFile): Rect | undefined {
  const bounds = boundsAround(diePoints.map(({ point }) => point));
  return hasArea(bounds) ? bounds : undefined;
}

export function readRow(scanner: Scanner, def: DefFile): void {
  const { start } = scanner;
  const [name, site] = [scanner.name(), scanner.name()];
  const from = scanner.start;
  const origin: Point = [scanner.length(), scanner.length()];
  const orientation = scanner.orientation();
  let columnsPlace: Interval = [scanner.previousEnd, scanner.previousEnd];
  let [columns, rows] = [1, 1];
  let step: Point = [0, 0];
  if (scanner.accept('DO')) {
    columnsPlace = [scanner.start, scanner.end];
    columns = scanner.count();
    scanner.expect('BY');
    rows = scanner.count();
    if (scanner.accept('STEP')) step = [scanner.size(), scanner.size()];
  }
  const sitesPlace: Interval = [from, scanner.previousEnd];
  passOptions(scanner, PROPERTIES);
  def.rows.push({ start, name, site, origin, orientation, columns, rows, step, sitesPlace, columnsPlace });
}

/** TRACKS, or GCELLGRID, which has the same form. Tracks are only counted, so any number of them costs nothing. */
export function readGrid(scanner: Scanner, def: DefFile): void {
  const across = scanner.accept('X') ? 0 : scanner.accept('Y') ? 1 : scanner.unexpected('X or Y');
  const position = scanner.length();
  scanner.expect('DO');
  const place: Interval = [scanner.start, scanner.end];
  const count = scanner.count();
  scanner.expect('STEP');
  const step = scanner.length();
  if (across === 0 && step > 0) def.verticals.push({ count, step, place });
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
  for (const layer of layers) def.tracks.push({ layer, across, start: position, count, step, ...masks });
}

/** Soft and partial blockages bind only a global placer. */
export function readBlockage(scanner: Scanner, def: DefFile): void {
  if (scanner.accept('LAYER')) return readRoutingBlockage(scanner, def);
  if (!scanner.accept('PLACEMENT')) scanner.unexpected('LAYER or PLACEMENT');
  const rects: Rect[] = [];
  let isHard = true;
  while (!scanner.accept(';')) {
    const isRect = scanner.accept('RECT');
    if (isRect || scanner.accept('POLYGON')) for (const rect of readArea(scanner, isRect).rects) rects.push(rect);
    else {
      scanner.expect('+');
      const option = Object.keys(BLOCKAGE_OPTIONS).find((word) => scanner.accept(word));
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
    const isRect = scanner.accept('RECT');
    if (isRect || scanner.accept('POLYGON')) {
      for (const rect of readArea(scanner, isRect).rects) blockage.rects.push(rect);
      continue;
    }
    // DEF 5.5 has no "+" before SLOTS and FILLS.
    scanner.accept('+');
    if (scanner.accept('SLOTS') || scanner.accept('FILLS')) bindsWiring = false;
    else if (scanner.accept('EXCEPTPGNET')) blockage.exceptSupplies = true;
    else if (scanner.accept('SPACING')) blockage.spacing = scanner.length();
    else if (scanner.accept('DESIGNRULEWIDTH')) scanner.passOwnSpacing();
    else if (['COMPONENT', 'MASK'].some((option) => scanner.accept(option))) scanner.name();
    else if (!scanner.accept('PUSHDOWN')) passOption(scanner, PROPERTIES, ['EXCEPTPGNET', 'SPACING', 'RECT']);
  }
  if (bindsWiring) def.routingBlockages.push(blockage);
}

/** The REGIONS, and the references to them. A guide binds nothing, so it has no area. */
export class RegionReader {
  private readonly scanner: Scanner;
  private readonly regions: DefFile['regions'];
  private readonly indices = new Map<string, number>();

  constructor(scanner: Scanner, { regions }: DefFile) {
    this.scanner = scanner;
    this.regions = regions;
  }

  region(): void {
    const { scanner } = this;
    const name = scanner.name();
    const rects = [readRect(scanner)];
    while (scanner.is('(')) rects.push(readRect(scanner));
    let type: string | undefined;
    while (scanner.accept('+')) {
      if (scanner.accept('TYPE'))
        type = ['FENCE', 'GUIDE'].find((word) => scanner.accept(word)) ?? scanner.unexpected('FENCE or GUIDE');
      else passOption(scanner, PROPERTIES, ['TYPE']);
    }
    scanner.expect(';');
    if (!this.indices.has(name)) this.indices.set(name, this.regions.length);
    this.regions.push({ name, rects: type === 'GUIDE' ? [] : rects, fence: type === 'FENCE' });
  }

  /** The index of the region that is named or drawn next, or undefined if it binds nothing. */
  reference(): number | undefined {
    const { scanner, regions } = this;
    if (scanner.is('('))
      return regions.push({ name: `region ${regions.length + 1}`, rects: [readRect(scanner)], fence: false }) - 1;
    const { start } = scanner;
    const name = scanner.name();
    const index = this.indices.get(name) ?? scanner.fail(`region "${name}" is not in REGIONS.`, undefined, start);
    return regions[index].rects.length > 0 ? index : undefined;
  }
}
