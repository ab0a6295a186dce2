// The statements of a DEF that say where cells may stand.
import picomatch from 'picomatch';
import { range } from '../../model/collections.ts';
import { isSideways } from '../../model/design.ts';
import { boundsOf, rectOf } from '../../model/geometry.ts';
import type { Interval, Point, Rect } from '../../model/geometry.ts';
import { polygonRects } from '../../model/region.ts';
import type { Technology } from '../../model/technology.ts';
import { isOrientation } from '../../model/transform.ts';
import type { Orientation } from '../../model/transform.ts';
import type { Def } from './def.ts';
import type { Scanner } from './scanner.ts';

const MAX_SITES = 1_000_000;

export function readOrientation(scanner: Scanner): Orientation {
  const { start } = scanner;
  const word = scanner.keyword();
  return isOrientation(word)
    ? word
    : scanner.fail(`"${word}" is no orientation.`, 'Give one of N, S, E, W, FN, FS, FE and FW.', start);
}

function areaOf(points: readonly Point[]): Rect[] {
  if (points.length === 2) return [rectOf(points[0], points[1])];
  return polygonRects(points) ?? [boundsOf(points.map((point) => rectOf(point, point)))];
}

export function readDie(scanner: Scanner, def: Def): void {
  do {
    const { start } = scanner;
    const point = scanner.point();
    def.diePoints.push({ point, place: [start, scanner.previousEnd] });
  } while (scanner.is('('));
  if (def.diePoints.length < 2) scanner.unexpected('a second corner');
  def.design.die = areaOf(def.diePoints.map(({ point }) => point));
  scanner.expect(';');
}

export function readRow(scanner: Scanner, def: Def, { sites }: Technology): void {
  const { start } = scanner;
  const name = scanner.name();
  const siteName = scanner.name();
  const site = sites.find((other) => other.name === siteName);
  if (!site)
    scanner.fail(
      `row ${name} is of site "${siteName}", which no LEF file defines.`,
      'Add the LEF that has it to --lef.',
      start,
    );
  const [x, y, orientation] = [scanner.length(), scanner.length(), readOrientation(scanner)];
  let [columns, rows, stepX, stepY] = [1, 1, 0, 0];
  let count: Interval | undefined;
  if (scanner.accept('DO')) {
    count = [scanner.start, scanner.end];
    columns = scanner.number();
    scanner.expect('BY');
    rows = scanner.number();
    if (scanner.accept('STEP')) [stepX, stepY] = [scanner.length(), scanner.length()];
  }
  if (isSideways(orientation))
    scanner.fail(`row ${name} is turned on its side.`, 'Sidewall legalises horizontal rows only.', start);
  if (
    ![columns, rows].every((n) => Number.isInteger(n) && n >= 0) ||
    columns * rows > MAX_SITES ||
    stepX < 0 ||
    stepY < 0
  ) {
    scanner.fail(`row ${name} has a count or a step that is out of range.`, undefined, start);
  }
  for (const i of range(columns > 0 ? rows : 0)) {
    def.design.rows.push({
      site: siteName,
      x,
      y: y + i * (stepY || site.height),
      sites: columns,
      step: stepX || site.width,
      height: site.height,
      orientation,
    });
    def.rowCounts.push(i === 0 ? count : undefined);
  }
  scanner.skipStatement();
}

/** TRACKS, or GCELLGRID, which has the same form. */
export function readGrid(scanner: Scanner, def: Def): void {
  const across = scanner.keyword() === 'X' ? 0 : 1;
  const position = scanner.length();
  scanner.expect('DO');
  const place: Interval = [scanner.start, scanner.end];
  const count = scanner.number();
  scanner.expect('STEP');
  const step = scanner.length();
  if (across === 0 && step > 0) def.columns.push({ count, step, place });
  const mask = scanner.accept('MASK') ? scanner.number() : 0;
  if (mask > 0 && !scanner.accept('SAMEMASK') && scanner.accept('LAYER')) {
    while (!scanner.is(';')) def.design.trackMasks.push({ layer: scanner.name(), across, position, mask });
  }
  scanner.skipStatement();
}

/** Soft and partial blockages bind only a global placer. */
export function readBlockage(scanner: Scanner, { design }: Def): void {
  if (!scanner.accept('PLACEMENT')) return scanner.skipStatement();
  let hard = true;
  while (!scanner.accept(';')) {
    if (scanner.accept('RECT') || scanner.accept('POLYGON')) {
      const rects = areaOf(scanner.points());
      if (hard) design.blockages.push(...rects);
    } else {
      scanner.expect('+');
      const option = scanner.keyword();
      if (option === 'SOFT' || option === 'PARTIAL') hard = false;
      if (option === 'COMPONENT' || option === 'PARTIAL') scanner.skip();
    }
  }
}

/** A guide binds nothing, so it has no area. */
export function readRegion(scanner: Scanner, { design }: Def): void {
  const name = scanner.name();
  const points = scanner.points();
  if (points.length % 2 === 1) scanner.unexpected('another corner');
  let type = '';
  while (scanner.accept('+')) {
    if (scanner.accept('TYPE')) type = scanner.keyword();
    scanner.skipOption();
  }
  scanner.expect(';');
  const rects = type === 'GUIDE' ? [] : range(points.length / 2).map((i) => rectOf(points[2 * i], points[2 * i + 1]));
  design.regions.push({ name, rects, fence: type === 'FENCE' });
}

/** The index of the region that is named next, or undefined if it binds nothing. */
export function readRegionName(scanner: Scanner, { design: { regions } }: Def): number | undefined {
  if (scanner.is('('))
    return regions.push({ name: `region ${regions.length + 1}`, rects: areaOf(scanner.points()), fence: false }) - 1;
  const { start } = scanner;
  const name = scanner.name();
  const index = regions.findIndex((region) => region.name === name);
  if (index < 0) scanner.fail(`region "${name}" is not in REGIONS.`, undefined, start);
  return regions[index].rects.length > 0 ? index : undefined;
}

export function readGroup(scanner: Scanner, def: Def, instanceNamed: (name: string) => number | undefined): void {
  const { instances } = def.design;
  const members: number[] = [];
  const group = scanner.name();
  while (!scanner.atOptionEnd) {
    const before = members.length;
    const place: Interval = [scanner.previousEnd, scanner.end];
    const pattern = scanner.name();
    const instance = instanceNamed(pattern);
    if (instance !== undefined) {
      members.push(instance);
      def.members.push({ instance, place });
    } else if (/[*?]/.test(pattern)) {
      const matches = picomatch(pattern.replace(/[^\w*?/]/g, '\\$&'), { bash: true, dot: true });
      instances.forEach(({ name }, i) => matches(name) && members.push(i));
    }
    if (members.length === before) def.notes.push(`In group ${group}, "${pattern}" names no component.`);
  }
  while (scanner.accept('+')) {
    const region = scanner.accept('REGION') ? readRegionName(scanner, def) : undefined;
    if (region !== undefined) for (const member of members) instances[member].region = region;
    scanner.skipOption();
  }
  scanner.expect(';');
}
