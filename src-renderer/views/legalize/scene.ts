// The scene of a design, for the die and the strip alike. Its cost depends on the screen, not on the size of the design.
import { remember } from '../../../src-main/base/collections.ts';
import { ceilTo } from '../../../src-main/base/units.ts';
import type { Marker } from '../../../src-main/check/placement/markers.ts';
import { rowEnd } from '../../../src-main/db/design.ts';
import { around, between, heightOf, touches, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { Tally, ViolationHeat } from '../../../src-main/report/design/heat.ts';
import { markerItems } from '../../../src-main/report/design/placed.ts';
import { area, line } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import type { PlacementEditor } from './editor.svelte.ts';

/** The most cells in view that are drawn with their masks, and as blocks. More are drawn as a density. */
export const [MAX_DETAILED, MAX_BLOCKS] = [500, 8000];
/** The least height of a row, in pixels, for masks to show; below half of it, violations become a heat map. */
export const DETAIL_PIXELS = 22;
/** The most squares of the density across the die. */
const DENSITY_SQUARES = 220;
const [MAX_NETS, MAX_NET_PINS] = [200, 24];

export class DesignScene {
  private readonly editor: PlacementEditor;
  private readonly densities = new Map<string, Tally>();
  private readonly heats = new WeakMap<readonly Marker[], ViolationHeat>();

  constructor(editor: PlacementEditor) {
    this.editor = editor;
  }

  items = (view: View): Item[] => {
    const { placement, painter, showsBefore, library } = this.editor;
    const { layout } = placement;
    void placement.version;
    const rowPixels = library.view.site.height / view.pixel;
    const seen = between(view.window, layout.bounds);
    const expected =
      (layout.poses.length * widthOf(seen) * heightOf(seen)) / (widthOf(layout.bounds) * heightOf(layout.bounds));
    const indices = expected > 1.5 * MAX_BLOCKS ? undefined : layout.search(view.window, showsBefore);
    const pose = placement.animation.interpolator();
    const poses = indices?.map((index) =>
      showsBefore ? layout.design.instances[index] : pose(index, layout.poses[index]),
    );
    const isDetailed = poses && rowPixels >= DETAIL_PIXELS && poses.length <= MAX_DETAILED;
    const regions = layout.design.regions.flatMap(({ rects }) => rects);
    return [
      area('outline', layout.design.die.length > 0 ? layout.design.die : [layout.bounds]),
      area('sites', rowPixels >= 8 ? this.rowRects(view.window) : []),
      ...(!poses ? this.density(view) : isDetailed ? painter.details(poses, view) : painter.blocks(poses, view)),
      area('obstacle', layout.design.blockages),
      area('marquee', regions),
      ...this.violations(view, rowPixels),
    ];
  };

  /** From each pin of the one selected cell to the others on its net. */
  flylines(): Item[] {
    const { selection, placement, showsBefore } = this.editor;
    void placement.version;
    return placement.layout.netsOf(selection.length === 1 ? selection : []).flatMap((net) => {
      const terminals = placement.layout.terminalsOf(net, showsBefore);
      const own = terminals.find(({ instance }) => instance === selection[0])!;
      return terminals.length > MAX_NET_PINS ? [] : terminals.map(({ at }) => line('net', own.at, at));
    });
  }

  /** The selected nets, each as lines from its first pin. */
  nets({ pixel }: View): Item[] {
    const { editor } = this;
    const terminals = editor.nets.length > MAX_NETS ? [] : editor.nets.map((net) => editor.placedTerminals(net));
    const pins = terminals.flat().map(({ at }) => around(at, 3 * pixel));
    const few = terminals.filter(({ length }) => length <= MAX_NET_PINS);
    return [...few.flatMap((own) => own.map(({ at }) => line('net', own[0].at, at))), area('selected', pins)];
  }

  /** Where the one selected cell stands in its file, if it has left that. */
  formerPlace(): Item[] {
    const { selection, placement, showsBefore } = this.editor;
    const row = selection.length === 1 && !showsBefore ? placement.moveOf(selection[0]) : undefined;
    const { layout } = placement;
    return [area('marquee', row?.distance ? [layout.outline(layout.design.instances[selection[0]])] : [])];
  }

  private rowRects(window: Rect): Rect[] {
    const rects = this.editor.placement.layout.rows.map((row): Rect => [row.x, row.y, rowEnd(row), row.y + row.height]);
    return rects.filter((rect) => touches(rect, window));
  }

  private density(view: View): Item[] {
    const { placement, showsBefore, library } = this.editor;
    const { layout } = placement;
    // Moves are too short to show at this scale, so it is summed again only when unplaced cells may have got places.
    const tally = remember(this.densities, `${showsBefore} ${layout.places.size > 0}`, () => {
      const { height } = library.view.site;
      const size = ceilTo(Math.max(widthOf(layout.bounds), heightOf(layout.bounds)) / DENSITY_SQUARES, height);
      const fresh = new Tally(layout.bounds, size);
      for (const pose of showsBefore ? layout.design.instances : layout.poses)
        if (!pose.unplaced && !layout.fillers[pose.master] && library.view.cells[pose.master].inRows)
          fresh.cover(layout.outline(pose));
      return fresh;
    });
    return [...tally.items('density', 1, view.window), area('obstacle', layout.macros)];
  }

  private violations(view: View, rowPixels: number): Item[] {
    const { markers, placement, showsBefore } = this.editor;
    if (!markers || (!showsBefore && placement.animation.isLong)) return [];
    if (rowPixels >= DETAIL_PIXELS / 2)
      return markerItems(markers.listed, view, Math.min(12, Math.max(5, rowPixels / 6)));
    const heat = remember(this.heats, markers.listed, () => new ViolationHeat(markers.listed, placement.layout.bounds));
    return heat.items(view, this.editor.library.view.site.height);
  }
}
