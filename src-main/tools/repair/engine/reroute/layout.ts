// The routes of a cell's nets at one moment, with their masks and cuts, and what is wrong between them.
import { once } from '../../../../base/collections.ts';
import { reachOf } from '../../../../db/rules.ts';
import { contains, grow, meets, squaredDistance, touches } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { areCut } from '../../../coloring/index.ts';
import { cutsBetween } from '../cut.ts';
import { CLASH, CLEAR, CLOSE } from './design-rules.ts';
import type { DesignRules, Relation } from './design-rules.ts';
import { METAL } from './model.ts';
import type { Feature, Route } from './model.ts';
import { flawsOf } from './shapes.ts';

/** Two features that clash, or that may not share a mask. A feature with a flaw of its own clashes with itself. */
export interface Pair {
  a: Feature;
  b: Feature;
  relation: Relation;
  where: Rect[];
  /** The ways to cut them apart, the best first. */
  cuts: () => Rect[][];
}

export interface Cut {
  pair: Pair;
  rects: Rect[];
}

export interface Assessment {
  violations: Pair[];
  cuts: Cut[];
  /** The weights of the violations, and a little for each cut. */
  penalty: number;
}

export type WeightOf = (pair: Pair) => number;

const CUT_PENALTY = 1;
const NO_CUTS = (): Rect[][] => [];

export const liesUnder = (route: Route, cuts: readonly Rect[]): boolean =>
  route.some(({ level, bounds, rects }) => level === METAL && meets([bounds], cuts) && meets(rects, cuts));

export class Layout {
  routes: Route[] = [];
  pairs: Pair[] = [];
  readonly rules: DesignRules;
  /** Where cuts may lie. Absent if there are to be none. */
  private readonly cutRoom?: Rect;

  constructor(rules: DesignRules, cutRoom?: Rect) {
    [this.rules, this.cutRoom] = [rules, cutRoom];
  }

  /** A function that brings back the routes and masks as they are now. */
  saved(): () => void {
    const [routes, { pairs }] = [[...this.routes], this];
    const masks = routes.map((route) => route.map(({ mask }) => mask));
    return () => {
      [this.routes, this.pairs] = [[...routes], pairs];
      routes.forEach((route, net) => route.forEach((feature, i) => (feature.mask = masks[net][i])));
    };
  }

  place(net: number, route: Route): void {
    this.routes[net] = [];
    const pairs = this.pairs.filter(({ a, b }) => a.net !== net && b.net !== net);
    const others = this.routes.flat();
    for (const feature of route) {
      pairs.push(...this.pairsOf(feature, others));
      others.push(feature);
    }
    [this.routes[net], this.pairs] = [route, pairs];
  }

  /** Those of a feature with these others, and with itself. */
  pairsOf(a: Feature, others: readonly Feature[]): Pair[] {
    const window = grow(a.bounds, this.rules.reach[a.level]);
    const pairs: Pair[] = [];
    for (const b of others) {
      if (a.level !== b.level || !touches(window, b.bounds)) continue;
      const { relation, where } = this.rules.between(a, b);
      if (relation !== CLEAR) pairs.push({ a, b, relation, where, cuts: this.cutsFor(a, b, relation) });
    }
    const flaws = a.level === METAL && a.origin === 'new' ? flawsOf(a, this.rules) : [];
    return flaws.length > 0 ? [...pairs, { a, b: a, relation: CLASH, where: flaws, cuts: NO_CUTS }] : pairs;
  }

  private cutsFor(a: Feature, b: Feature, relation: Relation): Pair['cuts'] {
    const { cutRoom, rules } = this;
    if (!cutRoom || a.level !== METAL || relation !== CLOSE) return NO_CUTS;
    const isLegal = (cuts: Rect[]): boolean =>
      cuts.every((cut, i) => contains(cutRoom, cut) && this.areApart([cut], cuts.slice(0, i)));
    return once(() => cutsBetween(a, b, [...a.rects, ...b.rects], rules.deck.pins, rules.grid).filter(isLegal));
  }

  areApart(cuts: readonly Rect[], others: readonly Rect[]): boolean {
    const least = this.rules.cutSpacing ** 2;
    return cuts.every((cut) => others.every((other) => squaredDistance(cut, other) >= least));
  }

  /** Under the masks as they are. Cuts go to the heaviest conflicts first. */
  assess(weightOf: WeightOf): Assessment {
    const [violations, cuttable]: Pair[][] = [[], []];
    for (const pair of this.pairs) {
      if (pair.relation === CLASH) violations.push(pair);
      else if (pair.a.mask === pair.b.mask) (pair.cuts().length > 0 ? cuttable : violations).push(pair);
    }
    const cuts: Cut[] = [];
    for (const pair of cuttable.sort((p, q) => weightOf(q) - weightOf(p))) {
      const rects = pair
        .cuts()
        .find((own) => cuts.every((cut) => this.areApart(own, cut.rects)) && !this.coversMetal(own));
      if (rects) cuts.push({ pair, rects });
      else violations.push(pair);
    }
    const penalty = violations.reduce((total, pair) => total + weightOf(pair), CUT_PENALTY * cuts.length);
    return { violations, cuts, penalty };
  }

  private coversMetal(cuts: readonly Rect[]): boolean {
    return this.routes.some((route) => liesUnder(route, cuts));
  }

  /** Whether nothing is wrong under the masks as they are, given just these cuts. */
  isLegalWith(cuts: readonly Rect[]): boolean {
    const reach = reachOf(this.rules.deck.pins);
    const isFine = ({ a, b, relation }: Pair): boolean =>
      relation === CLOSE && (a.mask !== b.mask || (a.level === METAL && areCut(a.rects, b.rects, cuts, reach)));
    return this.pairs.every(isFine) && !this.coversMetal(cuts);
  }

  /** A walk of `steps` changes of mask, each at a conflict. It ends with the best masks that it has met. */
  recolor(weightOf: WeightOf, steps: number, random: () => number): Assessment {
    const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
    let best = this.assess(weightOf);
    let undo: [Feature, number][] = [];
    for (let [now, step] = [best, 0]; step < steps; step++) {
      const conflicts = now.violations.filter(({ relation }) => relation === CLOSE);
      if (conflicts.length === 0) break;
      const conflict = pick(conflicts);
      // A conflict that could be cut may be waiting for the room that another cut takes.
      const { a, b } =
        conflict.cuts().length > 0 && now.cuts.length > 0 && random() < 0.3 ? pick(now.cuts).pair : conflict;
      const free = [a, b].filter((feature) => feature.straps.length === 0 && feature !== undo.at(-1)?.[0]);
      if (free.length === 0) continue;
      const feature = pick(free);
      const masks = this.rules.masksOn(feature.level);
      undo.push([feature, feature.mask]);
      feature.mask = (feature.mask + 1 + Math.floor(random() * (masks - 1))) % masks;
      now = this.assess(weightOf);
      if (now.penalty <= best.penalty) [best, undo] = [now, []];
    }
    for (const [feature, mask] of undo.reverse()) feature.mask = mask;
    return best;
  }
}
