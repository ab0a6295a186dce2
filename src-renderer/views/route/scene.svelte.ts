// The scene of one wiring of a design. Its cost depends on the screen, not on the size of the design.
import { groupBy, remember, sum } from '../../../src-main/base/collections.ts';
import { patternedLayers } from '../../../src-main/db/rules.ts';
import type { Layer } from '../../../src-main/db/technology.ts';
import { around, between, grow, heightOf, touches, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Rect } from '../../../src-main/geometry/rect.ts';
import { ViolationHeat } from '../../../src-main/report/design/heat.ts';
import type { Tally } from '../../../src-main/report/design/heat.ts';
import type { Style } from '../../../src-main/report/palette.ts';
import { area, atLeast, line } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import { DETAIL_PIXELS, MAX_DETAILED } from '../legalize/scene.ts';
import type { RoutingEditor } from './editor.svelte.ts';
import { isSpacerMask } from './layers.svelte.ts';
import type { CheckedWiring } from './routing.svelte.ts';
import type { IndexedSheet, Shapes } from './wiring.ts';

/** The shares of the tracks in use from which a square gets each shade of the congestion map. */
export const CONGESTION_SHADES = [0.25, 0.5, 0.7, 0.85];

/** The wiring needs most of a frame, so fewer cells are drawn than in the Placement view. */
const MAX_BLOCKS = 2000;
/** Up to this many nets are marked whole at any scale. Of more, only what the view draws is marked. */
const MAX_TRACED = 60;
/** The flylines of more open nets would hide the design. */
const MAX_FLYLINED = 600;
/** More violations than this in view become a heat map. */
const MAX_MARKERS = 600;

const rectsOf = (shapes: readonly Shapes[]): Rect[] => {
  const rects: Rect[] = [];
  for (const { sheet, indices } of shapes) for (const index of indices) rects.push(sheet.rect(index));
  return rects;
};

const UNDER_WIRES = ['trim', 'core', 'dummy'];

/** The power grid is at the back, and then come a spacer's masks. A cut lies over the pads on both sides of it. */
function depthOf(sheet: IndexedSheet): number {
  if (isSpacerMask(sheet)) return UNDER_WIRES.indexOf(sheet.role) - UNDER_WIRES.length;
  if (sheet.role === 'given' && !sheet.mask) return -1 - UNDER_WIRES.length;
  return sheet.level + (sheet.layer.type === 'cut' ? 1.5 : 0);
}

export class WiringScene {
  readonly pane: CheckedWiring;
  private readonly editor: RoutingEditor;
  private readonly sets = new WeakMap<readonly number[], Set<number>>();

  /** Whether the shorter wires are left out of this view. */
  readonly isPartial: boolean = $derived.by(() => !this.visible.isWhole);

  /** Whether its violations are too many to mark. The congestion map has the same shades, so it comes first. */
  readonly hasHeat: boolean = $derived.by(
    () => this.markersInView.failures.length > MAX_MARKERS && !this.editor.showsCongestion.value,
  );

  private readonly visible = $derived.by(() => {
    const { camera, layers } = this.editor;
    return this.pane.shown?.wiring.visible(camera.view, layers.shows) ?? { shapes: [], isWhole: true };
  });

  /** Of the layers that are shown and carry signals. */
  private readonly trackUse: Tally | undefined = $derived.by(() => {
    const [wiring, { layers }] = [this.pane.shown?.wiring, this.editor];
    const wired = new Set(wiring?.sheets.flatMap(({ role, layer }) => (role === 'wire' ? layer : [])));
    const shown = [...wired].filter((layer) => layers.showsLayer(layer) && !this.isPinLayer(layer));
    return wiring?.trackUse(shown, (layer) => this.pitchOf(layer));
  });

  private readonly congestion: Tally | undefined = $derived(
    this.trackUse?.map((use) => CONGESTION_SHADES.filter((least) => use > least).length),
  );

  /** A net without wiring has no one place, so its flylines stand for it. */
  private readonly markers = $derived.by(() =>
    (this.pane.current?.violations ?? [])
      .filter(({ rule, where }) => where.length > 0 && rule !== 'unrouted')
      .map(({ rule, where, limit }) => {
        const style: Style = limit ? 'remark' : rule === 'open' ? 'violation' : 'clash';
        return { where, style };
      }),
  );

  private readonly markersInView = $derived.by(() => {
    const { camera, layers } = this.editor;
    const { window } = camera.view;
    const all = layers.visibility.shows('violations')
      ? this.markers.filter(({ where }) => touches(where[0], window))
      : [];
    return { all, failures: all.filter(({ style }) => style !== 'remark') };
  });

  private readonly heat = $derived.by(
    () =>
      new ViolationHeat(
        this.markers.filter(({ style }) => style !== 'remark'),
        this.editor.routing.placement.layout.bounds,
      ),
  );

  constructor(editor: RoutingEditor, pane: CheckedWiring) {
    this.editor = editor;
    this.pane = pane;
  }

  items = (view: View): Item[] => {
    const { editor, pane, trackUse } = this;
    const { layout } = editor.routing.placement;
    const cells = editor.layers.showsCells ? this.cells(view) : [];
    const density = cells.length === 0 && this.isPartial ? trackUse!.items('density', 1, view.window) : [];
    const congestion = editor.showsCongestion.value ? this.congestion?.items('heat', 4, view.window) : undefined;
    return [
      area('outline', layout.design.die.length > 0 ? layout.design.die : [layout.bounds]),
      ...density,
      ...cells,
      area('obstacle', layout.macros),
      ...this.painted(this.visible.shapes),
      ...(congestion ? [area('veil', [view.window]), ...congestion] : []),
      area('locked', this.rectsOfNets(editor.routing.routes.locked, view, 2)),
      area('outdated', this.rectsOfNets(pane.current?.outOfDate ?? [], view, 2.5)),
      ...this.flylines(pane.current?.judgement ? pane.current.open : [], 'open'),
      ...this.violations(view),
    ];
  };

  /** The selected nets on all their layers, over the rest. */
  selection(view: View): Item[] {
    const { selection, routing } = this.editor;
    if (selection.length === 0) return [];
    const { shown } = this.pane;
    const few = selection.length <= MAX_TRACED ? selection : [];
    const pins = few.flatMap((net) => routing.placement.layout.terminalsOf(net));
    const loose = few.filter((net) => !shown?.nets[net].hasWiring || shown.open.includes(net));
    return [
      area('veil', [view.window]),
      area(
        'glow',
        this.rectsOfNets(selection, view, 2).map((rect) => grow(rect, 1.5 * view.pixel)),
      ),
      ...this.painted(this.shapesOfNets(selection)),
      ...this.flylines(loose, 'net'),
      area(
        'handle',
        pins.map(({ at }) => around(at, 2.5 * view.pixel)),
      ),
      ...this.violations(view),
    ];
  }

  /** Those in view, each at least so many pixels wide. */
  rectsOfNets(nets: readonly number[], { window, pixel }: View, leastPixels: number): Rect[] {
    const rects = rectsOf(this.shapesOfNets(nets)).filter((rect) => touches(rect, window));
    return rects.map((rect) => atLeast(rect, leastPixels * pixel));
  }

  private shapesOfNets(nets: readonly number[]): Shapes[] {
    if (nets.length <= MAX_TRACED) return this.pane.shown?.wiring.ofNets(nets) ?? [];
    const wanted = remember(this.sets, nets, () => new Set(nets));
    return this.visible.shapes.map(({ sheet, indices }) => ({
      sheet,
      indices: indices.filter((index) => wanted.has(sheet.net(index))),
    }));
  }

  private painted(shapes: readonly Shapes[]): Item[] {
    const { layers } = this.editor;
    const ordered = shapes.toSorted((a, b) => depthOf(a.sheet) - depthOf(b.sheet));
    const alike = groupBy(ordered, ({ sheet }) => `${depthOf(sheet)} ${layers.styleOf(sheet)}`);
    return [...alike.values()].map((own) => area(layers.styleOf(own[0].sheet), rectsOf(own)));
  }

  private cells(view: View): Item[] {
    const { placement, painter, library } = this.editor.placing;
    const { layout } = placement;
    void placement.version;
    const [seen, { bounds }] = [between(view.window, layout.bounds), layout];
    const expected = (layout.poses.length * widthOf(seen) * heightOf(seen)) / (widthOf(bounds) * heightOf(bounds));
    if (expected > MAX_BLOCKS) return [];
    const poses = layout.search(view.window).map((index) => layout.poses[index]);
    const drawn = sum(this.visible.shapes.map(({ indices }) => indices.length));
    const isClose = library.view.site.height / view.pixel >= DETAIL_PIXELS && poses.length + drawn / 20 <= MAX_DETAILED;
    const { layers } = this.editor;
    // Beside one layer's masks, those of the pins would be taken for its own.
    const showsPins = isClose && layers.showsLayer({ name: library.rules.pins.layer });
    const items = showsPins ? painter.details(poses, view) : painter.blocks(poses, view);
    return showsPins && layers.only ? items : [...items, area('haze', [bounds])];
  }

  /** From each net's first pin to its others. */
  private flylines(nets: readonly number[], style: Style): Item[] {
    const { layout } = this.editor.routing.placement;
    return (nets.length > MAX_FLYLINED ? [] : nets).flatMap((net) => {
      const [first, ...others] = layout.terminalsOf(net).map(({ at }) => at);
      return others.length > 0 ? line(style, ...others.flatMap((at) => [first, at])) : [];
    });
  }

  private violations(view: View): Item[] {
    if (this.hasHeat) return this.heat.items(view, this.editor.placing.library.view.site.height);
    const { all, failures } = this.markersInView;
    const drawn = [all, failures].find(({ length }) => length <= MAX_MARKERS) ?? [];
    return [...groupBy(drawn, ({ style }) => style)].map(([style, own]) =>
      area(
        style,
        own.map(({ where }) => atLeast(where[0], 7 * view.pixel)),
      ),
    );
  }

  private isPinLayer({ name }: Layer): boolean {
    return name === this.editor.placing.library.rules.pins.layer;
  }

  /** The mean of the DEF's tracks, or else the deck's or the LEF's. */
  private pitchOf(layer: Layer): number {
    const { placement, library } = this.editor.placing;
    const across = layer.direction === 'vertical' ? 0 : 1;
    const own = placement.layout.design.tracks.filter((one) => one.layer === layer.name && one.across === across);
    const density = sum(own.map(({ step }) => (step > 0 ? 1 / step : 0)));
    if (density > 0) return 1 / density;
    const ofDeck = patternedLayers(library.rules).find((one) => one.layer === layer.name);
    return ofDeck?.pitch ?? layer.pitch?.[across] ?? 2 * (layer.width ?? library.rules.access.width);
  }
}
