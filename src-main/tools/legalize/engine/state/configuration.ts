// A master as it stands in a row: turned, and coloured one way.
import { range, unique } from '../../../../base/collections.ts';
import { isUntyped, lefShapes, onLayer } from '../../../../db/cell.ts';
import type { Cell, Supply } from '../../../../db/cell.ts';
import type { CellColoring, CellEdges } from '../../../../db/coloring.ts';
import { isMirrored, isSideways, isUpright, outlineOf, placing } from '../../../../db/design.ts';
import { pinCentres } from '../../../../db/wirelength.ts';
import type { Wiring } from '../../../../db/wiring.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../../geometry/rect.ts';
import { applyToRect } from '../../../../geometry/transform.ts';
import type { Orientation } from '../../../../geometry/transform.ts';
import { placeMetal } from '../../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import { stubsOf } from '../../../coloring/index.ts';

export interface Feature {
  rects: Rect[];
  /** Those that are not a rail's straps. */
  stubs: Rect[];
  bounds: Rect;
  mask: number;
  /** Straps of one supply that share a height are one rail. */
  rail?: { supply: Supply; band: Rect };
  /** The rails that it conflicts with inside its cell, as indices. Their straps next door bring it no new conflict. */
  nativeWith: number[];
}

/** Coordinates run from the lower left corner of its outline. */
export interface Configuration {
  id: number;
  master: number;
  orientation: Orientation;
  /** An index into the master's candidates; -1 for the exported one. */
  candidate: number;
  width: number;
  height: number;
  pins: Point[];
  features: Feature[];
  metal: CellMetal[];
  /** Of its outline and its metal. */
  bounds: Rect;
  /** Those that its metal must keep clear of. */
  layers: string[];
  /** The user's edge types on its left and its right. */
  edgeTypes: [EdgeStretch[], EdgeStretch[]];
  /** Its profiles on either side, from its lowest row up. */
  profiles?: [number[], number[]];
  /** An index into the master's stored access patterns; -1 for none. */
  pattern: number;
  /** The wires and vias of that pattern, or else those that the master's LEF has on masks. */
  wiring?: Wiring & { bounds: Rect };
  /** The pattern's wires and vias, in the form that the LEF's spacing rules take. */
  accessMetal: CellMetal[];
}

export interface EdgeStretch {
  name: string;
  span: Interval;
}

export function configurationOf(
  identity: Pick<Configuration, 'id' | 'master' | 'orientation' | 'candidate'>,
  { cell, coloring, metal: drawn }: { cell: Cell; coloring?: CellColoring; metal: readonly CellMetal[] },
  rowHeight: number,
  layer: string,
  spacing: Spacing,
): Configuration {
  const { orientation } = identity;
  const transform = placing(cell, orientation);
  const [, , width, height] = outlineOf({ x: 0, y: 0, orientation }, cell);
  const candidate = identity.candidate < 0 ? (coloring?.chosen ?? 0) : identity.candidate;
  const features = (coloring?.patterns ?? []).map((pattern, i): Feature => {
    const { rects, straps, rail } = pattern;
    const turned = rects.map((rect) => applyToRect(transform, rect));
    const others = coloring!.conflicts[candidate].flatMap(({ a, b }) => (a === i ? [b] : b === i ? [a] : []));
    return {
      rects: turned,
      stubs: stubsOf(pattern).map((rect) => applyToRect(transform, rect)),
      bounds: boundsOf(turned),
      mask: coloring!.candidates[candidate][i],
      rail: rail && { supply: rail, band: applyToRect(transform, boundsOf(straps)) },
      nativeWith: others.filter((other) => coloring!.patterns[other].rail),
    };
  });

  // A macro is not coloured here, but may come with masks of its own.
  for (const { rects, mask } of cell.inRows ? [] : onLayer(lefShapes(cell), layer)) {
    const turned = rects.map((rect) => applyToRect(transform, rect));
    if (mask && turned.length > 0)
      features.push({ rects: turned, stubs: turned, bounds: boundsOf(turned), mask, nativeWith: [] });
  }

  const sides = isMirrored(orientation) ? (['right', 'left'] as const) : (['left', 'right'] as const);
  const stretches = (side: keyof CellEdges): EdgeStretch[] => {
    const typed = cell.edgeTypes.filter((type) => type.side === side && !isSideways(orientation));
    const rows = range(cell.inRows ? Math.ceil(height / rowHeight) : 1).map((row) => row + 1);
    const untyped = rows.flatMap((row) =>
      isUntyped(typed, side, row) ? { name: 'DEFAULT', row: cell.inRows ? row : 0 } : [],
    );
    return [...typed, ...untyped].map(({ name, row }) => {
      const [lo, hi] = row ? [(row - 1) * rowHeight, row * rowHeight] : [0, height];
      return { name, span: isUpright(orientation) ? [lo, hi] : [height - hi, height - lo] };
    });
  };
  const edges = isSideways(orientation) ? undefined : coloring?.edges[candidate];
  const upward = (profiles: number[]): number[] => (isUpright(orientation) ? profiles : profiles.toReversed());
  const metal = drawn.map((one) => placeMetal(one, transform));
  return {
    ...identity,
    width,
    height,
    pins: pinCentres(cell, orientation),
    features,
    metal,
    bounds: boundsOf([[0, 0, width, height], ...metal.map(({ rect }) => rect)]),
    layers: unique(metal.flatMap((one) => spacing.partnersOf(one.layer))),
    edgeTypes: [stretches(sides[0]), stretches(sides[1])],
    profiles: edges && [upward(edges[sides[0]]), upward(edges[sides[1]])],
    pattern: -1,
    wiring: undefined,
    accessMetal: [],
  };
}
