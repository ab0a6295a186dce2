// The picture of a design, for the die and the strip alike. Its cost depends on the screen, not on the size of the design.
import { range, remember } from '../../../src-main/base/collections.ts';
import { ceilTo } from '../../../src-main/base/units.ts';
import type { Marker } from '../../../src-main/check/placement/markers.ts';
import { rowEnd } from '../../../src-main/db/design.ts';
import { pinCentres } from '../../../src-main/db/wirelength.ts';
import { boundsOf, between, centreOf, heightOf, touches, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { Tally } from '../../../src-main/report/design/heat.ts';
import { markerItems } from '../../../src-main/report/design/placed.ts';
import { area, line } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import type { Bench } from './editor.svelte.ts';

/** The most cells in view that are drawn with their masks, and as blocks. More are drawn as a density. */
const [MAX_DETAILED, MAX_BLOCKS] = [500, 8000];
/** The least height of a row, in pixels, for masks to show; below half of it, violations become a heat map. */
const DETAIL_PIXELS = 22;
const HEAT_PIXELS = 7;
/** The most squares of the density across the die. */
const DENSITY_SQUARES = 220;
const MAX_NET_PINS = 24;

export class DesignPicture {
  private readonly bench: Bench;
  private readonly densities = new Map<string, Tally>();
  private readonly heats = new WeakMap<readonly Marker[], Map<number, { tally: Tally; most: number }>>();

  constructor(bench: Bench) {
    this.bench = bench;
  }

  items = (view: View): Item[] => {
    const { placement, painter, showsBefore, library } = this.bench;
    const { floor } = placement;
    void placement.version;
    const rowPixels = library.view.site.height / view.pixel;
    const seen = between(view.window, floor.bounds);
    const expected =
      (floor.poses.length * widthOf(seen) * heightOf(seen)) / (widthOf(floor.bounds) * heightOf(floor.bounds));
    const indices = expected > 1.5 * MAX_BLOCKS ? undefined : floor.search(view.window, showsBefore);
    const pose = placement.motion.poser();
    const poses = indices?.map((index) =>
      showsBefore ? floor.design.instances[index] : pose(index, floor.poses[index]),
    );
    const isDetailed = poses && rowPixels >= DETAIL_PIXELS && poses.length <= MAX_DETAILED;
    return [
      area('outline', floor.design.die.length > 0 ? floor.design.die : [floor.bounds]),
      area('sites', rowPixels >= 8 ? this.rowRects(view.window) : []),
      ...(!poses ? this.density(view) : isDetailed ? painter.details(poses, view) : painter.blocks(poses, view)),
      area('obstacle', floor.design.blockages),
      area(
        'marquee',
        floor.design.regions.flatMap(({ rects }) => rects),
      ),
      ...this.violations(view, rowPixels),
    ];
  };

  /** From each pin of the one selected cell to the others on its net. */
  flylines(): Item[] {
    const { selection, placement, library } = this.bench;
    const { first, instance, pin } = placement.floor.design.nets;
    const pointOf = (terminal: number): Point => {
      if (instance[terminal] < 0) return placement.floor.design.ports[pin[terminal]];
      const { master, orientation, x, y } = this.bench.poseOf(instance[terminal]);
      const [dx, dy] = pinCentres(library.view.cells[master], orientation)[pin[terminal]];
      return [x + dx, y + dy];
    };
    return placement.floor.netsOf(selection.length === 1 ? selection : []).flatMap((net) => {
      const size = first[net + 1] - first[net];
      const terminals = size > MAX_NET_PINS ? [] : range(size).map((i) => first[net] + i);
      const own = terminals.find((terminal) => instance[terminal] === selection[0])!;
      return terminals.map((terminal) => line('net', pointOf(own), pointOf(terminal)));
    });
  }

  private rowRects(window: Rect): Rect[] {
    const rects = this.bench.placement.floor.rows.map((row): Rect => [row.x, row.y, rowEnd(row), row.y + row.height]);
    return rects.filter((rect) => touches(rect, window));
  }

  private density(view: View): Item[] {
    const { placement, showsBefore, library } = this.bench;
    const { floor } = placement;
    // Moves are too short to show at this scale, so it is summed again only when unplaced cells may have got places.
    const tally = remember(this.densities, `${showsBefore} ${floor.places.size > 0}`, () => {
      const { height } = library.view.site;
      const size = ceilTo(Math.max(widthOf(floor.bounds), heightOf(floor.bounds)) / DENSITY_SQUARES, height);
      const fresh = new Tally(floor.bounds, size);
      for (const pose of showsBefore ? floor.design.instances : floor.poses)
        if (!pose.unplaced && !floor.fillers[pose.master] && library.view.cells[pose.master].inRows)
          fresh.cover(floor.outline(pose));
      return fresh;
    });
    return [...tally.items('density', 1, view.window), area('obstacle', floor.macros)];
  }

  private violations(view: View, rowPixels: number): Item[] {
    const { markers, placement, showsBefore } = this.bench;
    if (!markers || (!showsBefore && placement.motion.isLong)) return [];
    if (rowPixels >= DETAIL_PIXELS / 2)
      return markerItems(markers.listed, view, Math.min(12, Math.max(5, rowPixels / 6)));
    const size = this.bench.library.view.site.height * 2 ** Math.max(0, Math.ceil(Math.log2(HEAT_PIXELS / rowPixels)));
    if (!this.heats.has(markers.listed)) this.heats.set(markers.listed, new Map());
    const { tally, most } = remember(this.heats.get(markers.listed)!, size, () => {
      const fresh = new Tally(placement.floor.bounds, size);
      for (const { where } of markers.listed) fresh.add(...centreOf(boundsOf(where)));
      return { tally: fresh, most: fresh.most };
    });
    // The last few violations must not fade into the die.
    return tally.items('heat', Math.max(1, 0.7 * most), view.window);
  }
}
