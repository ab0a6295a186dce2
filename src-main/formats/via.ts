// Vias as LEF and DEF both give them: by the parameters of a VIARULE, and with three digits for their masks.
import { groupBy, range, sum } from '../base/collections.ts';
import { count } from '../base/text.ts';
import type { Shape } from '../db/cell.ts';
import { rotateMask } from '../db/mask-shift.ts';
import type { Layer, Layers, Via, ViaArray } from '../db/technology.ts';
import { around, boundsOf, grow, translate } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';

const MAX_CUTS = 100_000;

const ZERO: Point = [0, 0];
export const ARRAY_DEFAULTS = { origin: ZERO, offsets: [ZERO, ZERO], rows: 1, columns: 1 };

/** What is wrong with it, if anything, in words that follow its name. */
export function arrayError({ size, rows, columns, pattern }: ViaArray): string | undefined {
  if (rows * columns > MAX_CUTS) return `has more than ${count(MAX_CUTS)} cuts, which is the limit`;
  if (!(size[0] > 0 && size[1] > 0)) return 'has cuts of no size';
  if (!pattern) return undefined;
  const runs = /^[\da-f]+_(r[\da-f]{2}|[\da-f])+(_[\da-f]+_(r[\da-f]{2}|[\da-f])+)*(_m[rc])?$/i.test(pattern)
    ? patternRuns(pattern)
    : [];
  const fits = sum(runs.map(({ times }) => times)) === rows && runs.every(({ bits }) => bits.length >= columns);
  return fits ? undefined : `has a PATTERN that does not give ${rows} by ${columns} cuts`;
}

export function arrayShapes(via: ViaArray, withCuts = true): Shape[] {
  const { layers, size, spacing, enclosures, offsets, origin, rows, columns, pattern } = via;
  const [stepX, stepY] = [size[0] + spacing[0], size[1] + spacing[1]];
  const array = around(origin, (columns * stepX - spacing[0]) / 2, (rows * stepY - spacing[1]) / 2);
  const first: Rect = [array[0], array[1], array[0] + size[0], array[1] + size[1]];
  const metal = (layer: string, i: number): Shape => ({
    layer,
    rects: [translate(grow(array, ...enclosures[i]), ...offsets[i])],
  });
  const present: string[] = [];
  for (const { times, bits } of withCuts ? patternRuns(pattern ?? '') : [])
    for (let i = 0; i < times && present.length < rows; i++) present.push(bits);
  const cuts = range(withCuts ? rows : 0).flatMap((row) =>
    range(columns)
      .filter((column) => present[row]?.[column] !== '0')
      .map((column) => ({ layer: layers[1], rects: [translate(first, column * stepX, row * stepY)] })),
  );
  return [metal(layers[0], 0), ...cuts, metal(layers[2], 1)];
}

/** A bit for each cut, from the bottom left. "2_F0_1_R2A" is two rows of F0 and one of AA. */
function patternRuns(pattern: string): { times: number; bits: string }[] {
  return [...pattern.matchAll(/(?:^|_)([\da-f]+)_([\da-fr]+)/gi)].map(([, times, row]) => {
    const digits = row.replace(/r(.)(.)/gi, (_, repeats: string, digit: string) => digit.repeat(parseInt(repeats, 16)));
    const bits = [...digits].map((digit) => parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
    return { times: parseInt(times, 16), bits };
  });
}

/** The layers that the shapes are on, from the bottom metal up. An implant or a well below that is left out. */
export function stackOf(shapes: readonly Shape[], layers: Layers): Layer[] {
  const own = new Set(shapes.map(({ layer }) => layer));
  const stack = [...layers.values()].filter(({ name }) => own.has(name));
  return stack.slice(Math.max(0, stack.findIndex(({ type }) => type === 'cut') - 1));
}

/** Which of the three digits is for this layer: they are in the order top metal, cut, bottom metal. */
export const digitIndex = (layer: Layer, [bottom]: readonly Layer[]): number =>
  layer.type === 'cut' ? 1 : layer === bottom ? 2 : 0;

/**
 * A digit is the mask of the lowest shape on its layer, and of those the leftmost. The others keep the relation to it
 * that the via's own masks give. Cuts that have none alternate, as a checkerboard unless a PATTERN ends in _MR or _MC.
 * Under a 0, or without digits, a shape has no mask, whatever the via's own.
 */
export function withViaMasks(
  { shapes, array }: Pick<Via, 'shapes' | 'array'>,
  digits: string,
  layers: Layers,
  stack = stackOf(shapes, layers),
): Shape[] {
  const masked = new Map<Shape, number>();
  for (const [name, own] of groupBy(shapes, ({ layer }) => layer)) {
    const { masks = 2, type } = layers.get(name)!;
    const mask = parseInt(digits.padStart(3, '0')[digitIndex(layers.get(name)!, stack)], 16);
    if (mask === 0) continue;
    const corners = own
      .map((shape) => ({ shape, x: boundsOf(shape.rects)[0], y: boundsOf(shape.rects)[1] }))
      .sort((a, b) => a.y - b.y || a.x - b.x);
    const [first] = corners;
    const isColored = own.every((shape) => shape.mask);
    let [row, column] = [0, -1];
    corners.forEach(({ shape, x, y }, i) => {
      if (array) [row, column] = [(y - first.y) / stepOf(array, 1), (x - first.x) / stepOf(array, 0)];
      else [row, column] = i > 0 && y > corners[i - 1].y ? [row + 1, 0] : [row, column + 1];
      const suffix = array?.pattern?.slice(-3).toUpperCase();
      const turns = type === 'cut' ? (suffix === '_MC' ? 0 : row) + (suffix === '_MR' ? 0 : column) : 0;
      const shift = isColored ? shape.mask! - first.shape.mask! : turns;
      masked.set(shape, rotateMask(mask, shift, Math.max(masks, mask, shape.mask ?? 0)));
    });
  }
  return shapes.map((shape) => {
    const { mask: own, ...bare } = shape;
    return masked.has(shape) ? { ...bare, mask: masked.get(shape) } : own ? bare : shape;
  });
}

const stepOf = ({ size, spacing }: ViaArray, axis: 0 | 1): number => size[axis] + spacing[axis];

/** The digits that give the via's shapes these masks: "" if it needs none, and undefined if none can. */
export function digitsFor(masks: readonly (number | undefined)[], via: Via, layers: Layers): string | undefined {
  const stack = stackOf(via.shapes, layers);
  const fromTopRight = via.shapes
    .map(({ layer, rects }, i) => ({ layer, bounds: boundsOf(rects), mask: masks[i] ?? 0 }))
    .sort((a, b) => b.bounds[1] - a.bounds[1] || b.bounds[0] - a.bounds[0]);
  const leading = [0, 0, 0];
  for (const { layer, mask } of fromTopRight) leading[digitIndex(layers.get(layer)!, stack)] = mask;
  const digits = leading.some(Boolean) ? leading.map((mask) => mask.toString(16)).join('') : '';
  return withViaMasks(via, digits, layers, stack).every(({ mask = 0 }, i) => mask === (masks[i] ?? 0))
    ? digits
    : undefined;
}
