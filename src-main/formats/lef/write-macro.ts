// The edits that turn a macro's text into that of a changed cell.
import { SIDES } from '../../model/cell.ts';
import type { Cell, Shape } from '../../model/cell.ts';
import { groupBy } from '../../model/collections.ts';
import { touches, translate } from '../../model/geometry.ts';
import type { Point } from '../../model/geometry.ts';
import { isOwnEdgeType } from '../../model/technology.ts';
import type { Layer } from '../../model/technology.ts';
import { microns } from '../../model/units.ts';
import { indentAt, insertAt } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { maskDigits, shapesOf } from './geometry.ts';
import type { Figure } from './geometry.ts';
import { sectionShapes } from './macro.ts';
import type { Macro, Section } from './macro.ts';
import { EDGE_TYPE, propertyValues, statementsIn } from './properties.ts';
import { childOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

/**
 * `cell` is the macro's own with other masks and edge types. Each of its lists of shapes starts with those that were
 * read; any further ones are added.
 */
export function macroEdits(macro: Macro, cell: Cell, layers: Map<string, Layer>): Edit[] {
  const lists: [Section[], Shape[]][] = [
    ...macro.ports.map((ports, i): [Section[], Shape[]] => [ports, cell.pins[i].shapes]),
    [macro.obstructions, cell.obstructions],
  ];
  return [
    ...fixedMaskEdits(macro, cell),
    ...lists.flatMap(([sections, shapes]) => [
      ...maskEdits(sections, shapes, layers),
      ...additions(sections, shapes.slice(sectionShapes(sections).length), macro.origin),
    ]),
    ...edgeTypeEdits(macro.block, cell),
  ];
}

/** The edits that make a macro a variant of itself: electrically the same, under another name, with its own GDSII. */
export function variantEdits({ block }: Macro, variant: string): Edit[] {
  const [{ text: original, start, end }] = block.args;
  const name = Buffer.from(variant).toString('latin1');
  const foreign = childOf(block, 'FOREIGN')?.args[0];
  // LEF has EEQ before SIZE.
  const size = childOf(block, 'SIZE') ?? block.children[0];
  return [
    { start, end, text: name },
    ...(foreign ? [{ ...foreign, text: name }] : []),
    ...(childOf(block, 'EEQ')
      ? []
      : [insertAt(size.start, `EEQ ${original} ;\n${indentAt(block.file.text, size.start)}`)]),
    { start: block.end - original.length, end: block.end, text: name },
  ];
}

/** Adds a line after a statement, indented as `like`. */
export function lineAfter(position: number, like: Statement, line: string): Edit {
  const { text } = like.file;
  // A comment on the same line stays with its statement.
  const comment = /^[ \t]*(#.*)?(?=\n)/.exec(text.slice(position, text.indexOf('\n', position) + 1))?.[0] ?? '';
  return insertAt(position + comment.length, `\n${indentAt(text, like.start)}${line}`);
}

function fixedMaskEdits({ block, cell: read }: Macro, cell: Cell): Edit[] {
  if (!cell.fixedMask || read.fixedMask) return [];
  return [lineAfter((childOf(block, 'CLASS') ?? block.args[0]).end, block.children[0], 'FIXEDMASK ;')];
}

function maskEdits(sections: readonly Section[], shapes: readonly Shape[], layers: Map<string, Layer>): Edit[] {
  let next = 0;
  return sections
    .flatMap((section) => section.figures)
    .flatMap((figure) => {
      const first = next;
      const copies = figure.copies.map((copy) => shapes.slice(next, (next += copy.shapes.length)));
      if (shapesOf([figure]).every((shape, i) => shape.mask === shapes[first + i].mask)) return [];
      const clauses = copies.map((copy) => maskClause(figure, copy, layers));
      return clauses.every((clause) => clause === clauses[0]) ? setMask(figure, clauses[0]) : [unroll(figure, clauses)];
    });
}

function maskClause({ via }: Figure, shapes: readonly Shape[], layers: Map<string, Layer>): string {
  const places = via && maskDigits(via, layers);
  const digits = (places ? [0, 1, 2].map((place) => shapes[places.indexOf(place)]) : shapes).map((s) => s?.mask ?? 0);
  return digits.some(Boolean) ? ` MASK ${digits.map((digit) => digit.toString(16)).join('')}` : '';
}

function setMask({ statement }: Figure, clause: string): Edit[] {
  const words = statement.args.map((token) => token.text.toUpperCase());
  const keywordEnd = statement.start + statement.keyword.length;
  const old = words.slice(0, 2).indexOf('MASK');
  if (old >= 0)
    return [{ start: statement.args[old - 1]?.end ?? keywordEnd, end: statement.args[old + 1].end, text: clause }];
  // LEF has "RECT MASK m ITERATE" but "VIA ITERATE MASK m".
  return [insertAt(statement.keyword === 'VIA' && words[0] === 'ITERATE' ? statement.args[0].end : keywordEnd, clause)];
}

/** The copies of an ITERATE need a statement each once their masks differ. */
function unroll({ statement, points, via, copies }: Figure, clauses: readonly string[]): Edit {
  const name = via
    ? ` ${statement.args[statement.args.findLastIndex((t) => t.text.toUpperCase() === 'DO') - 1].text}`
    : '';
  const lines = copies.map(({ offset: [dx, dy] }, i) => {
    const numbers = points.flatMap(([x, y]) => [x + dx, y + dy]).map(microns);
    return `${statement.keyword}${clauses[i]} ${numbers.join(' ')}${name} ;`;
  });
  return {
    start: statement.start,
    end: statement.end,
    text: lines.join(`\n${indentAt(statement.file.text, statement.start)}`),
  };
}

/** New shapes join the port that they touch, since the shapes of one port are taken to be connected. */
function additions(sections: readonly Section[], added: readonly Shape[], origin: Point): Edit[] {
  if (added.length === 0) return [];
  const rects = added.flatMap((shape) => shape.rects);
  const touched = (section: Section): boolean =>
    shapesOf(section.figures).some((shape) => shape.rects.some((a) => rects.some((b) => touches(a, b))));
  const { children } = (sections.find(touched) ?? sections[0]).block;
  const like = children.find(({ keyword }) => keyword === 'LAYER') ?? children[0];
  return layerLines(added, origin).map((line) => lineAfter(children.at(-1)!.end, like, line));
}

export const rectLines = (shapes: readonly Shape[], [ox, oy]: Point): string[] =>
  shapes.flatMap(({ rects, mask }) =>
    rects.map((rect) => `RECT${mask ? ` MASK ${mask}` : ''} ${translate(rect, -ox, -oy).map(microns).join(' ')} ;`),
  );

export const layerLines = (shapes: readonly Shape[], origin: Point): string[] =>
  [...groupBy(shapes, (shape) => shape.layer)].flatMap(([layer, own]) => [
    `LAYER ${Buffer.from(layer).toString('latin1')} ;`,
    ...rectLines(own, origin).map((line) => `  ${line}`),
  ]);

function edgeTypeEdits(block: Statement, cell: Cell): Edit[] {
  const own = SIDES.flatMap((side) =>
    cell.edgeTypes.filter((type) => type.side === side && isOwnEdgeType(type.name)),
  ).map(({ side, name, row }) => `EDGETYPE ${side.toUpperCase()} ${name}${row ? ` CELLROW ${row}` : ''} ;`);
  const values = propertyValues(block, EDGE_TYPE);
  if (values.length === 0) {
    const last = block.children.at(-1);
    return last && own.length > 0 ? [lineAfter(last.end, last, `PROPERTY ${EDGE_TYPE} "${own.join(' ')}" ;`)] : [];
  }
  return values.flatMap((value, i) => {
    const statements = statementsIn(value);
    const kept = statements.filter((words) => !isOwnEdgeType(words[2])).map((words) => `${words.join(' ')} ;`);
    const added = i === values.length - 1 ? own : [];
    if (kept.length === statements.length && added.length === 0) return [];
    return [{ start: value.start, end: value.end, text: `"${[...kept, ...added].join(' ')}"` }];
  });
}
