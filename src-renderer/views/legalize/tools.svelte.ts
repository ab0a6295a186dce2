// What the pointer does on the die and in the strip.
import { unique } from '../../../src-main/base/collections.ts';
import type { Move } from '../../../src-main/db/moves.ts';
import { boundsOf, grow, rectOf, touches } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { area, atLeast } from '../../../src-main/report/scene.ts';
import type { Item, View } from '../../../src-main/report/scene.ts';
import type { Camera } from '../../canvas/camera.svelte.ts';
import type { Gesture, PointerTool } from '../../canvas/canvases.svelte.ts';
import { isNear, snapPoint } from '../../canvas/snap.ts';
import type { PlacementEditor } from './editor.svelte.ts';

/** Cells can be dragged once a row is this many pixels high. Farther out, a drag pans. */
const DRAG_PIXELS = 14;
const MAX_OUTLINED = 5000;

export class PlacementTools implements PointerTool {
  readonly hints = [
    ['Select an instance', 'Click'],
    ['Add to the selection', 'Shift and click, or drag'],
    ['Move', 'Drag'],
    ['Flip, or zoom in from afar', 'Double-click'],
  ] as const;
  private marquee = $state.raw<Rect>();
  private readonly editor: PlacementEditor;
  private readonly camera: Camera;

  constructor(editor: PlacementEditor, camera: Camera) {
    this.editor = editor;
    this.camera = camera;
  }

  press = (point: Point, { shiftKey }: PointerEvent): Gesture => {
    const { editor } = this;
    const index = this.instanceAt(point);
    if (shiftKey) return this.frame(point, index);
    const click = (): void => {
      editor.selection = index === undefined ? [] : [index];
      if (this.camera === editor.die) editor.focus(point);
    };
    if (index === undefined || !this.isDraggable(index)) return { end: (_, dragged) => dragged || click() };
    if (!editor.selection.includes(index)) editor.selection = [index];
    return this.drag(point, click);
  };

  doubleClick = (point: Point): void => {
    if (!this.isClose) this.editor.goTo(point);
    else if (this.editor.canEdit && this.editor.unlocked().size > 0) void this.editor.flip();
  };

  cursor = (point: Point): string | undefined => {
    const index = this.instanceAt(point);
    return index !== undefined && this.isDraggable(index) ? 'move' : undefined;
  };

  snap = (point: Point): Point => {
    const { editor } = this;
    const index = this.instanceAt(point);
    const rects = index === undefined ? [] : editor.painter.metalOf(editor.poseOf(index));
    return snapPoint(point, editor.library.rules.grid, rects, 5 * this.camera.view.pixel);
  };

  describe = (point: Point): (string | undefined)[] => {
    const { markers, painter, placement } = this.editor;
    if (!this.isClose) return [];
    const marker = markers?.listed.find(({ where }) => isNear(boundsOf(where), point, 5 * this.camera.view.pixel));
    const index = this.instanceAt(point);
    if (index === undefined) return [marker?.message];
    const pose = this.editor.poseOf(index);
    return [marker?.message, pose.name, ...painter.describe(pose, point, (pin) => placement.netName(index, pin))];
  };

  overlay({ pixel, window }: View, hover: Point | undefined): Item[] {
    const { editor } = this;
    const pose = editor.placement.animation.interpolator();
    const outline = (index: number): Rect =>
      editor.painter.outline(editor.showsBefore ? editor.poseOf(index) : pose(index, editor.poseOf(index)));
    const hovered = hover && this.instanceAt(hover);
    const selected = editor.selection
      .map(outline)
      .filter((rect) => touches(rect, window))
      .slice(0, MAX_OUTLINED);
    return [
      area('hover', hovered === undefined ? [] : [outline(hovered)]),
      area('selected', selected),
      area('culprit', editor.violation ? [grow(atLeast(boundsOf(editor.violation.where), 12 * pixel), 5 * pixel)] : []),
      area('marquee', this.marquee ? [this.marquee] : []),
    ];
  }

  private get isClose(): boolean {
    return this.editor.library.view.site.height / this.camera.view.pixel >= DRAG_PIXELS;
  }

  private isDraggable(index: number): boolean {
    return this.editor.canEdit && this.editor.placement.layout.isMovable(index) && !this.editor.poseOf(index).locked;
  }

  private instanceAt(point: Point): number | undefined {
    return this.isClose ? this.editor.instanceAt(point) : undefined;
  }

  private drag(start: Point, click: () => void): Gesture {
    const { editor } = this;
    const poses = editor.unlocked();
    let [moves, last] = [[] as Move[], JSON.stringify(editor.shifted(poses, 0, 0))];
    const unmoved = last;
    return {
      move: ([x, y]) => {
        const shifted = editor.shifted(poses, x - start[0], y - start[1]);
        if (last === (last = JSON.stringify(shifted))) return;
        editor.placement.endPreview();
        editor.placement.preview((moves = editor.withLifts(shifted)));
      },
      end: (_, dragged) => {
        if (last !== unmoved) return void editor.commit('Move', moves);
        editor.placement.endPreview();
        if (!dragged) click();
      },
      cancel: () => editor.placement.endPreview(),
    };
  }

  /** With Shift, a drag adds the cells in a frame, and a click adds or drops one. */
  private frame(start: Point, index: number | undefined): Gesture {
    const { editor } = this;
    const { layout } = editor.placement;
    return {
      move: (point) => (this.marquee = rectOf(start, point)),
      end: () => {
        const framed =
          this.marquee && layout.search(this.marquee, editor.showsBefore).filter((other) => layout.isMovable(other));
        const added = framed ?? (index === undefined ? [] : [index]);
        const drops = !framed && editor.selection.includes(index!);
        editor.selection = drops
          ? editor.selection.filter((other) => other !== index)
          : unique([...editor.selection, ...added]);
        this.marquee = undefined;
      },
      cancel: () => (this.marquee = undefined),
    };
  }
}
