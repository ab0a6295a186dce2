// The via from the pins to the access layer, and the distance between two.
import { groupBy, minBy, pairs } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import { onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Technology } from '../../../db/technology.ts';
import { boundsOf, centreOf, heightOf, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { featuresOf, spansCovering } from '../../../geometry/region.ts';
import { rectsOn } from './stack.ts';
import type { Chosen, Stack } from './stack.ts';

export interface ViaOption {
  size: Chosen<Point>;
  pinEnclosure: Chosen<Point>;
  wireEnclosure: Chosen<number>;
  /** Of its upper metal, across the track. */
  landingBreadth: number;
}

/** The vias that could land on the pins, in order of preference: the LEF's own, then ones with less enclosure. */
export function viaOptions({ vias }: Technology, stack: Stack, cells: readonly Cell[]): ViaOption[] {
  const { across } = stack;
  const defined = vias.flatMap((via): ViaOption[] => {
    const [pad, cuts, landing] = [stack.pins, stack.cut, stack.metal].map(({ name }) =>
      rectsOf(onLayer(via.shapes, name)),
    );
    if (cuts.length !== 1 || pad.length === 0 || landing.length === 0) return [];
    const reason = `via ${via.name}`;
    const upper = boundsOf(landing);
    return [
      {
        size: [[widthOf(cuts[0]), heightOf(cuts[0])], reason],
        pinEnclosure: [enclosureOf(cuts[0], boundsOf(pad)), reason],
        wireEnclosure: [enclosureOf(cuts[0], upper)[1 - across], reason],
        landingBreadth: upper[across + 2] - upper[across],
      },
    ];
  });
  // A via whose metal bulges out of a one-way wire is a poor model for it.
  const slimmest = minBy(defined, (via) => via.landingBreadth)?.landingBreadth;
  const padOf = ({ size: [size], pinEnclosure: [enclosure] }: ViaOption): number[] => [
    size[0] + 2 * enclosure[0],
    size[1] + 2 * enclosure[1],
  ];
  const slimVias = defined.filter((via) => via.landingBreadth === slimmest);
  const slim = [...groupBy(slimVias, (via) => padOf(via).join()).values()]
    .map(([first]) => first)
    .sort((a, b) => padOf(a)[0] * padOf(a)[1] - padOf(b)[0] * padOf(b)[1]);

  const base = slim.at(0) ?? plainVia(stack);
  const lessened = (enclosure: Point, reason: string): ViaOption => ({
    ...base,
    pinEnclosure: [enclosure, `${reason}, which is less than the LEF's vias have: those fit too few pins`],
  });
  const drawn = drawnEnclosure(stack, cells, base.pinEnclosure[0]);
  return [
    base,
    ...slim.slice(1),
    ...(drawn ? [lessened(drawn, "as around the cells' own vias")] : []),
    lessened([0, 0], 'none'),
  ];
}

function plainVia({ cut, metal, width }: Stack): ViaOption {
  const size = cut.width || width;
  const none = 'none, as the LEF has no via between these layers';
  return {
    size: [[size, size], `the WIDTH of ${cut.width ? cut.name : metal.name}`],
    pinEnclosure: [[0, 0], none],
    wireEnclosure: [0, none],
    landingBreadth: width,
  };
}

const enclosureOf = (cut: Rect, metal: Rect): Point => [
  Math.max(0, cut[0] - metal[0], metal[2] - cut[2]),
  Math.max(0, cut[1] - metal[1], metal[3] - cut[3]),
];

/** The least pin-layer metal around the cells' own vias, up to `most`. */
function drawnEnclosure({ pins, cut }: Stack, cells: readonly Cell[], most: Point): Point | undefined {
  const margin = (metal: Rect[], [x0, y0, x1, y1]: Rect): number[] =>
    spansCovering(metal, [y0, y1]).flatMap(([lo, hi]) => (lo <= x0 && hi >= x1 ? [Math.min(x0 - lo, hi - x1)] : []));
  const [xs, ys] = [(rect: Rect): Rect => rect, transpose].map((turn) =>
    cells.flatMap((cell) => {
      const metal = rectsOn(cell, pins).map(turn);
      return rectsOn(cell, cut).flatMap((via) => margin(metal, turn(via)));
    }),
  );
  const least = (margins: number[], limit: number): number => margins.reduce((a, b) => Math.min(a, b), limit);
  return xs.length > 0 ? [least(xs, most[0]), least(ys, most[1])] : undefined;
}

/** The LEF's via spacing, unless the cells themselves put vias closer than that on neighbouring pin tracks. */
export function viaDistance(
  { grid, pins, cut, across }: Stack,
  cells: readonly Cell[],
  via: ViaOption,
): Chosen<number> {
  const size = Math.max(...via.size[0]);
  const stated = ceilTo(cut.centreToCentre ? cut.spacing! : size + (cut.spacing ?? size), grid);
  const pinPitch = pins.pitch?.[1 - across] ?? stated;
  const isDrawnCloser = (cell: Cell): boolean =>
    [...pairs(featuresOf(rectsOn(cell, cut)).map(boundsOf).map(centreOf))].some(
      ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) === pinPitch,
    );
  return pinPitch < stated && cells.some(isDrawnCloser)
    ? [
        floorTo(pinPitch, grid),
        `${pins.name}'s pitch, at which the cells draw their own vias, though the LEF asks for ${nm(stated)}`,
      ]
    : [stated, `${cut.name}'s spacing, between centres`];
}
