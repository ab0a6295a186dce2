// What the pointer does on a routed design.
import { minBy, unique } from '../../../src-main/base/collections.ts';
import { around, boundsOf, grow, rectOf } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { area, atLeast } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import { capital, sizeOf } from '../../app/text.ts';
import type { Gesture, PointerTool } from '../../canvas/canvases.svelte.ts';
import { isNear, snapPoint } from '../../canvas/snap.ts';
import type { RoutingEditor } from './editor.svelte.ts';
import { isSpacerMask } from './layers.svelte.ts';
import type { WiringScene } from './scene.svelte.ts';
import type { Shapes } from './wiring.ts';

/** Things can be pointed at once two tracks are this many pixels apart. */
const POINTING_PIXELS = 1.2;

export class RoutingTools implements PointerTool {
  readonly hints = [
    ['Select the nets of a wire, pin or cell', 'Click'],
    ['Add to the selection', 'Shift and click, or drag'],
    ['Zoom to a net, or zoom in', 'Double-click'],
  ] as const;
  private marquee = $state.raw<Rect>();
  private hovered = $state<number>();
  private readonly editor: RoutingEditor;
  private readonly scene: WiringScene;

  constructor(editor: RoutingEditor, scene: WiringScene) {
    this.editor = editor;
    this.scene = scene;
  }

  /** With Shift, a drag adds the nets in a frame, and a click adds or drops those at the pointer. */
  press = (start: Point, { shiftKey }: PointerEvent): Gesture => {
    const { editor } = this;
    if (!shiftKey) return { end: (_, dragged) => dragged || (editor.selection = this.netsAt(start)) };
    return {
      move: (point) => (this.marquee = rectOf(start, point)),
      end: () => {
        const nets = this.marquee ? this.netsIn(this.marquee) : this.netsAt(start);
        const drops = !this.marquee && nets.every((net) => editor.selection.includes(net));
        editor.selection = drops
          ? editor.selection.filter((net) => !nets.includes(net))
          : unique([...editor.selection, ...nets]);
        this.marquee = undefined;
      },
      cancel: () => (this.marquee = undefined),
    };
  };

  doubleClick = (point: Point): void => {
    const nets = this.netsAt(point);
    if (nets.length > 0) this.editor.placing.follow(nets);
    else this.editor.camera.zoom(3, point);
  };

  hover = (point: Point | undefined): void => {
    const nets = point ? this.netsAt(point) : [];
    this.hovered = nets.length === 1 ? nets[0] : undefined;
  };

  snap = (point: Point): Point => {
    const reach = 5 * this.editor.camera.view.pixel;
    const rects = this.near(point, reach).flatMap(({ sheet, indices }) => indices.map((index) => sheet.rect(index)));
    return snapPoint(point, this.editor.placing.library.rules.grid, rects, reach);
  };

  describe = (point: Point): (string | false | undefined)[] => {
    if (!this.isClose) return [];
    const { camera, placing, routing } = this.editor;
    const { current, shown } = this.scene.pane;
    const isHere = (where: readonly Rect[]): boolean =>
      where.some((rect) => isNear(rect, point, 4 * camera.view.pixel));
    const { message } = current?.violations.find(({ rule, where }) => rule !== 'unrouted' && isHere(where)) ?? {};
    const [shape, index] = [this.shapeAt(point), this.instanceAt(point)];
    if (shape) {
      const { sheet, indices } = shape;
      const net = sheet.net(indices[0]);
      const { netNames } = routing.placement;
      const name = netNames[net] ?? shown!.otherNets[net - netNames.length];
      return [
        message,
        net >= 0 ? `Net ${name}` : isSpacerMask(sheet) ? capital(sheet.role) : 'Fill',
        `${sheet.layer.name}${sheet.mask ? `, mask ${sheet.mask}` : ''}, ${sizeOf(sheet.rect(indices[0]))}`,
        current?.outOfDate.includes(net) && 'Out of date',
        routing.locked.has(net) && 'Locked',
      ];
    }
    if (index === undefined) return [message];
    const pose = routing.placement.layout.poses[index];
    return [
      message,
      pose.name,
      ...placing.painter.describe(pose, point, (pin) => routing.placement.netName(index, pin)),
    ];
  };

  overlay(view: View): Item[] {
    const { editor, scene } = this;
    const { violation } = editor;
    const { layout } = editor.routing.placement;
    const instances = editor.placing.selection.filter((index) => !layout.poses[index].unplaced);
    const isOwn =
      violation?.where.length && violation.rule !== 'unrouted' && scene.pane.current?.violations.includes(violation);
    return [
      ...scene.selection(view),
      area(
        'selected',
        instances.map((index) => layout.outline(layout.poses[index])),
      ),
      area('hover', scene.rectsOfNets(this.hovered === undefined ? [] : [this.hovered], view, 1)),
      area('culprit', isOwn ? [grow(atLeast(boundsOf(violation.where), 12 * view.pixel), 5 * view.pixel)] : []),
      area('marquee', this.marquee ? [this.marquee] : []),
    ];
  }

  private get isClose(): boolean {
    return this.editor.placing.library.rules.access.pitch / this.editor.camera.view.pixel >= POINTING_PIXELS;
  }

  private near(point: Point, reach: number): Shapes[] {
    const { shown } = this.scene.pane;
    return shown && this.isClose ? shown.wiring.touching(around(point, reach), this.editor.layers.shows) : [];
  }

  /** The topmost, and a signal's before any other. One under the pointer comes before one beside it. */
  private shapeAt(point: Point): Shapes | undefined {
    const under = this.near(point, 0);
    const found = under.length > 0 ? under : this.near(point, 2 * this.editor.camera.view.pixel);
    return minBy(found, ({ sheet }) => (sheet.role === 'wire' || sheet.role === 'via' ? 0 : 1000) - sheet.level);
  }

  private instanceAt(point: Point): number | undefined {
    const { layers, routing } = this.editor;
    return this.isClose && layers.showsCells ? routing.placement.layout.search(around(point, 0)).at(0) : undefined;
  }

  /** That of a wire or a pin, or else all of a cell's. */
  private netsAt(point: Point): number[] {
    const { placement } = this.editor.routing;
    const wired = this.signalsOf([this.shapeAt(point) ?? []].flat()).slice(0, 1);
    const index = this.instanceAt(point);
    if (wired.length > 0 || index === undefined) return wired;
    const net = placement.netOf(index, this.editor.placing.painter.pinAt(placement.layout.poses[index], point));
    return net === undefined ? placement.layout.netsOf([index]) : [net];
  }

  private netsIn(frame: Rect): number[] {
    const { layers, routing } = this.editor;
    const { layout } = routing.placement;
    const wired = this.signalsOf(this.scene.pane.shown?.wiring.touching(frame, layers.shows) ?? []);
    return unique([...wired, ...(layers.showsCells ? layout.netsOf(layout.search(frame)) : [])]);
  }

  private signalsOf(shapes: readonly Shapes[]): number[] {
    const nets = unique(shapes.flatMap(({ sheet, indices }) => indices.map((index) => sheet.net(index))));
    return nets.filter((net) => net >= 0 && net < this.editor.routing.placement.netNames.length);
  }
}
