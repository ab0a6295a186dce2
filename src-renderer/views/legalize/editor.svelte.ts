// The editor of a design: its two cameras, the row and the violation in focus, the selection, and the moves.
import type { Attachment } from 'svelte/attachments';
import { z } from 'zod';
import { groupBy, unique } from '../../../src-main/base/collections.ts';
import { listOf, plural } from '../../../src-main/base/text.ts';
import type { Marker } from '../../../src-main/check/placement/markers.ts';
import type { Cell } from '../../../src-main/db/cell.ts';
import { isMirrored, isPlaced, isUpright, orientationOf } from '../../../src-main/db/design.ts';
import type { Row } from '../../../src-main/db/design.ts';
import { LEGALIZE_METHODS } from '../../../src-main/db/legalization.ts';
import type { LegalizeOptions } from '../../../src-main/db/legalization.ts';
import { samePlace } from '../../../src-main/db/moves.ts';
import type { Move, Place } from '../../../src-main/db/moves.ts';
import { around, boundsOf, centreOf, grow, heightOf, overlaps, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { RectIndex } from '../../../src-main/geometry/rect-index.ts';
import { PlacedCells } from '../../../src-main/report/design/placed.ts';
import type { Pose } from '../../../src-main/report/design/placed.ts';
import type { DesignCheck } from '../../../src-main/tools/legalize/workbench/open-design.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import { Camera } from '../../canvas/camera.svelte.ts';
import { isNear } from '../../canvas/snap.ts';
import { keepInView } from '../../ui/list.ts';
import { ontoRow, shiftedGroup } from './group-shift.ts';
import type { DesignLayout } from './layout.ts';
import { MovedCells } from './moved-cells.svelte.ts';
import type { Placement } from './placement.svelte.ts';

export type Scope = 'row' | 'selection' | 'all';

/** A net or its violation is shown with this many tracks to each side. */
export const TRACKS_AROUND = 14;
/** For more nets, the whole die is shown. */
const MAX_FOLLOWED = 1000;

const centreOfMarker = ({ where }: Marker): Point => centreOf(boundsOf(where));

export class PlacementEditor {
  readonly library: LibraryState;
  readonly placement: Placement;
  readonly die: Camera;
  readonly strip: Camera;
  selection = $state.raw<number[]>([]);
  /** The selected nets, which the Routing view shares. */
  nets = $state.raw<number[]>([]);
  /** What is typed to find an instance or a net. */
  sought = $state('');
  /** The wiring of some nets, if the Routing view knows it. */
  wiringOf: (nets: number[]) => Rect[] = () => [];
  readonly moved: MovedCells;
  row: Row | undefined;
  showsBefore = $state(false);
  readonly method: Kept<LegalizeOptions['method']>;
  readonly minimal: Kept<boolean>;
  isLegalizing = $state(false);
  /** The masks that the violations were last checked with. */
  checkedWith: readonly Cell[] | undefined;
  private focused = $state.raw<Marker>();
  /** What was last found, until the inspector has brought its panel into view. */
  private unrevealed = $state<'instances' | 'nets'>();

  readonly painter = $derived.by(() => {
    const used = new Set(this.placement.layout.poses.map(({ master }) => master));
    return new PlacedCells(this.library.painted, this.library.rules.pins.layer).prepare(used);
  });
  readonly markers: DesignCheck | undefined = $derived.by(
    () => this.placement[this.showsBefore ? 'originalMarkers' : 'markers'],
  );
  private readonly violations: Marker[] = $derived((this.markers?.listed ?? []).toSorted((a, b) => this.compare(a, b)));
  readonly violationIndex: number = $derived(
    this.violations.findIndex(({ message }) => message === this.focused?.message),
  );
  readonly violation: Marker | undefined = $derived(this.violations[this.violationIndex]);
  readonly movable: number[] = $derived.by(() =>
    this.selection.filter((index) => this.placement.layout.isMovable(index)),
  );

  constructor(library: LibraryState, placement: Placement) {
    const { bounds, rows, design } = placement.layout;
    this.library = library;
    this.placement = placement;
    this.moved = new MovedCells(placement);
    this.method = library.kept('placement.method', z.enum(LEGALIZE_METHODS), 'optimal');
    this.minimal = library.kept('placement.minimal', z.boolean(), false);
    this.row = $state.raw(rows[rows.length >> 1]);
    this.die = new Camera(() => boundsOf([bounds, ...design.die]), [12, 12, 12, 12]);
    this.strip = new Camera(() => this.stripAround(centreOf(bounds)[0]), [0, 0, 0, 0]);
  }

  get canEdit(): boolean {
    return !this.showsBefore && !this.isLegalizing;
  }

  poseOf(index: number): Pose {
    void this.placement.version;
    return this.showsBefore ? this.placement.layout.design.instances[index] : this.placement.layout.poses[index];
  }

  /** The instance at a point; a real cell before a filler or a macro. */
  instanceAt(point: Point): number | undefined {
    const { layout } = this.placement;
    const under = layout.search(around(point, 0), this.showsBefore);
    return (
      under.find((index) => this.selection.includes(index)) ??
      under.find((index) => layout.isMovable(index)) ??
      under.at(0)
    );
  }

  /** Puts the row through a point into the strip. */
  focus(point: Point, smoothly = true): void {
    this.row = this.placement.layout.rowAt(point);
    this.strip.show(this.stripAround(point[0]), smoothly);
  }

  /** Goes on from the last violation, even if that has been fixed since. */
  stepViolation(by: number): void {
    const { violations, focused, violationIndex } = this;
    const after = focused ? violations.findIndex((violation) => this.compare(violation, focused) >= 0) : 0;
    const next = violationIndex >= 0 ? violationIndex + by : Math.max(0, after) - Number(by < 0);
    this.focused = violations.at(next % violations.length)!;
    const centre = centreOfMarker(this.focused);
    this.goTo(centre);
    const near = this.placement.layout.search(around(centre, this.library.view.site.height), this.showsBefore);
    this.selection = near.filter((index) => this.poseOf(index).name === this.focused!.instances.at(-1));
  }

  goTo(point: Point): void {
    const reach = 4 * this.library.view.site.height;
    const { window, pixel } = this.die.view;
    this.focus(point);
    // A view that is close already keeps its scale.
    if (reach / pixel < 80) this.die.show(around(point, reach));
    else if (!isNear(window, point)) this.die.centreOn(point);
  }

  /** Selects them, and brings them into view. */
  showInstances = (indices: number[]): void => {
    [this.selection, this.nets, this.unrevealed] = [indices, [], 'instances'];
    const poses = indices.map((index) => this.poseOf(index)).filter(isPlaced);
    this.frame(
      poses.map((pose) => this.placement.layout.outline(pose)),
      2 * this.library.view.site.height,
    );
  };

  showNets = (nets: number[]): void => {
    [this.selection, this.unrevealed] = [[], 'nets'];
    this.follow(nets);
  };

  /** Selects these nets, and brings their pins and their wiring into view. */
  follow(nets: number[]): void {
    this.nets = nets;
    if (nets.length > MAX_FOLLOWED) return this.die.show();
    const pins = nets.flatMap((net) => this.placedTerminals(net)).map(({ at }) => around(at, 0));
    this.frame([...pins, ...this.wiringOf(nets)], TRACKS_AROUND * this.library.rules.access.pitch);
  }

  placedTerminals(net: number): ReturnType<DesignLayout['terminalsOf']> {
    void this.placement.version;
    const all = this.placement.layout.terminalsOf(net, this.showsBefore);
    return all.filter(({ instance }) => instance < 0 || isPlaced(this.poseOf(instance)));
  }

  /** For the panel of the selected instances or nets, which may lie below the window's edge. */
  revealing(what: 'instances' | 'nets'): Attachment {
    return (panel) => {
      if (this.unrevealed !== what) return;
      const frame = requestAnimationFrame(() => {
        keepInView(panel);
        this.unrevealed = undefined;
      });
      return () => cancelAnimationFrame(frame);
    };
  }

  deselect(): void {
    [this.selection, this.nets] = [[], []];
  }

  /** The moves that take cells from these poses to the nearest sites after a shift, all by the same. */
  shifted(start: ReadonlyMap<number, Pose>, dx: number, dy: number): Move[] {
    const { layout } = this.placement;
    const { site, cells } = this.library.view;
    const poses = layout.rows.length > 0 ? [...start] : [];
    const group = poses.map(([, { master, x, y }]) => {
      const { width, height } = cells[master];
      const row = layout.rowAt([x + width / 2, y + site.height / 2])!;
      return ontoRow({ x, row, width, height }, row);
    });
    return shiftedGroup(group, layout.rows, dx, dy).map(({ x, row: to, height }, i) => {
      const [[index, { orientation }], from] = [poses[i], group[i].row];
      // A cell of one row faces as its row does. A taller one keeps its rails on those of the rows.
      const upright =
        height <= to.height
          ? isUpright(to.orientation)
          : isUpright(orientation) === (isUpright(from.orientation) === isUpright(to.orientation));
      return this.moveTo(index, { x, y: to.y, orientation: orientationOf(upright, isMirrored(orientation)) });
    });
  }

  /** These moves, and those of the fillers that are then in the way. */
  withLifts(moves: Move[]): Move[] {
    const { layout } = this.placement;
    const outlines = moves.map(([index, place]) => layout.outline({ ...layout.design.instances[index], ...place }));
    const under = unique(
      outlines.flatMap((outline) =>
        layout.search(outline).filter((index) => overlaps(outline, layout.outline(layout.poses[index]))),
      ),
    );
    const fillers = under.filter((index) => layout.isFiller(index) && !layout.poses[index].fixed);
    return [...moves, ...fillers.map((index): Move => [index, { ...placeOf(layout.poses[index]), lifted: true }])];
  }

  /** The selected cells that may be moved, as they stand. */
  unlocked(): Map<number, Pose> {
    return new Map(this.movable.flatMap((index) => (this.poseOf(index).locked ? [] : [[index, this.poseOf(index)]])));
  }

  async nudge(sites: number, rows: number): Promise<void> {
    await this.library.saved();
    const { width, height } = this.library.view.site;
    await this.commit('Move', this.withLifts(this.shifted(this.unlocked(), sites * width, rows * height)));
  }

  async flip(): Promise<void> {
    await this.library.saved();
    const turn = ({ orientation }: Pose): Place['orientation'] =>
      orientationOf(isUpright(orientation), !isMirrored(orientation));
    const moves = [...this.unlocked()].map(([index, pose]) =>
      this.moveTo(index, { ...placeOf(pose), orientation: turn(pose) }),
    );
    await this.commit('Flip', moves);
  }

  lock(locked: boolean): Promise<boolean> {
    const moves = this.movable.map((index) =>
      this.moveTo(index, { ...placeOf(this.poseOf(index)), ...(locked && { locked }) }),
    );
    return this.commit(locked ? 'Lock' : 'Unlock', moves);
  }

  /** As in the design's file. A locked cell stays where it is, and stays locked. */
  async putBack(indices?: readonly number[]): Promise<void> {
    await this.library.saved();
    const { layout } = this.placement;
    const { places } = layout;
    const all = (indices ?? [...places.keys()]).filter((index) => places.has(index));
    const locked = all.filter((index) => places.get(index)!.locked && this.poseOf(index).changed);
    const held = new RectIndex(locked.map((index) => layout.outline(layout.poses[index])));
    const isUnderLocked = (index: number): boolean =>
      layout.isFiller(index) && held.overlapping(layout.outline(layout.poses[index])).length > 0;
    const moves = all.flatMap((index): Move[] =>
      places.get(index)!.locked || isUnderLocked(index) ? [] : [[index, null]],
    );
    const isDone = await this.commit('Put back', moves);
    if (isDone && locked.length > 0)
      notices.tell(`${plural(locked.length, 'locked cell')} stayed. Unlock a cell to put it back.`);
  }

  commit(verb: string, moves: Move[]): Promise<boolean> {
    const names = moves.flatMap(([index]) => (this.placement.layout.isFiller(index) ? [] : this.poseOf(index).name));
    return this.placement.commit(`${verb} ${names.length === 1 ? names[0] : plural(names.length, 'cell')}`, moves);
  }

  async legalize(what: Scope): Promise<void> {
    const [{ placement }, method] = [this, this.method.value];
    const scope = what === 'all' ? what : what === 'row' ? { rows: [this.row!.y] } : { instances: this.movable };
    const label = { row: 'a row', selection: 'the selection', all: 'the design' }[what];
    this.isLegalizing = true;
    try {
      await this.library.saved();
      const args = { design: placement.name, scope, method, minimal: this.minimal.value && method === 'optimal' };
      const { moves, reasons, basis } = await this.library.job(`Legalising ${label}`, 'legalize', args);
      if (!(await placement.commit(`Legalise ${label}`, moves, basis))) return;
      const changed = moves.filter(([index]) => !placement.layout.isFiller(index)).length;
      const left = [...groupBy(reasons, ([, reason]) => reason)].map(([reason, own]) => {
        const names = own.map(([index]) => this.poseOf(index).name);
        return `\n${own.length > 1 ? 'Each of ' : ''}${listOf(names, Infinity)} ${reason}.`;
      });
      const cells = plural(changed, 'cell');
      if (left.length > 0)
        notices.tell(
          `${cells} changed. Violations are left at ${plural(reasons.length, 'cell')}.${left.join('')}`,
          'warn',
        );
      else notices.tell(changed > 0 ? `Legalised ${label}: ${cells} flipped or moved.` : 'Nothing needed to move.');
    } finally {
      this.isLegalizing = false;
    }
  }

  private moveTo(index: number, place: Place): Move {
    return [index, !place.locked && samePlace(place, this.placement.layout.design.instances[index]) ? null : place];
  }

  /** With at least `margin` around them. The strip shows the first. */
  private frame(rects: readonly Rect[], margin: number): void {
    if (rects.length === 0) return;
    const all = boundsOf(rects);
    this.focus(centreOf(rects[0]));
    this.die.show(grow(all, Math.max(margin, widthOf(all) / 10, heightOf(all) / 10)));
  }

  private stripAround(x: number): Rect {
    const { y, height } = this.row ?? { y: 0, height: this.library.view.site.height };
    return around([x, y + height / 2], height / 2, 0.72 * height);
  }

  /** Violations are stepped through from the bottom row up, and from left to right. */
  private compare(a: Marker, b: Marker): number {
    const bottom = this.placement.layout.rows[0]?.y ?? 0;
    const rowOf = (y: number): number => Math.floor((y - bottom) / this.library.view.site.height);
    const [p, q] = [centreOfMarker(a), centreOfMarker(b)];
    return rowOf(p[1]) - rowOf(q[1]) || p[0] - q[0];
  }
}

const placeOf = ({ x, y, orientation }: Pose): Place => ({ x, y, orientation });
