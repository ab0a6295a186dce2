// Splits a feature over two masks, which overlap on a straight stretch of it. That is LELE: SADP cannot print it.
import { unique } from '../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import { causeOf } from '../../../db/coloring.ts';
import type { ClosePair } from '../../../db/coloring.ts';
import { MARK_LAYERS, markBox } from '../../../db/edit.ts';
import type { Box } from '../../../db/edit.ts';
import { cureRules, reachOf } from '../../../db/rules.ts';
import { boundsOf, grow, heightOf, meets, overlaps, touches, transpose, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { featuresOf, intersect, subtract, union } from '../../../geometry/region.ts';
import { inReach } from '../../../geometry/spacing.ts';
import { conflictsOf, fewestConflicts } from '../../coloring/index.ts';
import type { CellUnderRepair, Proposal, RepairState } from './cell-under-repair.ts';

/** A stitch, and the cell's fewest conflicts with it. */
interface Stitch extends Proposal {
  conflicts: number;
}

/** The most stitches that are tried together, and the most sets of them that are extended for one conflict. */
const MAX_TOGETHER = 3;
const MAX_SETS = 60;

/** The stitches of one feature that lower the conflicts. */
export const stitchProposals = (underRepair: CellUnderRepair, state: RepairState, index: number): Proposal[] =>
  stitchesOf(underRepair, state, index).filter(({ conflicts }) => conflicts < state.conflicts);

/** For each conflict of a best colouring, the features that force it. */
export function causesIn({ input: { rails } }: CellUnderRepair, state: RepairState): number[][] {
  return conflictsOf(state, fewestConflicts(state, rails).masks, rails).map(causeOf);
}

/**
 * Stitches that lower the conflicts only together, as few as are found. The first is on a feature of the `cause`, and
 * each further one on a feature that then forces a conflict there.
 */
export function stitchSetProposals(underRepair: CellUnderRepair, start: RepairState, cause: number[]): Proposal[] {
  const area = cause.flatMap((index) => (start.features[index].rail ? [] : start.features[index].rects));
  const sets: Proposal[] = [{ kind: 'stitch', features: [], cost: 0, where: [], boxes: start.boxes }];
  const seen = new Set<string>();
  for (let next = 0; next < Math.min(sets.length, MAX_SETS); next++) {
    const set = sets[next];
    const state = next === 0 ? start : underRepair.stateOf(set.boxes);
    const isThere = (index: number): boolean => meets(state.features[index].rects, area);
    const causes = next === 0 ? [cause] : causesIn(underRepair, state).filter((other) => other.some(isThere));
    for (const stitch of unique(causes.flat()).flatMap((index) => stitchesOf(underRepair, state, index))) {
      const where = [...set.where, ...stitch.where];
      const key = where.map(String).sort().join(' ');
      const features = unique([...set.features, ...stitch.features]);
      const larger = { ...set, features, cost: set.cost + stitch.cost, where, boxes: stitch.boxes };
      if (stitch.conflicts < start.conflicts) return [larger];
      if (stitch.conflicts === start.conflicts && where.length < MAX_TOGETHER && !seen.has(key)) sets.push(larger);
      seen.add(key);
    }
  }
  return [];
}

/** One stitch for each way to share out the feature's neighbours. */
function stitchesOf(underRepair: CellUnderRepair, state: RepairState, index: number): Stitch[] {
  const { features, close, boxes } = state;
  const feature = features[index];
  const { stitchOverlap } = cureRules(underRepair.input.rules.pins);
  const reach = reachOf(underRepair.input.rules.pins);
  const length = ceilTo(stitchOverlap, underRepair.grid);
  const own = close.filter(({ a, b }) => a === index || b === index);
  const otherOf = ({ a, b }: ClosePair): number => a + b - index;
  const isNear = (rects: readonly Rect[], pair: ClosePair): boolean =>
    rects.some((p) => features[otherOf(pair)].rects.some((q) => inReach(p, q, reach)));
  const neighbours = own.flatMap((pair) => features[otherOf(pair)].rects);
  const seen = new Set<string>();
  return stitchCandidates(underRepair, state, index, neighbours, length).flatMap((overlap): Stitch[] => {
    const cores = featuresOf(subtract(feature.rects, [overlap]));
    const width = underRepair.layer.width ?? length;
    if (cores.length !== 2 || cores.map(boundsOf).some((box) => Math.min(widthOf(box), heightOf(box)) < width))
      return [];
    // The first side keeps the feature's place, and with it the rail's mask.
    if (meets(feature.straps, cores[1])) cores.reverse();
    const sides = cores.map((core) => [...core, overlap]);
    const near = sides.map((rects) => own.filter((pair) => isNear(rects, pair)));
    const key = near.map((list) => list.map(otherOf).join()).join('|');
    if (near[1].length === 0 || seen.has(key)) return [];
    seen.add(key);
    const places = [index, features.length];
    const split = {
      features: [...features, { ...feature, rail: undefined }],
      close: [
        ...close.filter((pair) => !own.includes(pair)),
        ...near.flatMap((list, side) => list.map((pair) => ({ ...pair, a: places[side], b: otherOf(pair) }))),
        { a: places[0], b: places[1], distance: 0, where: overlap, stitch: true as const },
      ],
    };
    const conflicts = underRepair.fewest(split);
    if (conflicts > state.conflicts) return [];
    const splitBox = (box: Box): Box[] =>
      box.layer === underRepair.layer.name && overlaps(box.rect, overlap)
        ? sides.flatMap((rects) => intersect([box.rect], rects).map((rect) => ({ ...box, rect })))
        : [box];
    const after = [...boxes.flatMap(splitBox), markBox({ kind: 'stitch', rect: overlap })];
    return [{ kind: 'stitch', features: [feature.name], cost: length, where: [overlap], boxes: after, conflicts }];
  });
}

/** Overlaps on the straight stretches of a feature: at their middles and ends, and where a neighbour's reach ends. */
function stitchCandidates(
  underRepair: CellUnderRepair,
  state: RepairState,
  index: number,
  neighbours: readonly Rect[],
  length: number,
): Rect[] {
  const { grid, input, layer } = underRepair;
  const { rects, straps } = state.features[index];
  const spacing = input.rules.pins.sameMaskSpacing;
  const on = (name: string): Rect[] => state.boxes.flatMap((box) => (box.layer === name ? [box.rect] : []));
  const covers = [...(input.contacts ?? []), ...on(input.rules.via.layer)];
  const taken = [...straps, ...on(MARK_LAYERS.cut), ...on(MARK_LAYERS.stitch).map((rect) => grow(rect, length))];
  // Where LEF figures meet end to end, the two sides could not both have all of the overlap.
  const isFree = (overlap: Rect): boolean =>
    !covers.some((rect) => overlaps(rect, overlap)) &&
    !taken.some((rect) => touches(rect, overlap)) &&
    on(layer.name).every((rect) => !touches(rect, overlap) || overlaps(rect, overlap));
  return [(rect: Rect): Rect => rect, transpose]
    .flatMap((turn) =>
      union(rects.map(turn)).flatMap(([x0, y0, x1, y1]) => {
        // A stitch lies across a wire, not along one.
        if (x1 - x0 > spacing) return [];
        const limits = neighbours.map(turn).flatMap((rect) => {
          const offset = Math.max(0, rect[0] - x1, x0 - rect[2]);
          const reach = Math.sqrt(spacing ** 2 - offset ** 2);
          return offset < spacing ? [floorTo(rect[1] - reach - length, grid), ceilTo(rect[3] + reach, grid)] : [];
        });
        const ends = [floorTo((y0 + y1 - length) / 2, grid), ceilTo(y0 + 1, grid), floorTo(y1 - length - 1, grid)];
        return unique([...ends, ...limits])
          .filter((y) => y > y0 && y + length < y1)
          .map((y) => turn([x0, y, x1, y + length]));
      }),
    )
    .filter(isFree);
}
