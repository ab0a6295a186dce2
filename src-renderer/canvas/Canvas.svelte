<!-- A scene that can be panned, zoomed, measured and saved. -->
<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { Snippet } from 'svelte';
  import { toNm } from '../../src-main/base/units.ts';
  import type { Point } from '../../src-main/geometry/rect.ts';
  import type { Item, View } from '../../src-main/report/scene.ts';
  import { svgFile } from '../../src-main/report/svg.ts';
  import { app } from '../app/app.svelte.ts';
  import { isTyping } from '../app/commands.svelte.ts';
  import { saveFile } from '../app/files.ts';
  import { asFileName } from '../app/text.ts';
  import type { Camera } from './camera.svelte.ts';
  import { canvases } from './canvases.svelte.ts';
  import type { CanvasActions, Gesture, PointerTool } from './canvases.svelte.ts';
  import { Ruler } from './ruler.svelte.ts';
  import ScaleBar from './ScaleBar.svelte';
  import { Stage } from './stage.ts';

  interface Props {
    label: string;
    camera: Camera;
    items: (view: View) => Item[];
    tool: PointerTool;
    /** What is drawn between the scene and the tool's overlay, and changes more often than the scene. */
    overlay?: (view: View) => Item[];
    fit?: () => void;
    /** The keys act on another canvas until the pointer comes here. */
    secondary?: boolean;
    children?: Snippet;
  }

  let { label, camera, items, tool, overlay, fit, secondary, children }: Props = $props();

  const DRAG_PIXELS = 3;
  const ruler = new Ruler();
  let surface: HTMLDivElement;
  let container: HTMLDivElement;
  let stage = $state.raw<Stage>();
  let pointer = $state.raw<Point>();
  let drag = $state.raw<{ gesture?: Gesture; from: Point; dragged: boolean }>();
  let holdsSpace = $state(false);

  const hover = $derived(pointer && !drag?.dragged ? camera.toModel(...pointer) : undefined);
  const isMeasuring = $derived(canvases.isMeasuring && tool.snap !== undefined);
  const tip = $derived(
    hover && !isMeasuring ? tool.describe?.(hover)?.filter((line) => typeof line === 'string') : undefined,
  );
  const shape = $derived.by(() => {
    if (drag?.dragged) return drag.gesture?.move ? undefined : 'grabbing';
    return holdsSpace ? 'grab' : isMeasuring ? 'crosshair' : hover && tool.cursor?.(hover);
  });

  const actions: CanvasActions = {
    fit: () => (fit ? fit() : camera.show()),
    zoom: (factor) => camera.zoom(factor, hover),
    async save(format) {
      const { view } = camera;
      const svg = (): string => svgFile([...items(view), ...ruler.items(view.pixel)], view, app.theme, label);
      const blob = format === 'png' ? await stage!.toPng(app.theme) : new Blob([svg()], { type: 'image/svg+xml' });
      await saveFile(`${asFileName(label)}.${format}`, blob);
    },
  };

  onMount(() => {
    stage = new Stage(container);
    if (!secondary) canvases.active = actions;
    return () => {
      stage!.destroy();
      canvases.cursor = undefined;
      if (untrack(() => canvases.active) === actions) canvases.active = undefined;
    };
  });
  $effect(() => {
    if (!hover || isMeasuring) return;
    tool.hover?.(hover);
    return () => tool.hover?.(undefined);
  });
  $effect(() => stage?.resize(camera.width, camera.height));
  $effect(() => {
    if (camera.width > 0) stage?.show('still', items(camera.view), camera.view, app.theme);
  });
  $effect(() => {
    const { view } = camera;
    const ofTool = tool.overlay?.(view, isMeasuring ? undefined : hover) ?? [];
    stage?.show('live', [...(overlay?.(view) ?? []), ...ofTool, ...ruler.items(view.pixel)], view, app.theme);
  });

  function locate({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function onpointerdown(event: PointerEvent): void {
    if (event.button > 1 || drag) return;
    pointer = locate(event);
    const point = camera.toModel(...pointer);
    // A field that is being typed in commits before the press changes what it belongs to.
    surface.focus();
    surface.setPointerCapture(event.pointerId);
    const pans = event.button === 1 || holdsSpace;
    const gesture = pans ? undefined : isMeasuring ? ruler.press(point, tool.snap!) : tool.press?.(point, event);
    drag = { gesture, from: pointer, dragged: false };
  }

  function onpointermove(event: PointerEvent): void {
    const [last, now] = [pointer, locate(event)];
    const point = camera.toModel(...now);
    pointer = now;
    canvases.active = actions;
    canvases.cursor = tool.snap?.(point);
    if (!drag) return void (isMeasuring && ruler.hover(point, tool.snap!));
    if (!drag.dragged && Math.hypot(now[0] - drag.from[0], now[1] - drag.from[1]) < DRAG_PIXELS) return;
    const from = drag.dragged ? last! : drag.from;
    if (!drag.dragged) drag = { ...drag, dragged: true };
    if (drag.gesture?.move) drag.gesture.move(point, event);
    else camera.pan(now[0] - from[0], now[1] - from[1]);
  }

  function onpointerup(event: PointerEvent): void {
    drag?.gesture?.end?.(camera.toModel(...locate(event)), drag.dragged);
    drag = undefined;
  }

  function cancelDrag(): void {
    drag?.gesture?.cancel?.();
    drag = undefined;
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const [dx, dy] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 30 : 1));
    // A pinch comes as small steps with Ctrl.
    const step = Math.max(-200, Math.min(200, dy * (event.ctrlKey ? 5 : 1)));
    if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) camera.pan(-(dx || dy), 0);
    else camera.zoom(Math.exp(-step / 450), camera.toModel(...locate(event)));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (isTyping(event) || app.dialog) return;
    if (event.key === ' ' && pointer) {
      holdsSpace = true;
      surface.focus();
    } else if (event.key === 'Escape' && (drag || isMeasuring || ruler.measures.length > 0)) {
      if (drag) cancelDrag();
      else ruler.clear();
      canvases.isMeasuring = false;
    } else if (!drag?.gesture?.move || !drag.dragged) return;
    // No other key acts in the middle of a drag.
    event.preventDefault();
  }
</script>

<svelte:window
  onkeydowncapture={onKeyDown}
  onkeyup={({ key }) => (holdsSpace &&= key !== ' ')}
  onblur={() => (holdsSpace = false)}
/>

<div class="canvas" bind:clientWidth={camera.width} bind:clientHeight={camera.height}>
  <div
    class="surface"
    role="application"
    aria-label={label}
    tabindex="-1"
    data-window={camera.view.window.map(toNm).join(' ')}
    style:cursor={shape}
    bind:this={surface}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    {onwheel}
    onpointercancel={cancelDrag}
    onpointerleave={() => (pointer = canvases.cursor = undefined)}
    ondblclick={(event) => !isMeasuring && tool.doubleClick?.(camera.toModel(...locate(event)))}
  >
    <div bind:this={container}></div>
  </div>
  {#if tool.snap && !secondary}<ScaleBar pixel={camera.view.pixel} />{/if}
  {@render children?.()}
  {#if tip?.length && pointer}
    {const [x, y] = $derived(pointer)}
    <div
      class="floating tip"
      role="tooltip"
      style:left={x < camera.width / 2 ? `${x + 16}px` : undefined}
      style:right={x < camera.width / 2 ? undefined : `${camera.width - x + 12}px`}
      style:top={y < camera.height / 2 ? `${y + 16}px` : undefined}
      style:bottom={y < camera.height / 2 ? undefined : `${camera.height - y + 12}px`}
    >
      {#each tip as line, i (i)}<div class={{ soft: i > 0 }}>{line}</div>{/each}
    </div>
  {/if}
</div>

<style>
  .canvas {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
    contain: strict;
    background: var(--ground);
  }
  .surface {
    position: absolute;
    inset: 0;
    outline: none;
    touch-action: none;
  }
  .tip {
    max-width: min(340px, 48%);
    padding: 5px 9px;
    overflow-wrap: anywhere;
    pointer-events: none;
  }
  .tip :first-child {
    font-weight: 600;
  }
</style>
