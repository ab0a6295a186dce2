// The sizes of a 2D layer that the defaults of `decompose` follow from.
import { minBy, mostCommon } from '../../base/collections.ts';
import type { TargetLayer } from '../../db/masks.ts';
import { heightOf, squaredDistance, widthOf } from '../../geometry/rect.ts';
import { runsOf } from '../../geometry/region.ts';
import { conflictEdges, featuresOfSheet } from '../../solve/graph/conflict-graph.ts';
import type { Settings } from './settings.ts';

export interface LayerSizes {
  /** The usual width of a wire, and the least space between two. */
  width: number;
  space: number;
}

const SAMPLE_RECTS = 800;
/** A feature of more rectangles is a rail or a mesh, and says little of the wires. */
const SIMPLE_RECTS = 6;

/** The LEF's, or else those of a sample of the shapes. */
export function layerSizes({ layer, sheets, grid }: TargetLayer): LayerSizes {
  if (layer?.width && layer.spacing) return { width: layer.width, space: layer.spacing };
  const share = Math.ceil(SAMPLE_RECTS / sheets.length);
  const samples = sheets.map(({ rects }) => featuresOfSheet({ rects: rects.slice(0, Math.max(share, 200)) }));
  const runs = samples.flat().flatMap(({ rects }) => (rects.length > SIMPLE_RECTS ? rects.slice(0, 1) : runsOf(rects)));
  const width = layer?.width ?? mostCommon(runs.map((rect) => Math.min(widthOf(rect), heightOf(rect)))) ?? grid;
  const gaps = samples.flatMap((features) =>
    conflictEdges(features, 3 * width).flatMap(({ rects }) => rects.map(([a, b]) => squaredDistance(a, b))),
  );
  return { width, space: Math.floor(Math.sqrt(minBy(gaps, (gap) => gap) ?? width ** 2) / grid) * grid || grid };
}

/** A cell library's deck has the distance for its pin layer. */
export function coloringDistance(
  settings: Settings<{ distance?: number }>,
  target: TargetLayer,
  sizes: LayerSizes,
): number {
  const { sameMaskSpacing, layer } = target;
  if (sameMaskSpacing) return settings.distance('distance', sameMaskSpacing, "the deck's pins.sameMaskSpacing");
  if (layer?.sameMaskSpacing) return settings.distance('distance', layer.sameMaskSpacing, "the LEF's SAMEMASK spacing");
  return settings.distance('distance', sizes.width + sizes.space, "a wire's width and the least space");
}
