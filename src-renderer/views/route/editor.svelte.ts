// What the user is looking at in a routed design: its layers, the selected nets, and the violation in focus.
import { around, boundsOf, centreOf, grow, heightOf, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import type { RoutesView } from '../../../src-main/tools/route/workbench/model.ts';
import type { Camera } from '../../canvas/camera.svelte.ts';
import type { PlacementEditor } from '../legalize/editor.svelte.ts';
import { WiringLayers } from './layers.svelte.ts';
import type { CheckedWiring, Routing } from './routing.svelte.ts';

type Violation = RoutesView['violations'][number];

/** A violation is shown with this many tracks to each side. */
const TRACKS_AROUND = 14;
/** For more nets, the whole die is shown. */
const MAX_FOLLOWED = 1000;

export class RoutingEditor {
  readonly placing: PlacementEditor;
  readonly routing: Routing;
  readonly layers: WiringLayers;
  /** The Placement view's, so that both views look at one place. */
  readonly camera: Camera;
  selection = $state.raw<number[]>([]);
  showsCongestion = $state(false);
  /** What is typed to find a net. */
  sought = $state('');
  private focused = $state.raw<Violation>();

  /** Those of the stored wiring, and then those of the compared one. */
  readonly violations: Violation[] = $derived.by(() => this.panes.flatMap(({ current }) => current?.violations ?? []));
  readonly violationIndex: number = $derived(this.violations.findIndex((violation) => violation === this.focused));
  readonly violation: Violation | undefined = $derived(this.violations[this.violationIndex]);
  readonly unlocked: number[] = $derived.by(() => this.selection.filter((net) => !this.routing.locked.has(net)));

  constructor(placing: PlacementEditor, routing: Routing) {
    this.placing = placing;
    this.routing = routing;
    this.camera = placing.die;
    this.layers = new WiringLayers(placing.library, () =>
      this.panes.flatMap(({ shown }) => shown?.wiring.sheets ?? []),
    );
  }

  get panes(): CheckedWiring[] {
    const { stored, compared } = this.routing;
    return compared ? [stored, compared] : [stored];
  }

  /** Selects these nets, and brings their pins and their wiring into view. */
  follow(nets: number[]): void {
    this.selection = nets;
    if (nets.length > MAX_FOLLOWED) return this.camera.show();
    const { layout } = this.routing.placement;
    const shapes = this.panes.flatMap(({ shown }) => shown?.wiring.ofNets(nets) ?? []);
    const rects = [
      ...shapes.flatMap(({ sheet, indices }) => indices.map((index) => sheet.rect(index))),
      ...nets.flatMap((net) => layout.terminalsOf(net).map(({ at }) => around(at, 0))),
    ];
    if (rects.length > 0) this.show(boundsOf(rects));
  }

  stepViolation(by: number): void {
    const { violations, violationIndex, layers } = this;
    this.focused = violations.at((violationIndex < 0 ? Math.min(0, by) : violationIndex + by) % violations.length)!;
    const { rule, layer, where, nets = [] } = this.focused;
    const { netNames } = this.routing.placement;
    const own = nets.map((name) => netNames.indexOf(name)).filter((net) => net >= 0);
    if (layers.only && layers.routing.some(({ name }) => name === layer)) layers.only = layer;
    if (rule === 'open' || rule === 'unrouted' || where.length === 0) return this.follow(own);
    this.selection = own;
    this.show(around(centreOf(boundsOf(where)), 0));
  }

  private show(rect: Rect): void {
    const least = TRACKS_AROUND * this.placing.library.rules.access.pitch;
    this.camera.show(grow(rect, Math.max(least, widthOf(rect) / 10, heightOf(rect) / 10)));
  }
}
