// The picture of a layer with the masks that print it, whatever the process.
import { unique } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import type { MaskResult, ShapeKind, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { around, boundsOf, centreOf, grow, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { Style } from '../../../report/palette.ts';
import { area, atLeast, region } from '../../../report/scene.ts';
import type { Item, View } from '../../../report/scene.ts';

type ShapeLayer = Exclude<ShapeKind, 'markers'> | 'drawn';
export type MarkList = 'violations' | 'remarks';
export type DisplayLayer = ShapeLayer | MarkList;

/** From the back to the front. The drawn layer hides all of the target but what was added to it. */
export const DISPLAY_LAYERS: Record<DisplayLayer, { text: string; style: Style }> = {
  target: { text: 'Extension', style: 'extended' },
  drawn: { text: 'Drawn', style: 'pin' },
  trim: { text: 'Trim', style: 'trim' },
  core: { text: 'Core', style: 'core' },
  templates: { text: 'Template', style: 'template' },
  mask1: { text: 'Mask 1', style: 'print1' },
  mask2: { text: 'Mask 2', style: 'print2' },
  mask3: { text: 'Mask 3', style: 'print3' },
  mask4: { text: 'Mask 4', style: 'print4' },
  holes: { text: 'Hole', style: 'hole' },
  ebeam: { text: 'E-beam shot', style: 'shot' },
  remarks: { text: 'Remark', style: 'remark' },
  violations: { text: 'Violation', style: 'marked' },
};

/** A sheet with its result, or as much of it as lies in some window. */
export interface MaskLayout {
  bounds: Rect;
  shapes: Partial<Record<ShapeLayer, Rect[]>>;
  violations: Violation[];
  remarks: Violation[];
}

const ORDER = Object.keys(DISPLAY_LAYERS) as DisplayLayer[];
const isMarkList = (layer: DisplayLayer): layer is MarkList => layer === 'violations' || layer === 'remarks';
const SHAPE_LAYERS = ORDER.filter((layer): layer is ShapeLayer => !isMarkList(layer));
/** From afar, they would vanish beside the wires. */
const SMALL_LAYERS: ShapeLayer[] = ['templates', 'trim', 'ebeam'];

/** Shapes get outlines once the thinner ones are this many pixels wide, if there are no more than this. */
const [OUTLINED_PIXELS, MAX_OUTLINED] = [4, 4000];

export function maskLayout({ bounds, rects }: Sheet, { shapes, violations, remarks }: MaskResult): MaskLayout {
  return { bounds, shapes: { ...shapes, drawn: rects }, violations, remarks };
}

export const rectsIn = (layout: MaskLayout, layer: DisplayLayer): Rect[] =>
  isMarkList(layer) ? layout[layer].map(({ where }) => boundsOf(where)) : (layout.shapes[layer] ?? []);

export function layersIn(layout: MaskLayout): DisplayLayer[] {
  const { target, drawn } = layout.shapes;
  const isAsDrawn = target?.length === drawn?.length && target?.every((rect, i) => rect.join() === drawn![i].join());
  return ORDER.filter((layer) => rectsIn(layout, layer).length > 0 && !(layer === 'target' && isAsDrawn));
}

/** The width of a typical drawn shape. */
export function wireWidthOf({ shapes: { target = [], drawn = target }, bounds }: MaskLayout): number {
  const widths = drawn.slice(0, 2000).map((rect) => Math.min(widthOf(rect), heightOf(rect)));
  return widths.sort((a, b) => a - b)[widths.length >> 2] || heightOf(bounds) / 10;
}

/** Enough around a place to see why it is as it is. */
export const surroundings = (where: Rect, wireWidth: number): Rect =>
  boundsOf([grow(where, 2 * wireWidth), around(centreOf(where), 18 * wireWidth, 12 * wireWidth)]);

export const markOf = (where: Rect, pixel: number): Rect => atLeast(grow(where, 2 * pixel), 6 * pixel);

export class MaskPicture {
  readonly layout: MaskLayout;
  readonly wireWidth: number;
  /** Shapes may reach beyond the sheet. */
  readonly extent: Rect;
  private readonly indexes: Record<DisplayLayer, RectIndex>;

  constructor(layout: MaskLayout) {
    const rects = ORDER.map((layer) => rectsIn(layout, layer));
    this.layout = layout;
    this.wireWidth = wireWidthOf(layout);
    this.extent = boundsOf([layout.bounds, ...rects.map(boundsOf)]);
    this.indexes = Object.fromEntries(ORDER.map((layer, i) => [layer, new RectIndex(rects[i])])) as typeof this.indexes;
  }

  within(window: Rect): MaskLayout {
    const { bounds, shapes, violations, remarks } = this.layout;
    const found = <T>(layer: DisplayLayer, all: T[] = []): T[] =>
      this.indexes[layer].touching(window).map((i) => all[i]);
    return {
      bounds,
      shapes: Object.fromEntries(SHAPE_LAYERS.map((layer) => [layer, found(layer, shapes[layer])])),
      violations: found('violations', violations),
      remarks: found('remarks', remarks),
    };
  }

  items(view: View, shows: (layer: DisplayLayer) => boolean = () => true): Item[] {
    return [area('outline', [this.layout.bounds]), ...this.shapeItems(view, shows)];
  }

  /** Without the sheet behind them, to be laid over another picture. */
  shapeItems({ window, pixel }: View, shows: (layer: DisplayLayer) => boolean): Item[] {
    const seen = this.within(grow(window, 8 * pixel));
    const { drawn = [] } = seen.shapes;
    const isNear = this.wireWidth >= OUTLINED_PIXELS * pixel && drawn.length <= MAX_OUTLINED;
    const shape = (layer: ShapeLayer): Item => {
      const [{ style }, rects] = [DISPLAY_LAYERS[layer], seen.shapes[layer]!];
      // A hole is drawn smaller than it is, so that a template or a mask of its size shows around it.
      const smaller = (rect: Rect): Rect =>
        grow(rect, -Math.min(widthOf(rect), heightOf(rect)) / (isCovered ? 2.7 : 5));
      if (layer === 'holes') return area(style, rects.map(smaller));
      if (isNear) return region(style, rects);
      return area(style, SMALL_LAYERS.includes(layer) ? rects.map((rect) => atLeast(rect, 2.5 * pixel)) : rects);
    };
    // These lie on other shapes, from which they cannot be told apart below two pixels.
    const isDistinct = (layer: ShapeLayer): boolean =>
      this.wireWidth >= 2 * pixel || (layer !== 'target' && layer !== 'holes');
    const layers = SHAPE_LAYERS.filter((layer) => shows(layer) && isDistinct(layer) && seen.shapes[layer]!.length > 0);
    const isCovered = layers.some((layer) => /^mask|core|trim/.test(layer));
    const marks = (list: MarkList): Item[] => {
      const [{ style }, listed] = [DISPLAY_LAYERS[list], shows(list) ? seen[list] : []];
      const rects = listed.map(({ where }) =>
        isNear ? markOf(boundsOf(where), pixel) : atLeast(boundsOf(where), 3 * pixel),
      );
      if (!isNear) return [area(list === 'violations' ? 'conflict' : 'moved', rects)];
      return listed.map(({ message }, i) => area(style, [rects[i]], message));
    };
    return [
      ...layers.map(shape),
      ...(isNear && isCovered && shows('drawn') ? [region('beneath', drawn)] : []),
      ...marks('remarks'),
      ...marks('violations'),
    ];
  }

  /** What lies at a point, from the top down. */
  describe(point: Point, pixel: number, shows: (layer: DisplayLayer) => boolean): string[] {
    const [{ shapes }, near] = [this.within(around(point, 0)), this.within(around(point, 3 * pixel))];
    const isUnder = (layer: ShapeLayer): boolean =>
      shapes[layer]!.length > 0 && !(layer === 'target' && shapes.drawn!.length > 0);
    return unique(
      ORDER.toReversed()
        .filter(shows)
        .flatMap((layer) => {
          if (isMarkList(layer)) return near[layer].slice(0, 3).map(({ message }) => message);
          if (!isUnder(layer)) return [];
          const [rect] = shapes[layer]!;
          return layer === 'target'
            ? DISPLAY_LAYERS.target.text
            : `${DISPLAY_LAYERS[layer].text}, ${nm(widthOf(rect))} × ${nm(heightOf(rect))}`;
        }),
    );
  }
}
