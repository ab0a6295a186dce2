// Paints a scene's items on a 2D context, in pixels.
import { remember } from '../../src-main/base/collections.ts';
import type { Rect } from '../../src-main/geometry/rect.ts';
import { HATCH_PIXELS, PALETTES } from '../../src-main/report/palette.ts';
import type { Appearance, Theme } from '../../src-main/report/palette.ts';
import type { Item, View } from '../../src-main/report/scene.ts';

/** Up to this many rectangles are filled as one path, which blends evenly where they overlap. More are filled singly. */
const MAX_IN_PATH = 400;

const hatches = new Map<Appearance, CanvasPattern>();

function fillOf(context: CanvasRenderingContext2D, appearance: Appearance): string | CanvasPattern {
  if (!appearance.hatch) return appearance.fill!;
  return remember(hatches, appearance, () => {
    const [[kind, color], scale] = [appearance.hatch!, Math.ceil(devicePixelRatio)];
    const size = HATCH_PIXELS + (kind.endsWith('stripes') ? 2 : 0);
    const tile = new OffscreenCanvas(size * scale, size * scale).getContext('2d')!;
    tile.scale(scale, scale);
    tile.fillStyle = appearance.fill!;
    tile.fillRect(0, 0, size, size);
    [tile.fillStyle, tile.strokeStyle, tile.lineWidth] = [color, color, 1.8];
    if (kind === 'dots') tile.arc(size / 2, size / 2, 1.1, 0, 2 * Math.PI);
    else if (kind === 'grid') tile.fill(new Path2D(`M0 0h${size}v1H1v${size}H0z`));
    else for (const shift of [0, size, 2 * size]) tile.stroke(new Path2D(`M${shift + 1} -1L-1 ${shift + 1}`));
    tile.fill();
    const hatch = context.createPattern(tile.canvas, 'repeat')!;
    hatch.setTransform(new DOMMatrix().scale((kind === 'backstripes' ? -1 : 1) / scale, 1 / scale));
    return hatch;
  });
}

export function paint(
  context: CanvasRenderingContext2D,
  items: readonly Item[],
  { window, pixel }: View,
  theme: Theme,
): void {
  // Far beyond the canvas, a dashed line would cost much and show nothing.
  const [width, height] = [(window[2] - window[0]) / pixel, (window[3] - window[1]) / pixel];
  const [x, y] = [(at: number) => (at - window[0]) / pixel, (at: number) => (window[3] - at) / pixel];
  const cx = (at: number): number => Math.max(-20, Math.min(width + 20, x(at)));
  const cy = (at: number): number => Math.max(-20, Math.min(height + 20, y(at)));
  const trace = (rects: readonly Rect[]): void => {
    context.beginPath();
    for (const r of rects) context.rect(cx(r[0]), cy(r[3]), cx(r[2]) - cx(r[0]), cy(r[1]) - cy(r[3]));
  };
  // On whole pixels, where it is large enough, a rectangle is quicker to fill and leaves no seam with the next.
  const fill = (r: Rect): void => {
    const snap = Math.min(r[2] - r[0], r[3] - r[1]) < 3 * pixel ? Number : Math.round;
    const [left, top] = [snap(cx(r[0])), snap(cy(r[3]))];
    context.fillRect(left, top, snap(cx(r[2])) - left, snap(cy(r[1])) - top);
  };
  const stroke = (color: string, { width = 1, dash = [] }: Appearance): void => {
    [context.strokeStyle, context.lineWidth] = [color, width];
    context.setLineDash(dash);
    context.stroke();
  };

  const paintArea = ({ rects, edges }: Extract<Item, { kind: 'area' }>, appearance: Appearance): void => {
    if (appearance.fill) {
      // A hatch is slow to fill, and does not show on a hairline.
      const areThin = rects.every((r) => Math.min(r[2] - r[0], r[3] - r[1]) < 2 * pixel);
      context.fillStyle = areThin ? appearance.fill : fillOf(context, appearance);
      context.globalAlpha = appearance.opacity ?? 1;
      if (edges || rects.length === 1 || rects.length > MAX_IN_PATH) rects.forEach(fill);
      else {
        trace(rects);
        context.fill();
      }
      context.globalAlpha = 1;
    }
    if (appearance.stroke) {
      trace(rects);
      stroke(appearance.stroke, appearance);
    }
    if (!appearance.edge || !edges) return;
    context.beginPath();
    for (const edge of edges) {
      context.moveTo(cx(edge[0]), cy(edge[1]));
      context.lineTo(cx(edge[2]), cy(edge[3]));
    }
    stroke(appearance.edge, appearance);
  };

  [context.textAlign, context.textBaseline, context.lineJoin] = ['center', 'middle', 'round'];
  for (const item of items) {
    const appearance = PALETTES[theme][item.style ?? 'name'];
    if (item.kind === 'area') paintArea(item, appearance);
    else if (item.kind === 'line') {
      context.beginPath();
      for (const point of item.points) context.lineTo(x(point[0]), y(point[1]));
      stroke(appearance.stroke!, appearance);
    } else {
      const [left, top] = [x(item.at[0]) + (item.offset?.[0] ?? 0), y(item.at[1]) + (item.offset?.[1] ?? 0)];
      context.font = `600 ${appearance.size}px "Inter Variable", system-ui, sans-serif`;
      context.setLineDash([]);
      [context.fillStyle, context.strokeStyle, context.lineWidth] = [
        appearance.fill!,
        appearance.stroke ?? 'transparent',
        3.5,
      ];
      context.strokeText(item.text, left, top);
      context.fillText(item.text, left, top);
    }
  }
}
