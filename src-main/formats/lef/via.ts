// A VIA definition: drawn, or given by VIARULE parameters.
import { closestWord } from '../../base/text.ts';
import type { Via } from '../../db/technology.ts';
import { hasArea } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { ARRAY_DEFAULTS, arrayError, arrayShapes } from '../via.ts';
import { readOnce } from './arguments.ts';
import type { Arguments } from './arguments.ts';
import { readDrawing } from './figures.ts';
import type { Definitions } from './figures.ts';
import { childOf, failAt, nameOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

const PARAMETERS = 'VIARULE CUTSIZE LAYERS CUTSPACING ENCLOSURE ROWCOL ORIGIN OFFSET PATTERN'.split(' ');
const UNREAD = ['RESISTANCE', 'FOREIGN', 'PROPERTY', ';'];

/** Undefined for a generated via on a layer that no file defines, which is an error only where it is used. */
export function readVia(block: Statement, known: Definitions): Via | undefined {
  const name = nameOf(block);
  const statements = block.children.filter(({ keyword }) => !UNREAD.includes(keyword));
  if (!childOf(block, 'VIARULE'))
    return { name, shapes: readDrawing(statements, { known, owner: `via ${name}`, origin: [0, 0] }).shapes };

  const stray = statements.find(({ keyword }) => !PARAMETERS.includes(keyword));
  if (stray) {
    const meant = closestWord(stray.keyword, PARAMETERS);
    const cause = `via ${name} has a VIARULE, and "${stray.keyword.slice(0, 40)}" is none of its parameters.`;
    failAt(stray, cause, meant && `Did you mean ${meant}?`);
  }
  const via = { name, ...generatedVia(block, known) };
  return via.shapes.every(({ layer }) => known.layers.has(layer)) ? via : undefined;
}

function generatedVia(block: Statement, { repeats }: Definitions): Omit<Via, 'name'> {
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
  repeats.spend(rows * columns - 1, block);
  const shapes = arrayShapes(array);
  if (!shapes.every(({ rects }) => hasArea(rects[0])))
    failAt(block, `via ${nameOf(block)} has an ENCLOSURE that leaves no metal.`);
  return { shapes, array };
}
