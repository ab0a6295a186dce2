// Adds and removes whole lines, so that an edited LEF looks as its author would have written it.
import { groupBy } from '../../base/collections.ts';
import { microns } from '../../base/units.ts';
import type { Shape } from '../../db/cell.ts';
import { translate } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { encode } from '../source.ts';
import { insertAt } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { childOf } from './syntax.ts';
import type { Position, Statement } from './syntax.ts';
import { endOf } from './tokens.ts';

const BLANK_REST = /[ \t]*(?=\n)/y;
const BLANK_OR_COMMENT_REST = /[ \t]*(#.*)?(?=\n|$)/y;
/** A whole file may be one line, whose start is not worth a search for each statement. */
const LOOK_BACK = 200;

/** What stands on the line before this position, or undefined if that is long. */
function lineBefore({ file: { text }, start }: Position): string | undefined {
  const before = text.slice(Math.max(0, start - LOOK_BACK), start);
  return before.includes('\n') ? before.slice(before.lastIndexOf('\n') + 1) : undefined;
}

/** The white space before the first word of the statement's line. */
export const indentOf = (position: Position): string => /^[ \t]*/.exec(lineBefore(position) ?? '')![0];

/** The end of the line, if only white space or a comment is left on it; otherwise `position`. */
export const endOfLine = (text: string, position: number): number =>
  endOf(BLANK_OR_COMMENT_REST, text, position) || position;

/** Adds a line after a statement and its comment, indented as `like`. */
export const lineAfter = (after: number, like: Position, line: string): Edit =>
  insertAt(endOfLine(like.file.text, after), `\n${indentOf(like)}${line}`);

/** With its line, if it has that to itself. */
export function removal({ file, start, end }: Pick<Statement, 'file' | 'start' | 'end'>): Edit {
  const [before, lineEnd] = [lineBefore({ file, start }), endOf(BLANK_REST, file.text, end)];
  const isAlone = before !== undefined && /^[ \t]*$/.test(before) && lineEnd > 0;
  return isAlone ? { start: start - before.length - 1, end: lineEnd, text: '' } : { start, end, text: '' };
}

export const rectLines = (shapes: readonly Shape[], [ox, oy]: Point): string[] =>
  shapes.flatMap(({ rects, mask }) =>
    rects.map((rect) => `RECT${mask ? ` MASK ${mask}` : ''} ${translate(rect, -ox, -oy).map(microns).join(' ')} ;`),
  );

/** Adds shapes at the end of a PORT or an OBS. */
export function appendShapes(block: Statement, shapes: readonly Shape[], origin: Point): Edit[] {
  const like = childOf(block, 'LAYER') ?? block.children.at(0) ?? block;
  const end = block.children.at(-1)?.end ?? block.start + block.keyword.length;
  return layerLines(shapes, origin).map((line) => lineAfter(end, like, line));
}

export const layerLines = (shapes: readonly Shape[], origin: Point): string[] =>
  [...groupBy(shapes, (shape) => shape.layer)].flatMap(([layer, own]) => [
    `LAYER ${encode(layer)} ;`,
    ...rectLines(own, origin).map((line) => `  ${line}`),
  ]);

/** A statement inside a block, with the comment on its line. */
export const withComment = ({ file: { text }, start, end }: Statement): string =>
  text.slice(start, endOfLine(text, end)).trimEnd();
