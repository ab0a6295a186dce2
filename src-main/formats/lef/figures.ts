// The shapes of a PORT, an OBS or a VIA.
import { sum } from '../../base/collections.ts';
import { closestWord } from '../../base/text.ts';
import { PER_MICRON } from '../../base/units.ts';
import type { Shape } from '../../db/cell.ts';
import type { Layer, Layers, Via } from '../../db/technology.ts';
import { crossesItself, pathRects, polygonRects } from '../../geometry/polygon.ts';
import { boundsAround, hasArea, rectOf, translate } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { copiesIn, offsetOf, ONCE } from '../repetition.ts';
import type { Repetition } from '../repetition.ts';
import { withViaMasks } from '../via.ts';
import { Arguments, readAll, readPlainLengths } from './arguments.ts';
import { LIMITS, refuseSize } from './limits.ts';
import type { Quota } from './limits.ts';
import { refuseSwallowed } from './properties.ts';
import { failAt, plainText } from './syntax.ts';
import type { Statement } from './syntax.ts';

/** One RECT, POLYGON, PATH or VIA statement. */
export interface Figure {
  statement: Statement;
  /** Those of each copy in turn. */
  shapes: Shape[];
  via?: Via;
  iterate?: Iterate;
}

interface Iterate extends Repetition {
  /** As written: without the macro's ORIGIN. */
  points: Point[];
}

/** What figures may refer to. */
export interface Definitions {
  layers: Layers;
  vias: ReadonlyMap<string, Via>;
  spendRepeats: Quota;
  /** Collects the names of the rules that are given for a single shape, which are not kept. */
  unreadRules?: Set<string>;
}

export interface Scope {
  known: Definitions;
  /** For messages, such as "pin A of NAND2". */
  owner: string;
  origin: Point;
}

const FIGURES = ['RECT', 'POLYGON', 'PATH', 'VIA'];
export const GEOMETRY = ['LAYER', 'WIDTH', ...FIGURES];
const LAYER_FLAGS = ['EXCEPTPGNET', 'REAL', 'ABSTRACT', 'NOROUTE'];

/** The shapes that a list of statements draws. */
export interface Geometries {
  shapes: Shape[];
  /** Its figures but for the plain RECTs, which are nearly all, and take less memory as their shapes alone. */
  others?: Figure[];
}

/** All the figures of a drawing, in the order of the block that it was read from. */
export function figuresOf({ block, shapes, others = [] }: Geometries & { block: Statement }): Figure[] {
  const figures: Figure[] = [];
  let [shape, other] = [0, 0];
  for (const statement of block.children) {
    if (!FIGURES.includes(statement.keyword)) continue;
    const figure = others.at(other)?.statement === statement ? others[other++] : { statement, shapes: [shapes[shape]] };
    shape += figure.shapes.length;
    figures.push(figure);
  }
  return figures;
}

export function readGeometries(statements: readonly Statement[], scope: Scope): Geometries {
  const shapes: Shape[] = [];
  let others: Figure[] | undefined;
  let layer: Layer | undefined;
  let width: number | undefined;
  for (let i = 0; i < statements.length; i++) {
    const statement = statements[i];
    const { keyword } = statement;
    const plain = layer && keyword === 'RECT' && plainRect(statement, layer, scope.origin);
    if (plain) shapes.push(plain);
    else if (keyword === 'LAYER') {
      layer = readLayer(statement, scope);
      width = layer.width;
    } else if (keyword === 'WIDTH') width = readAll(statement, (args) => args.size());
    else if (FIGURES.includes(keyword)) {
      const figure = readFigure(statement, layer, width, scope);
      for (const shape of figure.shapes) shapes.push(shape);
      (others ??= []).push(figure);
    } else if (keyword === 'CLASS') readAll(statement, (args) => args.oneOf(['NONE', 'CORE', 'BUMP']));
    else if (keyword === 'PROPERTY') refuseSwallowed(statement, GEOMETRY);
    else if (keyword !== ';') {
      // Passing over it could drop metal.
      const meant = closestWord(keyword, GEOMETRY);
      const cause = `${scope.owner} has "${keyword.slice(0, 40)}", which is no LEF geometry.`;
      failAt(statement, cause, meant && `Did you mean ${meant}?`);
    }
  }
  // An array that was pushed to has spare room, which a copy gives back.
  return { shapes: shapes.slice(), others };
}

/** A RECT of four plain numbers, as nearly all figures are. */
function plainRect(statement: Statement, layer: Layer, origin: Point): Shape | undefined {
  const rect: [number, number, number, number] = [0, 0, 0, 0];
  if (!readPlainLengths(statement, rect) || !hasArea(rect)) return undefined;
  const isShifted = origin[0] !== 0 || origin[1] !== 0;
  return { layer: layer.name, rects: [isShifted ? translate(rect, ...origin) : rect] };
}

function knownLayer(args: Arguments, { known: { layers }, owner }: Scope): Layer {
  const name = args.name();
  const layer = layers.get(name);
  if (layer) return layer;
  const meant = [...layers.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
  return args.fail(
    `${owner} is on layer "${name}", which no LEF file defines.`,
    meant ? `Names are case-sensitive: did you mean "${meant}"?` : 'Add the technology LEF: --lef tech.lef cells.lef',
  );
}

/** Its options tell a router how near it may come. The shapes are metal all the same. */
function readLayer(statement: Statement, scope: Scope): Layer {
  const plain = scope.known.layers.get(plainText(statement));
  if (plain) return plain;
  const args = new Arguments(statement);
  const layer = knownLayer(args, scope);
  while (!args.done) {
    if (args.accept('SPACING') || args.accept('DESIGNRULEWIDTH')) {
      args.number();
      scope.known.unreadRules?.add("the SPACING or DESIGNRULEWIDTH of a macro's shapes");
    } else if (!LAYER_FLAGS.some((flag) => args.accept(flag))) args.end();
  }
  return layer;
}

function readFigure(statement: Statement, layer: Layer | undefined, width: number | undefined, scope: Scope): Figure {
  const args: Arguments = new Arguments(statement);
  const { keyword } = statement;
  const iterates = args.accept('ITERATE');
  const masks = args.accept('MASK') ? readMask(args, keyword) : '';
  const isArray = iterates || args.accept('ITERATE');
  const points = [args.point()];
  while (keyword !== 'VIA' && !args.done && !args.at('DO')) points.push(args.point());
  if (points.length > LIMITS.pointsInFigure)
    refuseSize(statement, `this ${keyword}`, LIMITS.pointsInFigure, 'points', 'Split it.');

  const via = keyword === 'VIA' ? knownVia(args, scope) : undefined;
  if (!via && !layer) args.fail(`${keyword} in ${scope.owner} comes before any LAYER statement.`);
  const iterate = isArray ? readIterate(args, points) : undefined;
  args.end();

  const mask = Number(masks);
  const drawn = via
    ? withViaMasks(via, masks, scope.known.layers)
    : [{ layer: layer!.name, ...areaOf(keyword, points, width, args), ...(mask > 0 && { mask }) }];
  const copies = copiesIn(iterate ?? ONCE);
  // As many shapes as the statement has words are free, since the file's size bounds those.
  const made = copies * Math.max(1, sum(drawn.map(({ rects }) => rects.length || 1)));
  scope.known.spendRepeats(Math.max(0, made - args.wordCount), statement);

  const [x, y] = via ? points[0] : [0, 0];
  const shapes: Shape[] = [];
  for (let copy = 0; copy < copies; copy++) {
    const [dx, dy] = offsetOf(iterate ?? ONCE, copy);
    for (const shape of drawn) shapes.push(moved(shape, [x + dx + scope.origin[0], y + dy + scope.origin[1]]));
  }
  return { statement, shapes, ...(via && { via }), ...(iterate && { iterate }) };
}

const readMask = (args: Arguments, keyword: string): string =>
  keyword === 'VIA'
    ? args.matching(/^[\da-f]{1,3}$/i, 'one to three mask digits')
    : args.matching(/^0*(\d|1[0-5])$/, 'a mask from 0 to 15');

function knownVia(args: Arguments, { known, owner }: Scope): Via {
  const name = args.name();
  return (
    known.vias.get(name) ??
    args.fail(`${owner} uses via "${name}", which no LEF file defines.`, 'Add the LEF that has it, and its layers.')
  );
}

function areaOf(keyword: string, points: Point[], width: number | undefined, args: Arguments): Omit<Shape, 'layer'> {
  const slanted = (margin: number): Omit<Shape, 'layer'> => ({
    rects: [boundsAround(points, margin)],
    slanted: true,
  });
  if (keyword === 'RECT') {
    if (points.length !== 2) args.fail(`RECT needs 4 numbers, but has ${2 * points.length}.`);
    return { rects: [rectOf(points[0], points[1])].filter(hasArea) };
  }
  if (keyword === 'POLYGON') {
    if (points.length < 3) args.fail(`POLYGON needs at least 3 points, but has ${points.length}.`);
    const rects = polygonRects(points, LIMITS.repeatedShapes + LIMITS.wordsInStatement);
    return rects ? { rects, ...(crossesItself(points, rects) && { crossed: true }) } : slanted(0);
  }
  if (!width) args.fail('this PATH has no width: neither its layer nor a WIDTH statement gives one.');
  if (width % 2 !== 0) args.fail('the edges of this PATH lie on no LEF database grid.', 'Correct its WIDTH.');
  const rects = pathRects(points, width, [width / 2, width / 2]);
  return rects ? { rects } : slanted(width);
}

function readIterate(args: Arguments, points: Point[]): Iterate {
  args.expect('DO');
  const columns = args.count();
  args.expect('BY');
  const rows = args.count();
  args.expect('STEP');
  const step = args.point();
  if (Math.max((columns - 1) * Math.abs(step[0]), (rows - 1) * Math.abs(step[1])) > LIMITS.microns * PER_MICRON)
    args.fail(`${columns} by ${rows} copies at this STEP are larger than any chip.`);
  return { points, columns, rows, step };
}

const moved = (shape: Shape, by: Point): Shape => ({
  ...shape,
  rects: shape.rects.map((rect) => translate(rect, by[0], by[1])),
});
