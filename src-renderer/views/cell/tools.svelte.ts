// What the pointer does in the editor.
import { minBy } from '../../../src-main/base/collections.ts';
import { nm } from '../../../src-main/base/text.ts';
import { toNm } from '../../../src-main/base/units.ts';
import type { AccessPick, HitPointResult } from '../../../src-main/db/access.ts';
import { exportedConflicts } from '../../../src-main/db/coloring.ts';
import { isMetal } from '../../../src-main/db/edit.ts';
import type { Box } from '../../../src-main/db/edit.ts';
import { connectedBoxes, drawnBox, moveBoxes, stretchBox } from '../../../src-main/db/reshape.ts';
import type { RectSide } from '../../../src-main/db/reshape.ts';
import { ruleLayers } from '../../../src-main/db/rules.ts';
import {
  around,
  boundsOf,
  centreOf,
  contains,
  grow,
  hasArea,
  heightOf,
  overlaps,
  rectOf,
  widthOf,
} from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { hitRect, hitTitle, turned } from '../../../src-main/report/library/scenes.ts';
import { area, label } from '../../../src-main/report/scene.ts';
import type { Item } from '../../../src-main/report/scene.ts';
import { sizeOf } from '../../app/text.ts';
import type { Camera } from '../../canvas/camera.svelte.ts';
import type { Gesture, PointerTool } from '../../canvas/canvases.svelte.ts';
import { isNear, snapPoint, toGrid } from '../../canvas/snap.ts';
import type { Editor } from './editor.svelte.ts';
import { layers } from './layers.svelte.ts';
import type { Results } from './results.svelte.ts';
import { maskOfBox } from './scene.ts';

export type Tool = 'select' | 'draw' | 'pick';

type DragStep = [boxes: Box[], selection: Box[], readout: string];

const REACH_PIXELS = 5;
const SIDES: RectSide[] = [0, 1, 2, 3];

const sideOf = (rect: Rect, side: RectSide): Rect => rect.with((side + 2) % 4, rect[side]) as unknown as Rect;

export class Tools implements PointerTool {
  readonly hints = [
    ['Select', 'Click, or drag a frame'],
    ['Add to the selection', 'Shift and click'],
    ['Select a whole wire', 'Double-click'],
    ['Move, stretch an edge, or draw', 'Drag'],
    ['Move along one axis', 'Shift while dragging'],
    ['Move without stretching neighbours', 'Alt while dragging'],
  ] as const;
  tool = $state<Tool>('select');
  drawLayer: string;
  private marquee = $state.raw<Rect>();
  /** The size or the shift of a drag so far, which is shown beside it. */
  private readout = $state<string>();
  private readonly editor: Editor;
  private readonly results: Results;
  private readonly camera: Camera;

  constructor(editor: Editor, results: Results, camera: Camera) {
    this.editor = editor;
    this.results = results;
    this.camera = camera;
    this.drawLayer = $state(editor.layers[0]);
  }

  /** Those that the layer panel does not hide. */
  get visible(): Box[] {
    return this.editor.boxes.filter((box) => {
      if (!isMetal(box) || !layers.shows(`layer:${box.layer}`)) return false;
      const mask = this.maskOf(box);
      return !mask || layers.shows(`mask${mask}`);
    });
  }

  snap = (point: Point): Point => {
    const { boxes, grid, imported } = this.editor;
    const wires = [...(this.results.pattern?.wires ?? []), ...boxes].map(({ rect }) => rect);
    return snapPoint(point, grid, [[0, 0, imported.width, imported.height], ...wires], this.reach);
  };

  press = (point: Point, event: PointerEvent): Gesture | undefined => {
    const { editor } = this;
    if (this.tool === 'draw') return this.draw(point);
    if (this.tool === 'pick') return { end: (at, dragged) => dragged || this.pick(at) };
    const edge = this.edgeAt(point);
    if (edge) return this.stretch(...edge);
    const box = this.boxAt(point);
    const kept = event.shiftKey ? editor.selection : [];
    if (!box) return this.frame(point, kept);
    const wasSelected = editor.selection.includes(box);
    if (!wasSelected) editor.select([...kept, box]);
    const click = () => wasSelected && editor.select(event.shiftKey ? kept.filter((other) => other !== box) : [box]);
    return this.move(point, click);
  };

  doubleClick = (point: Point): void => {
    const box = this.tool === 'select' && this.boxAt(point);
    if (box) this.editor.select(connectedBoxes(this.editor.boxes, [box]));
  };

  cursor = (point: Point): string | undefined => {
    if (this.tool === 'draw') return 'crosshair';
    if (this.tool === 'pick') return this.hitAt(point) && 'pointer';
    const edge = this.edgeAt(point);
    return edge ? (edge[1] % 2 ? 'ns-resize' : 'ew-resize') : this.boxAt(point) && 'move';
  };

  describe = (point: Point): (string | false | undefined)[] => {
    const { access, coloring, pattern } = this.results;
    const violation = [...this.results.blockers, ...this.editor.violations].find(({ where }) =>
      where.some((rect) => isNear(rect, point, this.reach)),
    );
    const conflict =
      coloring &&
      layers.shows('conflicts') &&
      exportedConflicts(coloring).find(({ where }) => isNear(where, point, this.reach));
    const hit = layers.shows('hitPoints') && this.hitAt(point);
    const wire = layers.shows('pattern') && pattern?.wires.find(({ rect }) => isNear(rect, point));
    const box = this.boxAt(point);
    const devices = (this.editor.devices ?? []).filter(
      ({ name, rects }) => layers.shows(`layer:${name}`) && rects.some((rect) => isNear(rect, point)),
    );
    return [
      violation?.message,
      conflict &&
        `${conflict.native ? 'Native conflict' : 'Conflict'}: ${coloring.features[conflict.a].name} and ${coloring.features[conflict.b].name}, ${nm(conflict.distance)} apart`,
      ...(hit ? [hitTitle(hit.pick.pin, hit.result, access!.exact), hit.result.blockedBy?.[0]?.message] : []),
      ...(box ? this.describeBox(box) : []),
      wire && `Access wire of ${wire.pin ?? 'an obstruction'}, mask ${wire.mask}`,
      devices.length > 0 && `${box ? 'Over ' : ''}${devices.map(({ name }) => name).join(', ')}`,
    ];
  };

  overlay = ({ pixel }: { pixel: number }, hover: Point | undefined): Item[] => {
    const rects = this.editor.selection.map(({ rect }) => rect);
    const hit = hover && this.tool === 'pick' && this.hitAt(hover);
    const box = hover && this.tool === 'select' && this.boxAt(hover);
    const handles =
      rects.length === 1 ? SIDES.map((side) => around(centreOf(sideOf(rects[0], side)), 3.5 * pixel)) : [];
    const top = this.readout && boundsOf(this.marquee ? [this.marquee] : rects);
    return [
      area('hover', box ? [box.rect] : []),
      area('selected', hit ? [hit.half] : rects),
      area('handle', this.tool === 'select' ? handles : []),
      area('marquee', this.marquee ? [this.marquee] : []),
      ...(top ? [label(this.readout!, [centreOf(top)[0], top[3]], 'measured', [0, -24])] : []),
    ];
  };

  /** Selects the next of the visible boxes. */
  stepBox(by: number): void {
    const { visible, editor } = this;
    const at = visible.indexOf(editor.selection[0]);
    if (visible.length > 0) editor.select([visible.at((at < 0 ? Math.min(0, by) : at + by) % visible.length)!]);
  }

  /** A square in the middle of the view, whose sides can then be typed. */
  addBox(): Promise<void> {
    const { boxes, grid, library } = this.editor;
    const { via, access } = library.rules;
    const [width, height] = this.drawLayer === via.layer ? via.size : [access.width, access.width];
    const [x, y] = snapPoint(centreOf(this.camera.view.window), grid);
    const box = drawnBox(boxes, this.drawLayer, [x, y, x + width, y + height], ruleLayers(library.rules));
    layers.show(`layer:${this.drawLayer}`, true);
    return this.editor.commit('Draw in', [...boxes, box], [box]);
  }

  /** The net of a box, by its pin or else by its feature. */
  private netOf({ pin, rect, layer }: Box): string {
    const isPinLayer = layer === this.editor.library.rules.pins.layer;
    const feature = this.results.coloring?.features.find(({ rects }) => rects.some((other) => overlaps(other, rect)));
    return pin === null ? `Inner net${isPinLayer && feature ? ` ${feature.name}` : ''}` : `Pin ${pin}`;
  }

  private get reach(): number {
    return REACH_PIXELS * this.camera.view.pixel;
  }

  private maskOf(box: Box): number | undefined {
    return box.layer === this.editor.library.rules.pins.layer ? maskOfBox(box, this.results.coloring) : box.mask;
  }

  private describeBox(box: Box): string[] {
    const mask = this.maskOf(box);
    return [
      `${this.netOf(box)} on ${box.layer}`,
      `${sizeOf(box.rect)}${mask ? `, mask ${mask}${box.mask ? ' (locked)' : ''}` : ''}`,
    ];
  }

  /** A selected box first; then the topmost, with vias above all; then the smallest. */
  private boxAt(point: Point): Box | undefined {
    const { pins, access, via } = this.editor.library.rules;
    const under = this.visible.filter(({ rect }) => isNear(rect, point));
    const layer = [via, access, pins].find(({ layer }) => under.some((box) => box.layer === layer))?.layer;
    const topmost = under.filter((box) => box.layer === layer);
    return (
      topmost.find((box) => this.editor.selection.includes(box)) ??
      minBy(topmost, ({ rect }) => widthOf(rect) * heightOf(rect))
    );
  }

  private edgeAt(point: Point): [Box, RectSide] | undefined {
    const [box, other] = this.editor.selection;
    if (!box || other) return undefined;
    // The middle of a thin wire stays free for moving it.
    const [dx, dy] = [widthOf(box.rect), heightOf(box.rect)].map((size) => -Math.min(this.reach, size / 4));
    if (!isNear(box.rect, point, this.reach) || isNear(grow(box.rect, dx, dy), point)) return undefined;
    return [box, minBy(SIDES, (side) => Math.abs(box.rect[side] - point[side % 2]))!];
  }

  /** The half of a hit point that is under the pointer gives the direction. */
  private hitAt(point: Point): { pick: AccessPick; result: HitPointResult; half: Rect } | undefined {
    const { rules } = this.editor.library;
    for (const { name: pin, hitPoints } of this.results.access?.pins ?? []) {
      const hitPoint = hitPoints.findIndex((hit) => isNear(hitRect(hit, rules), point));
      if (hitPoint < 0) continue;
      const [lo, bottom, hi, top] = turned(hitRect(hitPoints[hitPoint], rules), rules);
      const [middle, along] = [(lo + hi) / 2, turned(around(point, 0), rules)[0]];
      const half = turned(along < middle ? [lo, bottom, middle, top] : [middle, bottom, hi, top], rules);
      return { pick: { pin, hitPoint, direction: along < middle ? 'low' : 'high' }, result: hitPoints[hitPoint], half };
    }
    return undefined;
  }

  private pick(point: Point): void {
    const { pick } = this.hitAt(point) ?? {};
    if (!pick) return;
    const isPicked = this.results.picks.some((other) => JSON.stringify(other) === JSON.stringify(pick));
    this.results.pick(pick.pin, isPicked ? undefined : pick);
  }

  /** A drag that shows its boxes as it goes, and stores them at its end. */
  private editing(verb: string, step: (point: Point, event: PointerEvent) => DragStep, click?: () => void): Gesture {
    const { editor } = this;
    const { selection } = editor;
    return {
      move: (point, event) => {
        const [boxes, selected, readout] = step(point, event);
        if (readout !== this.readout) editor.preview(boxes, selected);
        this.readout = readout;
      },
      end: (_, dragged) => {
        this.readout = undefined;
        if (dragged) void editor.commit(verb);
        else click?.();
      },
      cancel: () => {
        this.readout = undefined;
        editor.preview(undefined, selection);
      },
    };
  }

  private move(start: Point, click: () => void): Gesture {
    const { boxes, selection, grid } = this.editor;
    const step = (point: Point, { shiftKey, altKey }: PointerEvent): DragStep => {
      const delta = [0, 1].map((axis) => toGrid(point[axis] - start[axis], grid));
      if (shiftKey) delta[Math.abs(delta[0]) < Math.abs(delta[1]) ? 0 : 1] = 0;
      const moved = moveBoxes(boxes, selection, delta[0], delta[1], !altKey);
      const readout = `Δx ${toNm(delta[0])}, Δy ${toNm(delta[1])}${altKey ? ', alone' : ''}`;
      return [moved, selection.map((box) => moved[boxes.indexOf(box)]), readout];
    };
    return this.editing('Move in', step, click);
  }

  private stretch(box: Box, side: RectSide): Gesture {
    const { boxes, grid } = this.editor;
    return this.editing('Stretch in', (point) => {
      const stretched = stretchBox(box, side, toGrid(point[side % 2], grid), grid);
      return [boxes.with(boxes.indexOf(box), stretched), [stretched], sizeOf(stretched.rect)];
    });
  }

  /** On the via layer, a click drops a via of the rules' size. */
  private draw(start: Point): Gesture {
    const { boxes, grid, library } = this.editor;
    const boxOf = (rect: Rect): Box => drawnBox(boxes, this.drawLayer, rect, ruleLayers(library.rules));
    const from = this.snap(start);
    const rects = boxes.map(({ rect }) => rect);
    layers.show(`layer:${this.drawLayer}`, true);
    const step = (point: Point): DragStep => {
      const box = boxOf(rectOf(from, snapPoint(point, grid, rects, this.reach)));
      return hasArea(box.rect) ? [[...boxes, box], [box], sizeOf(box.rect)] : [boxes, [], ''];
    };
    return this.editing('Draw in', step, () => {
      const { layer, size } = library.rules.via;
      const [x, y] = snapPoint([start[0] - size[0] / 2, start[1] - size[1] / 2], grid);
      const via = boxOf([x, y, x + size[0], y + size[1]]);
      if (this.drawLayer === layer) void this.editor.commit('Draw in', [...boxes, via], [via]);
    });
  }

  /** Selects what lies wholly inside. */
  private frame(start: Point, kept: readonly Box[]): Gesture {
    this.editor.select(kept);
    return {
      move: (point) => {
        const frame = (this.marquee = rectOf(start, point));
        this.editor.select([...kept, ...this.visible.filter(({ rect }) => contains(frame, rect))]);
      },
      end: () => (this.marquee = undefined),
      cancel: () => (this.marquee = undefined),
    };
  }
}
