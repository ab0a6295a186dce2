// A design's instances and where they stand, with an index to find them by place.
import { minBy, range, remember, unique } from '../../../src-main/base/collections.ts';
import type { Cell } from '../../../src-main/db/cell.ts';
import { baseRows, footprintOf, isFiller, outlineOf, rowEnd } from '../../../src-main/db/design.ts';
import type { Design, Row } from '../../../src-main/db/design.ts';
import { placedAt, samePlace } from '../../../src-main/db/moves.ts';
import type { Move, Place } from '../../../src-main/db/moves.ts';
import { pinCentres } from '../../../src-main/db/wirelength.ts';
import { touches } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { RectIndex } from '../../../src-main/geometry/rect-index.ts';
import { extentOf } from '../../../src-main/report/design/die.ts';
import type { Pose } from '../../../src-main/report/design/placed.ts';
import type { DesignView } from '../../../src-main/tools/legalize/workbench/open-design.ts';

/** Up to this many moved cells are searched one by one. */
const MAX_UNINDEXED = 500;

export class DesignLayout {
  /** As in its file. */
  readonly design: Design;
  readonly rows: Row[];
  readonly bounds: Rect;
  readonly places = new Map<number, Place>();
  /** By instance. */
  readonly poses: Pose[];
  /** By master. */
  readonly fillers: boolean[];
  readonly macros: Rect[];
  private readonly cells: readonly Cell[];
  private readonly originalIndex: RectIndex;
  private index: RectIndex;
  /** Moved since the index was made. */
  private readonly moved = new Set<number>();
  private readonly nets = new Map<number, number[]>();

  constructor({ design, moves }: DesignView, cells: readonly Cell[]) {
    const { first, instance, pin } = design.nets;
    const nets = { first: Int32Array.from(first), instance: Int32Array.from(instance), pin: Int32Array.from(pin) };
    this.design = { ...design, nets };
    this.cells = cells;
    this.fillers = cells.map(isFiller);
    this.rows = baseRows(design.rows);
    this.bounds = extentOf(this.design, cells);
    this.poses = [...design.instances];
    this.macros = this.poses
      .filter(({ master, unplaced }) => !cells[master].inRows && !unplaced)
      .flatMap((pose) => footprintOf(pose, cells[pose.master]));
    this.originalIndex = this.index = this.indexed();
    for (const net of range(first.length - 1))
      for (const owner of instance.slice(first[net], first[net + 1])) remember(this.nets, owner, () => []).push(net);
    this.apply(moves);
  }

  /** Returns the moves that take it back. */
  apply(moves: readonly Move[]): Move[] {
    const back = moves.map(([index]): Move => [index, this.places.get(index) ?? null]);
    for (const [index, place] of moves) {
      const original = this.design.instances[index];
      if (place) this.places.set(index, place);
      else this.places.delete(index);
      this.poses[index] = place
        ? { ...placedAt(original, place), changed: !samePlace(original, place), locked: place.locked }
        : original;
      this.moved.add(index);
    }
    if (this.moved.size > MAX_UNINDEXED) {
      this.index = this.indexed();
      this.moved.clear();
    }
    return back.reverse();
  }

  outline(pose: Pose): Rect {
    return outlineOf(pose, this.cells[pose.master]);
  }

  /** The instances that touch a window, now or as in the file. */
  search(window: Rect, asInFile = false): number[] {
    if (asInFile) return this.originalIndex.touching(window).filter((index) => !this.design.instances[index].unplaced);
    const { moved, places } = this;
    const found = this.index.touching(window).filter((index) => !moved.has(index));
    for (const index of moved) if (touches(this.outline(this.poses[index]), window)) found.push(index);
    return found.filter((index) => !this.poses[index].unplaced && (places.size === 0 || !places.get(index)?.lifted));
  }

  isFiller(index: number): boolean {
    return this.fillers[this.poses[index].master];
  }

  isMovable(index: number): boolean {
    const { fixed, master } = this.poses[index];
    return !fixed && this.cells[master].inRows && !this.fillers[master];
  }

  /** The row nearest to a point. */
  rowAt([x, y]: Point): Row | undefined {
    const beyond = (at: number, lo: number, hi: number): number => Math.max(0, lo - at, at - hi);
    return minBy(this.rows, (row) => beyond(x, row.x, rowEnd(row)) + Math.abs(y - row.y - row.height / 2));
  }

  netsOf(indices: readonly number[]): number[] {
    return unique(indices.flatMap((index) => this.nets.get(index) ?? []));
  }

  /** A net's pins and ports, now or as in the file. A port's instance is -1. */
  terminalsOf(net: number, asInFile = false): { instance: number; pin: number; at: Point }[] {
    const { nets, ports, instances } = this.design;
    return range(nets.first[net + 1] - nets.first[net]).map((i) => {
      const [instance, pin] = [nets.instance[nets.first[net] + i], nets.pin[nets.first[net] + i]];
      if (instance < 0) return { instance, pin, at: ports[pin] };
      const { master, orientation, x, y } = (asInFile ? instances : this.poses)[instance];
      const [dx, dy] = pinCentres(this.cells[master], orientation)[pin];
      return { instance, pin, at: [x + dx, y + dy] };
    });
  }

  /** The design as it stands, with only these nets. */
  withNets(nets: readonly number[]): Design {
    const { first, instance, pin } = this.design.nets;
    const terminals = nets.map((net) => range(first[net + 1] - first[net]).map((i) => first[net] + i));
    let end = 0;
    const ends = Int32Array.from([0, ...terminals.map(({ length }) => (end += length))]);
    const column = (values: Int32Array): Int32Array =>
      Int32Array.from(terminals.flat(), (terminal) => values[terminal]);
    return {
      ...this.design,
      instances: this.poses,
      nets: { first: ends, instance: column(instance), pin: column(pin) },
    };
  }

  private indexed(): RectIndex {
    return new RectIndex(this.poses.map((pose) => this.outline(pose)));
  }
}
