// Takes two features apart: one of them gives way, or both do, by moving a wire or pulling back an end or an edge.
// For SADP's masks it also widens a wire, or brings it up to a neighbour's spacer.
import { range, sum, unique } from '../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import type { ClosePair } from '../../../db/coloring.ts';
import { MARK_LAYERS } from '../../../db/edit.ts';
import type { Box } from '../../../db/edit.ts';
import { moveBoxes } from '../../../db/reshape.ts';
import type { RectSide } from '../../../db/reshape.ts';
import { reachOf } from '../../../db/rules.ts';
import { grow, hasArea, heightOf, meets, overlaps, squaredDistance, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { areaOf, featuresOf, grown, intersect, runsOf, sameRegion, subtract } from '../../../geometry/region.ts';
import { inReach, reachAlong } from '../../../geometry/spacing.ts';
import type { SadpRules } from '../../sadp/index.ts';
import type { CellUnderRepair, Proposal, RepairState } from './cell-under-repair.ts';

/** A feature's wires after a move. */
interface Move {
  mover: FeatureMover;
  runs: Rect[];
  length: number;
}

const SIDES: readonly RectSide[] = [0, 1, 2, 3];
/** Where both features give way, the first one's share of the distance. */
const SHARES = [0.5, 0.25, 0.75];

export function spreadProposals(
  underRepair: CellUnderRepair,
  state: RepairState,
  { a, b }: ClosePair,
  contacts: readonly Rect[] | undefined = underRepair.input.contacts,
): Proposal[] {
  // Any metal may cover a contact that is not known.
  if (!contacts) return [];
  const [first, second] = [a, b].map((feature) => new FeatureMover(underRepair, state, feature, contacts));
  const alone = SIDES.flatMap((side) => [...first.away(second.runs, side, 1), ...second.away(first.runs, side, 1)]);
  const together = (): Move[][] =>
    SIDES.flatMap((side) =>
      SHARES.flatMap((share) => first.away(second.runs, side, share)).flatMap((move) =>
        second.away(move.runs, ((side + 2) % 4) as RectSide, 1).map((other) => [move, other]),
      ),
    );
  const ways = [...alone.map((move) => [move]), ...(second.isFree ? together() : [])];
  return ways.map((moves) => proposalOf(state, [a, b], moves));
}

/** Moves of a feature's wires in a window, for a spacer on a bare side or for a width that needs none. */
export function reshapeProposals(
  underRepair: CellUnderRepair,
  state: RepairState,
  feature: number,
  { window, rules, contacts }: { window: Rect; rules: SadpRules; contacts: readonly Rect[] },
): Proposal[] {
  const moves = new FeatureMover(underRepair, state, feature, contacts).reshaped(window, rules);
  return moves.map((move) => proposalOf(state, [feature], [move]));
}

function proposalOf(state: RepairState, features: readonly number[], moves: readonly Move[]): Proposal {
  return {
    kind: 'spread',
    features: features.map((feature) => state.features[feature].name),
    cost: sum(moves.map(({ length }) => length)),
    where: moves.flatMap(({ mover: { rects }, runs }) => [...subtract(rects, runs), ...subtract(runs, rects)]),
    boxes: [
      ...state.boxes.filter((box) => !moves.some(({ mover }) => mover.own.includes(box))),
      ...moves.flatMap(({ mover, runs }) => runs.map((rect) => ({ ...mover.own[0], rect }))),
    ],
  };
}

/** The legal moves of one feature. Widths, notches and nets are left to the checker. */
class FeatureMover {
  readonly rects: Rect[];
  readonly runs: Rect[];
  readonly own: Box[];
  /** A rail stays, and so does a feature with a stitch or with several owners. */
  readonly isFree: boolean;
  private readonly underRepair: CellUnderRepair;
  private readonly others: Rect[];
  /** Its metal over contacts and vias, and around them. */
  private readonly anchored: Rect[];

  constructor(
    underRepair: CellUnderRepair,
    { features, boxes }: RepairState,
    feature: number,
    contacts: readonly Rect[],
  ) {
    const { layer, input } = underRepair;
    const { rects, rail } = features[feature];
    const meeting = (name: string): Box[] =>
      boxes.filter((box) => box.layer === name && rects.some((rect) => overlaps(rect, box.rect)));
    this.underRepair = underRepair;
    this.rects = rects;
    this.runs = runsOf(rects);
    this.own = meeting(layer.name);
    this.isFree =
      !rail && meeting(MARK_LAYERS.stitch).length === 0 && unique(this.own.map(({ pin }) => pin)).length === 1;
    this.others = features.flatMap((other, i) => (i === feature ? [] : other.rects));
    // No file gives the enclosure of a contact, so half a wire's width of it stays.
    const enclosure = Math.max((layer.width ?? input.rules.pins.spacer) / 2, ...input.rules.via.pinEnclosure);
    const cuts = [...contacts, ...meeting(input.rules.via.layer).map(({ rect }) => rect)];
    const covered = cuts.filter((cut) => meets(rects, [cut]));
    this.anchored = intersect(rects, grown(covered, enclosure));
  }

  /** Moves that take the feature's `side` back by `share` of what clears `from`. */
  away(from: readonly Rect[], side: RectSide, share: number): Move[] {
    if (!this.isFree) return [];
    const [axis, sign] = [side % 2, side < 2 ? 1 : -1];
    const needs = this.runs.map((run) => ceilTo(share * this.retreat(run, from, side), this.underRepair.grid));
    const length = Math.max(...needs);
    if (length === 0 || length > this.underRepair.input.rules.pins.sameMaskSpacing) return [];
    const pulled = this.runs.map((run, i) => run.with(side, run[side] + sign * needs[i]) as unknown as Rect);
    // A wire that is near only with its end follows the ones that move.
    const boxes = this.runs.map((rect) => ({ ...this.own[0], rect }));
    const near = boxes.filter((_, i) => needs[i] > 0);
    const broadside = near.filter(({ rect }) => extent(rect, axis) <= extent(rect, 1 - axis));
    const shifted = (moved: Box[]): Rect[] =>
      moveBoxes(boxes, moved, axis ? 0 : sign * length, axis ? sign * length : 0, true).map(({ rect }) => rect);
    const ways = [pulled, shifted(near), ...(broadside.length % near.length > 0 ? [shifted(broadside)] : [])];
    return ways.filter((runs) => this.isLegal(runs)).map((runs) => ({ mover: this, runs, length }));
  }

  /**
   * The trim mask can leave a wire of least width only between two spacers. With one it must be wider by the overlay, and
   * with none as wide as the trim space. A neighbour gives a spacer if it is just that far away.
   */
  reshaped(window: Rect, { spacer, overlay, trimSpace, distance }: SadpRules): Move[] {
    if (!this.isFree) return [];
    const { grid } = this.underRepair;
    const boxes = this.runs.map((rect) => ({ ...this.own[0], rect }));
    const moves = this.runs.flatMap((run, i) => {
      if (!overlaps(run, window)) return [];
      const to = (rect: Rect, length: number): Move => ({ mover: this, runs: this.runs.with(i, rect), length });
      return SIDES.flatMap((side) => {
        const [axis, sign] = [side % 2, side < 2 ? -1 : 1];
        const out = (length: number): Move =>
          to(run.with(side, run[side] + sign * length) as unknown as Rect, Math.abs(length));
        const slack = floorTo(this.gapAt(run, side) - spacer, grid);
        const closing = slack > 0 && slack < 2 * spacer ? [slack] : [];
        if (extent(run, axis) > extent(run, 1 - axis))
          return [...closing, -spacer, -distance].map((length) => out(ceilTo(length, grid)));

        const lack = ceilTo(trimSpace - extent(run, axis), grid);
        const widenings = unique([ceilTo(lack - spacer + overlay, grid), lack, ...closing]).filter(
          (length) => length > 0,
        );
        const half = ceilTo(lack / 2, grid);
        const shifts = closing.map((length): Move => {
          const moved = moveBoxes(boxes, [boxes[i]], axis ? 0 : sign * length, axis ? sign * length : 0, true);
          return { mover: this, runs: moved.map(({ rect }) => rect), length };
        });
        const both = side < 2 && lack > 0 ? [to(grow(run, axis ? 0 : half, axis ? half : 0), 2 * half)] : [];
        return [...widenings.map(out), ...shifts, ...both];
      });
    });
    return moves.filter(({ runs }) => runs.every(hasArea) && !sameRegion(runs, this.runs) && this.isLegal(runs));
  }

  /** From a side of a wire to the nearest other feature that it faces. */
  private gapAt(run: Rect, side: RectSide): number {
    const across = 1 - (side % 2);
    const gaps = this.others
      .filter((rect) => rect[across] < run[across + 2] && run[across] < rect[across + 2])
      .map((rect) => (side < 2 ? run[side] - rect[side + 2] : rect[side - 2] - run[side]));
    return Math.min(...gaps.filter((gap) => gap > 0));
  }

  /** How far a side of a wire must go back to be clear of `from`. */
  private retreat(run: Rect, from: readonly Rect[], side: RectSide): number {
    const reach = reachOf(this.underRepair.input.rules.pins);
    const across = 1 - (side % 2);
    const lengths = from
      .filter((rect) => inReach(run, rect, reach))
      .map((rect) => {
        const offset = Math.max(0, run[across] - rect[across + 2], rect[across] - run[across + 2]);
        const gap = side < 2 ? run[side] - rect[side + 2] : rect[side - 2] - run[side];
        return reachAlong(offset, reach) - gap;
      });
    return Math.max(0, ...lengths);
  }

  private isLegal(runs: Rect[]): boolean {
    const { layer, input, suitsOutline } = this.underRepair;
    const { width = input.rules.pins.spacer, spacing = input.rules.pins.spacer, minArea = 0, endSpacing = 0 } = layer;
    const narrowest = (rect: Rect): number => Math.min(widthOf(rect), heightOf(rect));
    if (runs.some((run, i) => !hasArea(run) || narrowest(run) < Math.min(width, narrowest(this.runs[i])))) return false;
    if (subtract(this.anchored, runs).length > 0) return false;
    const isClear = (rect: Rect): boolean => this.others.every((other) => squaredDistance(rect, other) >= spacing ** 2);
    return (
      suitsOutline(this.runs, runs) &&
      subtract(runs, this.runs).every(isClear) &&
      areaOf(runs) >= Math.min(minArea, areaOf(this.runs)) &&
      featuresOf(runs).length === 1 &&
      runs.every((run, i) => this.endGap(run) >= Math.min(endSpacing, this.endGap(this.runs[i])))
    );
  }

  /** From an end of a wire to the metal that it faces. */
  private endGap(run: Rect): number {
    const facing = range(2)
      .filter((across) => extent(run, across) <= extent(run, 1 - across))
      .flatMap((across) =>
        this.others.filter((rect) => rect[across] < run[across + 2] && run[across] < rect[across + 2]),
      );
    return Math.sqrt(Math.min(...facing.map((rect) => squaredDistance(run, rect))));
  }
}

const extent = (rect: Rect, axis: number): number => rect[axis + 2] - rect[axis];
