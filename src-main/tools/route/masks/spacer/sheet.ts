// The metal of a patterned layer that its masks are to print, turned so that the layer's tracks are horizontal.
import { remember } from '../../../../base/collections.ts';
import { lefShapes, onLayer } from '../../../../db/cell.ts';
import type { Cell } from '../../../../db/cell.ts';
import { isPlaced, placing, shiftOn } from '../../../../db/design.ts';
import type { Design } from '../../../../db/design.ts';
import { shiftMask } from '../../../../db/mask-shift.ts';
import { drawnBy } from '../../../../db/routing.ts';
import type { Wired } from '../../../../db/routing.ts';
import type { PatternedLayer } from '../../../../db/rules.ts';
import type { SpacerScheme } from '../../../../db/spacer-rules.ts';
import { boundsOf, centreOf, heightOf, transpose, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { touchingGroups } from '../../../../geometry/rect-index.ts';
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
  const metal = drawn.flatMap((shape): Metal | [] => {
    const rect = scheme === 'mandrel-trim' && shape.mask ? shape.rect : onLattice(shape, lattice);
    return rect ? { rect, mask: shape.mask } : [];
  });
  if (metal.length === 0) return undefined;
  return { ...lattice, metal, field: boundsOf([...design.die.map(turn), ...metal.map(({ rect }) => rect)]) };
}

function drawnOn(layer: string, { instances, routing }: Design, cells: readonly Cell[]): Drawn[] {
  const drawn: Drawn[] = [];
  const shapesOf = new Map<number, ReturnType<typeof lefShapes>>();
  for (const instance of instances.filter(isPlaced)) {
    const { master, orientation, x, y } = instance;
    for (const shape of remember(shapesOf, master, () => onLayer(lefShapes(cells[master]), layer))) {
      const toDie = placing(cells[master], orientation, x, y);
      const mask = shape.mask && shiftMask(shape.mask, shiftOn(instance, layer), 2);
      if (!shape.slanted) for (const rect of shape.rects) drawn.push({ rect: applyToRect(toDie, rect), mask });
    }
  }
  const add = ({ wires, vias }: Wired, isWiring: boolean): void => {
    for (const [kind, wired] of [
      ['wire', { wires, vias: [] }],
      ['pad', { wires: [], vias: vias.filter(({ shapes }) => shapes.some((shape) => shape.layer === layer)) }],
    ] satisfies [Drawn['kind'], Wired][])
      for (const { layer: on, rect, mask, special, slanted } of drawnBy(wired))
        if (on === layer && !slanted) drawn.push({ rect, mask, kind: isWiring && !special ? kind : undefined });
  };
  for (const net of routing?.nets ?? []) {
    add(net, true);
    for (const port of net.ports) add(port, false);
  }
  if (routing) add(routing.fills, false);
  return drawn;
}

/** A wire on a line, or of broader signal wiring the part that lies on its track. */
function onLattice({ rect, kind }: Drawn, lattice: Omit<LatticeSheet, 'field' | 'metal'>): Rect | undefined {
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
