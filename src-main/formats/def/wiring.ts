// The wires and vias of NETS and SPECIALNETS.
import { count } from '../../base/text.ts';
import type { Shape } from '../../db/cell.ts';
import type { Layer } from '../../db/technology.ts';
import { rectOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { ORIENTATIONS, shift } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import type { Repetition } from '../repetition.ts';
import {
  atFixedWiring,
  atWiring,
  passNetOption,
  passSpecialNetOption,
  readMask,
  readShapeOptions,
  shapeMask,
  WIRING_STATES,
} from './options.ts';
import type { MaskWord } from './options.ts';
import { MAX_NUMBER } from './scanner.ts';
import type { Scanner } from './scanner.ts';
import type { ShapeReader, Style, WireRule } from './shape-reader.ts';

/** `mask` is that of the segment which ends here. */
type RoutingPoint = { x: number; y: number; extension?: number; mask: number };

/** Points in a row on one layer. Its shapes wait for the end of its net, which may name its rule last. */
interface Path {
  layer: string;
  position: number;
  points: RoutingPoint[];
  /** Only a special net's path has one of its own. */
  width?: number;
  taper?: WireRule;
  subnetRule?: WireRule;
  style?: Style;
  mask: number;
  fixed?: true;
}

const TURNS = Object.keys(ORIENTATIONS) as Orientation[];

export function readNetWiring(reader: ShapeReader): void {
  const { scanner } = reader;
  const paths: Path[] = [];
  let rule: WireRule | undefined;
  let movable = true;
  passHead(scanner);
  while (scanner.accept('+')) {
    const isFixed = atFixedWiring(scanner);
    movable &&= !isFixed;
    if (scanner.acceptAny(WIRING_STATES)) readPaths(reader, paths, isFixed ? 'fixed' : 'routed');
    else if (scanner.accept('NONDEFAULTRULE')) rule = reader.readRule();
    else if (scanner.accept('SUBNET')) movable = readSubnetWiring(reader, paths) && movable;
    else passNetOption(scanner);
  }
  scanner.expect(';');
  for (const path of paths)
    reader.add({ shapes: pathShapes(reader, path, rule), position: path.position, movable, fixed: path.fixed });
}

/** Gives whether its wiring may move. */
function readSubnetWiring(reader: ShapeReader, paths: Path[]): boolean {
  const { scanner } = reader;
  const first = paths.length;
  let rule: WireRule | undefined;
  let movable = true;
  passHead(scanner);
  while (!scanner.atOptionEnd) {
    const isFixed = atFixedWiring(scanner);
    movable &&= !isFixed;
    if (scanner.accept('NONDEFAULTRULE')) rule = reader.readRule();
    else if (scanner.acceptAny(WIRING_STATES)) readPaths(reader, paths, isFixed ? 'fixed' : 'routed');
    else scanner.unexpected('wiring');
  }
  for (const path of paths.slice(first)) path.subnetRule = rule;
  return movable;
}

export function readSpecialWiring(reader: ShapeReader): void {
  const { scanner } = reader;
  const paths: Path[] = [];
  let mask: MaskWord;
  passHead(scanner);
  while (scanner.accept('+')) {
    const position = scanner.start;
    const kind = scanner.acceptAny(['RECT', 'POLYGON', 'VIA']);
    if (kind === 'VIA') readViasAtPoints(reader, mask);
    else if (kind) reader.add({ shapes: [reader.readShape(kind === 'RECT', mask)], position });
    else if (scanner.accept('MASK')) mask = readMask(scanner);
    else if (scanner.acceptAny(WIRING_STATES) ?? (scanner.accept('SHIELD') && scanner.name())) {
      if (!scanner.atOptionEnd) readPaths(reader, paths, 'special');
    } else passSpecialNetOption(scanner);
    if (kind) mask = undefined;
  }
  scanner.expect(';');
  for (const path of paths) reader.add({ shapes: pathShapes(reader, path), position: path.position });
}

/** A via's name, and then every point at which it stands. */
export function readViasAtPoints(reader: ShapeReader, mask?: MaskWord): void {
  const { scanner } = reader;
  const position = scanner.start;
  const { shapes } = reader.via(scanner.name(), readShapeOptions(scanner, mask), position, acceptTurn(scanner));
  do reader.add({ shapes, position, isVia: true, transform: shift(...scanner.point()) });
  while (scanner.is('('));
}

/** The name and the connections, which the first pass has read. */
function passHead(scanner: Scanner): void {
  scanner.skip();
  while (scanner.accept('(')) scanner.skipPast(')');
}

const acceptTurn = (scanner: Scanner): Orientation | undefined =>
  scanner.end - scanner.start <= 2 ? scanner.acceptAny(TURNS) : undefined;

function readPaths(reader: ShapeReader, paths: Path[], kind: 'routed' | 'fixed' | 'special'): void {
  const { scanner } = reader;
  do {
    const path: Path = { position: scanner.start, layer: reader.readLayer(), points: [], mask: 0 };
    if (kind === 'special') path.width = scanner.size();
    if (kind === 'fixed') path.fixed = true;
    while (!scanner.is('(')) {
      scanner.accept('+');
      if (scanner.accept('TAPER')) path.taper = reader.defaultRule;
      else if (scanner.accept('TAPERRULE')) path.taper = reader.readRule();
      else if (scanner.accept('SHAPE')) scanner.name();
      else if (scanner.accept('MASK')) path.mask = shapeMask(scanner, readMask(scanner));
      else if (scanner.accept('STYLE')) path.style = readStyle(reader);
      else scanner.unexpected('a point');
    }
    readPoints(reader, path, paths);
  } while (scanner.accept('NEW'));
}

function readStyle({ scanner, styles }: ShapeReader): Style {
  const { start } = scanner;
  const style = scanner.count();
  return styles.get(style) ?? scanner.fail(`STYLE ${style} is not in STYLES.`, undefined, start);
}

/** A via or a VIRTUAL point ends one path and starts another. */
function readPoints(reader: ShapeReader, path: Path, paths: Path[]): void {
  const { scanner } = reader;
  const endPath = (next = path): void => {
    if (path.points.length > 1 && reader.wants(path.layer)) paths.push(path);
    path = next;
  };
  while (!scanner.atOptionEnd && !scanner.is('NEW') && !atWiring(scanner)) {
    const position = scanner.start;
    const mask = scanner.accept('MASK') ? readMask(scanner) : undefined;
    if (scanner.is('(')) extend(path.points, readPoint(scanner, mask ? shapeMask(scanner, mask) : path.mask));
    else if (scanner.accept('VIRTUAL')) endPath({ ...path, points: [readPoint(scanner, 0)] });
    else if (scanner.accept('RECT')) {
      scanner.expect('(');
      const rects = [rectOf(scanner.pair(), scanner.pair())];
      scanner.expect(')');
      const shapes = [{ layer: path.layer, mask: shapeMask(scanner, mask), rects }];
      reader.add({ shapes, position, transform: shift(...scanner.last!), fixed: path.fixed });
    } else {
      const { shapes, stack } = reader.via(scanner.name(), mask, position, acceptTurn(scanner));
      const [x, y] = scanner.last!;
      reader.add({
        shapes,
        position,
        isVia: true,
        transform: shift(x, y),
        repetition: acceptRepetition(scanner),
        fixed: path.fixed,
      });
      // The path goes on from the via's other side. A taper or a mask was for the layer that it leaves.
      const [layer, points] = [otherMetal(stack, path.layer), [{ x, y, mask: 0 }]];
      endPath(layer ? { ...path, points, layer, taper: undefined, mask: 0 } : { ...path, points });
    }
  }
  endPath();
}

/** Undefined if the via does not lead from this layer to another. */
const otherMetal = (stack: readonly Layer[], layer: string): string | undefined =>
  stack.some(({ name, type }) => name === layer && type !== 'cut')
    ? stack.find(({ name, type }) => name !== layer && type !== 'cut')?.name
    : undefined;

function readPoint(scanner: Scanner, mask: number): RoutingPoint {
  scanner.expect('(');
  const [x, y] = scanner.coordinates();
  const extension = scanner.is(')') ? undefined : scanner.size();
  scanner.expect(')');
  return { x, y, extension, mask };
}

/** A point that repeats the last one, as "( * * 30 )" after a via does, only gives it an extension. Alone, it is a dot. */
function extend(points: RoutingPoint[], point: RoutingPoint): void {
  const coincide = (a: RoutingPoint | undefined, b: RoutingPoint): boolean => a?.x === b.x && a.y === b.y;
  const last = points.at(-1);
  if (coincide(last, point)) point.extension = last!.extension = point.extension ?? last!.extension;
  if (points.length > 1 && coincide(last, point)) return;
  if (points.length === 2 && coincide(points[0], points[1])) points.shift();
  points.push(point);
}

function acceptRepetition(scanner: Scanner): Repetition | undefined {
  const { start, last } = scanner;
  if (!scanner.accept('DO')) return undefined;
  const columns = scanner.count(1);
  scanner.expect('BY');
  const rows = scanner.count(1);
  scanner.expect('STEP');
  const step = scanner.pair();
  const far = Math.max(Math.abs(last![0] + (columns - 1) * step[0]), Math.abs(last![1] + (rows - 1) * step[1]));
  if (far > MAX_NUMBER * scanner.file.unit)
    scanner.fail(`a via array reaches past DEF's limit of ${count(MAX_NUMBER)} for a coordinate.`, undefined, start);
  return { columns, rows, step };
}

/** One shape for each segment. */
function pathShapes({ scanner, layers, defaultRule }: ShapeReader, path: Path, netRule?: WireRule): Shape[] {
  const { layer, points, style } = path;
  const { direction, wrongWayWidth = 0 } = layers.get(layer)!;
  const sizes = (path.taper ?? path.subnetRule ?? netRule)?.get(layer) ?? defaultRule.get(layer)!;
  const isSpecial = path.width !== undefined;
  if (!isSpecial && !sizes.width)
    scanner.fail(`neither its rule nor the LEF gives this wire on ${layer} a WIDTH.`, 'Add one.', path.position);
  const width = path.width ?? sizes.width!;
  const extensions = points.map(({ extension, mask }, i) => {
    if (i === 0 || i === points.length - 1) return extension ?? (isSpecial ? 0 : (sizes.extension ?? width / 2));
    const [before, after] = [points[i - 1], points[i + 1]];
    // A special wire is flush but for the corners within one mask.
    const isFlush = isSpecial && (before.x === after.x || before.y === after.y || mask !== after.mask);
    return extension ?? (isFlush ? 0 : width / 2);
  });
  return points.slice(1).map((b, i): Shape => {
    const a = points[i];
    const isWrongWay = !isSpecial && direction === (a.y === b.y ? 'vertical' : 'horizontal');
    const half = Math.max(width, isWrongWay ? wrongWayWidth : 0) / 2;
    const rect = style ? swept(a, b, style.bounds) : segment(a, b, half, extensions[i], extensions[i + 1]);
    const shape = { layer, mask: b.mask, rects: [rect] };
    return (a.x !== b.x && a.y !== b.y) || style?.isRect === false ? { ...shape, slanted: true } : shape;
  });
}

function segment(a: RoutingPoint, b: RoutingPoint, half: number, atA: number, atB: number): Rect {
  if (a.x > b.x || (a.x === b.x && a.y > b.y)) return segment(b, a, half, atB, atA);
  if (a.y === b.y) return [a.x - atA, a.y - half, b.x + atB, a.y + half];
  return a.x === b.x ? [a.x - half, a.y - atA, a.x + half, b.y + atB] : rectOf([a.x, a.y], [b.x, b.y]);
}

/** What a rectangle covers on its way from one point to the other. */
function swept(a: RoutingPoint, b: RoutingPoint, rect: Rect): Rect {
  const [x0, y0, x1, y1] = rectOf([a.x, a.y], [b.x, b.y]);
  return [x0 + rect[0], y0 + rect[1], x1 + rect[2], y1 + rect[3]];
}
