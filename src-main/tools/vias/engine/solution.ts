// What a solution is, and what it costs.
import { range, sum } from '../../../base/collections.ts';
import { touches } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { ViaRules } from '../model.ts';
import { boxOf, viasOf } from './graph.ts';
import type { ViaGraph, Placement } from './graph.ts';

/** A straight group, in ascending order. Its vias share this one object. */
export interface Run {
  vias: readonly number[];
  box: Rect;
}

/** The group and the mask of one via. */
export interface Assignment {
  run: Run;
  mask: number;
}

/** A solution in a form that can move between a graph and its subgraphs. */
export interface Group {
  vias: readonly number[];
  mask: number;
}

export interface Plan {
  groups: Group[];
  /** On conflicts plus hotspots. */
  lowerBound: number;
  /** The placements for which the hotspot pass, if it ran alone, found no fix. */
  unfixed?: number;
}

export const runOf = (graph: ViaGraph, vias: readonly number[]): Run => ({ vias, box: boxOf(graph, vias) });
export const isGrouped = ({ run }: Assignment): boolean => run.vias.length > 1;

export function assign(graph: ViaGraph, assigned: Assignment[], groups: readonly Group[]): Assignment[] {
  for (const { vias, mask } of groups) {
    const assignment = { run: runOf(graph, vias), mask };
    for (const via of vias) assigned[via] = assignment;
  }
  return assigned;
}

export const assignmentsOf = (graph: ViaGraph, groups: readonly Group[]): Assignment[] =>
  assign(graph, new Array<Assignment>(graph.length), groups);

export const groupsOf = (assigned: readonly Assignment[]): Group[] =>
  assigned.flatMap(({ run, mask }, via) => (run.vias[0] === via ? { vias: run.vias, mask } : []));

/** The groups of a subgraph, by the numbers that its vias have in the whole. */
export const lifted = (groups: readonly Group[], vias: readonly number[]): Group[] =>
  groups.map((group) => ({ vias: group.vias.map((via) => vias[via]), mask: group.mask }));

/** A solution for some of the vias. A group falls apart where it has lost one. */
export function restricted(assigned: readonly Assignment[], vias: readonly number[]): Group[] {
  const endingAt = new Map<number, { vias: number[]; mask: number }>();
  vias.forEach((via, place) => {
    const { run, mask } = assigned[via];
    const group = endingAt.get(run.vias[run.vias.indexOf(via) - 1]) ?? { vias: [], mask };
    group.vias.push(place);
    endingAt.set(via, group);
  });
  return [...new Set(endingAt.values())];
}

/**
 * For two close vias: 1 for a conflict, and Infinity if their assignments exclude each other. Templates that touch always
 * hold two close vias, so this is the only rule between groups.
 */
export function pairCost(a: number, first: Assignment, b: number, second: Assignment, { overlap }: ViaRules): number {
  const sameMask = first.mask === second.mask;
  if (first.run === second.run) return sameMask ? 0 : Infinity;
  const grouped = first.run.vias.length + second.run.vias.length > 2;
  if (grouped && touches(first.run.box, second.run.box)) {
    if (sameMask || !overlap || first.run.vias.includes(b) || second.run.vias.includes(a)) return Infinity;
  }
  return Number(sameMask);
}

/** Whether one via's assignment keeps a placement from being a hotspot on the mask of its first via. */
export function prevents({ groups }: Placement, via: number, { run, mask }: Assignment, firstMask: number): boolean {
  const drawn = groups.find((group) => group.includes(via));
  if (!drawn) return mask === firstMask;
  return mask !== firstMask || groups.some((group) => group.some((v) => run.vias.includes(v) !== (group === drawn)));
}

export const conflictsAt = (graph: ViaGraph, assigned: readonly Assignment[], a: number): number[] =>
  graph[a].close.filter((b) => a < b && assigned[a].mask === assigned[b].mask && assigned[a].run !== assigned[b].run);

export function isHotspot(placement: Placement, assigned: readonly Assignment[]): boolean {
  const { mask } = assigned[placement.groups[0][0]];
  return !viasOf(placement).some((via) => prevents(placement, via, assigned[via], mask));
}

/** The conflicts and hotspots of a component. */
export function violationsAmong(graph: ViaGraph, assigned: readonly Assignment[], vias: readonly number[]): number {
  const hotspotsAt = (via: number): Placement[] => graph[via].placements.filter((p) => isHotspot(p, assigned));
  return sum(vias.map((via) => conflictsAt(graph, assigned, via).length + hotspotsAt(via).length));
}

/** One conflict or hotspot outweighs any number of grouped vias, which cost 1 each. */
export const violationWeight = (graph: ViaGraph): number => graph.length + 1;

export function weightOf(graph: ViaGraph, groups: readonly Group[]): number {
  const assigned = assignmentsOf(graph, groups);
  const violations = violationsAmong(graph, assigned, range(graph.length));
  return violations * violationWeight(graph) + assigned.filter(isGrouped).length;
}

/** Every legal run, single vias first. */
export function legalRuns(graph: ViaGraph, { maxGroup }: ViaRules): Run[] {
  const runs = graph.map((_, via) => ({ vias: [via], axis: -1 }));
  for (const { vias, axis } of runs) {
    if (vias.length === maxGroup) continue;
    for (const link of graph[vias.at(-1)!].links) {
      if (axis < 0 || axis === link.axis) runs.push({ vias: [...vias, link.b], axis: link.axis });
    }
  }
  return runs.map(({ vias }) => runOf(graph, vias));
}
