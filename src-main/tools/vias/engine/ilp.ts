// The integer programme of Badr, Torres and Gupta, as the reference for the exact model.
import { groupBy, minBy, pairs, range, remember } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import { touches } from '../../../geometry/rect.ts';
import { Milp, times } from '../../../solve/milp/milp.ts';
import type { MilpSolver, Terms } from '../../../solve/milp/milp.ts';
import type { ViaRules } from '../model.ts';
import type { CoreSolver } from './exact.ts';
import { boxOf, closePairsOf, linksOf, placementsOf } from './graph.ts';
import type { Placement, ViaGraph } from './graph.ts';
import { legalRuns, violationWeight, weightOf } from './solution.ts';
import type { Group } from './solution.ts';

const MOST_VIAS = 100;
const MOST_NODES = 2000;

export const ilpWith =
  (solver: MilpSolver): CoreSolver =>
  (graph, rules, start) => {
    if (graph.length > MOST_VIAS) return { groups: start(), lowerBound: 0 };
    const programme = new Programme(graph, rules);
    const result = solver(programme.milp);
    const found = 'values' in result ? [programme.groupsAt(result.values)] : [];
    if (result.status !== 'optimal') {
      return { groups: minBy([...found, start()], (groups) => weightOf(graph, groups))!, lowerBound: 0 };
    }
    return { groups: found[0], lowerBound: Math.floor(weightOf(graph, found[0]) / violationWeight(graph)) };
  };

class Programme {
  readonly milp = new Milp();
  private readonly graph: ViaGraph;
  private readonly width: number;
  /** The bits of each via's mask. */
  private readonly bits: number[][];
  private readonly agreements = new Map<number, number[]>();
  /** For each via, those that a legal run holds with it, and the variable that says that they are in one group. */
  private readonly partners: Map<number, number>[];

  constructor(graph: ViaGraph, rules: ViaRules) {
    const { milp } = this;
    [this.graph, this.width, milp.maxNodes] = [graph, Math.ceil(Math.log2(rules.masks)), MOST_NODES];
    this.bits = graph.map(() => range(this.width).map(() => milp.binary()));
    this.partners = graph.map(() => new Map<number, number>());
    for (const [a, b] of legalRuns(graph, rules).flatMap(({ vias }) => [...pairs(vias)])) {
      const together = remember(this.partners[a], b, () => milp.binary());
      this.partners[b].set(a, together);
    }
    graph.forEach(({ masks }, via) => {
      for (const mask of range(2 ** this.width)) if (!masks.includes(mask)) this.avoid(via, mask);
      this.addGroupRows(via, rules);
    });
    for (const [a, b] of closePairsOf(graph)) {
      this.notAll(this.agree(a, b), [...this.together(a, b), this.violation()]);
    }
    this.addOverlapRows(rules);
    for (const placement of placementsOf(graph)) this.addHotspotRow(placement);
  }

  groupsAt(values: readonly number[]): Group[] {
    const sets = new DisjointSets(this.graph.length);
    this.partners.forEach((partners, a) => {
      for (const [b, variable] of partners) if (values[variable] > 0.5) sets.join(a, b);
    });
    const maskOf = (via: number): number => this.bits[via].reduceRight((m, bit) => 2 * m + Math.round(values[bit]), 0);
    return sets.sets().map((vias) => ({ vias, mask: maskOf(vias[0]) }));
  }

  /** These binaries are not all set, unless one of the others is. */
  private notAll(binaries: readonly number[], unless: readonly number[] = []): void {
    this.milp.atMost([...times(1, binaries), ...times(-1, unless)], binaries.length - 1);
  }

  private violation(): number {
    const variable = this.milp.binary();
    this.milp.objective.push([violationWeight(this.graph), variable]);
    return variable;
  }

  /** None if no legal run holds both. */
  private together(a: number, b: number): number[] {
    return this.partners[a].has(b) ? [this.partners[a].get(b)!] : [];
  }

  /** For each bit, whether two masks agree in it. */
  private agree(a: number, b: number): number[] {
    return remember(this.agreements, Math.min(a, b) * this.graph.length + Math.max(a, b), () =>
      range(this.width).map((k) => {
        const [same, first, second] = [this.milp.binary(), this.bits[a][k], this.bits[b][k]];
        this.milp.atLeast(times(1, [same, first, second]), 1);
        this.milp.atLeast([[1, same], ...times(-1, [first, second])], -1);
        this.milp.atMost([[-1, second], ...times(1, [same, first])], 1);
        this.milp.atMost([[-1, first], ...times(1, [same, second])], 1);
        return same;
      }),
    );
  }

  /** Keeps a via off a mask: always, or when a variable is 1. */
  private avoid(via: number, mask: number, when?: number): void {
    const differing: Terms = this.bits[via].map((bit, k) => [mask & (1 << k) ? -1 : 1, bit]);
    const ones = differing.filter(([sign]) => sign < 0).length;
    if (when === undefined) this.milp.atLeast(differing, 1 - ones);
    else this.milp.atLeast([...differing, [-1, when]], -ones);
  }

  private addGroupRows(via: number, { maxGroup, directMasks }: ViaRules): void {
    const { milp } = this;
    const partners = this.partners[via];
    if (partners.size === 0) return;
    const grouped = milp.binary();
    milp.objective.push([1, grouped]);
    for (const mask of range(directMasks)) this.avoid(via, mask, grouped);
    milp.atMost(times(1, [...partners.values()]), maxGroup - 1);
    for (const [[a, first], [b, second]] of pairs([...partners])) {
      this.notAll([first, second], this.together(a, b));
    }
    const next = this.graph[via].links.map(({ b }) => b);
    for (const [other, variable] of partners) {
      const implies = (some: readonly number[]): void => this.notAll([variable], some);
      implies([grouped]);
      if (other < via) continue;
      for (const same of this.agree(via, other)) implies([same]);
      // A group that reaches further than one link holds a via between.
      if (!next.includes(other)) implies(next.filter((b) => b < other).flatMap((b) => this.together(via, b)));
    }
  }

  /** Links that cross or enclose a via: never, or with `overlap`, never on one mask. */
  private addOverlapRows({ overlap }: ViaRules): void {
    const { graph, milp } = this;
    const links = linksOf(graph).map((link) => ({ ...link, box: boxOf(graph, [link.a, link.b]) }));
    const byAxis = groupBy(links, ({ axis }) => axis);
    for (const { a, b, axis, box } of links) {
      for (const via of range(graph.length).filter((v) => v !== a && v !== b && touches(graph[v].box, box))) {
        const both = [...this.together(a, b), ...this.agree(a, via)];
        milp.atMost([...times(1, both), ...times(-1, this.together(a, via))], this.width);
      }
      for (const other of byAxis.get(axis + 1) ?? []) {
        if (new Set([a, b, other.a, other.b]).size < 4 || !touches(box, other.box)) continue;
        const both = [...this.together(a, b), ...this.together(other.a, other.b)];
        this.notAll(overlap ? [...both, ...this.agree(a, other.a)] : both);
      }
    }
  }

  private addHotspotRow({ groups, others }: Placement): void {
    const [first, ...rest] = groups.flat();
    const [needed, preventing] = [rest.flatMap((via) => this.agree(first, via)), [this.violation()]];
    for (const [a, b] of pairs(groups.flat())) {
      const drawn = groups.some((group) => group.includes(a) && group.includes(b));
      (drawn ? needed : preventing).push(...this.together(a, b));
    }
    for (const via of others) {
      const shares = this.milp.binary();
      for (const same of this.agree(first, via)) this.notAll([shares], [same]);
      preventing.push(shares);
    }
    this.notAll(needed, preventing);
  }
}
