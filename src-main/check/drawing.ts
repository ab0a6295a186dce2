// The faults that an edit brings into a cell. Those that the imported cell has already are not the edit's.
import type { CellGeometry } from '../model/cell.ts';
import { groupBy, once, pairs } from '../model/collections.ts';
import { applyEdit, boxesOf, editableLayers, editBoxes, editedLayers, isEmptyEdit, isMark } from '../model/edit.ts';
import type { Box, CellEdit } from '../model/edit.ts';
import {
  between,
  boundsOf,
  centreOf,
  grow,
  hasArea,
  heightOf,
  overlaps,
  touches,
  transpose,
  widthOf,
} from '../model/geometry.ts';
import type { Rect } from '../model/geometry.ts';
import { union } from '../model/region.ts';
import { ruleLayers } from '../model/rules.ts';
import type { Rules } from '../model/rules.ts';
import { layerNamed } from '../model/technology.ts';
import type { Layer, Technology } from '../model/technology.ts';
import { at, nm } from '../model/text.ts';
import { checkWiring } from './cell.ts';
import type { Finding } from './finding.ts';
import { netFaults } from './nets.ts';
import { bareParts, gapSquared } from './shapes.ts';
import { cutFaults } from './trim-cuts.ts';

export interface DrawingTerms {
  rules: Rules;
  technology: Technology;
  /** Under the pin layer. */
  contacts: readonly Rect[];
}

/** A place where a length falls short. */
interface Shortfall {
  length: number;
  where: Rect;
}

export function checkDrawing(
  imported: CellGeometry,
  edit: CellEdit,
  { rules, technology, contacts }: DrawingTerms,
): Finding[] {
  if (isEmptyEdit(edit)) return [];
  const layers = ruleLayers(rules);
  const before = boxesOf(imported, editableLayers(imported, layers)).filter((box) => !isMark(box));
  const after = editBoxes(before, edit).filter((box) => !isMark(box));
  const faultsOf = (cell: CellGeometry): Finding[] => [
    ...checkWiring(cell, rules).findings,
    ...cutFaults(cell, rules.pins),
  ];
  const wiring = faultsOf(applyEdit(imported, edit));
  const known = new Set(wiring.length > 0 ? faultsOf(imported).map(({ message }) => message) : []);
  return [
    ...netFaults(before, after, { layers, contacts }),
    ...layers.flatMap((name) => {
      if (!editedLayers(edit).includes(name)) return [];
      const [old, now] = [before, after].map((boxes) => rectsOn(boxes, name));
      const layer = layerNamed(technology, name)!;
      return [...sizeFaults(old, now, layer), ...overhangs(imported, old, now, name)];
    }),
    ...wiring.filter(({ message }) => !known.has(message)),
  ];
}

const rectsOn = (boxes: readonly Box[], layer: string): Rect[] =>
  union(boxes.flatMap((box) => (box.layer === layer ? [box.rect] : [])));

function sizeFaults(old: Rect[], now: Rect[], { name, width = 0, spacing = 0, centreToCentre }: Layer): Finding[] {
  const tests = [
    ['width', width, narrows, 'wide'],
    ['spacing', centreToCentre ? 0 : spacing, gaps, 'apart'],
  ] as const;
  return tests.flatMap(([rule, least, find, word]) => {
    const given = once(() => find(old, least));
    const isNew = ({ length, where }: Shortfall): boolean =>
      !given().some(
        (other) => other.length <= length && bareParts([grow(where, 1)], [grow(other.where, 1)]).length === 0,
      );
    // One gap or neck is found between several pairs of rectangles.
    const found = find(now, least)
      .filter(isNew)
      .sort((a, b) => a.length - b.length);
    const distinct = found.filter(({ where }, i) => !found.slice(0, i).some((other) => touches(where, other.where)));
    return distinct.map(({ length, where }) => ({
      rule,
      layer: name,
      message: `${name} is ${nm(length)} ${word} at ${at(centreOf(where))}; the least ${rule} is ${nm(least)}.`,
      where: found.filter((other) => touches(where, other.where)).map((other) => other.where),
    }));
  });
}

/** `rects` are as `union` gives them, each as wide as the metal is there. */
function narrows(rects: readonly Rect[], least: number): Shortfall[] {
  const upright = union(rects.map(transpose)).map(transpose);
  const straight = [
    ...rects.map((where) => ({ length: widthOf(where), where })),
    ...upright.map((where) => ({ length: heightOf(where), where })),
  ];
  // Two wires that overlap only at their corners are joined by a diagonal neck.
  const corners = [...groupBy(innerCorners(rects), ({ slope }) => slope).values()].flatMap((own) => [...pairs(own)]);
  const necks = corners.flatMap(([a, b]) => {
    const where = between(a.point, b.point);
    const faces =
      a.toward === -b.toward &&
      (b.point[0] - a.point[0]) * a.toward <= 0 &&
      (b.point[1] - a.point[1]) * a.toward * a.slope <= 0;
    return faces && !(hasArea(where) && bareParts([where], rects).length > 0)
      ? [{ length: Math.hypot(widthOf(where), heightOf(where)), where }]
      : [];
  });
  return [...straight, ...necks].filter(({ length }) => length < least);
}

/** The corners that bite into the metal. The bare quarter lies `toward` +x or -x, on a diagonal of this `slope`. */
function innerCorners(rects: readonly Rect[]): { point: Rect; toward: number; slope: number }[] {
  const points = new Map(
    rects.flatMap(([x0, y0, x1, y1]) => [x0, x1].flatMap((x) => [y0, y1].map((y) => [`${x} ${y}`, [x, y]] as const))),
  );
  return [...points.values()].flatMap(([x, y]) => {
    const near = rects.filter(([x0, y0, x1, y1]) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
    if (near.length < 2) return [];
    const isMetal = (dx: number, dy: number): boolean =>
      near.some((rect) => overlaps(rect, grow([x + dx, y + dy, x + dx, y + dy], 0.5)));
    return [1, -1].flatMap((dx) =>
      [1, -1].flatMap((dy) =>
        !isMetal(dx, dy) && isMetal(-dx, dy) && isMetal(dx, -dy)
          ? [{ point: [x, y, x, y] as const, toward: dx, slope: dx * dy }]
          : [],
      ),
    );
  });
}

/** Between two shapes, or in a notch of one. */
function gaps(rects: readonly Rect[], least: number): Shortfall[] {
  return [...pairs(rects)].flatMap(([a, b]) => {
    const squared = gapSquared(a, b);
    if (squared === 0 || squared >= least ** 2) return [];
    const where = between(a, b);
    const isOpen = hasArea(where)
      ? bareParts([where], rects).length > 0 && !isCorner(where, a, b, rects)
      : !rects.some((rect) => rect !== a && rect !== b && touches(rect, [...centreOf(where), ...centreOf(where)]));
    return isOpen ? [{ length: Math.sqrt(squared), where }] : [];
  });
}

/** Two rectangles lie corner to corner, with other metal in the way or joining them there. */
function isCorner(where: Rect, a: Rect, b: Rect, rects: readonly Rect[]): boolean {
  const isDiagonal = (a[2] < b[0] || b[2] < a[0]) && (a[3] < b[1] || b[3] < a[1]);
  return isDiagonal && rects.some((rect) => rect !== a && rect !== b && touches(rect, where));
}

function overhangs({ width, height }: CellGeometry, old: Rect[], now: Rect[], layer: string): Finding[] {
  const where = bareParts(now, [[0, 0, width, height], ...old]);
  if (where.length === 0) return [];
  return [
    { rule: 'outside', layer, message: `${layer} runs out of the cell at ${at(centreOf(boundsOf(where)))}.`, where },
  ];
}
