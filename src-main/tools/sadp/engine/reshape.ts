// A local search that redraws the assists at each flaw, for the fewest flaws and then the least exposed edge. Equal
// windows are solved once.
import { remember } from '../../../base/collections.ts';
import { Patchwork } from '../../../geometry/patchwork.ts';
import { grow, meets, totalArea, touches, translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../../geometry/region.ts';
import type { SadpRules } from '../model.ts';
import { closed, mandrelSizes, mandrelsOf, opened, thinSides } from './core.ts';
import type { Drawn } from './core.ts';
import { coreFlaws, exposedOf, hopelessFlaws, trimFlaws, unwantedOf } from './flaws.ts';
import type { Flaw } from './flaws.ts';

/** A flaw of the core counts for more, since it spoils the spacer that all else relies on. */
const WEIGHTS = { core: 2.5, trim: 1, area: 0.1, exposed: 0.001 };
const ROUNDS = 3;
/** In colouring distances. */
const CROWDING = 2;
/** If so many secondary shapes are crowded, and such a share, assists for the few others are not worth their search. */
const [MANY, MOST] = [200, 0.8];

export function bestMandrels(drawn: Drawn, rules: SadpRules): Rect[] {
  const flawsOf = (own: Rect[]): Flaw[] => [
    ...coreFlaws(own, rules),
    ...trimFlaws(unwantedOf(own, drawn, rules), drawn, rules),
  ];
  const first = mandrelsOf(drawn, rules);
  const flaws = flawsOf(first);
  if (flaws.length === 0) return first;
  // On a large layer with few flaws, only the shapes near them are worth a look.
  const index = new RectIndex(flaws.map(({ rect }) => rect));
  const isNear = (rect: Rect, by: number): boolean => index.touching(grow(rect, by)).length > 0;
  const [main, secondary] = [drawn.main, drawn.secondary].map((rects) =>
    rects.filter((rect) => isNear(rect, 2 * CROWDING * rules.distance)),
  );
  const hopeless = hopelessFlaws({ ...drawn, main, secondary }, rules)
    .map(({ rect }) => rect)
    .filter((rect) => isNear(rect, 0));
  if (hopeless.length === 0) return reshaped(first, flaws, [], drawn, rules);
  // Near what cannot be cured, an assist more often adds a flaw than takes one away.
  const crowded = grown(hopeless, CROWDING * rules.distance);
  const crowdedIndex = new RectIndex(crowded);
  const inCrowds = drawn.secondary.filter((rect) => crowdedIndex.touching(rect).length > 0).length;
  if (inCrowds > Math.max(MANY, MOST * drawn.secondary.length)) {
    const plain = mandrelsOf(drawn, { ...rules, assists: 'none' });
    return reshaped(plain, coreFlaws(plain, rules), [drawn.field], drawn, rules);
  }
  const sparing = mandrelsOf(drawn, rules, crowded);
  return reshaped(sparing, flawsOf(sparing), crowded, drawn, rules);
}

/** It leaves the trim mask's flaws in `crowded` places. */
function reshaped(mandrels: Rect[], flaws: Flaw[], crowded: Rect[], drawn: Drawn, rules: SadpRules): Rect[] {
  const { width, space } = mandrelSizes(rules);
  const reach = rules.spacer + width + space;
  const sight = rules.spacer + Math.max(rules.trimSpace, rules.trimWidth, space, width);
  const patchwork = new Patchwork(mandrels, 2 * (reach + sight));
  const [main, secondary] = [drawn.main, drawn.secondary].map((rects) => new RectIndex(rects));
  const index = new RectIndex(crowded);
  const isOpen = ({ kind, rect }: Flaw): boolean => kind.startsWith('core') || index.touching(rect).length === 0;
  const known = new Map<string, Step | undefined>();
  for (let round = 0; round < ROUNDS; round++)
    flaws = flaws.filter(isOpen).flatMap((flaw) => {
      const moved = (rect: Rect, sign: number): Rect => translate(rect, sign * flaw.rect[0], sign * flaw.rect[1]);
      const window = grow(flaw.rect, reach + sight);
      const regions = [patchwork.within(window), union(main.within(window)), union(secondary.within(window))];
      const [own, ...metal] = regions.map((rects) => rects.map((rect) => moved(rect, -1)));
      const local = { ...flaw, rect: moved(flaw.rect, -1) };
      const step = remember(known, [flaw.kind, flaw.axis, local.rect, own, ...metal].join('|'), () =>
        bestStep(local, reach, own, { field: moved(window, -1), main: metal[0], secondary: metal[1] }, rules),
      );
      if (!step) return [];
      patchwork.replace(
        grow(flaw.rect, reach),
        step.mandrels.map((rect) => moved(rect, 1)),
      );
      return step.flaws.map((left) => ({ ...left, rect: moved(left.rect, 1) }));
    });
  return patchwork.whole();
}

interface Step {
  mandrels: Rect[];
  flaws: Flaw[];
  cost: number;
}

/** It gives up as soon as the cost is `most`. */
function judged(mandrels: Rect[], drawn: Drawn, rules: SadpRules, most = Infinity): Step {
  const priced = (flaws: readonly Flaw[], weight: number): number => {
    const rects = flaws.map(({ rect }) => rect);
    return weight * touchingRects(rects).length + (WEIGHTS.area * totalArea(rects)) / rules.trimSpace ** 2;
  };
  const core = coreFlaws(mandrels, rules);
  let cost = priced(core, WEIGHTS.core);
  if (cost >= most) return { mandrels, flaws: core, cost };
  const unwanted = unwantedOf(mandrels, drawn, rules);
  const trim = trimFlaws(unwanted, drawn, rules);
  for (const wanted of ['trim width', 'trim space'])
    cost += priced(
      trim.filter(({ kind }) => kind === wanted),
      WEIGHTS.trim,
    );
  const exposed = cost < most ? totalArea(exposedOf(unwanted, [...drawn.main, ...drawn.secondary])) : 0;
  return { mandrels, flaws: [...core, ...trim], cost: cost + (WEIGHTS.exposed * exposed) / rules.trimSpace };
}

/** It changes nothing that is further than `reach` from the flaw. Its flaws are the new ones, and those at the old. */
function bestStep(flaw: Flaw, reach: number, mandrels: Rect[], drawn: Drawn, rules: SadpRules): Step | undefined {
  const start = judged(mandrels, drawn, rules);
  if (!start.flaws.some(({ rect, kind }) => kind === flaw.kind && touches(rect, flaw.rect))) return undefined;
  const room = grow(flaw.rect, reach);
  const outside = subtract(mandrels, [room]);
  const tried = new Set([mandrels.join()]);
  let best = { ...start, cost: start.cost - WEIGHTS.area / 4 };
  for (const move of movesAt(flaw, mandrels, drawn, rules)) {
    const next = union(outside, intersect(move, [room]));
    if (tried.has(next.join())) continue;
    tried.add(next.join());
    const step = judged(next, drawn, rules, best.cost);
    if (step.cost < best.cost) best = step;
    if (best.cost < start.cost - 0.9 * WEIGHTS.trim) break;
  }
  if (best.mandrels === mandrels) return undefined;
  const old = new Set(start.flaws.map(({ rect }) => String(rect)));
  const isNext = ({ rect }: Flaw): boolean =>
    touches(rect, flaw.rect) || (touches(rect, room) && !old.has(String(rect)));
  return { ...best, flaws: best.flaws.filter(isNext) };
}

/** An assist is added or taken away beside the flaw. What is then too near is merged with it, or cut back. */
function* movesAt(flaw: Flaw, mandrels: Rect[], { main, secondary }: Drawn, rules: SadpRules): Generator<Rect[]> {
  const { width, space } = mandrelSizes(rules);
  const barred = grown(secondary, rules.spacer);
  const assists = subtract(mandrels, main);
  const merged = (region: Rect[]): Rect[] => opened(closed(opened(region, main, width), barred, space), main, width);
  const without = (taken: readonly Rect[]): Rect[] => subtract(mandrels, subtract(taken, main));
  // A thin secondary feature lacks an assist, and a thin mandrel has one too many.
  const isAcross = (region: readonly Rect[]): boolean =>
    flaw.kind !== 'trim space' || meets(region, [flaw.rect]) || !meets([...main, ...secondary], [flaw.rect]);
  for (const box of isAcross(main) ? boxesAt(flaw, space, space) : []) {
    if (!meets(assists, [box])) continue;
    yield opened(without([box]), main, width);
  }
  if (rules.assists === 'none' || !isAcross(secondary)) return;
  const guarded = thinSides(main, rules.trimSpace, space);
  for (const box of boxesAt(flaw, flaw.kind === 'core width' ? width : rules.spacer + width, width)) {
    const added = subtract([box], barred);
    if (subtract(added, mandrels).length === 0) continue;
    yield merged(union(mandrels, added));
    const apart = subtract(added, guarded);
    if (meets(assists, grown(apart, space))) yield merged(union(without(grown(apart, space)), apart));
  }
}

/** The flaw, grown `by` on either side or both, and then `more` along it too. */
function boxesAt({ rect, axis }: Flaw, by: number, more: number): Rect[] {
  return [0, more].flatMap((along) => {
    const [x0, y0, x1, y1] = axis ? grow(rect, along, 0) : grow(rect, 0, along);
    const sides = (before: number, after: number): Rect =>
      axis ? [x0, y0 - before, x1, y1 + after] : [x0 - before, y0, x1 + after, y1];
    return [sides(by, 0), sides(0, by), sides(by, by)];
  });
}
