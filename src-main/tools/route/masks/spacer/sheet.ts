// The metal of a patterned layer that its masks are to print, turned so that the layer's tracks are horizontal.
import { groupBy, remember } from '../../../../base/collections.ts';
import { lefShapes, onLayer, rectsOf } from '../../../../db/cell.ts';
import type { Cell } from '../../../../db/cell.ts';
import { isPlaced, outlineOf, placing, shiftOn } from '../../../../db/design.ts';
import type { Design } from '../../../../db/design.ts';
import { shiftMask } from '../../../../db/mask-shift.ts';
import type { Wired } from '../../../../db/routing.ts';
import type { PatternedLayer } from '../../../../db/rules.ts';
import type { SpacerScheme } from '../../../../db/spacer-rules.ts';
import { boundsOf, centreOf, heightOf, translate, transpose, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { touchingGroups, touchingRects } from '../../../../geometry/rect-index.ts';
import { runsOf } from '../../../../geometry/region.ts';
import { applyToRect } from '../../../../geometry/transform.ts';
import { Lines } from './lines.ts';

export interface Metal {
  rect: Rect;
  mask?: number;
}

export interface LatticeSheet {
  /** The cross tracks, and the layer's own. */
  xs: Lines;
  ys: Lines;
  width: number;
  pitch: number;
  grid: number;
  /** The die, and whatever metal stands over its edge. */
  field: Rect;
  metal: Metal[];
  /** Where no dummy may stand: other metal, blockages and macros. */
  taken: Rect[];
}

interface Drawn extends Metal {
  /** Of the signal wiring. */
  kind?: 'wire' | 'pad';
}

/** It also turns the masks back. */
export const turnOf = ({ direction }: PatternedLayer): ((rect: Rect) => Rect) =>
  direction === 'horizontal' ? (rect) => rect : transpose;

/** There is none if the process cannot print the layer's tracks, or the layer is empty. */
export function latticeSheet(
  design: Design,
  cells: readonly Cell[],
  own: PatternedLayer,
  scheme: SpacerScheme,
  grid: number,
): LatticeSheet | undefined {
  const { layer, width, pitch } = own;
  const [turn, across] = [turnOf(own), own.direction === 'horizontal' ? 1 : 0];
  const tracks = design.tracks.filter((one) => one.layer === layer);
  const [xs, ys] = [
    tracks.filter((one) => one.across !== across && one.step === pitch),
    tracks.filter((one) => one.across === across),
  ].map((some) => new Lines(some, pitch));
  const fits = (gap: number): boolean => (scheme === 'sadp-panels' ? gap >= pitch : gap === pitch);
  if (scheme !== 'mandrel-trim' && [xs, ys].some((lines) => lines.isEmpty || !lines.gaps.every(fits))) return undefined;

  const drawn = drawnOn(layer, design, cells).map(({ rect, mask, kind }) => ({ rect: turn(rect), mask, kind }));
  const lattice = { xs, ys, width, pitch, grid };
  const taken = barredOn(layer, design, cells).map(turn);
  const metal = drawn.flatMap((shape): Metal | [] => {
    const rect = scheme === 'mandrel-trim' && shape.mask ? shape.rect : onLattice(shape, lattice);
    if (rect !== shape.rect) taken.push(shape.rect);
    return rect ? { rect, mask: shape.mask } : [];
  });
  if (metal.length === 0) return undefined;
  return { ...lattice, metal, taken, field: boundsOf([...design.die.map(turn), ...metal.map(({ rect }) => rect)]) };
}

const barredOn = (layer: string, { instances, routing }: Design, cells: readonly Cell[]): Rect[] => [
  ...(routing?.blockages ?? []).flatMap((blockage) => (blockage.layer === layer ? blockage.rects : [])),
  ...instances
    .filter((one) => isPlaced(one) && !cells[one.master].inRows)
    .map((one) => outlineOf(one, cells[one.master])),
];

/** As wires, however the LEF cuts them up. A macro's obstructions only stand for its metal. */
function masterMetal(cell: Cell, layer: string): Metal[] {
  const shapes = onLayer(cell.inRows ? lefShapes(cell) : cell.pins.flatMap((pin) => pin.shapes), layer);
  const straight = shapes.filter(({ slanted }) => !slanted);
  return [...groupBy(straight, ({ mask }) => mask)].flatMap(([mask, own]) =>
    touchingRects(rectsOf(own))
      .flatMap(runsOf)
      .map((rect) => ({ rect, mask })),
  );
}

function drawnOn(layer: string, { instances, routing }: Design, cells: readonly Cell[]): Drawn[] {
  const drawn: Drawn[] = [];
  const ofMasters = new Map<number, Metal[]>();
  for (const instance of instances.filter(isPlaced)) {
    const { master, orientation, x, y } = instance;
    for (const { rect, mask } of remember(ofMasters, master, () => masterMetal(cells[master], layer)))
      drawn.push({
        rect: applyToRect(placing(cells[master], orientation, x, y), rect),
        mask: mask && shiftMask(mask, shiftOn(instance, layer)),
      });
  }
  const add = ({ wires, vias }: Wired, isWiring: boolean): void => {
    for (const { layer: on, rect, mask, special, slanted } of wires)
      if (on === layer && !slanted) drawn.push({ rect, mask, kind: isWiring && !special ? 'wire' : undefined });
    for (const { shapes, x, y, special } of vias)
      for (const { layer: on, rects, mask, slanted } of shapes)
        for (const rect of on === layer && !slanted ? rects : [])
          drawn.push({ rect: translate(rect, x, y), mask, kind: isWiring && !special ? 'pad' : undefined });
  };
  for (const net of routing?.nets ?? []) {
    add(net, true);
    for (const port of net.ports) add(port, false);
  }
  if (routing) add(routing.fills, false);
  return drawn;
}

/** A wire on a line, or of broader signal wiring the part that lies on its track. */
function onLattice({ rect, kind }: Drawn, lattice: Omit<LatticeSheet, 'field' | 'metal' | 'taken'>): Rect | undefined {
  const { xs, ys, width } = lattice;
  const [x, y] = centreOf(rect);
  const isOnTrack = ys.isTrack(y) && heightOf(rect) >= width;
  if (isOnTrack && heightOf(rect) === width) return rect;
  if (widthOf(rect) === width && xs.isTrack(x) && !(isOnTrack && kind === 'pad')) return rect;
  return isOnTrack && kind ? [rect[0], y - width / 2, rect[2], y + width / 2] : undefined;
}

/** The metal on each of two masks. What has none takes that of the metal that it touches, or else its track's. */
export function byMask({ metal, xs, ys, width }: LatticeSheet): [Rect[], Rect[]] {
  const masks: [Rect[], Rect[]] = [[], []];
  for (const group of touchingGroups(metal.map(({ rect }) => rect))) {
    const { rect } = metal[group[0]];
    const [x, y] = centreOf(rect);
    const track = heightOf(rect) === width && ys.isTrack(y) ? ys.floor(y) : xs.floor(x);
    const usual = group.map((i) => metal[i].mask).find(Boolean) ?? 1 + (track & 1);
    for (const i of group) masks[(metal[i].mask || usual) === 1 ? 0 : 1].push(metal[i].rect);
  }
  return masks;
}
