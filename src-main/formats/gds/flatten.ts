// A library's cells as flat polygons, paths and labels, on all layers.
import { count } from '../../base/text.ts';
import type { Point } from '../../geometry/rect.ts';
import { apply, IDENTITY } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { hasAbsoluteWidth, isFigure, isReference, pointsOf } from './element.ts';
import type { Element, GdsFile } from './element.ts';
import { figureOf, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { Hierarchy, refusal } from './hierarchy.ts';
import type { Gds, Structure } from './read.ts';
import { RECORD } from './records.ts';

/** A rectangle has five. */
const MAX_CELL_POINTS = 5_000_000;
const MAX_LIBRARY_POINTS = 20_000_000;
const REMEDY = 'Give only standard cells.';

/** A TEXT element that was read, at a point in model units. */
export interface Label {
  file: GdsFile;
  element: Element;
  point: Point;
  /** Another layer number than its own. */
  layer?: number;
}

/** An element in its place. `from` is the structure that the cell places, if the element is not the cell's own. */
export interface Occurrence<T> {
  item: T;
  element: Element;
  from?: string;
}

const hierarchyOf = (gds: Gds): Hierarchy =>
  new Hierarchy(gds, {
    own: ({ elements }) => ({
      size: elements.reduce((size, element) => size + (isReference(element) ? 0 : element.pointCount), 0),
      fixedSize: elements.some(hasAbsoluteWidth),
    }),
    most: MAX_CELL_POINTS,
    noun: 'points',
    remedy: REMEDY,
  });

/**
 * A function that gives a structure's polygons and paths, with those of every structure that it places. `planned` are
 * the structures whose figures will all be kept.
 */
export function flattener(gds: Gds, planned: readonly Structure[] = []): (structure: Structure) => GdsFigure[] {
  const hierarchy = hierarchyOf(gds);
  let total = 0;
  for (const structure of planned) {
    const { size, instances } = hierarchy.extentOf(structure);
    if ((total += Math.max(size, instances)) <= MAX_LIBRARY_POINTS) continue;
    const cause = `takes the flattened library to more than ${count(MAX_LIBRARY_POINTS)} points, the limit`;
    throw refusal(structure, cause, REMEDY);
  }
  return (structure) => {
    const figures: GdsFigure[] = [];
    walk(hierarchy, structure, IDENTITY, (element, file, at) => {
      if (isFigure(element)) figures.push(placedFigure(element, file, at));
    });
    return figures;
  };
}

/** The same figures and the labels, in cell coordinates, each with where it comes from. */
export function figuresAndLabels(
  gds: Gds,
  top: Structure,
  toCell: Transform,
): { figures: Occurrence<GdsFigure>[]; labels: Occurrence<Label>[] } {
  const [figures, labels]: [Occurrence<GdsFigure>[], Occurrence<Label>[]] = [[], []];
  walk(hierarchyOf(gds), top, toCell, (element, file, at, from) => {
    if (isFigure(element)) figures.push({ item: placedFigure(element, file, at), element, from });
    else if (element.kind === RECORD.TEXT)
      labels.push({ item: { file, element, point: apply(at, pointsOf(element, file)[0]) }, element, from });
  });
  return { figures, labels };
}

/** Transforming also takes off the noise of a database unit that is no whole number of the model's. */
const placedFigure = (element: Element, file: GdsFile, at: Transform): GdsFigure =>
  at === IDENTITY && Number.isInteger(file.unit)
    ? figureOf(element, file)
    : transformFigure(figureOf(element, file), at);

function walk(
  hierarchy: Hierarchy,
  top: Structure,
  toCell: Transform,
  visit: (element: Element, file: GdsFile, at: Transform, from?: string) => void,
): void {
  const descend = (structure: Structure, at: Transform, from?: string): void => {
    for (const element of hierarchy.extentOf(structure).elements) {
      if (!isReference(element)) visit(element, structure.file, at, from);
      else hierarchy.instances(element, structure, at, (child, inner) => descend(child, inner, from ?? child.name));
    }
  };
  descend(top, toCell);
}
