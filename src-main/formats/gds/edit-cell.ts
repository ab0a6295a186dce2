// What an edit drops from a cell's structure, and what it adds.
import type { Shape } from '../../db/cell.ts';
import { apply, invert } from '../../geometry/transform.ts';
import { numbersOf } from '../layer-map.ts';
import type { Element } from './element.ts';
import { areaOfFigure, layerKey, rectFigure, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { partsOf } from './flatten.ts';
import type { Label, Part } from './flatten.ts';
import { followLabels } from './labels.ts';
import type { CellChange } from './labels.ts';
import type { CellLayout, Layouts } from './layouts.ts';
import type { Rewrite } from './write.ts';

export interface CellRewrite extends Rewrite {
  /** The placed structures that hold something which changes. */
  opened: Set<string>;
  /** Their elements that have to do with the edited layers. What stays of these is now the cell's own. */
  hoisted: Set<Element>;
}

export function cellRewrite(change: CellChange, { gds, map, cells }: Layouts): CellRewrite {
  const layout = cells.get(change.before.name)!;
  const { structure, toCell } = layout;
  const parts = partsOf(gds, structure, toCell);
  const entries = map.filter(({ name }) => change.layers.includes(name));
  const editedKeys = new Set(entries.flatMap(numbersOf).map(layerKey));
  const metal = parts.figures.filter(({ item }) => editedKeys.has(layerKey(item)));
  const wanted = new Map(wantedFigures(change, layout, map).map((figure) => [keyOf(figure), figure]));
  const items = <T>(list: readonly Part<T>[]): T[] => list.map(({ item }) => item);
  const followed = followLabels(change, items(parts.labels), items(parts.figures), map, structure.file.unit);
  const [labels, markers] = [concerned(parts.labels, followed.labels), concerned(parts.figures, followed.markers)];
  const labelAfter = (label: Label): Label[] => followed.labels.get(label) ?? [label];
  const markerAfter = (marker: GdsFigure): GdsFigure[] => followed.markers.get(marker) ?? [marker];

  const changed = new Set<Part<unknown>>([
    ...metal.filter(({ item }) => !wanted.has(keyOf(item))),
    ...labels.filter(({ item }) => labelAfter(item)[0] !== item),
    ...markers.filter(({ item }) => markerAfter(item)[0] !== item),
  ]);
  const opened = new Set([...changed].flatMap(({ from }) => from ?? []));
  const isOpened = ({ from }: Part<unknown>): boolean => from !== undefined && opened.has(from);
  const hoisted = new Set([...metal, ...labels, ...markers].filter(isOpened).map(({ element }) => element));
  const isGone = (part: Part<unknown>): boolean => changed.has(part) || isOpened(part);
  const dropped = new Set([...changed].map(({ element }) => element));
  for (const part of metal) if (!isGone(part)) wanted.delete(keyOf(part.item));

  const figures = markers.filter(isGone).flatMap(({ item }) => markerAfter(item));
  const texts = labels.filter(isGone).flatMap(({ item }) => labelAfter(item));
  const toStructure = invert(toCell);
  return {
    structure,
    opened,
    hoisted,
    drop: (element) => dropped.has(element),
    add: [...wanted.values(), ...figures].map((figure) => transformFigure(figure, toStructure)),
    labels: texts.map((label) => ({ ...label, point: apply(toStructure, label.point) })),
  };
}

/** An element that is placed several times goes from all of its places at once. */
function concerned<T>(parts: readonly Part<T>[], followed: ReadonlyMap<T, unknown>): Part<T>[] {
  const elements = new Set(parts.filter(({ item }) => followed.has(item)).map(({ element }) => element));
  return parts.filter(({ element }) => elements.has(element));
}

const keyOf = (figure: GdsFigure): string => `${layerKey(figure)} ${areaOfFigure(figure).rects.join()}`;

/** The edited layers' figures. A shape that was read keeps its figure, and so does its copy on a mask. */
function wantedFigures({ after, layers }: CellChange, layout: CellLayout, map: Layouts['map']): GdsFigure[] {
  const read = new Map<Shape['rects'], GdsFigure>(layout.shapes.map(({ rects }, i) => [rects, layout.figures[i]]));
  return after.layout!.flatMap(({ layer, rects, mask }) => {
    if (!layers.includes(layer)) return [];
    const { drawn, masks } = map.find(({ name }) => name === layer)!;
    const [target, figure] = [mask ? masks[mask - 1] : drawn, read.get(rects)];
    return figure ? [{ ...figure, ...target }] : rects.map((rect) => rectFigure(target, rect));
  });
}
