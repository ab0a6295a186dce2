// An open design: its violations and its wirelength, kept up with every move.
import { unique } from '../../../src-main/base/collections.ts';
import { checkPlacement } from '../../../src-main/check/placement/index.ts';
import { markersOf } from '../../../src-main/check/placement/markers.ts';
import type { Marker, Markers } from '../../../src-main/check/placement/markers.ts';
import type { Move } from '../../../src-main/db/moves.ts';
import { withoutOwnEdgeTypes } from '../../../src-main/db/technology.ts';
import { wirelengthOf } from '../../../src-main/db/wirelength.ts';
import { boundsOf, centreOf, grow } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { isCancelled, messageOf } from '../../app/backend.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import type { DesignCheck, DesignView } from '../../app/operations.ts';
import { Floor } from './layout.ts';
import { Motion } from './animation.svelte.ts';

/** A change in more rows than this is checked away from the window. */
const MAX_LOCAL_ROWS = 8;
/** In a design of more instances, the wiring is checked again only on request. */
const MAX_RECHECKED = 5000;

const NO_NETS = { first: new Int32Array(1), instance: new Int32Array(), pin: new Int32Array() };

/** Every violation is listed. */
export const isComplete = ({ unlisted }: Markers): boolean => unlisted.conflict + unlisted.violation === 0;

export class Placement {
  readonly name: string;
  readonly notes: string[];
  readonly floor: Floor;
  readonly motion = new Motion();
  readonly originalWirelength: number;
  wirelength: number;
  /** Counts the changes of `floor`, which is too large to be reactive itself. */
  version = $state(0);
  /** Undefined while they are not known, which is not the same as none. */
  markers = $state.raw<DesignCheck>();
  originalMarkers = $state.raw<DesignCheck>();
  /** Cells have moved since the wiring was last checked, so the markers give no verdict. */
  isPartial = $state(false);
  /** Why they are not known, and not being sought. */
  halted = $state<string>();
  private readonly netNames: string[];
  private readonly isWired: boolean;
  private readonly library: LibraryState;
  /** What takes back the moves that are only shown. */
  private shown: { back: Move[]; markers: DesignCheck | undefined } | undefined;
  private checking: AbortController | undefined;

  constructor(library: LibraryState, view: DesignView) {
    this.library = library;
    this.name = view.name;
    this.notes = view.notes;
    this.netNames = view.netNames;
    this.isWired = view.isWired;
    this.floor = new Floor(view, library.view.cells);
    this.originalWirelength = wirelengthOf(this.floor.design, library.view.cells);
    this.wirelength = $state(wirelengthOf({ ...this.floor.design, instances: this.floor.poses }, library.view.cells));
  }

  /** Has the whole design checked; with `afresh`, as in its file too, since the cells' masks have changed. */
  async check(afresh: boolean): Promise<void> {
    this.checking?.abort();
    const { signal } = (this.checking = new AbortController());
    const ask = (original: boolean): Promise<DesignCheck> =>
      this.library.job('Checking the design', 'markers', { design: this.name, original }, signal);
    this.halted = undefined;
    if (afresh) [this.markers, this.originalMarkers] = [undefined, undefined];
    try {
      const markers = await ask(false);
      if (signal.aborted) return;
      if (this.shown) this.shown.markers = markers;
      else this.markers = markers;
      this.isPartial = false;
      const original = this.originalMarkers ?? (this.floor.places.size > 0 ? await ask(true) : markers);
      if (!signal.aborted) this.originalMarkers = original;
    } catch (error) {
      if (!signal.aborted) this.halted = isCancelled(error) ? 'The check was cancelled.' : messageOf(error);
    }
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

  /** Follows the store. The cells glide to their places, unless a drag has shown them there already. */
  follow(moves: readonly Move[]): void {
    const before = new Map(moves.map(([index]) => [index, this.floor.poses[index]]));
    this.endPreview();
    const { boxes } = this.shift(moves);
    this.motion.start(before);
    // Whole rows are checked, since a rail is one pattern from end to end.
    const { bounds } = this.floor;
    const bands = unique(boxes.map((box) => `${box[1]} ${box[3]}`)).map((band) => band.split(' ').map(Number));
    const arePlaced = moves.every(([index]) => !this.floor.design.instances[index].unplaced);
    const isLocal = bands.length <= MAX_LOCAL_ROWS && arePlaced && this.markers && isComplete(this.markers);
    this.recheck(isLocal ? bands.map(([y0, y1]): Rect => [bounds[0], y0, bounds[2], y1]) : undefined);
    this.isPartial = this.isWired;
    if (!isLocal || (this.isWired && this.floor.poses.length <= MAX_RECHECKED)) void this.check(false);
    // A check that is under way is of the places before these moves.
    else if (this.isWired) this.checking?.abort();
  }

  /** False if the store refuses, which the user is told. `basis` is that of the job that found the moves. */
  async commit(label: string, moves: Move[], basis?: string): Promise<boolean> {
    const { library, name: design } = this;
    const update = await library.command(() =>
      library.ask('move', { design, label: label.slice(0, 500), moves, basis }),
    );
    if (!update?.design) this.endPreview();
    return update !== undefined;
  }

  netName(index: number, pin: number): string | undefined {
    const { first, instance, pin: pins } = this.floor.design.nets;
    const joins = (net: number): boolean =>
      instance.subarray(first[net], first[net + 1]).some((owner, i) => owner === index && pins[first[net] + i] === pin);
    return this.netNames[this.floor.netsOf([index]).find(joins) ?? -1];
  }

  close(): void {
    this.checking?.abort();
  }

  /** Returns the way back, and the outlines that the cells leave and take. */
  private shift(moves: readonly Move[]): { back: Move[]; boxes: Rect[] } {
    const { floor } = this;
    const nets = floor.netsOf(moves.map(([index]) => index));
    const measure = (): [number, Rect[]] => [
      wirelengthOf(floor.withNets(nets), this.library.view.cells),
      moves.map(([index]) => floor.outline(floor.poses[index])),
    ];
    const [before, left] = measure();
    const back = floor.apply(moves);
    const [after, taken] = measure();
    this.wirelength += after - before;
    this.version++;
    return { back, boxes: [...left, ...taken] };
  }

  /** Has the checker judge the surroundings of these boxes again. */
  private recheck(boxes: readonly Rect[] | undefined): void {
    if (!boxes || !this.markers || !this.library.isAnalysed) return void (this.markers = undefined);
    const { floor, library } = this;
    const margin = library.view.site.height;
    const windows = boxes.map((box) => grow(box, margin));
    const isInside = ({ where }: Marker): boolean => {
      const [x, y] = centreOf(boundsOf(where));
      return windows.some(([x0, y0, x1, y1]) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
    };
    const near = unique(windows.flatMap((window) => floor.search(grow(window, margin)))).sort((a, b) => a - b);
    const part = { ...floor.design, nets: NO_NETS, instances: near.map((index) => floor.poses[index]) };
    const verdict = checkPlacement(
      part,
      { technology: withoutOwnEdgeTypes(library.view.technology), cells: library.painted },
      library.rules,
      { maxListed: Infinity },
    );
    const listed = [
      ...this.markers.listed.filter((marker) => marker.rule === 'unplaced' || !isInside(marker)),
      ...markersOf(verdict).listed.filter(isInside),
    ];
    this.markers = { ...this.markers, listed };
  }
}
