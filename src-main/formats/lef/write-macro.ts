// The edits that turn a macro's text into that of a coloured cell.
import { range } from '../../base/collections.ts';
import { microns } from '../../base/units.ts';
import { SIDES } from '../../db/cell.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import type { Layers } from '../../db/technology.ts';
import { touches } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { offsetOf } from '../repetition.ts';
import { encode } from '../source.ts';
import { insertAt } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { digitsFor } from '../via.ts';
import { figuresOf } from './figures.ts';
import type { Figure } from './figures.ts';
import { appendShapes, indentOf, lineAfter } from './lines.ts';
import type { Macro, Section } from './macro.ts';
import { EDGE_TYPE, propertyValues, statementsIn } from './properties.ts';
import { childOf, failAt } from './syntax.ts';
import type { Position, Statement } from './syntax.ts';

const SLANTED_VIA =
  'three digits cannot give this via its masks, and its slanted shapes cannot be written as rectangles.';

/**
 * `cell` is the macro's own with other masks and edge types. Each of its lists of shapes starts with those that were
 * read; any further ones are added.
 */
export function macroEdits(macro: Macro, cell: Cell, layers: Layers): Edit[] {
  const { block, origin } = macro;
  const needsFixedMask = cell.fixedMask && !macro.cell.fixedMask;
  const head = (childOf(block, 'CLASS') ?? block.args[0]).end;
  return [
    ...(needsFixedMask ? [lineAfter(head, block.children.at(0) ?? block, 'FIXEDMASK ;')] : []),
    ...macro.ports.flatMap((ports, i) => shapeEdits(ports, cell.pins[i].shapes, origin, layers)),
    ...shapeEdits(macro.obstructions, cell.obstructions, origin, layers),
    ...edgeTypeEdits(block, cell),
  ];
}

/** The edits that make a macro a variant of itself: electrically the same, under another name, with its own GDSII. */
export function variantEdits({ block }: Macro, variant: string): Edit[] {
  const [{ text: original, start, end }] = block.args;
  const name = encode(variant);
  const foreign = childOf(block, 'FOREIGN')?.args[0];
  // LEF has EEQ before SIZE.
  const size: Position = childOf(block, 'SIZE') ?? { file: block.file, start: block.close };
  return [
    { start, end, text: name },
    ...(foreign ? [{ ...foreign, text: name }] : []),
    ...(childOf(block, 'EEQ') ? [] : [insertAt(size.start, `EEQ ${original} ;\n${indentOf(size)}`)]),
    { start: block.end - original.length, end: block.end, text: name },
  ];
}

/** For the PORTs of a pin, or the OBS of a macro. */
function shapeEdits(sections: readonly Section[], shapes: readonly Shape[], origin: Point, layers: Layers): Edit[] {
  let next = 0;
  const edits = sections.flatMap((section) => {
    const redrawn: Shape[][] = [];
    const masks = figuresOf(section).flatMap((figure) => {
      const own = shapes.slice(next, (next += figure.shapes.length));
      if (own.every(({ mask }, i) => mask === figure.shapes[i].mask)) return [];
      const edit = maskEdit(figure, own, layers);
      if (edit) return [edit];
      if (own.some(({ slanted }) => slanted))
        failAt(figure.statement, SLANTED_VIA, "Draw the via's shapes in the macro.");
      redrawn.push(own);
      return [{ start: figure.statement.start, end: figure.statement.end, text: '' }];
    });
    return [...masks, ...appendShapes(section.block, redrawn.flat(), origin)];
  });
  const added = shapes.slice(next);
  return added.length === 0 ? edits : [...edits, ...appendShapes(sectionFor(added, sections).block, added, origin)];
}

/** Undefined for a via whose masks no digits can give, which has to be drawn shape by shape. */
function maskEdit(figure: Figure, shapes: readonly Shape[], layers: Layers): Edit | undefined {
  const { via } = figure;
  const size = via?.shapes.length ?? 1;
  const clauses = range(shapes.length / size).map((copy) => {
    const masks = shapes.slice(copy * size, (copy + 1) * size).map(({ mask }) => mask);
    const digits = via ? digitsFor(masks, via, layers) : String(masks[0] ?? '');
    return digits && ` MASK ${digits}`;
  });
  if (!clauses.every((clause) => clause !== undefined)) return undefined;
  return clauses.every((clause) => clause === clauses[0]) ? setMask(figure, clauses[0]) : unroll(figure, clauses);
}

function setMask({ statement: { keyword, start, args } }: Figure, clause: string): Edit {
  const words = args.slice(0, 2).map((token) => token.text.toUpperCase());
  const keywordEnd = start + keyword.length;
  const old = words.indexOf('MASK');
  if (old >= 0) return { start: args[old - 1]?.end ?? keywordEnd, end: args[old + 1].end, text: clause };
  // LEF has "RECT MASK m ITERATE" but "VIA ITERATE MASK m".
  return insertAt(keyword === 'VIA' && words[0] === 'ITERATE' ? args[0].end : keywordEnd, clause);
}

/** The copies of an ITERATE need a statement each once their masks differ. */
function unroll({ statement, via, iterate }: Figure, clauses: readonly string[]): Edit {
  const { keyword, args, start, end } = statement;
  const name = via ? ` ${args[args.findLastIndex(({ text }) => text.toUpperCase() === 'DO') - 1].text}` : '';
  const lines = clauses.map((clause, copy) => {
    const [dx, dy] = offsetOf(iterate!, copy);
    const numbers = iterate!.points.flatMap(([x, y]) => [x + dx, y + dy]).map(microns);
    return `${keyword}${clause} ${numbers.join(' ')}${name} ;`;
  });
  return { start, end, text: lines.join(`\n${indentOf(statement)}`) };
}

/** New shapes join the port that they touch, since the shapes of one port are taken to be connected. */
function sectionFor(added: readonly Shape[], sections: readonly Section[]): Section {
  const rects = added.flatMap((shape) => shape.rects);
  const isTouched = ({ shapes }: Section): boolean =>
    shapes.some((shape) => shape.rects.some((a) => rects.some((b) => touches(a, b))));
  return sections.find(isTouched) ?? sections[0];
}

function edgeTypeEdits(block: Statement, cell: Cell): Edit[] {
  const own = SIDES.flatMap((side) =>
    cell.edgeTypes.filter((type) => type.side === side && isOwnEdgeType(type.name)),
  ).map(({ side, name, row }) => `EDGETYPE ${side.toUpperCase()} ${name}${row ? ` CELLROW ${row}` : ''} ;`);
  const values = propertyValues(block, EDGE_TYPE);
  if (values.length === 0) {
    const last = block.children.at(-1);
    const line = `PROPERTY ${EDGE_TYPE} "${own.join(' ')}" ;`;
    return own.length > 0 ? [lineAfter((last ?? block.args[0]).end, last ?? block, line)] : [];
  }
  return values.flatMap((value, i) => {
    const statements = statementsIn(value);
    const kept = statements.filter((words) => !isOwnEdgeType(words[2])).map((words) => `${words.join(' ')} ;`);
    const added = i === values.length - 1 ? own : [];
    if (kept.length === statements.length && added.length === 0) return [];
    return [{ start: value.start, end: value.end, text: `"${[...kept, ...added].join(' ')}"` }];
  });
}
