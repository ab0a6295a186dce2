// Straight wires on even tracks, a spacer apart, have SADP masks without errors if their masks alternate by track.
import { minBy } from '../../base/collections.ts';
import { boundsOf, centreOf, heightOf, totalArea, transpose } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { areaOf } from '../../geometry/region.ts';

/** For each feature 0 or 1, which is 0 on the first one's track. Undefined unless all are such wires. */
export function trackParities(features: readonly { rects: readonly Rect[] }[], spacer: number): number[] | undefined {
  const boxes = features.map(({ rects }) => boundsOf(rects));
  if (boxes.length === 0 || features.some(({ rects }, i) => areaOf(rects) < totalArea([boxes[i]]))) return undefined;
  for (const wires of [boxes, boxes.map(transpose)]) {
    const pitch = heightOf(minBy(wires, heightOf)!) + spacer;
    const tracks = wires.map((wire) => (centreOf(wire)[1] - centreOf(wires[0])[1]) / pitch);
    if (tracks.every(Number.isInteger) && wires.every((wire) => heightOf(wire) + spacer === pitch))
      return tracks.map((track) => track & 1);
  }
  return undefined;
}
