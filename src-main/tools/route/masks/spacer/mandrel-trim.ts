// The masks of `planning` and `friendly`: the mandrel wires and dummy mandrels, whose spacer bounds the trim wires.
import { floorTo } from '../../../../base/units.ts';
import type { SpacerMasks } from '../../../../db/patterning.ts';
import type { MaskRules } from '../../../../db/spacer-rules.ts';
import { grow, heightOf, translate, transpose, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../../geometry/rect-index.ts';
import { grown, subtract, union } from '../../../../geometry/region.ts';
import { narrowGaps, narrowRuns } from '../../../sadp/index.ts';
import { mended } from './mend.ts';
import { byMask } from './sheet.ts';
import type { LatticeSheet } from './sheet.ts';
import { trimAround } from './trim.ts';

export function mandrelTrimMasks(
  sheet: LatticeSheet,
  rules: Record<'core' | 'trim', MaskRules>,
): Omit<SpacerMasks, 'layer'> {
  const { width, pitch, field, grid } = sheet;
  const spacer = pitch - width;
  const [mandrels, trimWires] = byMask(sheet).map((rects) => union(rects));
  const dummy = dummyMandrels(mandrels, trimWires, sheet, rules.core);
  const core = union(mandrels, dummy);
  const metal = [...mandrels, ...trimWires];
  const frame = grow(field, 4 * pitch);
  const unwanted = subtract([frame], subtract(grown(core, spacer), core), metal);
  const spared = subtract(grown(metal, floorTo(spacer / 2, grid)), unwanted);
  return { core, dummy, trim: trimAround(spared, { metal, unwanted, frame, grid }, rules.trim).trim };
}

function dummyMandrels(mandrels: Rect[], trimWires: Rect[], sheet: LatticeSheet, rules: MaskRules): Rect[] {
  const { width, neck, space } = rules;
  const barred = grown(trimWires, sheet.pitch - sheet.width);
  const [along, across] = [(rect: Rect): Rect => rect, transpose].map((turn) =>
    assists(union(mandrels.map(turn)), union(trimWires.map(turn)), sheet, space).map(turn),
  );
  const wide = subtract([...along, ...across], barred);
  const first = union(mandrels, subtract(wide, narrowRuns(union(wide, mandrels), width)));
  const joined = union(first, subtract(narrowGaps(first, space), barred));
  const least = { run: [space, width], corner: [space, neck] } as const;
  // The core may not break a rule, so the dummies at a flaw that stays are given up: first near it, and then whole.
  let [core, outside] = [joined, barred];
  for (let round = 0; ; round++) {
    const { region, flaws } = mended(core, { inside: mandrels, outside, least, grid: sheet.grid });
    const dummy = subtract(region, mandrels);
    const index = new RectIndex(flaws);
    const atFlaws = touchingRects(dummy).filter((one) => one.some((rect) => index.touching(rect).length > 0));
    if (atFlaws.length === 0) return dummy;
    const lost = round < 2 ? subtract(grown(flaws, space), mandrels) : atFlaws.flat();
    [core, outside] = [subtract(region, lost), [...outside, ...lost]];
  }
}

/**
 * A dummy on each side of each horizontal trim wire, which may lengthen a mandrel but not lie close beside one. Where
 * that leaves a wire bare on both sides, the upper dummy stays and will be merged with the mandrel above it. So every
 * wire keeps a spacer on one side at least.
 */
function assists(mandrels: Rect[], trimWires: Rect[], { width, pitch }: LatticeSheet, space: number): Rect[] {
  const runs = trimWires.filter((rect) => widthOf(rect) > width);
  const above = runs.map(([x0, , x1, y1]): Rect => [x0, y1 + pitch - width, x1, y1 + pitch]);
  const below = runs.map(([x0, y0, x1]): Rect => [x0, y0 - pitch, x1, y0 - pitch + width]);
  const beside = mandrels.flatMap((rect): Rect[] => {
    const [x0, y0, x1, y1] = grow(rect, space);
    if (heightOf(rect) > widthOf(rect)) return [[x0, y0, x1, y1]];
    return [
      [x0, y0, x1, rect[1]],
      [x0, rect[3], x1, y1],
    ];
  });
  const barred = grown(trimWires, pitch - width);
  const free = subtract([...above, ...below], beside, barred);
  const served = grown([...free, ...mandrels], pitch - width, 0);
  const servedBelow = served.map((rect) => translate(rect, 0, 2 * pitch));
  return [...free, ...grown(subtract(above, served, servedBelow, barred), width / 2, 0)];
}
