// What the user is looking at in a routed design: its layers, the selected nets, and the violation in focus.
import { z } from 'zod';
import { around, boundsOf, centreOf } from '../../../src-main/geometry/rect.ts';
import type { RoutesView } from '../../../src-main/tools/route/workbench/model.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import type { Camera } from '../../canvas/camera.svelte.ts';
import { TRACKS_AROUND } from '../legalize/editor.svelte.ts';
import type { PlacementEditor } from '../legalize/editor.svelte.ts';
import { WiringLayers } from './layers.svelte.ts';
import type { CheckedWiring, Routing } from './routing.svelte.ts';

type Violation = RoutesView['violations'][number];

export class RoutingEditor {
  readonly placing: PlacementEditor;
  readonly routing: Routing;
  readonly layers: WiringLayers;
  /** The Placement view's, so that both views look at one place. */
  readonly camera: Camera;
  readonly showsCongestion: Kept<boolean>;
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
    this.showsCongestion = placing.library.kept('routing.showsCongestion', z.boolean(), false);
    placing.wiringOf = (nets) =>
      this.panes
        .flatMap(({ shown }) => shown?.wiring.ofNets(nets) ?? [])
        .flatMap(({ sheet, indices }) => indices.map((index) => sheet.rect(index)));
    this.layers = new WiringLayers(placing.library, () =>
      this.panes.flatMap(({ shown }) => shown?.wiring.sheets ?? []),
    );
  }

  get panes(): CheckedWiring[] {
    const { stored, compared } = this.routing;
    return compared ? [stored, compared] : [stored];
  }

  get selection(): number[] {
    return this.placing.nets;
  }

  set selection(nets: number[]) {
    this.placing.nets = nets;
  }

  stepViolation(by: number): void {
    const { violations, violationIndex, layers } = this;
    this.focused = violations.at((violationIndex < 0 ? Math.min(0, by) : violationIndex + by) % violations.length)!;
    const { rule, layer, where, nets = [] } = this.focused;
    const { netNames } = this.routing.placement;
    const own = nets.map((name) => netNames.indexOf(name)).filter((net) => net >= 0);
    if (layers.only && layers.routing.some(({ name }) => name === layer)) layers.only = layer;
    if (rule === 'open' || rule === 'unrouted' || where.length === 0) return this.placing.follow(own);
    this.selection = own;
    this.camera.show(around(centreOf(boundsOf(where)), TRACKS_AROUND * this.placing.library.rules.access.pitch));
  }
}
