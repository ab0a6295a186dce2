import { heightOf, widthOf } from '../model/geometry.ts';
import type { Point } from '../model/geometry.ts';
import { Markup, markup } from './markup.ts';
import type { Content } from './markup.ts';
import type { Item, Scene } from './scene.ts';

/** Pixels for one row of cells. */
export const ROW_PIXELS = 230;

/** Once in a page. The masks differ by hatch as well as by hue. */
export const SVG_DEFINITIONS = new Markup(`<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs>
<pattern id="hatch1" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path fill="#5b9bea" d="M0 0h6v6H0z"/><path fill="#2c6fc9" d="M0 0h2v6H0z"/></pattern>
<pattern id="hatch2" width="6" height="6" patternUnits="userSpaceOnUse"><path fill="#f6bd62" d="M0 0h6v6H0z"/><circle fill="#c27a0b" cx="3" cy="3" r="1.1"/></pattern>
</defs></svg>`);

export const SVG_STYLE = new Markup(`
.scene .outline { fill: #fff; stroke: #aab2bf; }
.scene .metal { fill: #dde1e8; }
.scene .pin { fill: #aab4c3; }
.scene .obstacle { fill: #7a68a8; opacity: .45; }
.scene .mask1, .scene .wire1 { fill: url(#hatch1); }
.scene .mask2, .scene .wire2 { fill: url(#hatch2); }
.scene .wire1, .scene .wire2 { opacity: .85; }
.scene .extension { fill: #c44fd0; opacity: .6; }
.scene .via, .scene .via1, .scene .via2 { fill: #7d8695; stroke: #161c26; }
.scene .via1 { fill: #161c26; }
.scene .via2 { fill: #fff; }
.scene .hit { stroke: #1c6b47; stroke-width: .6; }
.scene .score0 { fill: #fff; stroke: #d61f30; stroke-width: 1.2; stroke-dasharray: 2 2; }
.scene .score1 { fill: #e3f4d9; }
.scene .score2 { fill: #aadfa6; }
.scene .score3 { fill: #62bf7f; }
.scene .score4 { fill: #1f9659; }
.scene .moved { fill: #3f7fd6; }
.scene .density1 { fill: #e8ebf0; }
.scene .density2 { fill: #ccd3de; }
.scene .density3 { fill: #aab4c3; }
.scene .density4 { fill: #8590a3; }
.scene .conflict { fill: #e0202f; opacity: .85; }
.scene .blocker { fill: #e0202f; fill-opacity: .18; stroke: #e0202f; stroke-width: 2; }
.scene .track { fill: none; stroke: #8791a1; stroke-width: .6; stroke-dasharray: 4 4; }
.scene .cycle { fill: none; stroke: #8c0f1a; stroke-width: 1; stroke-dasharray: 3 2; stroke-linejoin: round; opacity: .55; }
.scene .cycle:hover, .scene .cycle:has(+ .conflict:hover) { stroke-width: 3; stroke-dasharray: none; opacity: 1; }
.scene text { font: 600 11px system-ui, sans-serif; fill: #161c26; stroke: #fff; stroke-width: 3; paint-order: stroke;
  text-anchor: middle; dominant-baseline: central; pointer-events: none; }
`);

/** Needs `SVG_DEFINITIONS` and `SVG_STYLE` in its page. */
export function toSvg({ items, bounds }: Scene, rowHeight: number, description: string): Markup {
  const pixels = (length: number): number => Math.round((10 * length * ROW_PIXELS) / rowHeight) / 10;
  const place = ([x, y]: Point): [number, number] => [pixels(x - bounds[0]), pixels(bounds[3] - y)];
  const draw = (item: Item): Content => {
    if (item.kind === 'label')
      return markup`<text x="${place(item.at)[0]}" y="${place(item.at)[1]}">${item.text}</text>`;
    const steps =
      item.kind === 'line'
        ? item.points.map((point, i) => `${i === 0 ? 'M' : 'L'}${place(point).join(' ')}`)
        : item.rects.map(([x0, y0, x1, y1]) => {
            const [[left, bottom], [right, top]] = [place([x0, y0]), place([x1, y1])];
            return `M${left} ${bottom}H${right}V${top}H${left}z`;
          });
    return (
      steps.length > 0 &&
      markup`<path class="${item.style}" d="${steps.join('')}">${item.title && markup`<title>${item.title}</title>`}</path>`
    );
  };
  const [width, height] = [pixels(widthOf(bounds)), pixels(heightOf(bounds))];
  return markup`<svg class="scene" role="img" aria-label="${description}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">${items.map(draw)}</svg>`;
}
