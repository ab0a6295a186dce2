// A master as it stands in a row: turned, and coloured one way.
import { lefShapes, onLayer } from '../../model/cell.ts';
import type { Cell, Supply } from '../../model/cell.ts';
import type { CellColoring, CellEdges } from '../../model/coloring.ts';
import { isMirrored, isSideways, isUpright, outlineOf, placing } from '../../model/design.ts';
import { boundsOf } from '../../model/geometry.ts';
import type { Interval, Point, Rect } from '../../model/geometry.ts';
import { applyToRect } from '../../model/transform.ts';
import type { Orientation } from '../../model/transform.ts';
import { pinCentres } from '../../model/wirelength.ts';

export interface BodyPattern {
  rects: Rect[];
  bounds: Rect;
  mask: number;
  /** Straps of one supply that share a height are one rail. */
  rail?: { supply: Supply; band: Rect };
  /** The rails that it conflicts with inside its cell, as indices. Meeting them again next door is no new conflict. */
  nativeWith: number[];
}

/** Coordinates run from the lower left corner of its outline. */
export interface Body {
  id: number;
  master: number;
  orientation: Orientation;
  /** An index into the master's candidates; -1 for the exported one. */
  candidate: number;
  width: number;
  height: number;
  pins: Point[];
  patterns: BodyPattern[];
  /** The user's edge types on its left and its right. */
  edgeTypes: [EdgeStretch[], EdgeStretch[]];
  /** Its profile on either side, if it is one row high. */
  profiles?: [number, number];
}

export interface EdgeStretch {
  name: string;
  span: Interval;
}

export function bodyOf(
  identity: Pick<Body, 'id' | 'master' | 'orientation' | 'candidate'>,
  cell: Cell,
  coloring: CellColoring | undefined,
  rowHeight: number,
  layer: string,
): Body {
  const { orientation } = identity;
  const transform = placing(cell, orientation);
  const [, , width, height] = outlineOf({ x: 0, y: 0, orientation }, cell);
  const candidate = identity.candidate < 0 ? (coloring?.chosen ?? 0) : identity.candidate;
  const patterns = (coloring?.patterns ?? []).map(({ rects, straps, rail }, i): BodyPattern => {
    const turned = rects.map((rect) => applyToRect(transform, rect));
    const others = coloring!.conflicts[candidate].flatMap(({ a, b }) => (a === i ? [b] : b === i ? [a] : []));
    return {
      rects: turned,
      bounds: boundsOf(turned),
      mask: coloring!.candidates[candidate][i],
      rail: rail && { supply: rail, band: applyToRect(transform, boundsOf(straps)) },
      nativeWith: others.filter((other) => coloring!.patterns[other].rail),
    };
  });

  // A macro is not coloured here, but may come with masks of its own.
  for (const { rects, mask } of cell.inRows ? [] : onLayer(lefShapes(cell), layer)) {
    const turned = rects.map((rect) => applyToRect(transform, rect));
    if (mask && turned.length > 0) patterns.push({ rects: turned, bounds: boundsOf(turned), mask, nativeWith: [] });
  }

  const sides = isMirrored(orientation) ? (['right', 'left'] as const) : (['left', 'right'] as const);
  const stretches = (side: keyof CellEdges): EdgeStretch[] => {
    const typed = cell.edgeTypes.filter((type) => type.side === side && !isSideways(orientation));
    return (typed.length > 0 ? typed : [{ name: 'DEFAULT', row: undefined }]).map(({ name, row }) => {
      const [lo, hi] = row ? [(row - 1) * rowHeight, row * rowHeight] : [0, height];
      return { name, span: isUpright(orientation) ? [lo, hi] : [height - hi, height - lo] };
    });
  };
  const edges = coloring?.edges[candidate];
  return {
    ...identity,
    width,
    height,
    pins: pinCentres(cell, orientation),
    patterns,
    edgeTypes: [stretches(sides[0]), stretches(sides[1])],
    profiles: edges?.left.length === 1 ? [edges[sides[0]][0], edges[sides[1]][0]] : undefined,
  };
}
