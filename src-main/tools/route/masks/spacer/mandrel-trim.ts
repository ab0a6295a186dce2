// The masks of `planning` and `friendly`: the mandrel wires and dummy mandrels, whose spacer bounds the trim wires.
import { floorTo } from '../../../../base/units.ts';
import type { SpacerMasks } from '../../../../db/patterning.ts';
import type { MaskRules } from '../../../../db/spacer-rules.ts';
import { grow, translate, transpose, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../../geometry/region.ts';
import { narrowGaps, narrowRuns } from '../../../../solve/masks/width-and-space.ts';
import { mended } from '../../../../solve/masks/mend.ts';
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
  return { core, dummy, trim: trimAround(spared, { metal, unwanted, frame, grid }, rules.trim) };
}

function dummyMandrels(mandrels: Rect[], trimWires: Rect[], sheet: LatticeSheet, rules: MaskRules): Rect[] {
  const { width, neck, space } = rules;
  const barred = grown(trimWires, sheet.pitch - sheet.width);
  const wished = [(rect: Rect): Rect => rect, transpose].flatMap((turn) =>
    assists(mandrels.map(turn), union(trimWires.map(turn)), sheet, space).map(turn),
  );
  const fitting = subtract(wished, barred);
  const first = union(mandrels, subtract(fitting, narrowRuns(union(fitting, mandrels), width)));
  const joined = union(first, subtract(narrowGaps(first, space), barred));
  const freedom = { least: { run: [space, width], corner: [space, neck] }, grid: sheet.grid } as const;
  // The search would sooner remove a dummy than enlarge it, so at first it may only add.
  let [core, outside] = [mended(joined, { ...freedom, inside: joined, outside: barred }).region, barred];
  // The core may not break a rule, so the dummies at a flaw that stays are given up: first near it, and then whole.
  for (let round = 0; ; round++) {
    const { region, flaws } = mended(core, { ...freedom, inside: mandrels, outside });
    const dummy = subtract(region, mandrels);
    const index = new RectIndex(flaws);
    const atFlaws = touchingRects(dummy).filter((one) => one.some((rect) => index.touching(rect).length > 0));
    if (atFlaws.length === 0) return dummy;
    const lost = round < 2 ? subtract(grown(flaws, space), mandrels) : atFlaws.flat();
    [core, outside] = [subtract(region, lost), [...outside, ...lost]];
  }
}

/**
 * A dummy on each side of each horizontal trim wire, where no mandrel is too near. If that leaves a wire bare on both
 * sides, the upper dummy stays and is merged with the mandrel, which still has its own upper spacer. A wire shorter than
 * the pitch gets a dummy at each end too, since the trim mask cannot leave so little.
 */
function assists(mandrels: Rect[], trimWires: Rect[], { width, pitch }: LatticeSheet, space: number): Rect[] {
  const spacer = pitch - width;
  const runs = trimWires.filter((rect) => widthOf(rect) > width);
  const above = runs.map(([x0, , x1, y1]): Rect => [x0, y1 + spacer, x1, y1 + pitch]);
  const below = runs.map(([x0, y0, x1]): Rect => [x0, y0 - pitch, x1, y0 - spacer]);
  const barred = grown(trimWires, spacer);
  const free = subtract([...above, ...below], grown(mandrels, space), barred);
  const served = grown([...free, ...mandrels], spacer, 0);
  const [bareAbove, bareBelow] = [above, below].map((side) => subtract(side, served));
  // Two bare places pinch the wire between them even if they are not quite opposite.
  const opposite = bareBelow.map((rect) => translate(grow(rect, 2 * pitch, 0), 0, 2 * pitch));
  const merged = grown(subtract(intersect(bareAbove, opposite), barred), width / 2, 0);
  const ends = runs
    .filter((rect) => widthOf(rect) < pitch)
    .flatMap(([x0, y0, x1, y1]): Rect[] => [
      [x0 - pitch, y0, x0 - spacer, y1],
      [x1 + spacer, y0, x1 + pitch, y1],
    ]);
  return [...free, ...merged, ...ends];
}
