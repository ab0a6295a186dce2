// One sheet on the canvas. Of a large one it holds an overview, and the shapes around where the user looks.
import { contains, grow, heightOf, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import { overviewItems } from '../../../src-main/tools/masks/draw/overview.ts';
import { MaskPicture } from '../../../src-main/tools/masks/draw/sheet.ts';
import type { DisplayLayer } from '../../../src-main/tools/masks/draw/sheet.ts';
import type { MaskSummary, SheetView } from '../../../src-main/tools/masks/workbench/run.ts';
import { LatestResult } from '../../app/latest.svelte.ts';
import type { Host } from './host.ts';

/** About so many shapes can be painted in a frame. */
const MAX_PAINTED = 14_000;

const widened = (window: Rect, share: number): Rect => grow(window, share * widthOf(window), share * heightOf(window));

export class SheetScene {
  readonly name: string;
  readonly view: SheetView;
  readonly whole: MaskPicture;
  private readonly fetch: (window: Rect) => Promise<MaskPicture | undefined>;
  private readonly near = new LatestResult<MaskPicture | undefined>();
  private wanted = $state.raw<Rect>();

  constructor(name: string, view: SheetView, fetch: SheetScene['fetch']) {
    this.name = name;
    this.view = view;
    this.whole = new MaskPicture(view.layout);
    this.fetch = fetch;
  }

  static async open(host: Host, { id, sheets }: MaskSummary, sheet: number): Promise<SheetScene> {
    return new SheetScene(sheets[sheet].name, await host.ask('maskSheet', { id, sheet }), async (window) => {
      const layout = await host.ask('maskWindow', { id, sheet, window });
      return layout ? new MaskPicture(layout) : undefined;
    });
  }

  get isLoading(): boolean {
    return this.wanted !== undefined && !this.near.answers(this.wanted.join());
  }

  /** Undefined while only the overview can be shown. */
  pictureIn(window: Rect): MaskPicture | undefined {
    if (!this.view.overview) return this.whole;
    return this.isFar(window) ? undefined : this.near.outcome?.value;
  }

  /** Asks for more shapes before the view reaches the edge of those that are here. */
  fetchAround(window: Rect): void {
    if (!this.view.overview || this.isFar(window)) return;
    if (this.wanted && contains(this.wanted, widened(window, 0.1))) return;
    const wider = (this.wanted = widened(window, 0.45));
    this.near.want(wider.join(), async () => ({ value: await this.fetch(wider) }));
  }

  items(view: View, shows: (layer: DisplayLayer) => boolean): Item[] {
    const { overview, layout, layers } = this.view;
    const picture = this.pictureIn(view.window);
    if (!picture) return overviewItems(overview!, layout.bounds, view.pixel, shows);
    return picture.items(view, (layer) => layers.includes(layer) && shows(layer));
  }

  private isFar(window: Rect): boolean {
    return (widthOf(window) * heightOf(window)) / this.view.overview!.room > MAX_PAINTED;
  }
}
