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

type ShapePart = Exclude<ShapeKind, 'markers'> | 'drawn';
export type MarkList = 'violations' | 'remarks';
export type MaskPart = ShapePart | MarkList;

/** From the back to the front. The drawn layer hides all of the target but what was added to it. */
export const PARTS: Record<MaskPart, { text: string; style: Style }> = {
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
  shapes: Partial<Record<ShapePart, Rect[]>>;
  violations: Violation[];
  remarks: Violation[];
}

const ORDER = Object.keys(PARTS) as MaskPart[];
const isMarkList = (part: MaskPart): part is MarkList => part === 'violations' || part === 'remarks';
const SHAPE_PARTS = ORDER.filter((part): part is ShapePart => !isMarkList(part));
/** From afar, they would vanish beside the wires. */
const SMALL_PARTS: ShapePart[] = ['templates', 'trim', 'ebeam'];

/** Shapes get outlines once the thinner ones are this many pixels wide, if there are no more than this. */
const [OUTLINED_PIXELS, MAX_OUTLINED] = [4, 4000];

export const maskLayout = ({ bounds, rects }: Sheet, { shapes, violations, remarks }: MaskResult): MaskLayout => ({
  bounds,
  shapes: { ...shapes, drawn: rects },
  violations,
  remarks,
});

export const rectsIn = (layout: MaskLayout, part: MaskPart): Rect[] =>
  isMarkList(part) ? layout[part].map(({ where }) => boundsOf(where)) : (layout.shapes[part] ?? []);

export function partsIn(layout: MaskLayout): MaskPart[] {
  const { target, drawn } = layout.shapes;
  const isAsDrawn = target?.length === drawn?.length && target?.every((rect, i) => rect.join() === drawn![i].join());
  return ORDER.filter((part) => rectsIn(layout, part).length > 0 && !(part === 'target' && isAsDrawn));
}

/** The width of a typical drawn shape. */
export function featureOf({ shapes: { target = [], drawn = target }, bounds }: MaskLayout): number {
  const widths = drawn.slice(0, 2000).map((rect) => Math.min(widthOf(rect), heightOf(rect)));
  return widths.sort((a, b) => a - b)[widths.length >> 2] || heightOf(bounds) / 10;
}

/** Enough around a place to see why it is as it is. */
export const surroundings = (where: Rect, feature: number): Rect =>
  boundsOf([grow(where, 2 * feature), around(centreOf(where), 18 * feature, 12 * feature)]);

export const markOf = (where: Rect, pixel: number): Rect => atLeast(grow(where, 2 * pixel), 6 * pixel);

export class MaskPicture {
  readonly layout: MaskLayout;
  readonly feature: number;
  /** Shapes may reach beyond the sheet. */
  readonly extent: Rect;
  private readonly indexes: Record<MaskPart, RectIndex>;

  constructor(layout: MaskLayout) {
    const rects = ORDER.map((part) => rectsIn(layout, part));
    this.layout = layout;
    this.feature = featureOf(layout);
    this.extent = boundsOf([layout.bounds, ...rects.map(boundsOf)]);
    this.indexes = Object.fromEntries(ORDER.map((part, i) => [part, new RectIndex(rects[i])])) as typeof this.indexes;
  }

  within(window: Rect): MaskLayout {
    const { bounds, shapes, violations, remarks } = this.layout;
    const found = <T>(part: MaskPart, all: T[] = []): T[] => this.indexes[part].touching(window).map((i) => all[i]);
    return {
      bounds,
      shapes: Object.fromEntries(SHAPE_PARTS.map((part) => [part, found(part, shapes[part])])),
      violations: found('violations', violations),
      remarks: found('remarks', remarks),
    };
  }

  items(view: View, shows: (part: MaskPart) => boolean = () => true): Item[] {
    return [area('outline', [this.layout.bounds]), ...this.shapeItems(view, shows)];
  }

  /** Without the sheet behind them, to be laid over another picture. */
  shapeItems({ window, pixel }: View, shows: (part: MaskPart) => boolean): Item[] {
    const seen = this.within(grow(window, 8 * pixel));
    const { drawn = [] } = seen.shapes;
    const isNear = this.feature >= OUTLINED_PIXELS * pixel && drawn.length <= MAX_OUTLINED;
    const shape = (part: ShapePart): Item => {
      const [{ style }, rects] = [PARTS[part], seen.shapes[part]!];
      // A hole is drawn smaller than it is, so that a template or a mask of its size shows around it.
      if (part === 'holes')
        return area(
          style,
          rects.map((rect) => grow(rect, -Math.min(widthOf(rect), heightOf(rect)) / (isCovered ? 2.7 : 5))),
        );
      if (isNear) return region(style, rects);
      return area(style, SMALL_PARTS.includes(part) ? rects.map((rect) => atLeast(rect, 2.5 * pixel)) : rects);
    };
    // These lie on other shapes, from which they cannot be told apart below two pixels.
    const isTold = (part: ShapePart): boolean => this.feature >= 2 * pixel || (part !== 'target' && part !== 'holes');
    const parts = SHAPE_PARTS.filter((part) => shows(part) && isTold(part) && seen.shapes[part]!.length > 0);
    const isCovered = parts.some((part) => /^mask|core|trim/.test(part));
    const marks = (list: MarkList): Item[] => {
      const [{ style }, listed] = [PARTS[list], shows(list) ? seen[list] : []];
      const rects = listed.map(({ where }) =>
        isNear ? markOf(boundsOf(where), pixel) : atLeast(boundsOf(where), 3 * pixel),
      );
      if (!isNear) return [area(list === 'violations' ? 'conflict' : 'moved', rects)];
      return listed.map(({ message }, i) => area(style, [rects[i]], message));
    };
    return [
      ...parts.map(shape),
      ...(isNear && isCovered && shows('drawn') ? [region('beneath', drawn)] : []),
      ...marks('remarks'),
      ...marks('violations'),
    ];
  }

  /** What lies at a point, from the top down. */
  describe(point: Point, pixel: number, shows: (part: MaskPart) => boolean): string[] {
    const [{ shapes }, near] = [this.within(around(point, 0)), this.within(around(point, 3 * pixel))];
    const isUnder = (part: ShapePart): boolean =>
      shapes[part]!.length > 0 && !(part === 'target' && shapes.drawn!.length > 0);
    return unique(
      ORDER.toReversed()
        .filter(shows)
        .flatMap((part) => {
          if (isMarkList(part)) return near[part].slice(0, 3).map(({ message }) => message);
          if (!isUnder(part)) return [];
          const [rect] = shapes[part]!;
          return part === 'target'
            ? PARTS.target.text
            : `${PARTS[part].text}, ${nm(widthOf(rect))} × ${nm(heightOf(rect))}`;
        }),
    );
  }
}
