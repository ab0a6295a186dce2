// The least and the greatest width of a feature, its area, and that of its holes.
import { nm } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import type { Violation } from '../../db/violation.ts';
import { between, boundsOf, contains, grow, heightOf, totalArea, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { touchingRects } from '../../geometry/rect-index.ts';
import { areaOf, subtract } from '../../geometry/region.ts';
import { shapeWidth } from './layer.ts';
import type { LayerLayout } from './layer.ts';

export function* widthViolations(layout: LayerLayout): Generator<Violation> {
  const { name, type, rules } = layout.layer;
  const { minWidth = 0, maxWidth = Infinity } = rules;
  const { shapes, featureOfShape, firstShape } = layout;
  const narrow = (where: Rect, width: number): Violation =>
    layout.violation('width', where, `${name} is ${nm(width)} wide; the least width is ${nm(minWidth)}`);
  for (let i = 0; i < shapes.length; i++) {
    const shape = shapes[i];
    const feature = featureOfShape[i];
    const width = shapeWidth(shape);
    if (width > maxWidth)
      yield layout.violation('maxWidth', shape, `${name} is ${nm(width)} wide; the greatest width is ${nm(maxWidth)}`);
    if (firstShape[feature + 1] - firstShape[feature] === 1) {
      if (width < minWidth) yield narrow(shape, width);
      continue;
    }
    const near = layout.shapesTouching(i);
    // Where two wide shapes are offset, a thin maximal rectangle runs through both. Only what lies in neither is narrow.
    for (const across of width < minWidth ? [widthOf, heightOf] : []) {
      if (across(shape) >= minWidth) continue;
      const wide = near.map((j) => shapes[j]).filter((other) => across(other) >= minWidth);
      for (const rest of subtract([shape], wide)) yield narrow(rest, across(shape));
    }
    if (type === 'other') continue;
    for (const j of near) {
      if (j <= i) continue;
      const neck = between(shape, shapes[j]);
      const length = Math.hypot(widthOf(neck), heightOf(neck));
      if (length < minWidth && isDiagonalNeck(layout, neck, shape, shapes[j])) yield narrow(neck, length);
    }
  }
}

/** Two shapes overlap at their corners, and the other two corners of what they share are both notches. */
function isDiagonalNeck(layout: LayerLayout, [x0, y0, x1, y1]: Rect, a: Rect, b: Rect): boolean {
  const order = (axis: number): number => Math.sign(a[axis] - b[axis]) + Math.sign(a[axis + 2] - b[axis + 2]);
  const slope = order(0) * order(1);
  if (Math.abs(slope) !== 4) return false;
  const [left, right] = slope > 0 ? [y1, y0 - 1] : [y0 - 1, y1];
  return !layout.hasMetalIn([x0 - 1, left, x0, left + 1]) && !layout.hasMetalIn([x1, right, x1 + 1, right + 1]);
}

const squareNm = (area: number): string => `${Number(toNm(toNm(area)).toFixed(1))} nm²`;

export function* areaViolations(layout: LayerLayout): Generator<Violation> {
  const { name, minArea = 0, rules } = layout.layer;
  const { minSizes, minEnclosedArea = 0 } = rules;
  const isLargeEnough = (shape: Rect): boolean => {
    const [width, height] = [widthOf(shape), heightOf(shape)];
    const holds = ([a, b]: readonly number[]): boolean => (width >= a && height >= b) || (width >= b && height >= a);
    return minSizes.some(holds) || (minArea > 0 && width * height >= minArea);
  };
  if (minArea + minSizes.length + minEnclosedArea === 0) return;
  const rule = minArea > 0 ? `the least area is ${squareNm(minArea)}` : 'it holds no rectangle of MINSIZE';
  for (let feature = 0; feature < layout.features.length; feature++) {
    const shapes = layout.shapesOf(feature);
    if ((minArea > 0 || minSizes.length > 0) && !shapes.some(isLargeEnough)) {
      const area = areaOf(shapes);
      if (area < minArea || minArea === 0)
        yield layout.violation('area', boundsOf(shapes), `${name} has a shape of ${squareNm(area)}; ${rule}`);
    }
    for (const hole of minEnclosedArea > 0 && shapes.length >= 4 ? holesOf(shapes) : []) {
      if (totalArea(hole) >= minEnclosedArea) continue;
      const cause = `${name} has a hole of ${squareNm(totalArea(hole))}; the least is ${squareNm(minEnclosedArea)}`;
      yield layout.violation('enclosedArea', boundsOf(hole), cause);
    }
  }
}

function holesOf(shapes: readonly Rect[]): Rect[][] {
  const bounds = boundsOf(shapes);
  const empty = touchingRects(subtract([grow(bounds, 1)], shapes));
  return empty.filter((rects) => contains(bounds, boundsOf(rects)));
}
