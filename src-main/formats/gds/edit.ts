// Rewrites GDSII for edited cells, in such a way that no other cell changes with them.
import { remember } from '../../base/collections.ts';
import type { ContactMoves, Shape } from '../../db/cell.ts';
import { meets } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { apply, invert } from '../../geometry/transform.ts';
import { numbersOf, shapeFigures } from '../layer-map.ts';
import { contactNumbers } from './devices.ts';
import type { Element } from './element.ts';
import { areaOfFigure, layerKey, rectFigure, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { figuresAndLabels } from './flatten.ts';
import type { Label, Occurrence } from './flatten.ts';
import { followLabels } from './labels.ts';
import type { CellChange } from './labels.ts';
import type { CellLayout, Layouts } from './layouts.ts';
import { targetsOf } from './read.ts';
import type { Gds, Structure } from './read.ts';
import { unusedName, writeGds } from './write.ts';
import type { Rewrite } from './write.ts';

/** `macros` are the names of the structures that are cells of the library. */
export function editGds(layouts: Layouts, changes: readonly CellChange[], macros: ReadonlySet<string>): Uint8Array {
  const { gds } = layouts;
  const edited = new Map(changes.map((change) => cellRewrite(change, layouts)).map((one) => [one.structure, one]));
  const copies: Rewrite[] = [];
  // A cell that places an edited one places a copy of that as it was.
  const asImported = copier(gds, copies, 'IMPORTED', (structure) => edited.has(structure));

  // Where edited metal comes from a placed cell, that gives way to a copy without it.
  const retargetOf = ({ structure, opened, hoisted }: CellRewrite): Renamer => {
    const drop = (element: Element): boolean => hoisted.has(element);
    const needsCopy = (child: Structure): boolean => edited.has(child) || child.elements.some(drop);
    const emptied = copier(gds, copies, structure.name, needsCopy, drop);
    return (name) => (opened.has(name) ? emptied : asImported)(name);
  };
  const rewrites = [...gds.structures.values()].map((structure): Rewrite => {
    const own = edited.get(structure);
    if (!own && !macros.has(structure.name)) return { structure };
    const retarget = own ? retargetOf(own) : asImported;
    targetsOf(structure).forEach((name) => retarget(name));
    return { ...own, structure, retarget };
  });
  return writeGds(gds, [...rewrites, ...copies]);
}

type Renamer = (name: string) => string;

/** Gives the name of a copy for each structure that needs one or places one that does. It joins `copies` on first use. */
function copier(
  gds: Gds,
  copies: Rewrite[],
  suffix: string,
  needsCopy: (structure: Structure) => boolean,
  drop?: Rewrite['drop'],
): Renamer {
  const names = new Map<string, string>();
  const isTaken = (name: string): boolean => gds.structures.has(name) || copies.some((copy) => copy.name === name);
  const retarget: Renamer = (name) =>
    remember(names, name, () => {
      // A block may have missing or circular references, which only standard cells are checked for.
      names.set(name, name);
      const structure = gds.structures.get(name);
      if (!structure) return name;
      const inherited = targetsOf(structure).filter((target) => retarget(target) !== target);
      if (!needsCopy(structure) && inherited.length === 0) return name;
      const copy = unusedName(`${name}_${suffix}`, isTaken);
      copies.push({ structure, drop, retarget, name: copy });
      return copy;
    });
  return retarget;
}

interface CellRewrite extends Rewrite {
  /** The structures that the cell places, and that hold something which changes. */
  opened: Set<string>;
  /** Their elements that have to do with the edited layers. What stays of these is now the cell's own. */
  hoisted: Set<Element>;
}

function cellRewrite(change: CellChange, { gds, map, cells }: Layouts): CellRewrite {
  const layout = cells.get(change.before.name)!;
  const { structure, toCell } = layout;
  const flat = figuresAndLabels(gds, structure, toCell);
  const entries = map.filter(({ name }) => change.layers.includes(name));
  const moves = change.after.movedContacts ?? [];
  const items = <T>(list: readonly Occurrence<T>[]): T[] => list.map(({ item }) => item);
  const figuresOn = (keys: readonly string[]): Occurrence<GdsFigure>[] =>
    flat.figures.filter(({ item }) => keys.includes(layerKey(item)));
  const contacts = moves.map(({ key }) => figuresOn(contactNumbers({ map }, key)));
  const metal = [...figuresOn(entries.flatMap(numbersOf).map(layerKey)), ...contacts.flat()];
  const figuresAfter = [
    ...wantedFigures(change, layout, map),
    ...moves.flatMap((move, i) => movedFigures(items(contacts[i]), move)),
  ];
  const wanted = new Map(figuresAfter.map((figure) => [keyOf(figure), figure]));
  const followed = followLabels(change, items(flat.labels), items(flat.figures), map, structure.file.unit);
  const [labels, markers] = [concerned(flat.labels, followed.labels), concerned(flat.figures, followed.markers)];
  const labelAfter = (label: Label): Label[] => followed.labels.get(label) ?? [label];
  const markerAfter = (marker: GdsFigure): GdsFigure[] => followed.markers.get(marker) ?? [marker];

  const changed = new Set<Occurrence<unknown>>([
    ...metal.filter(({ item }) => !wanted.has(keyOf(item))),
    ...labels.filter(({ item }) => labelAfter(item)[0] !== item),
    ...markers.filter(({ item }) => markerAfter(item)[0] !== item),
  ]);
  const opened = new Set([...changed].flatMap(({ from }) => from ?? []));
  const isOpened = ({ from }: Occurrence<unknown>): boolean => from !== undefined && opened.has(from);
  const hoisted = new Set([...metal, ...labels, ...markers].filter(isOpened).map(({ element }) => element));
  const isGone = (one: Occurrence<unknown>): boolean => changed.has(one) || isOpened(one);
  const dropped = new Set([...changed].map(({ element }) => element));
  for (const one of metal) if (!isGone(one)) wanted.delete(keyOf(one.item));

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
function concerned<T>(all: readonly Occurrence<T>[], followed: ReadonlyMap<T, unknown>): Occurrence<T>[] {
  const elements = new Set(all.filter(({ item }) => followed.has(item)).map(({ element }) => element));
  return all.filter(({ element }) => elements.has(element));
}

const keyOf = (figure: GdsFigure): string => `${layerKey(figure)} ${areaOfFigure(figure).rects.join()}`;

/** The edited layers' figures. A shape that was read keeps its figure, and so does its copy on a mask. */
function wantedFigures({ after, layers }: CellChange, layout: CellLayout, map: Layouts['map']): GdsFigure[] {
  const read = new Map<Shape['rects'], GdsFigure>(layout.shapes.map(({ rects }, i) => [rects, layout.figures[i]]));
  return after.layout!.flatMap((shape) =>
    layers.includes(shape.layer) ? shapeFigures(map, shape, read.get(shape.rects)) : [],
  );
}

/** A contact layer's figures after the moves. One that they leave alone stays as it was read. */
function movedFigures(figures: readonly GdsFigure[], { key, removed, added }: ContactMoves): GdsFigure[] {
  const [layer, datatype] = key.split('/').map(Number);
  const kept = figures.flatMap((figure) => {
    const { rects } = areaOfFigure(figure);
    return meets(rects, removed) ? subtract(rects, removed).map((rect) => rectFigure(figure, rect)) : figure;
  });
  return [...kept, ...added.map((rect) => rectFigure({ layer, datatype }, rect))];
}
