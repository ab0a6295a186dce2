// Which of a patterned layer's metal a spacer process can print.
import { range, unique } from '../../base/collections.ts';
import type { Design } from '../../db/design.ts';
import type { Tracks } from '../../db/routing.ts';
import type { PatternedLayer } from '../../db/rules.ts';
import type { SpacerScheme } from '../../db/spacer-rules.ts';
import type { Rect } from '../../geometry/rect.ts';
import { isOfVia } from '../placement/flat-design.ts';
import type { DesignBox } from '../placement/flat-design.ts';
import { acrossOf } from '../placement/tracks.ts';

export interface Printable {
  box: DesignBox;
  /** All of the box, or the part of it that lies on its track. */
  rect: Rect;
}

const positionsOf = (statements: readonly Tracks[]): number[] =>
  unique(statements.flatMap(({ start, step, count }) => range(count).map((i) => start + i * step))).sort(
    (a, b) => a - b,
  );

/** Or else why the process cannot print the layer at all. */
export function printableOf(
  boxes: readonly DesignBox[],
  { tracks }: Design,
  own: PatternedLayer,
  scheme: SpacerScheme,
): Printable[] | string {
  const { layer, width, pitch } = own;
  const across = acrossOf(own);
  const ofLayer = tracks.filter((one) => one.layer === layer);
  const preferred = positionsOf(ofLayer.filter((one) => one.across === across));
  const crossing = positionsOf(ofLayer.filter((one) => one.across !== across && one.step === pitch));
  if (scheme !== 'mandrel-trim') {
    if (preferred.length === 0 || crossing.length === 0) return 'it lacks TRACKS at its pitch in both directions';
    const gaps = [preferred, crossing].flatMap((lines) => lines.slice(1).map((line, i) => line - lines[i]));
    // Only a mandrel of SADP panels can be broader or further from the next.
    if (gaps.some((gap) => gap < pitch || (gap > pitch && scheme !== 'sadp-panels')))
      return 'its tracks are not evenly spaced at its pitch';
  }
  const [onTracks, onCrossTracks] = [new Set(preferred), new Set(crossing)];
  const printed: Printable[] = [];
  for (const box of boxes) {
    const { rect } = box;
    const breadth = rect[across + 2] - rect[across];
    const length = rect[3 - across] - rect[1 - across];
    const middle = rect[across] + breadth / 2;
    const coversTrack = breadth >= width && onTracks.has(middle);
    const isWiring = box.kind === 'wire';
    const isCrossWire =
      length === width && onCrossTracks.has(rect[1 - across] + width / 2) && !(coversTrack && isWiring && isOfVia(box));
    if ((scheme === 'mandrel-trim' && box.mask) || (coversTrack && breadth === width) || isCrossWire)
      printed.push({ box, rect });
    else if (coversTrack && isWiring) {
      const [from, to] = [middle - width / 2, middle + width / 2];
      printed.push({ box, rect: across === 1 ? [rect[0], from, rect[2], to] : [from, rect[1], to, rect[3]] });
    }
  }
  return printed;
}
