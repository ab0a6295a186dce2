<!-- A scene that can be panned, zoomed, measured and saved. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { onMount, untrack } from 'svelte';
  import type { Snippet } from 'svelte';
  import { toNm } from '../../src-main/base/units.ts';
  import type { Point } from '../../src-main/geometry/rect.ts';
  import type { Item, View } from '../../src-main/report/scene.ts';
  import { svgFile } from '../../src-main/report/svg.ts';
  import { app } from '../app/app.svelte.ts';
  import { isTyping } from '../app/commands.svelte.ts';
  import { saveFile } from '../app/files.ts';
  import { hints } from '../app/hints.svelte.ts';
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
    /** The keys act on another canvas until the pointer or the focus comes here. */
    secondary?: boolean;
    children?: Snippet;
  }

  let { label, camera, items, tool, overlay, fit, secondary, children }: Props = $props();

  const [DRAG_PIXELS, PAN_PIXELS] = [3, 32];
  const ruler = new Ruler();
  let surface: HTMLDivElement;
  let container: HTMLDivElement;
  let stage = $state.raw<Stage>();
  let pointer = $state.raw<Point>();
  let drag = $state.raw<{ gesture?: Gesture; from: Point; dragged: boolean }>();
  let holdsSpace = $state(false);
  /** The keys have panned, so a cross in the middle stands in for the mouse. */
  let isAiming = $state(false);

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
    pan(dx, dy) {
      camera.pan(-dx * PAN_PIXELS, dy * PAN_PIXELS);
      surface.focus();
      isAiming = true;
      pointAt([camera.width / 2, camera.height / 2]);
    },
    async save(format) {
      const { view } = camera;
      const svg = (): string => svgFile([...items(view), ...ruler.items(view.pixel)], view, app.theme, label);
      const blob = format === 'png' ? await stage!.toPng(app.theme) : new Blob([svg()], { type: 'image/svg+xml' });
      await saveFile(`${asFileName(label)}.${format}`, blob);
    },
  };

  hints.provide('Canvas', [
    ['Zoom about the cursor', 'Wheel'],
    ['Pan', 'Middle drag, or Space and drag'],
    ['Pan sideways', 'Shift and wheel'],
    ['Pan, with nothing to move', 'Arrows'],
    ['Click at the cross, after panning', 'Enter'],
  ]);
  untrack(() => hints.provide('Canvas', tool.hints ?? []));

  onMount(() => {
    stage = new Stage(container);
    canvases.add(actions, secondary);
    return () => {
      stage!.destroy();
      canvases.cursor = undefined;
      canvases.remove(actions);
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

  function pointAt(pixel: Point): void {
    const point = camera.toModel(...pixel);
    pointer = pixel;
    canvases.cursor = tool.snap?.(point);
    if (isMeasuring && !drag) ruler.hover(point, tool.snap!);
  }

  function leave(): void {
    pointer = canvases.cursor = undefined;
    isAiming = false;
  }

  const press = (point: Point, event: PointerEvent): Gesture | undefined =>
    isMeasuring ? ruler.press(point, tool.snap!) : tool.press?.(point, event);

  function onpointerdown(event: PointerEvent): void {
    if (event.button > 1 || drag) return;
    [pointer, isAiming] = [locate(event), false];
    const point = camera.toModel(...pointer);
    // A field that is being typed in commits before the press changes what it belongs to.
    surface.focus();
    surface.setPointerCapture(event.pointerId);
    const pans = event.button === 1 || holdsSpace;
    const gesture = pans ? undefined : press(point, event);
    drag = { gesture, from: pointer, dragged: false };
  }

  function onpointermove(event: PointerEvent): void {
    const [last, now] = [pointer, locate(event)];
    const point = camera.toModel(...now);
    isAiming = false;
    pointAt(now);
    canvases.activate(actions);
    if (!drag) return;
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

  function clickAtCross({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): void {
    if (key !== 'Enter' || ctrlKey || metaKey || !isAiming) return;
    const point = camera.toModel(...pointer!);
    press(point, new PointerEvent('pointerdown', { shiftKey }))?.end?.(point, false);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (isTyping(event) || app.dialog || app.picker) return;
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
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="surface"
    role="application"
    aria-label={label}
    tabindex="0"
    data-window={camera.view.window.map(toNm).join(' ')}
    style:cursor={shape}
    bind:this={surface}
    {onpointerdown}
    {onpointermove}
    {onpointerup}
    {onwheel}
    onpointercancel={cancelDrag}
    onpointerleave={leave}
    onfocus={() => canvases.activate(actions)}
    onblur={() => isAiming && leave()}
    onkeydown={clickAtCross}
    ondblclick={(event) => !isMeasuring && tool.doubleClick?.(camera.toModel(...locate(event)))}
  >
    <div bind:this={container}></div>
  </div>
  {#if isAiming}<span class="cross"><Plus size={25} strokeWidth={1.5} /></span>{/if}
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
  /* An outline would lie under the picture. */
  .surface:focus-visible::after {
    content: '';
    position: absolute;
    inset: 0;
    border: 1px solid var(--accent);
    pointer-events: none;
  }
  .cross {
    position: absolute;
    top: 50%;
    left: 50%;
    display: flex;
    filter: drop-shadow(0 0 1px var(--ground));
    translate: -50% -50%;
    pointer-events: none;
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
