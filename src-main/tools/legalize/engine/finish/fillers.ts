// Puts the fillers back. One whose sites are still free stays there if it has no violation; the gaps are filled afresh.
import { groupBy, maxOf, sum } from '../../../../base/collections.ts';
import { hasFillerName, isFiller } from '../../../../db/design.ts';
import type { Row } from '../../../../db/design.ts';
import type { Interval } from '../../../../geometry/rect.ts';
import { segmentUnder } from '../initial/assign-segments.ts';
import type { FillableLength } from '../rules/implants.ts';
import type { Configuration } from '../state/configuration.ts';
import { firstFrom } from '../state/floorplan.ts';
import { byX, rightOf, segmentEnd, totalWidth, xOf } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

/** A design with at least this share of its free sites filled is meant to have no gaps. */
const FILLED = 0.9;

export class FillerPlacer {
  /** Sites that were to be filled, and that no filler could take. */
  unfilled = 0;
  private readonly placement: Placement;
  /** The lifted fillers, by the segment that they were in. */
  private readonly old: Map<Segment | undefined, PlacedInstance[]>;
  private readonly fillers: Set<PlacedInstance>;
  private readonly isFilled: boolean;
  /** The filler masters: first those that the design uses, and then the widest. */
  private readonly masters: number[];
  private readonly widest: number;

  /** Must be made before the rows grow. */
  constructor(placement: Placement, lifted: readonly PlacedInstance[]) {
    this.placement = placement;
    this.fillers = new Set(lifted);
    const segments = placement.segments.flat();
    const free = sum(segments.map(({ sites, row, instances }) => sites * row.step - totalWidth(instances)));
    this.isFilled = lifted.length > 0 && totalWidth(lifted) >= FILLED * free;
    const placed = lifted.filter(({ original }) => !original.unplaced);
    this.old = groupBy(placed, (filler) => segmentUnder(placement, filler));
    const used = new Set(lifted.map(({ original }) => original.master));
    const { masters, design } = placement.input;
    // A spacer that the design has only as a FIXED instance serves some other purpose.
    const fixed = new Set(design.instances.flatMap((instance) => (instance.fixed ? instance.master : [])));
    const isFree = (master: number): boolean =>
      used.has(master) || !fixed.has(master) || hasFillerName(masters[master].cell);
    this.masters = [...masters.keys()]
      .filter((master) => isFiller(masters[master].cell) && masters[master].coloring && masters[master].cell.width > 0)
      .filter(isFree)
      .sort((a, b) => Number(used.has(b)) - Number(used.has(a)) || masters[b].cell.width - masters[a].cell.width);
    this.widest = maxOf(this.masters, (master) => masters[master].cell.width);
  }

  /** Adds a segment's fillers to its instances. */
  refill(segment: Segment): void {
    const { instances } = segment;
    const old = (this.old.get(segment) ?? []).sort(byX);
    const lost = old.filter((filler) => {
      const at = firstFrom(instances, filler.x, xOf);
      const [from, to] = this.gapAt(segment, at);
      if (from > filler.x || to < rightOf(filler) || !this.isClear(filler, segment)) return true;
      instances.splice(at, 0, filler);
      return false;
    });
    const isToFill = (from: number, to: number): boolean =>
      this.isFilled || lost.some(({ x, config }) => x < to && x + config.width > from);
    if (lost.length > 0 || (segment.touched && this.isFilled)) this.fillGaps(segment, isToFill);
    if (this.placement.implants.reach > 0)
      for (let at = 0; at <= instances.length; at++) while (this.fillForImplant(segment, at));
  }

  /** Fills every gap of a segment that has been refilled already. */
  fillWhole(segment: Segment): void {
    if (!this.isFilled) this.fillGaps(segment, () => true);
  }

  private fillGaps(segment: Segment, isToFill: (from: number, to: number) => boolean): void {
    for (let at = 0; at <= segment.instances.length; at++) {
      const [from, to] = this.gapAt(segment, at);
      if (from < to && isToFill(from, to)) at = this.fillGap(segment, at);
    }
  }

  /** Puts into a gap the few fillers that an implant beside it needs. Returns false if it needs none, or none helps. */
  private fillForImplant(segment: Segment, at: number): boolean {
    const { instances, row, level } = segment;
    const [from, to] = this.gapAt(segment, at);
    const room = this.placement.fillableOn(level);
    const elsewhere: FillableLength = (lo, hi) => room(lo, hi) - Math.max(0, Math.min(hi, to) - Math.max(lo, from));
    const violationsWith = (own: FillableLength): number => this.implantViolations(row, [from, to], own);
    const violations = from < to ? violationsWith(elsewhere) : 0;
    if (violations === 0 || violations <= violationsWith(room)) return false;
    const most = Math.min(to - from, this.placement.implants.reach + this.widest);
    for (let length = row.step; length <= most; length += row.step) {
      for (const start of [from, to - length]) {
        const count = instances.length;
        if (!this.cover(segment, at, start, start + length)) continue;
        if (violationsWith(elsewhere) < violations) return true;
        instances.splice(at, instances.length - count);
      }
    }
    return false;
  }

  private implantViolations(row: Row, gap: Interval, room: FillableLength, added: PlacedInstance[] = []): number {
    const span = this.placement.implants.spanAround(...gap);
    const instances = [...this.placement.inRow(span, row.y, row.y + row.height), ...added].sort(byX);
    return this.placement.implants.violationsIn(instances, span, room).length;
  }

  /** Whether a filler has no violation, and spoils no implant that other fillers could have made legal. */
  private isClear(filler: PlacedInstance, segment: Segment): boolean {
    const { placement } = this;
    if (placement.penaltyAt(filler) > 0) return false;
    if (placement.implants.reach === 0) return true;
    const span: Interval = [filler.x, rightOf(filler)];
    const room = placement.fillableOn(segment.level);
    return this.implantViolations(segment.row, span, room, [filler]) <= this.implantViolations(segment.row, span, room);
  }

  /** The gap before the instance with this index. */
  private gapAt(segment: Segment, at: number): [from: number, to: number] {
    const before = segment.instances[at - 1] as PlacedInstance | undefined;
    const { step } = segment.row;
    return [
      before ? before.x + Math.ceil(before.config.width / step) * step : segment.x,
      segment.instances[at]?.x ?? segmentEnd(segment),
    ];
  }

  /** If no fillers fit a gap, it is widened by those beside it. Returns the index of the instance after it. */
  private fillGap(segment: Segment, start: number): number {
    const { instances, row } = segment;
    const isFill = (instance: PlacedInstance | undefined): boolean =>
      instance !== undefined && (instance.index < 0 || this.fillers.has(instance));
    for (let at = start, skipped = 0; ;) {
      const [from, to] = this.gapAt(segment, at);
      const count = instances.length;
      if (this.cover(segment, at, from, to - skipped * row.step)) {
        this.unfilled += skipped;
        return at + instances.length - count;
      }
      if (isFill(instances[at])) instances.splice(at, 1);
      else if (isFill(instances[at - 1])) instances.splice(--at, 1);
      else skipped++;
    }
  }

  /** Covers an interval with fillers, if it can. The search keeps its own stack, since a gap can be a whole row. */
  private cover(segment: Segment, at: number, from: number, to: number): boolean {
    const { placement } = this;
    const { instances, row } = segment;
    const configs = this.masters.flatMap((master) => {
      const { cell } = placement.input.masters[master];
      return cell.height === row.height && cell.width % row.step === 0
        ? placement.floorplan.orientations(cell, row).map((turn) => placement.configurations.get(master, turn))
        : [];
    });
    const fillerAt = (config: Configuration, x: number): PlacedInstance => {
      const { master, orientation } = config;
      return { index: -1, original: { name: '', master, x, y: row.y, orientation, fixed: false }, config, x, y: row.y };
    };
    const tried = new Set<number>();
    const chosen: number[] = [];
    for (let [x, next] = [from, 0]; x < to; next++) {
      if (next === configs.length) {
        if (chosen.length === 0) return false;
        next = chosen.pop()!;
        x = instances.splice(at + chosen.length, 1)[0].x;
        continue;
      }
      const key = ((x - from) / row.step) * configs.length + next;
      const instance = fillerAt(configs[next], x);
      if (x + instance.config.width > to || tried.has(key) || !this.isClear(instance, segment)) continue;
      tried.add(key);
      instances.splice(at + chosen.length, 0, instance);
      chosen.push(next);
      [x, next] = [x + instance.config.width, -1];
    }
    return true;
  }
}
