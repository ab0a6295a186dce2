// The wires and vias of NETS and SPECIALNETS.
import { count } from '../../base/text.ts';
import type { Shape } from '../../db/cell.ts';
import type { NetWiring, Patch, ViaUse } from '../../db/net-wiring.ts';
import type { Layer } from '../../db/technology.ts';
import { rectOf, translate } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { ORIENTATIONS, shift } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { copiesIn, offsetOf, ONCE } from '../repetition.ts';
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
import type { ShapeReader, Style, WireSizes, WiringState } from './shape-reader.ts';

/** `mask` is that of the segment which ends here. */
type RoutingPoint = { x: number; y: number; extension?: number; mask: number };

/** Points in a row on one layer. Its shapes wait for the end of its net, which may name its rule last. */
interface Path {
  layer: string;
  position: number;
  points: RoutingPoint[];
  /** Only a regular net's path has one. */
  state?: WiringState;
  /** Only a special net's path has one of its own. */
  width?: number;
  taper?: WireSizes;
  subnetRule?: WireSizes;
  style?: Style;
  mask: number;
}

const TURNS = Object.keys(ORIENTATIONS) as Orientation[];

export function readNetWiring(reader: ShapeReader): void {
  const { scanner } = reader;
  const paths: Path[] = [];
  let rule: WireSizes | undefined;
  let movable = true;
  passHead(scanner);
  while (scanner.accept('+')) {
    movable &&= !atFixedWiring(scanner);
    if (atWiring(scanner)) readPaths(reader, paths, readState(scanner));
    else if (scanner.accept('NONDEFAULTRULE')) rule = reader.readRule();
    else if (scanner.accept('SUBNET')) movable = readSubnetWiring(reader, paths) && movable;
    else passNetOption(scanner);
  }
  scanner.expect(';');
  for (const path of paths)
    reader.add({ shapes: pathShapes(reader, path, rule), position: path.position, movable, fixed: isFixed(path) });
  reader.stated?.endNet(rule);
}

const isFixed = ({ state }: Path): true | undefined => state === 'FIXED' || state === 'COVER' || undefined;

function readState(scanner: Scanner): WiringState {
  const state = scanner.acceptAny(WIRING_STATES);
  return state === 'FIXED' || state === 'COVER' ? state : 'ROUTED';
}

/** Gives whether its wiring may move. */
function readSubnetWiring(reader: ShapeReader, paths: Path[]): boolean {
  const { scanner } = reader;
  const first = paths.length;
  let rule: WireSizes | undefined;
  let movable = true;
  passHead(scanner);
  while (!scanner.atOptionEnd) {
    movable &&= !atFixedWiring(scanner);
    if (scanner.accept('NONDEFAULTRULE')) rule = reader.readRule();
    else if (atWiring(scanner)) readPaths(reader, paths, readState(scanner));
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
      if (!scanner.atOptionEnd) readPaths(reader, paths);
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
  do reader.add({ shapes, position, isVia: true, transform: shift(...scanner.point()), end: scanner.previousEnd });
  while (scanner.is('('));
}

/** The name and the connections, which the first pass has read. */
function passHead(scanner: Scanner): void {
  scanner.skip();
  while (scanner.accept('(')) scanner.skipPast(')');
}

const acceptTurn = (scanner: Scanner): Orientation | undefined =>
  scanner.end - scanner.start <= 2 ? scanner.acceptAny(TURNS) : undefined;

/** Special wiring has no `state`. */
function readPaths(reader: ShapeReader, paths: Path[], state?: WiringState): void {
  const { scanner } = reader;
  do {
    const path: Path = { position: scanner.start, layer: reader.readLayer(), points: [], mask: 0, state };
    if (!state) path.width = scanner.size();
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
  const stated = path.state && reader.stated?.wiring(path.state);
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
      reader.add({ shapes, position, transform: shift(...scanner.last!), fixed: isFixed(path) });
      stated?.patches.push(patchOf(shapes[0], scanner.last!, translate(rects[0], ...scanner.last!)));
    } else {
      const [name, orientation] = [scanner.name(), acceptTurn(scanner)];
      const { shapes, stack } = reader.via(name, mask, position, orientation);
      const [[x, y], repetition] = [scanner.last!, acceptRepetition(scanner)];
      const end = scanner.previousEnd;
      reader.add({ shapes, position, end, isVia: true, transform: shift(x, y), repetition, fixed: isFixed(path) });
      if (stated) {
        const via = reader.stated!.viaOf(reader.via(name, undefined, position, orientation));
        addViaUses(stated, { via, orientation, at: [x, y], masks: viaMasks(mask) }, repetition);
      }
      // The path goes on from the via's other side. A taper or a mask was for the layer that it leaves.
      const [layer, points] = [otherMetal(stack, path.layer), [{ x, y, mask: 0 }]];
      endPath(layer ? { ...path, points, layer, taper: undefined, mask: 0 } : { ...path, points });
    }
  }
  endPath();
}

const patchOf = ({ layer, mask }: Shape, at: Point, rect: Rect): Patch => ({
  layer,
  at,
  rect,
  mask: mask || undefined,
});

function viaMasks(word: MaskWord): ViaUse['masks'] {
  const [top, cut, bottom] = [...(word?.digits ?? '').padStart(3, '0')].map((digit) => parseInt(digit, 16));
  return top + cut + bottom > 0 ? [bottom, cut, top] : undefined;
}

function addViaUses({ vias }: NetWiring, use: ViaUse, repetition = ONCE): void {
  for (let copy = 0; copy < copiesIn(repetition); copy++) {
    const [dx, dy] = offsetOf(repetition, copy);
    vias.push({ ...use, at: [use.at[0] + dx, use.at[1] + dy] });
  }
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
function pathShapes({ scanner, layers, defaultRule, stated }: ShapeReader, path: Path, netRule?: WireSizes): Shape[] {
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
    const isSlanted = (a.x !== b.x && a.y !== b.y) || style?.isRect === false;
    if (stated && path.state) {
      if (isSlanted || style) stated.addIrregular(path.state, shape);
      else addSegment(stated.wiring(path.state), shape, rectOf([a.x, a.y], [b.x, b.y]));
    }
    return isSlanted ? { ...shape, slanted: true } : shape;
  });
}

/** From its metal and its centre line. One of no length is a patch. */
function addSegment({ segments, patches }: NetWiring, shape: Shape, line: Rect): void {
  const [from, to]: Point[] = [
    [line[0], line[1]],
    [line[2], line[3]],
  ];
  const [rect] = shape.rects;
  const along = to[0] > from[0] ? 0 : 1;
  if (to[along] === from[along]) return void patches.push(patchOf(shape, from, rect));
  const width = rect[3 - along] - rect[1 - along];
  const extensions = [from[along] - rect[along], rect[along + 2] - to[along]] as const;
  segments.push({ layer: shape.layer, from, to, width, extensions, mask: shape.mask || undefined });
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
