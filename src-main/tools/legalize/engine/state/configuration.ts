// A configuration is a master in one orientation and one colouring, and perhaps with one access pattern.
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
import type { Orientation, Transform } from '../../../../geometry/transform.ts';
import { placeMetal } from '../../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import type { Spacing } from '../../../../solve/clearance/spacing.ts';
import { stubsOf } from '../../../coloring/index.ts';
import type { LegalizeInput } from '../input.ts';

/** Touching shapes of the pin layer, which take one mask. */
export interface Feature {
  rects: Rect[];
  /** Its shapes other than the straps of a rail. */
  stubs: Rect[];
  bounds: Rect;
  mask: number;
  /** If it is a rail: its supply and the bounds of its straps. */
  rail?: { supply: Supply; band: Rect };
  /** The indices of the rails that it has a native conflict with. */
  nativeWith: number[];
}

/** Coordinates are from the lower left corner of the oriented cell. */
export interface Configuration {
  /** Shared by the configurations that differ only in their access pattern. */
  id: number;
  master: number;
  orientation: Orientation;
  /** An index into the master's candidates; -1 for the exported one. */
  candidate: number;
  width: number;
  height: number;
  /** The centre of each pin. */
  pins: Point[];
  features: Feature[];
  /** Its shapes on all layers that have spacing rules. */
  metal: CellMetal[];
  /** Of its outline and its metal. */
  bounds: Rect;
  /** The layers on which other shapes must keep clear of its metal. */
  layers: string[];
  /** The user's edge types on its left and its right. */
  edgeTypes: [TypedEdge[], TypedEdge[]];
  /** Its edge profiles on the left and on the right, from its lowest row up. */
  profiles?: [number[], number[]];
  /** An index into the master's stored access patterns; -1 for none. */
  pattern: number;
  /** The wires and vias of that pattern, or else those that the master's LEF has on masks. */
  wiring?: Wiring & { bounds: Rect };
  /** The pattern's wires and vias, in the form that the LEF's spacing rules take. */
  accessMetal: CellMetal[];
}

interface TypedEdge {
  name: string;
  span: Interval;
}

export function configurationOf(
  identity: Pick<Configuration, 'id' | 'master' | 'orientation' | 'candidate'>,
  { masters, site, rules }: LegalizeInput,
  drawn: readonly CellMetal[],
  spacing: Spacing,
): Configuration {
  const { orientation } = identity;
  const { cell, coloring } = masters[identity.master];
  const transform = placing(cell, orientation);
  const [, , width, height] = outlineOf({ x: 0, y: 0, orientation }, cell);
  const candidate = identity.candidate < 0 ? (coloring?.chosen ?? 0) : identity.candidate;
  const [left, right] = isMirrored(orientation) ? (['right', 'left'] as const) : (['left', 'right'] as const);
  const edges = isSideways(orientation) ? undefined : coloring?.edges[candidate];
  const upward = (profiles: number[]): number[] => (isUpright(orientation) ? profiles : profiles.toReversed());
  const metal = drawn.map((one) => placeMetal(one, transform));
  return {
    ...identity,
    width,
    height,
    pins: pinCentres(cell, orientation),
    features: [
      ...(coloring ? coloredFeatures(coloring, candidate, transform) : []),
      ...(cell.inRows ? [] : macroFeatures(cell, rules.pins.layer, transform)),
    ],
    metal,
    bounds: boundsOf([[0, 0, width, height], ...metal.map(({ rect }) => rect)]),
    layers: unique(metal.flatMap((one) => spacing.partnersOf(one.layer))),
    edgeTypes: [typedEdges(cell, left, orientation, site.height), typedEdges(cell, right, orientation, site.height)],
    profiles: edges && [upward(edges[left]), upward(edges[right])],
    pattern: -1,
    wiring: undefined,
    accessMetal: [],
  };
}

function coloredFeatures(coloring: CellColoring, candidate: number, transform: Transform): Feature[] {
  const orient = (rect: Rect): Rect => applyToRect(transform, rect);
  return coloring.features.map((feature, i) => {
    const rects = feature.rects.map(orient);
    const others = coloring.conflicts[candidate].flatMap(({ a, b }) => (a === i ? [b] : b === i ? [a] : []));
    return {
      rects,
      stubs: stubsOf(feature).map(orient),
      bounds: boundsOf(rects),
      mask: coloring.candidates[candidate][i],
      rail: feature.rail && { supply: feature.rail, band: orient(boundsOf(feature.straps)) },
      nativeWith: others.filter((other) => coloring.features[other].rail),
    };
  });
}

/** Sidewall does not colour a macro, but its LEF may have masks. */
function macroFeatures(cell: Cell, layer: string, transform: Transform): Feature[] {
  return onLayer(lefShapes(cell), layer).flatMap(({ rects: drawn, mask }) => {
    const rects = drawn.map((rect) => applyToRect(transform, rect));
    return mask && rects.length > 0 ? [{ rects, stubs: rects, bounds: boundsOf(rects), mask, nativeWith: [] }] : [];
  });
}

/** The edge types on one side of a master. A row of it that has none is of the type DEFAULT. */
function typedEdges(cell: Cell, side: keyof CellEdges, orientation: Orientation, rowHeight: number): TypedEdge[] {
  const height = isSideways(orientation) ? cell.width : cell.height;
  const typed = cell.edgeTypes.filter((type) => type.side === side && !isSideways(orientation));
  const rows = range(cell.inRows ? Math.ceil(height / rowHeight) : 1).map((row) => row + 1);
  const untyped = rows.flatMap((row) =>
    isUntyped(typed, side, row) ? { name: 'DEFAULT', row: cell.inRows ? row : 0 } : [],
  );
  return [...typed, ...untyped].map(({ name, row }) => {
    const [lo, hi] = row ? [(row - 1) * rowHeight, row * rowHeight] : [0, height];
    return { name, span: isUpright(orientation) ? [lo, hi] : [height - hi, height - lo] };
  });
}
