// A solution as shapes, and as what is wrong with it.
import { at } from '../../../base/text.ts';
import type { MaskResult, MaskShapes, ShapeKind } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { centreOf } from '../../../geometry/rect.ts';
import type { ViaRules } from '../model.ts';
import { boxOf, placementsOf } from './graph.ts';
import type { ViaGraph, ViaShape } from './graph.ts';
import { conflictsAt, isHotspot } from './solution.ts';
import type { Assignment, Group } from './solution.ts';

export function shapesOf(
  drawn: readonly ViaShape[],
  graph: ViaGraph,
  groups: readonly Group[],
  rules: ViaRules,
): MaskShapes {
  const shapes: MaskShapes = {};
  for (const { vias, mask } of groups) {
    const printed = (shapes[`mask${mask + 1}` as ShapeKind] ??= []);
    for (const via of vias) for (const rect of drawn[via].rects) printed.push(rect);
    if (mask < rules.directMasks || graph[vias[0]].bar) continue;
    (shapes.holes ??= []).push(...vias.map((via) => graph[via].box));
    (shapes.templates ??= []).push(boxOf(graph, vias));
  }
  return shapes;
}

export function violationsOf(
  graph: ViaGraph,
  assigned: readonly Assignment[],
  rules: ViaRules,
): Pick<MaskResult, 'violations' | 'figures'> {
  const place = (via: number): string => at(centreOf(graph[via].box));
  const violation = (rule: string, vias: readonly number[], text: string): Violation => ({
    rule,
    where: [boxOf(graph, vias)],
    // Joined, since a concatenation keeps all its operands in memory.
    message: ['Mask ', assigned[vias[0]].mask + 1, ': ', text, '.'].join(''),
  });
  const pairs = graph.flatMap((_, a) => conflictsAt(graph, assigned, a).map((b) => [a, b]));
  const conflicts = pairs.map(([a, b]) => {
    const text = `vias at ${place(a)} and ${place(b)} are too close`;
    return graph[a].bar && graph[b].bar
      ? violation('bar conflict', [a, b], `the bar ${text}, and cannot be grouped`)
      : violation('conflict', [a, b], `the ${text}`);
  });
  const hotspots = placementsOf(graph)
    .filter((placement) => isHotspot(placement, assigned))
    .map(({ name, groups }) =>
      violation('hotspot', groups.flat(), `the vias around ${place(groups[0][0])} form the pattern ${name}`),
    );
  const strays = graph.flatMap(({ bar }, via) => {
    if (!bar || assigned[via].mask < rules.directMasks) return [];
    const text = `the via at ${place(via)} is not the size of a hole, so it needs a mask that prints directly`;
    return violation('bar', [via], text);
  });
  const groupPairs = pairs.map((pair) => {
    const [a, b] = pair.map((via) => assigned[via].run.vias[0]);
    return Math.min(a, b) * graph.length + Math.max(a, b);
  });
  return {
    violations: [...conflicts, ...hotspots, ...strays],
    figures: {
      conflicts: conflicts.length,
      groupConflicts: new Set(groupPairs).size,
      barConflicts: conflicts.filter(({ rule }) => rule === 'bar conflict').length,
      strayBars: strays.length,
      hotspots: hotspots.length,
      cost: conflicts.length + hotspots.length,
    },
  };
}
