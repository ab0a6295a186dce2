// The access rules as clauses over difference constraints. Every own wire, own via and hit point has variables of its
// own, so the clauses between any two are built once for the cell and serve every combination.
// A new rule goes here, and into milp.ts, conventional.ts, relaxed.ts or via-masks.ts, explain.ts and the checker.
import { pairs } from '../../../base/collections.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { clauseWithin, ZERO } from '../../../solve/differences/clauses.ts';
import type { Bounds, Clause, Difference, System } from '../../../solve/differences/clauses.ts';
import type { Freedom } from './method.ts';
import { areAdjacent, clearance, coversOf } from './problem.ts';
import type { AccessProblem, Choice, HitPoint, OwnVia, OwnWire, ViaPlace } from './problem.ts';
import { settledRows } from './relaxed.ts';
import type { LineEndRule, StartingWire } from './relaxed.ts';

export type Rule = LineEndRule | 'minLength' | 'pitch' | 'minDistance' | 'sameMaskDistance';

/** An own wire, an own via, or a hit point, which has both. The numbers are variables. */
export interface Item {
  source: OwnWire | OwnVia | HitPoint;
  wire?: { track: number; ends: readonly [number, number] };
  via?: { place: ViaPlace; x: number; mask: number };
}

/** One rule, applied to one item or to two. */
export interface Constraint {
  rule: Rule;
  items: Item[];
  obstacle?: Rect[];
  clauses: Clause[];
}

interface ConstraintGroup {
  constraints: Constraint[];
  clauses: Clause[];
}

const groupOf = (all: Constraint[]): ConstraintGroup => {
  const constraints = all.filter(({ clauses }) => clauses.length > 0);
  return { constraints, clauses: constraints.flatMap(({ clauses }) => clauses) };
};

export class Encoding {
  readonly bounds: Bounds;
  readonly own: Item[];
  /** By hit point id. */
  readonly hitPoints: Required<Item>[];
  private readonly problem: AccessProblem;
  private readonly ownGroup: ConstraintGroup;
  /** By hit point id: its own rules, and those between it and the cell's own shapes. */
  private readonly alone: ConstraintGroup[];
  /** By two ids: the rules between those hit points, once they are needed. */
  private readonly together: (ConstraintGroup | undefined)[][];
  /** By id: what its wire must cover. */
  private readonly covers: Record<'via' | 'low' | 'high', Clause[]>[];

  constructor(problem: AccessProblem) {
    this.problem = problem;
    const [lower, upper] = [[0], [0]];
    const variable = (lo: number, hi: number): number => (lower.push(lo), upper.push(hi) - 1);
    const viaOf = (place: ViaPlace, mask?: number): Required<Item>['via'] => ({
      place,
      x: variable(place.lo, place.hi),
      mask: variable(mask ?? 1, mask ?? 2),
    });
    const { reach, extent } = problem;
    this.own = [
      ...problem.wires.map((source): Item => {
        const { track, cover, room } = source;
        return { source, wire: { track, ends: [variable(room[0], cover[0]), variable(cover[1], room[1])] } };
      }),
      ...problem.vias.map((source) => ({ source, via: viaOf(source, source.mask) })),
    ];
    this.hitPoints = problem.hitPoints.map((source) => ({
      source,
      wire: {
        track: source.track,
        ends: [variable(0, source.hi - reach), variable(Math.min(extent, source.lo + reach), extent)],
      },
      via: viaOf(source),
    }));
    this.bounds = { lower: Int32Array.from(lower), upper: Int32Array.from(upper) };

    this.ownGroup = groupOf([
      ...this.own.flatMap((item) => this.single(item)),
      ...[...pairs(this.own)].flatMap(([a, b]) => this.pair(a, b)),
    ]);
    this.alone = this.hitPoints.map((place) =>
      groupOf([...this.single(place), ...this.own.flatMap((item) => this.pair(item, place))]),
    );
    this.together = this.hitPoints.map(() =>
      new Array<ConstraintGroup | undefined>(this.hitPoints.length).fill(undefined),
    );
    this.covers = this.hitPoints.map(({ wire, via: { x } }) => {
      const [lo, hi] = wire.ends;
      return {
        via: [...this.clause([x, lo, reach]), ...this.clause([hi, x, reach])],
        low: this.clause([x, lo, problem.escape], [ZERO, lo, 0]),
        high: this.clause([hi, x, problem.escape], [hi, ZERO, extent]),
      };
    });
  }

  system(choices: readonly Choice[], freedom: Freedom): System {
    const system = this.unruled(choices, freedom);
    this.eachGroup(choices, freedom, ({ clauses }) => {
      for (const clause of clauses) system.clauses.push(clause);
    });
    return system;
  }

  /** The system without any rule: only what the wires must cover. */
  unruled(choices: readonly Choice[], freedom: Freedom): System {
    const clauses: Clause[] = [];
    for (const { hitPoint, low, high } of choices) {
      const cover = this.covers[hitPoint.id];
      for (const clause of cover.via) clauses.push(clause);
      if (low) for (const clause of cover.low) clauses.push(clause);
      if (high) for (const clause of cover.high) clauses.push(clause);
    }
    const { lower, upper } = freedom.vias
      ? this.narrowed(choices, freedom.vias, freedom.ends === 'fixed')
      : this.bounds;
    return { lower, upper, clauses };
  }

  /** The rules that `system` adds to `unruled`. */
  constraints(choices: readonly Choice[], freedom: Freedom): Constraint[] {
    const all: Constraint[] = [];
    this.eachGroup(choices, freedom, ({ constraints }) => all.push(...constraints));
    return all;
  }

  /** The cell's own wires, then those of the choices. */
  wires(choices: readonly Choice[]): Item[] {
    return [...this.own.filter((item) => item.wire), ...choices.map(({ hitPoint }) => this.hitPoints[hitPoint.id])];
  }

  private eachGroup(choices: readonly Choice[], freedom: Freedom, visit: (group: ConstraintGroup) => void): void {
    visit(this.ownGroup);
    for (let i = 0; i < choices.length; i++) {
      const a = choices[i].hitPoint.id;
      visit(this.alone[a]);
      for (let j = 0; j < i; j++) {
        const b = choices[j].hitPoint.id;
        visit((this.together[a][b] ??= groupOf(this.pair(this.hitPoints[b], this.hitPoints[a]))));
      }
    }
    if (freedom.ends === 'relaxed') visit(groupOf(this.settled(choices, freedom.vias!)));
  }

  private narrowed(choices: readonly Choice[], vias: readonly number[], fixEnds: boolean): Bounds {
    const [lower, upper] = [this.bounds.lower.slice(), this.bounds.upper.slice()];
    const fix = (variable: number, value: number): number => (lower[variable] = upper[variable] = value);
    choices.forEach(({ hitPoint }, i) => fix(this.hitPoints[hitPoint.id].via.x, vias[i]));
    if (fixEnds)
      for (const { ends, cover } of this.starting(choices, vias)) ends.forEach((end, side) => fix(end, cover[side]));
    return { lower, upper };
  }

  private starting(choices: readonly Choice[], vias: readonly number[]): (StartingWire & { item: Item })[] {
    const covers = coversOf(this.problem, choices, vias);
    return this.wires(choices).map((item, i) => ({ ...item.wire!, cover: covers[i], item }));
  }

  private settled(choices: readonly Choice[], vias: readonly number[]): Constraint[] {
    return [...pairs(this.starting(choices, vias))].flatMap(([p, q]) =>
      settledRows(this.problem, p, q).map(([rule, ...row]) => ({
        rule,
        items: [p.item, q.item],
        clauses: [Int32Array.of(...row)],
      })),
    );
  }

  private clause(...options: Difference[]): Clause[] {
    return clauseWithin(this.bounds, ...options);
  }

  private single(item: Item): Constraint[] {
    if (!item.wire) return [];
    const [lo, hi] = item.wire.ends;
    return [
      { rule: 'minLength', items: [item], clauses: this.clause([hi, lo, this.problem.minLength]) },
      ...this.problem.keepOuts[item.wire.track].map(({ span, obstacle }): Constraint => ({
        rule: 'pitch',
        items: [item],
        obstacle,
        clauses: this.clause([ZERO, hi, -span[0]], [lo, ZERO, span[1]]),
      })),
    ];
  }

  private pair(a: Item, b: Item): Constraint[] {
    const rules = [
      ...(a.via && b.via ? this.viaRules(a.via, b.via) : []),
      ...(a.wire && b.wire ? this.wireRules(a.wire, b.wire) : []),
    ];
    return rules.map(([rule, clauses]) => ({ rule, items: [a, b], clauses }));
  }

  private wireRules(a: Required<Item>['wire'], b: Required<Item>['wire']): [Rule, Clause[]][] {
    const { onTrackSpace, offTrackOverlap, offTrackSpace, offTrackOffset } = this.problem;
    const [[aLo, aHi], [bLo, bHi]] = [a.ends, b.ends];
    if (a.track === b.track) return [['onTrackSpace', this.clause([bLo, aHi, onTrackSpace], [aLo, bHi, onTrackSpace])]];
    if (!areAdjacent(this.problem, a.track, b.track)) return [];
    const facing = (hi: number, lo: number): [Rule, Clause[]] => [
      'offTrackOverlap',
      this.clause([hi, lo, offTrackOverlap], [lo, hi, offTrackSpace]),
    ];
    // Aligned or offset: whichever end is ahead is so by the whole offset.
    const sameSide = (p: number, q: number): [Rule, Clause[]] => [
      'offTrackOffset',
      [...this.clause([q, p, 0], [p, q, offTrackOffset]), ...this.clause([p, q, 0], [q, p, offTrackOffset])],
    ];
    return [facing(aHi, bLo), facing(bHi, aLo), sameSide(aLo, bLo), sameSide(aHi, bHi)];
  }

  private viaRules(a: Required<Item>['via'], b: Required<Item>['via']): [Rule, Clause[]][] {
    const apart = (distance: number, ...otherwise: Difference[]): Clause[] => {
      const beyond = clearance(this.problem, a.place, b.place, distance);
      const behind = clearance(this.problem, b.place, a.place, distance);
      return beyond === undefined ? [] : this.clause([a.x, b.x, beyond], [b.x, a.x, behind!], ...otherwise);
    };
    const { minDistance, sameMaskDistance } = this.problem.rules.via;
    return [
      ['minDistance', apart(minDistance)],
      ['sameMaskDistance', apart(sameMaskDistance, [a.mask, b.mask, 1], [b.mask, a.mask, 1])],
    ];
  }
}
