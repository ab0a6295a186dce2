import { range, remember } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';
import type { Point } from '../../model/geometry.ts';
import { count } from '../../model/text.ts';
import type { Transform } from '../../model/transform.ts';
import { transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { isReference, placeOf } from './read.ts';
import type { Element, Gds, Structure } from './read.ts';
import { RECORD } from './records.ts';

const MAX_FIGURES = 1_000_000;
const MAX_DEPTH = 64;

/** A function that gives a structure's polygons and paths, with those of every structure that it places. */
export function flattener(gds: Gds): (structure: Structure) => GdsFigure[] {
  const done = new Map<Structure, GdsFigure[]>();

  const flatten = (structure: Structure, ancestors: readonly Structure[]): GdsFigure[] =>
    remember(done, structure, () => {
      let total = 0;
      return structure.elements.flatMap((element) => {
        if (element.kind === RECORD.TEXT || element.kind === RECORD.NODE) return [];
        if (!isReference(element)) return [figureOf(element, structure.file.unit)];
        const chain = [...ancestors, structure];
        const figures = flatten(childOf(gds, element, chain), chain);
        total += figures.length * element.columns * element.rows;
        if (total > MAX_FIGURES)
          throw refusal(
            structure,
            element,
            `flattens to more than ${count(MAX_FIGURES)} shapes`,
            'Give only standard cells.',
          );
        if (figures.length === 0) return [];
        return placements(element, structure.file.unit).flatMap((at) =>
          figures.map((figure) => transformFigure(figure, at)),
        );
      });
    });

  return (structure) => flatten(structure, []);
}

const refusal = ({ file, name }: Structure, { start }: Element, cause: string, remedy: string): InputError =>
  new InputError(placeOf(file, start), `cell ${name} ${cause}.`, remedy);

/** The structure that a reference places. `chain` leads from the top down to the one that has the reference. */
export function childOf(gds: Gds, element: Element, chain: readonly Structure[]): Structure {
  const refuse = (cause: string, remedy: string): InputError => refusal(chain.at(-1)!, element, cause, remedy);
  const child = gds.structures.get(element.target!);
  if (!child) throw refuse(`places cell ${element.target}, which no GDSII file defines`, 'Add its file to --gds.');
  if (chain.includes(child)) throw refuse(`places ${child.name}, which contains it`, 'Remove the circular reference.');
  if (chain.length > MAX_DEPTH) throw refuse(`lies more than ${MAX_DEPTH} references deep`, 'Flatten the cell.');
  return child;
}

export function figureOf({ kind, layer, datatype, xy, pathType, width, extensions }: Element, unit: number): GdsFigure {
  const points = range(xy.length / 2).map((i): Point => [xy[2 * i] * unit, xy[2 * i + 1] * unit]);
  if (kind !== RECORD.PATH) return { layer, datatype, points };
  const path = {
    type: pathType,
    width: Math.abs(width) * unit,
    extensions: [extensions[0] * unit, extensions[1] * unit] as const,
  };
  return { layer, datatype, points, path };
}

/** A reference mirrors about the x axis, then magnifies and rotates, then moves. An array's lattice may be skewed. */
export function placements(
  { kind, xy, mirrored, magnification, angle, columns, rows }: Element,
  unit: number,
): Transform[] {
  const exact = angle % 90 === 0 ? Math.round : Number;
  const cos = exact(Math.cos((angle * Math.PI) / 180)) * magnification;
  const sin = exact(Math.sin((angle * Math.PI) / 180)) * magnification;
  const flip = mirrored ? -1 : 1;
  const at = (x: number, y: number): Transform => [cos, -sin * flip, sin, cos * flip, x * unit, y * unit];
  const [x, y, columnX, columnY, rowX, rowY] = xy;
  if (kind === RECORD.SREF) return [at(x, y)];
  return range(rows).flatMap((row) =>
    range(columns).map((column) =>
      at(
        x + ((columnX - x) * column) / columns + ((rowX - x) * row) / rows,
        y + ((columnY - y) * column) / columns + ((rowY - y) * row) / rows,
      ),
    ),
  );
}
