// Rewrites LEF files for edited cells. A figure that an edit leaves alone keeps its text; any other becomes RECTs.
import { groupBy, minBy, remember } from '../../base/collections.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import { squaredDistance } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { bytesOf } from '../source.ts';
import type { Source } from '../source.ts';
import { splice } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { figuresOf } from './figures.ts';
import type { Figure } from './figures.ts';
import { appendShapes, layerLines, lineAfter, rectLines, removal } from './lines.ts';
import { sectionShapes } from './macro.ts';
import type { Macro, Section } from './macro.ts';
import { MARKS, marksText, propertyValues } from './properties.ts';
import type { Lef } from './read.ts';
import { childrenOf, failAt, nameOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

/** `cells` are what `applyEdit` makes of the macros' own: a shape that is unchanged is the same object. */
export const editLef = (lef: Lef, cells: ReadonlyMap<string, Cell>): Source[] =>
  withMacroEdits(lef, (macro) => {
    const cell = cells.get(macro.cell.name);
    return cell ? [...cellEdits(macro, cell), ...markEdits(macro, cell)] : [];
  });

export function withMacroEdits({ files, macros }: Lef, editsOf: (macro: Macro) => Edit[]): Source[] {
  const texts = new Map(
    macros.flatMap((macro) => {
      const [edits, { file, start, end }] = [editsOf(macro), macro.block];
      return edits.length > 0 ? [[macro.cell.name, splice(file.text, edits, start, end)] as const] : [];
    }),
  );
  // A macro that is given twice must stay the same in both places.
  const replace = (block: Statement): Edit[] => {
    const text = block.keyword === 'MACRO' ? texts.get(nameOf(block)) : undefined;
    return text === undefined ? [] : [{ start: block.start, end: block.end, text }];
  };
  return files.map(({ name, text, statements }) => ({
    name,
    bytes: bytesOf(splice(text, statements.flatMap(replace))),
  }));
}

function cellEdits({ block, ports, obstructions, origin }: Macro, cell: Cell): Edit[] {
  const pins = childrenOf(block, 'PIN');
  const listEdits = (sections: Section[], shapes: Shape[], keyword: string, last: Statement): Edit[] => {
    if (sections.length > 0) return sectionsEdits(sections, shapes, origin);
    if (shapes.length === 0) return [];
    const lines = [keyword, ...layerLines(shapes, origin).map((line) => `  ${line}`), 'END'];
    // A pin or a macro may have no statement at all.
    const end = last.keyword === (keyword === 'PORT' ? 'PIN' : 'MACRO') ? last.args[0].end : last.end;
    return lines.map((line) => lineAfter(end, last, line));
  };
  return [
    ...cell.pins.flatMap(({ name, shapes }, i) => {
      const pin = pins.find((other) => nameOf(other) === name)!;
      return listEdits(ports[i], shapes, 'PORT', pin.children.at(-1) ?? pin);
    }),
    ...listEdits(obstructions, cell.obstructions, 'OBS', pins.at(-1) ?? block.children.at(-1) ?? block),
  ];
}

function markEdits({ block, origin, cell: read }: Macro, { marks = [] }: Cell): Edit[] {
  if (JSON.stringify(marks) === JSON.stringify(read.marks ?? [])) return [];
  const [values, last] = [propertyValues(block, MARKS), block.children.at(-1)!];
  if (values.length === 0) return [lineAfter(last.end, last, `PROPERTY ${MARKS} ${marksText(marks, origin)} ;`)];
  return values.map(({ start, end }, i) => ({ start, end, text: marksText(i === 0 ? marks : [], origin) }));
}

/** A shape that has to be written, and the shape that was read which it belongs with. */
type NewShape = { shape: Shape; beside?: Shape };

/** For the PORTs of a pin, or the OBS of a macro. */
function sectionsEdits(sections: readonly Section[], shapes: readonly Shape[], origin: Point): Edit[] {
  const [read, kept] = [new Set(sectionShapes(sections)), new Set(shapes)];
  const drawn = sections.map(figuresOf);
  const replaced = new Set(drawn.flat().filter((figure) => figure.shapes.some((shape) => !kept.has(shape))));
  const added = shapes.filter((shape) => !read.has(shape));
  const newShapes = [
    ...[...replaced].flatMap((figure) => keptShapesOf(figure, kept)),
    ...withNearest(added, [...read], kept),
  ];
  const bySection = groupBy(
    newShapes,
    ({ beside }) => sections.find((section) => beside && section.shapes.includes(beside)) ?? sections[0],
  );
  return sections.flatMap((section, i) =>
    sectionEdits(section.block, drawn[i], replaced, bySection.get(section) ?? [], origin),
  );
}

/** What an edit leaves of a VIA or an ITERATE. */
function keptShapesOf(figure: Figure, kept: ReadonlySet<Shape>): NewShape[] {
  const left = figure.shapes.filter((shape) => kept.has(shape));
  if (left.some(({ slanted }) => slanted)) {
    const cause = 'an edit changes this via, whose slanted shapes cannot be written as rectangles.';
    failAt(figure.statement, cause, 'Undo that edit in the workbench.');
  }
  return left.map((shape) => ({ shape, beside: shape }));
}

/** The shapes of one port are taken to be connected, so new ones join what they touch, directly or through each other. */
function withNearest(added: readonly Shape[], read: readonly Shape[], kept: ReadonlySet<Shape>): NewShape[] {
  // Of shapes equally near, one on the same layer wins, and then one that is kept.
  const distance = (shape: Shape, other: Shape): number =>
    Math.min(...shape.rects.flatMap((a) => other.rects.map((b) => squaredDistance(a, b)))) +
    (shape.layer === other.layer ? 0 : 0.5) +
    (kept.has(other) ? 0 : 0.25);
  const waiting = new Set(
    added.map((shape) => {
      const beside = minBy(read, (other) => distance(shape, other));
      return { shape, beside, distance: beside ? distance(shape, beside) : Infinity };
    }),
  );
  const all = [...waiting];
  for (let next; (next = minBy(waiting, (one) => one.distance));) {
    waiting.delete(next);
    for (const one of waiting) {
      const through = distance(one.shape, next.shape);
      if (through < one.distance) [one.beside, one.distance] = [next.beside, through];
    }
  }
  return all;
}

/** A LAYER statement, with the WIDTHs and figures that it governs. */
interface LayerGroup {
  layer: Statement;
  widths: Statement[];
  figures: Figure[];
}

function layerGroupsIn(block: Statement, figures: readonly Figure[]): LayerGroup[] {
  const groups: LayerGroup[] = [];
  const drawn = new Map(figures.flatMap((figure) => (figure.via ? [] : [[figure.statement, figure] as const])));
  for (const statement of block.children) {
    if (statement.keyword === 'LAYER') groups.push({ layer: statement, widths: [], figures: [] });
    else if (statement.keyword === 'WIDTH') groups.at(-1)?.widths.push(statement);
    else if (drawn.has(statement)) groups.at(-1)!.figures.push(drawn.get(statement)!);
  }
  return groups;
}

function sectionEdits(
  block: Statement,
  figures: readonly Figure[],
  replaced: ReadonlySet<Figure>,
  newShapes: NewShape[],
  origin: Point,
): Edit[] {
  const lost = figures.filter((figure) => replaced.has(figure));
  if (lost.length + newShapes.length === 0) return [];
  if (lost.length === figures.length && newShapes.length === 0) {
    const frame = [
      { ...block, end: block.start + block.keyword.length },
      { ...block, start: block.close },
    ];
    return [...frame, ...block.children].map(removal);
  }

  // A LAYER statement may carry a spacing rule, so a shape stays under that of its neighbour.
  const groups = layerGroupsIn(block, figures);
  const added = new Map<LayerGroup | undefined, Shape[]>();
  for (const { shape, beside } of newShapes) {
    const onLayer = groups.filter(({ layer }) => nameOf(layer) === shape.layer);
    const group =
      onLayer.find((one) => beside && one.figures.some(({ shapes }) => shapes.includes(beside))) ?? onLayer.at(0);
    remember(added, group, () => []).push(shape);
  }
  const groupEdits = (group: LayerGroup): Edit[] => {
    const last = group.figures.at(-1)?.statement ?? group.layer;
    if (added.has(group)) return rectLines(added.get(group)!, origin).map((line) => lineAfter(last.end, last, line));
    const isEmptied = group.figures.length > 0 && group.figures.every((figure) => replaced.has(figure));
    return isEmptied ? [group.layer, ...group.widths].map(removal) : [];
  };
  return [
    ...lost.map(({ statement }) => removal(statement)),
    ...groups.flatMap(groupEdits),
    ...appendShapes(block, added.get(undefined) ?? [], origin),
  ];
}
