// A design's wiring in typed arrays, with an index for each sheet. A query costs by the screen, not by the design.
import Flatbush from 'flatbush';
import { firstFrom, groupBy, remember, sum } from '../../../src-main/base/collections.ts';
import type { Layer, Technology } from '../../../src-main/db/technology.ts';
import { between, hasArea, heightOf, overlaps, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { Tally } from '../../../src-main/report/design/heat.ts';
import type { View } from '../../../src-main/report/scene.ts';
import type { Sheet } from '../../../src-main/tools/route/workbench/model.ts';
import type { DesignLayout } from '../legalize/layout.ts';

/** The most rectangles that a frame draws. Beyond that, the shorter ones are left out. */
const MAX_DRAWN = 7000;
const LEAST_PIXELS = 2.5;
/** The most squares of a map across the die. None is smaller than a row is high. */
const MAP_SQUARES = 72;
/** Loading gives way to the window after this many rectangles. */
const SLICE = 40_000;

const areaOf = (rect: Rect): number => (hasArea(rect) ? widthOf(rect) * heightOf(rect) : 0);

export class IndexedSheet {
  readonly layer: Layer;
  /** Of its layer, from the bottom up. */
  readonly level: number;
  readonly role: Sheet['role'];
  readonly mask: number;
  readonly length: number;
  readonly count: number;
  private readonly step: number;
  private readonly values: Int32Array;
  /** Ascending. */
  private readonly nets: Int32Array;
  private readonly tree: Flatbush;

  constructor({ layer, role, mask, length, data, step }: Sheet, { layers }: Technology) {
    this.level = layers.findIndex(({ name }) => name === layer);
    this.layer = layers[this.level];
    [this.role, this.mask, this.length, this.step] = [role, mask, length, step];
    const text = atob(data);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    const values = (this.values = new Int32Array(bytes.buffer));
    this.count = values.length / 5;
    this.nets = new Int32Array(this.count).map((_, index) => values[5 * index + 4]);
    this.tree = new Flatbush(this.count, 16, Int32Array);
    for (let at = 0; at < values.length; at += 5)
      this.tree.add(values[at], values[at + 1], values[at + 2], values[at + 3]);
    this.tree.finish();
  }

  rect(index: number): Rect {
    const [{ values, step }, at] = [this, 5 * index];
    return [values[at] * step, values[at + 1] * step, values[at + 2] * step, values[at + 3] * step];
  }

  /** -1 for what belongs to no net. */
  net(index: number): number {
    return this.nets[index];
  }

  touching(window: Rect): number[] {
    const { step } = this;
    return this.tree.search(window[0] / step, window[1] / step, window[2] / step, window[3] / step);
  }

  ofNets(nets: readonly number[]): number[] {
    const found: number[] = [];
    for (const net of nets)
      for (let index = firstFrom(this.nets, net); this.nets[index] === net; index++) found.push(index);
    return found;
  }
}

/** Some of a sheet's rectangles. */
export interface Shapes {
  sheet: IndexedSheet;
  indices: number[];
}

export class IndexedWiring {
  readonly sheets: IndexedSheet[] = [];
  private readonly bounds: Rect;
  private readonly square: number;
  /** By routing layer: the share of each square that its wires and its power grid cover. */
  private readonly covers = new Map<Layer, Tally>();

  private constructor({ bounds, rows }: DesignLayout) {
    this.bounds = bounds;
    const extent = Math.max(widthOf(bounds), heightOf(bounds), 1);
    this.square = Math.ceil(Math.max(extent / MAP_SQUARES, rows.at(0)?.height ?? 0));
  }

  static async of(sheets: readonly Sheet[], technology: Technology, layout: DesignLayout): Promise<IndexedWiring> {
    const wiring = new IndexedWiring(layout);
    let done = 0;
    for (const sheet of sheets.toSorted((a, b) => b.length - a.length)) {
      done += wiring.add(new IndexedSheet(sheet, technology));
      if (done > SLICE) done = await new Promise((goOn) => setTimeout(goOn, 0, 0));
    }
    return wiring;
  }

  /** What a view has room for, the longest first. It `isWhole` unless wires that could be seen are left out. */
  visible({ window, pixel }: View, shows: (sheet: IndexedSheet) => boolean): { shapes: Shapes[]; isWhole: boolean } {
    const share = areaOf(between(window, this.bounds)) / areaOf(this.bounds);
    const large = this.sheets.filter((sheet) => sheet.length >= LEAST_PIXELS * pixel && shows(sheet));
    const shapes: Shapes[] = [];
    let room = MAX_DRAWN;
    for (const alike of groupBy(large, ({ length }) => length).values()) {
      // The estimate saves a search whose result would be far too long.
      const isHopeless = share * sum(alike.map(({ count }) => count)) > 2 * MAX_DRAWN;
      const found = isHopeless ? [] : alike.map((sheet) => ({ sheet, indices: sheet.touching(window) }));
      room -= sum(found.map(({ indices }) => indices.length));
      if (isHopeless || room < 0) return { shapes, isWhole: false };
      shapes.push(...found);
    }
    return { shapes, isWhole: true };
  }

  touching(window: Rect, shows: (sheet: IndexedSheet) => boolean): Shapes[] {
    return withShapes(this.sheets.filter(shows).map((sheet) => ({ sheet, indices: sheet.touching(window) })));
  }

  /** All that these nets draw. */
  ofNets(nets: readonly number[]): Shapes[] {
    return withShapes(this.sheets.map((sheet) => ({ sheet, indices: sheet.ofNets(nets) })));
  }

  /** By square: the share of these layers' tracks that are taken, in the direction that has the fewest left. */
  trackUse(layers: readonly Layer[], pitchOf: (layer: Layer) => number): Tally {
    const use = new Tally(this.bounds, this.square);
    const covered = layers.filter((layer) => this.covers.has(layer));
    for (const alike of groupBy(covered, ({ direction }) => direction).values()) {
      const own = alike.map((layer) => {
        const pitch = pitchOf(layer);
        return { pitch, full: (layer.width ?? pitch / 2) / pitch, cover: this.covers.get(layer)!.sums };
      });
      const tracks = sum(own.map(({ pitch }) => 1 / pitch));
      use.sums.forEach((worst, square) => {
        const taken = sum(own.map(({ pitch, full, cover }) => Math.min(1, cover[square] / full) / pitch));
        use.sums[square] = Math.max(worst, taken / tracks);
      });
    }
    return use;
  }

  private add(sheet: IndexedSheet): number {
    this.sheets.push(sheet);
    if (sheet.layer.type !== 'routing' || !['wire', 'given'].includes(sheet.role)) return sheet.count;
    const cover = remember(this.covers, sheet.layer, () => new Tally(this.bounds, this.square));
    for (let index = 0; index < sheet.count; index++) {
      const rect = sheet.rect(index);
      if (overlaps(rect, this.bounds)) cover.cover(between(rect, this.bounds));
    }
    return sheet.count;
  }
}

const withShapes = (found: Shapes[]): Shapes[] => found.filter(({ indices }) => indices.length > 0);
