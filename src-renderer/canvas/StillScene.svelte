<!-- A still scene that fills its box. It is made only once it comes into view. -->
<script lang="ts">
  import { around, centreOf, heightOf, widthOf } from '../../src-main/geometry/rect.ts';
  import type { Scene } from '../../src-main/report/scene.ts';
  import { app } from '../app/app.svelte.ts';
  import { paint } from './paint.ts';

  let { scene, label }: { scene: () => Scene; label?: string } = $props();

  let canvas: HTMLCanvasElement;
  let size = $state.raw<[number, number]>();

  $effect(() => {
    const measure = (): unknown => (size = [canvas.clientWidth, canvas.clientHeight]);
    const resizing = new ResizeObserver(measure);
    const seeing = new IntersectionObserver(
      (entries) => {
        if (entries.at(-1)!.isIntersecting) return resizing.observe(canvas);
        resizing.disconnect();
        size = undefined;
      },
      { rootMargin: '200px' },
    );
    seeing.observe(canvas);
    return () => [seeing, resizing].forEach((observer) => observer.disconnect());
  });

  $effect(() => {
    if (!size?.[0]) return;
    const [[width, height], { items, bounds }] = [size, scene()];
    const pixel = Math.max(widthOf(bounds) / width, heightOf(bounds) / height);
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    const window = around(centreOf(bounds), (pixel * width) / 2, (pixel * height) / 2);
    paint(context, items, { pixel, window }, app.theme);
  });
</script>

<canvas bind:this={canvas} width="1" height="1" aria-label={label} aria-hidden={!label}></canvas>

<style>
  canvas {
    display: block;
    width: 100%;
    height: 100%;
  }
</style>
