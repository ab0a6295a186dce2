// Seeded one-way layouts, in nm: horizontal wires 18 wide on a pitch of 36, with their ends on a grid of 1.
import { eachClosePair } from '../../src-main/geometry/near-pairs.ts';
import { seededRandom } from '../../src-main/solve/random.ts';
import { gds } from './files.ts';

export const [WIDTH, PITCH] = [18, 36];
/** For `--layer`. */
export const LAYER = '19/0';

/** Rows of about one length, so that they are as dense at their ends. With the default rules, a third of the cuts clash. */
export function oneWayRects({ tracks, wiresPerTrack, seed = 1, longestWire = 2800, longestGap = 600 }) {
  const random = seededRandom(seed);
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  const rects = [];
  for (let track = 0; track < tracks; track++) {
    for (let wire = 0, x = between(0, longestGap); wire < wiresPerTrack; wire++) {
      const end = x + between(2 * PITCH, longestWire);
      rects.push([x, track * PITCH, end, track * PITCH + WIDTH]);
      x = end + between(WIDTH, longestGap);
    }
  }
  return rects;
}

export const oneWayGds = (rects) => gds.library({ top: [Buffer.concat(rects.map((rect) => gds.rect(rect)))] });

/** The share of the cuts that, as drawn, are closer to another than the default spacing. */
export function clashingShare(rects) {
  const cuts = rects.flatMap(([x0, y0, x1, y1]) => [
    [x0 - WIDTH, y0, x0, y1],
    [x1, y0, x1 + WIDTH, y1],
  ]);
  const clashing = new Set();
  eachClosePair(cuts, 1.5 * PITCH, (a, b) => clashing.add(a).add(b));
  return clashing.size / cuts.length;
}
