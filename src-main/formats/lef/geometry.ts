// The shapes of a PORT, an OBS or a VIA.
import type { Shape } from '../../model/cell.ts';
import { range } from '../../model/collections.ts';
import { around, boundsOf, hasArea, rectOf, translate } from '../../model/geometry.ts';
import type { Point, Rect } from '../../model/geometry.ts';
import { crossesItself, pathRects, polygonRects } from '../../model/region.ts';
import type { Layer, Via } from '../../model/technology.ts';
import { closestWord } from '../../model/text.ts';
import { Arguments, readAll, readPlainLengths } from './arguments.ts';
import type { Statement } from './syntax.ts';

/** One RECT, POLYGON, PATH or VIA statement. */
export interface Figure {
  statement: Statement;
  /** As written: without the macro's ORIGIN. */
  points: Point[];
  via?: Via;
  /** One copy, or those that ITERATE makes. */
  copies: { offset: Point; shapes: Shape[] }[];
}

export interface Scope {
  layers: Map<string, Layer>;
  vias: Map<string, Via>;
  /** For messages, such as "pin A of NAND2". */
  owner: string;
  origin: Point;
}

const FIGURES = ['RECT', 'POLYGON', 'PATH', 'VIA'];
const MAX_COPIES = 100_000;

/** A RECT of four plain numbers, as nearly all figures are. What only a writer needs is made when it asks. */
class PlainRect implements Figure {
  declare readonly statement: Statement;
  declare readonly shape: Shape;

  constructor(statement: Statement, shape: Shape) {
    this.statement = statement;
    this.shape = shape;
  }

  get points(): Point[] {
    return readAll(this.statement, (args) => [args.point(), args.point()]);
  }

  get copies(): Figure['copies'] {
    return [{ offset: [0, 0], shapes: [this.shape] }];
  }
}

export function shapesOf(figures: readonly Figure[]): Shape[] {
  const shapes: Shape[] = [];
  for (const figure of figures) {
    if (figure instanceof PlainRect) shapes.push(figure.shape);
    else for (const copy of figure.copies) for (const shape of copy.shapes) shapes.push(shape);
  }
  return shapes;
}

function plainRect(statement: Statement, layer: Layer, origin: Point): Figure | undefined {
  const rect: [number, number, number, number] = [0, 0, 0, 0];
  if (!readPlainLengths(statement, rect) || !hasArea(rect)) return undefined;
  return new PlainRect(statement, moved({ layer: layer.name, rects: [rect] }, origin));
}

export function readFigures(statements: readonly Statement[], scope: Scope): Figure[] {
  const figures: Figure[] = [];
  let layer: Layer | undefined;
  let width: number | undefined;
  for (const statement of statements) {
    const plain = layer && statement.keyword === 'RECT' && plainRect(statement, layer, scope.origin);
    if (plain) figures.push(plain);
    else if (statement.keyword === 'LAYER') {
      layer = readLayer(new Arguments(statement), scope);
      width = layer.width;
    } else if (statement.keyword === 'WIDTH') width = readAll(statement, (words) => words.length());
    else if (FIGURES.includes(statement.keyword)) figures.push(readFigure(statement, layer, width, scope));
    else if (!['CLASS', 'PROPERTY', ';'].includes(statement.keyword)) {
      // Passing over it could drop metal.
      const meant = closestWord(statement.keyword, ['LAYER', 'WIDTH', ...FIGURES]);
      new Arguments(statement).fail(
        `${scope.owner} has "${statement.keyword}", which is no LEF geometry.`,
        meant && `Did you mean ${meant}?`,
      );
    }
  }
  return figures;
}

function readLayer(args: Arguments, { layers, owner }: Scope): Layer {
  const name = args.name();
  const layer = layers.get(name);
  if (layer) return layer;
  const meant = [...layers.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
  return args.fail(
    `${owner} is on layer "${name}", which no LEF file defines.`,
    meant ? `Names are case-sensitive: did you mean "${meant}"?` : 'Add the technology LEF: --lef tech.lef cells.lef',
  );
}

function readFigure(statement: Statement, layer: Layer | undefined, width: number | undefined, scope: Scope): Figure {
  const args: Arguments = new Arguments(statement);
  let iterate = args.accept('ITERATE');
  const masks = args.accept('MASK') ? args.digits() : '';
  iterate ||= args.accept('ITERATE');
  const points = [args.point()];
  while (statement.keyword !== 'VIA' && !args.done && !args.at('DO')) points.push(args.point());

  let via: Via | undefined;
  let shapes: Shape[];
  if (statement.keyword === 'VIA') {
    const name = args.name();
    via = scope.vias.get(name);
    if (!via) args.fail(`${scope.owner} uses via "${name}", which no LEF file defines.`, 'Add the LEF that has it.');
    shapes = viaShapes(via, masks, scope).map((shape) => moved(shape, points[0]));
  } else {
    if (!layer) args.fail(`${statement.keyword} in ${scope.owner} comes before any LAYER statement.`);
    const rects = areaOfFigure(statement.keyword, points, width, args);
    const bounds = (): Rect[] => [
      boundsOf(points.map((point) => around(point, statement.keyword === 'PATH' ? width! : 0))),
    ];
    const mask = parseInt(masks, 10);
    const crossed = statement.keyword === 'POLYGON' && rects && crossesItself(points, rects);
    shapes = [
      {
        layer: layer.name,
        rects: rects ?? bounds(),
        ...(mask > 0 && { mask }),
        ...(!rects && { slanted: true }),
        ...(crossed && { crossed }),
      },
    ];
  }

  const offsets: Point[] = iterate ? readSteps(args) : [[0, 0]];
  args.end();
  const [ox, oy] = scope.origin;
  const copies = offsets.map((offset) => ({
    offset,
    shapes: shapes.map((shape) => moved(shape, [offset[0] + ox, offset[1] + oy])),
  }));
  return { statement, points, via, copies };
}

function areaOfFigure(
  keyword: string,
  points: Point[],
  width: number | undefined,
  args: Arguments,
): Rect[] | undefined {
  if (keyword === 'RECT') {
    if (points.length !== 2) args.fail(`RECT needs 4 numbers, but has ${2 * points.length}.`);
    return [rectOf(points[0], points[1])].filter(hasArea);
  }
  if (keyword === 'POLYGON') {
    if (points.length < 3) args.fail(`POLYGON needs at least 3 points, but has ${points.length}.`);
    return polygonRects(points);
  }
  if (width === undefined) args.fail('this PATH has no width: neither its layer nor a WIDTH statement gives one.');
  return pathRects(points, width, [width / 2, width / 2]);
}

function readSteps(args: Arguments): Point[] {
  args.expect('DO');
  const columns = args.count();
  args.expect('BY');
  const rows = args.count();
  args.expect('STEP');
  const [dx, dy] = args.point();
  if (columns * rows < 1 || columns * rows > MAX_COPIES) {
    args.fail(`ITERATE asks for ${columns} by ${rows} copies; it may make from 1 to ${MAX_COPIES}.`);
  }
  return range(rows).flatMap((row) => range(columns).map((column): Point => [column * dx, row * dy]));
}

/** Which of a via's three mask digits (top metal, cut, bottom metal) belongs to each of its shapes. */
export function maskDigits(via: Via, layers: Map<string, Layer>): number[] {
  const stack = [...layers.values()].filter((layer) => via.shapes.some((shape) => shape.layer === layer.name));
  return via.shapes.map((shape) => {
    const layer = layers.get(shape.layer)!;
    return layer.type === 'cut' ? 1 : layer === stack[0] ? 2 : 0;
  });
}

function viaShapes(via: Via, masks: string, { layers }: Scope): Shape[] {
  const digits = maskDigits(via, layers);
  return via.shapes.map((shape, i) => {
    const mask = parseInt(masks.padStart(3, '0')[digits[i]], 16);
    if (!mask) return shape;
    // The digit is the mask of the layer's first shape; the others keep their relation to it.
    const first = via.shapes.find((other) => other.layer === shape.layer)!;
    return { ...shape, mask: shape.mask === first.mask || mask > 2 ? mask : 3 - mask };
  });
}

const moved = (shape: Shape, by: Point): Shape =>
  by[0] === 0 && by[1] === 0 ? shape : { ...shape, rects: shape.rects.map((rect) => translate(rect, ...by)) };
