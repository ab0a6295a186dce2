// An open design: its violations and its wirelength, kept up with every move.
import { unique } from '../../../src-main/base/collections.ts';
import { checkPlacement } from '../../../src-main/check/placement/index.ts';
import { markersOf } from '../../../src-main/check/placement/markers.ts';
import type { Marker, Markers } from '../../../src-main/check/placement/markers.ts';
import { samePlace } from '../../../src-main/db/moves.ts';
import type { Move } from '../../../src-main/db/moves.ts';
import type { Routes } from '../../../src-main/db/routes.ts';
import { withoutOwnEdgeTypes } from '../../../src-main/db/technology.ts';
import { wirelengthOf } from '../../../src-main/db/wirelength.ts';
import { boundsOf, centreOf, grow } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { movementOf } from '../../../src-main/tools/legalize/report/cost.ts';
import type { Movement } from '../../../src-main/tools/legalize/report/cost.ts';
import { moveRow } from '../../../src-main/tools/legalize/report/moves.ts';
import type { MoveRow } from '../../../src-main/tools/legalize/report/moves.ts';
import type { DesignCheck, DesignView } from '../../../src-main/tools/legalize/workbench/open-design.ts';
import { Job } from '../../app/jobs.svelte.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import { isNear } from '../../canvas/snap.ts';
import { MoveAnimation } from './animation.svelte.ts';
import { DesignLayout } from './layout.ts';

/** A change in more rows than this is checked by the store's workers, and not in the page. */
const MAX_LOCAL_ROWS = 8;
/** In a design of more instances, a move is checked only nearby, until the user asks for more. */
const MAX_RECHECKED = 5000;

const NO_NETS = { first: new Int32Array(1), instance: new Int32Array(), pin: new Int32Array() };

/** Every violation is listed. */
export const isComplete = ({ unlisted }: Markers): boolean => unlisted.conflict + unlisted.violation === 0;

export class Placement {
  readonly name: string;
  readonly notes: string[];
  readonly layout: DesignLayout;
  readonly animation = new MoveAnimation();
  readonly originalWirelength: number;
  wirelength: number;
  /** As the store last confirmed them. Only the Routing view judges them. */
  routes: Routes;
  /** Counts the changes of `layout`, which is too large to be reactive itself. */
  version = $state(0);
  /** Counts only those that the store has confirmed, and not each step of a drag. */
  storedVersion = $state(0);
  /** Undefined while they are not known, which is not the same as none. */
  markers = $state.raw<DesignCheck>();
  originalMarkers = $state.raw<DesignCheck>();
  /** Cells have moved since the last check of the whole, which alone sees the wiring and the new fillers. */
  isPartial = $state(false);
  /** Checks the whole design. */
  readonly checking = new Job('The check was cancelled.');
  readonly netNames: string[];
  /** The nets whose wiring an export drops once a cell on them has moved. */
  readonly routedNets: ReadonlySet<number>;
  private readonly recolored: ReadonlySet<number>;
  private readonly isAmended: boolean;
  readonly library: LibraryState;
  /** What takes back the moves that are only shown. */
  private shown: { back: Move[]; markers: DesignCheck | undefined } | undefined;

  constructor(library: LibraryState, view: DesignView) {
    this.library = library;
    this.name = view.name;
    this.notes = view.notes;
    this.netNames = view.netNames;
    this.routes = $state.raw(view.routes);
    this.routedNets = new Set(view.routedNets);
    this.recolored = new Set(view.recolored);
    this.isAmended = view.isAmended;
    this.layout = new DesignLayout(view, library.view.cells);
    this.originalWirelength = wirelengthOf(this.layout.design, library.view.cells);
    this.wirelength = $state(wirelengthOf({ ...this.layout.design, instances: this.layout.poses }, library.view.cells));
  }

  /** As an export's report counts it. */
  get movement(): Movement {
    const { layout, library } = this;
    void this.version;
    return movementOf(layout.design, { instances: layout.poses }, library.view.cells, library.view.site);
  }

  /** The instances that an export's report lists as changed, in the design's order. */
  get changed(): number[] {
    const { layout } = this;
    void this.version;
    const moved = [...layout.places.keys()].filter((index) => layout.poses[index].changed);
    return unique([...moved, ...this.recolored])
      .filter((index) => !layout.isFiller(index))
      .sort((a, b) => a - b);
  }

  moveOf(index: number): MoveRow {
    const { design, poses, places } = this.layout;
    void this.version;
    const record = { ...places.get(index), recolored: this.recolored.has(index) || undefined };
    return moveRow(design.instances[index], poses[index], this.library.view.cells, record);
  }

  /** Checks the whole design. If the cells' masks have changed, the design as in its file is checked again too. */
  check(masksChanged: boolean): Promise<void> {
    if (masksChanged) [this.markers, this.originalMarkers] = [undefined, undefined];
    return this.checking.run(async (signal) => {
      const ask = (original: boolean): Promise<DesignCheck> =>
        this.library.job('Checking the design', 'markers', { design: this.name, original }, signal);
      const markers = await ask(false);
      if (signal.aborted) return;
      if (this.shown) this.shown.markers = markers;
      else this.markers = markers;
      this.isPartial = false;
      const differs = this.isAmended || this.layout.places.size + this.library.waivers.length > 0;
      const original = this.originalMarkers ?? (differs ? await ask(true) : markers);
      if (!signal.aborted) this.originalMarkers = original;
    });
  }

  /** Shows moves in place of those shown before, without storing them. */
  preview(moves: readonly Move[]): void {
    this.endPreview();
    const { markers } = this;
    const { back, boxes } = this.shift(moves);
    this.shown = { back, markers };
    this.recheck(boxes.length <= 4 * MAX_LOCAL_ROWS ? boxes : undefined);
  }

  endPreview(): void {
    if (!this.shown) return;
    this.shift(this.shown.back);
    [this.markers, this.shown] = [this.shown.markers, undefined];
  }

  /** Follows the store. The cells slide to their places, unless a drag has shown them there already. */
  follow(moves: readonly Move[]): void {
    const before = new Map(moves.map(([index]) => [index, this.layout.poses[index]]));
    this.endPreview();
    const { layout } = this;
    const onlyLocks = moves.every(
      ([index, place]) =>
        !layout.isFiller(index) && samePlace(layout.poses[index], place ?? layout.design.instances[index]),
    );
    const { boxes } = this.shift(moves);
    this.storedVersion++;
    if (onlyLocks) return;
    this.animation.start(before);
    // Whole rows are checked, since a rail is one feature from end to end.
    const { bounds } = layout;
    const bands = unique(boxes.map((box) => `${box[1]} ${box[3]}`)).map((band) => band.split(' ').map(Number));
    const arePlaced = moves.every(([index]) => !layout.design.instances[index].unplaced);
    const isLocal = bands.length <= MAX_LOCAL_ROWS && arePlaced && this.markers && isComplete(this.markers);
    this.recheck(isLocal ? bands.map(([y0, y1]): Rect => [bounds[0], y0, bounds[2], y1]) : undefined);
    this.isPartial = true;
    if (!isLocal || layout.poses.length <= MAX_RECHECKED) void this.check(false);
    // A check that is under way is of the places before these moves.
    else this.checking.cancel();
  }

  /** False if the store refuses, which the user is told. `basis` is that of the job that found the moves. */
  async commit(label: string, moves: Move[], basis?: string): Promise<boolean> {
    const update = await this.library.change('move', { design: this.name, label: label.slice(0, 500), moves, basis });
    if (!update?.design) this.endPreview();
    return update !== undefined;
  }

  netOf(index: number, pin: number): number | undefined {
    const { first, instance, pin: pins } = this.layout.design.nets;
    const joins = (net: number): boolean =>
      instance.subarray(first[net], first[net + 1]).some((owner, i) => owner === index && pins[first[net] + i] === pin);
    return this.layout.netsOf([index]).find(joins);
  }

  netName(index: number, pin: number): string | undefined {
    return this.netNames[this.netOf(index, pin) ?? -1];
  }

  /** Returns the way back, and the outlines that the cells leave and take. */
  private shift(moves: readonly Move[]): { back: Move[]; boxes: Rect[] } {
    const { layout } = this;
    const nets = layout.netsOf(moves.map(([index]) => index));
    const measure = (): [number, Rect[]] => [
      wirelengthOf(layout.withNets(nets), this.library.view.cells),
      moves.map(([index]) => layout.outline(layout.poses[index])),
    ];
    const [before, left] = measure();
    const back = layout.apply(moves);
    const [after, taken] = measure();
    this.wirelength += after - before;
    this.version++;
    return { back, boxes: [...left, ...taken] };
  }

  /** Checks the surroundings of these boxes again. Without boxes, the markers become unknown. */
  private recheck(boxes: readonly Rect[] | undefined): void {
    if (!boxes || !this.markers || !this.library.isAnalysed) return void (this.markers = undefined);
    const { layout, library } = this;
    const margin = library.view.site.height;
    const windows = boxes.map((box) => grow(box, margin));
    const isInside = ({ where }: Marker): boolean =>
      windows.some((window) => isNear(window, centreOf(boundsOf(where))));
    const near = unique(windows.flatMap((window) => layout.search(grow(window, margin)))).sort((a, b) => a - b);
    const nearby = { ...layout.design, nets: NO_NETS, instances: near.map((index) => layout.poses[index]) };
    const masters = { technology: withoutOwnEdgeTypes(library.view.technology), cells: library.painted };
    const verdict = checkPlacement(nearby, masters, library.rules, { maxListed: Infinity });
    const listed = [
      ...this.markers.listed.filter((marker) => marker.rule === 'unplaced' || !isInside(marker)),
      ...markersOf(verdict).listed.filter(isInside),
    ];
    this.markers = { ...this.markers, listed };
  }
}
