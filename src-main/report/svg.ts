import { Markup, markup } from '../base/markup.ts';
import type { Content } from '../base/markup.ts';
import { heightOf, widthOf } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';
import { HATCH_PIXELS, PALETTES } from './palette.ts';
import type { Appearance, Theme } from './palette.ts';
import { area } from './scene.ts';
import type { Item, Scene, View } from './scene.ts';

const HATCH_ANGLES = { stripes: 45, backstripes: -45, dots: 0, grid: 0 };

function hatches(theme: Theme): Markup {
  const size = HATCH_PIXELS;
  const patterns = Object.entries(PALETTES[theme]).map(([style, { fill, hatch }]) => {
    if (!hatch) return false;
    const [kind, color] = hatch;
    const mark =
      kind === 'dots'
        ? markup`<circle fill="${color}" cx="${size / 2}" cy="${size / 2}" r="1.1"/>`
        : markup`<path fill="${color}" d="${kind === 'grid' ? `M0 0h${size}v1H1v${size}H0z` : `M0 0h2v${size}H0z`}"/>`;
    return markup`<pattern id="hatch-${style}" width="${size}" height="${size}" patternUnits="userSpaceOnUse" patternTransform="rotate(${HATCH_ANGLES[kind]})"><path fill="${fill}" d="M0 0h${size}v${size}H0z"/>${mark}</pattern>`;
  });
  return markup`<defs>${patterns}</defs>`;
}

function styleSheet(theme: Theme): string {
  const rule = (style: string, { fill, hatch, opacity, stroke, edge, width, dash, size }: Appearance): string => {
    const selector = `.scene .${style.replace(' ', '.')}`;
    const properties = {
      fill: hatch ? `url(#hatch-${style})` : (fill ?? 'none'),
      'fill-opacity': opacity,
      stroke,
      'stroke-width': size ? 3 : width,
      'stroke-dasharray': dash?.join(' '),
      'font-size': size && `${size}px`,
    };
    const body = Object.entries(properties).flatMap(([name, value]) => (value ? `${name}: ${value};` : []));
    return `${selector} { ${body.join(' ')} }\n${edge ? `${selector}.edge { fill: none; stroke: ${edge}; }\n` : ''}`;
  };
  const rules = Object.entries(PALETTES[theme]).map(([style, appearance]) => rule(style, appearance));
  return `
.scene text { font: 600 11px system-ui, sans-serif; paint-order: stroke; stroke-linejoin: round;
  text-anchor: middle; dominant-baseline: central; pointer-events: none; }
${rules.join('')}`;
}

/** Once in a page. */
export const SVG_DEFINITIONS = markup`<svg width="0" height="0" style="position:absolute" aria-hidden="true">${hatches('light')}</svg>`;

export const SVG_STYLE = new Markup(`${styleSheet('light')}.scene .cycle { opacity: .55; stroke-linejoin: round; }
.scene .cycle:hover, .scene .cycle:has(+ .conflict:hover) { stroke-width: 3; stroke-dasharray: none; opacity: 1; }
`);

function drawing(items: readonly Item[], { window, pixel }: View): { size: Markup; content: Content } {
  const pixels = (length: number): number => Math.round((10 * length) / pixel) / 10;
  const place = ([x, y]: Point): [number, number] => [pixels(x - window[0]), pixels(window[3] - y)];
  const path = (style: string, steps: string[], title?: string): Content =>
    steps.length > 0 &&
    markup`<path class="${style}" d="${steps.join('')}">${title && markup`<title>${title}</title>`}</path>`;
  const box = ([x0, y0, x1, y1]: Rect): string => {
    const [[left, bottom], [right, top]] = [place([x0, y0]), place([x1, y1])];
    return `M${left} ${bottom}H${right}V${top}H${left}z`;
  };
  const through = (...points: Point[]): string =>
    points.map((p, i) => `${i ? 'L' : 'M'}${place(p).join(' ')}`).join('');
  const edge = ([x0, y0, x1, y1]: Rect): string => {
    const [x, y] = place([x1, y1]);
    return through([x0, y0]) + (y0 === y1 ? `H${x}` : `V${y}`);
  };
  const draw = (item: Item): Content => {
    if (item.kind === 'line')
      return path(item.style, item.points.length > 0 ? [through(...item.points)] : [], item.title);
    if (item.kind === 'area') {
      const edges = (item.edges ?? []).map(edge);
      return [path(item.style, item.rects.map(box), item.title), path(`${item.style} edge`, edges)];
    }
    const [[x, y], [dx, dy]] = [place(item.at), item.offset ?? [0, 0]];
    return markup`<text class="${item.style ?? 'name'}" x="${x + dx}" y="${y + dy}">${item.text}</text>`;
  };
  const [width, height] = [pixels(widthOf(window)), pixels(heightOf(window))];
  return {
    size: markup`width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    content: items.map(draw),
  };
}

/** Needs `SVG_DEFINITIONS` and `SVG_STYLE` in its page. `pixel` is the length of one. */
export function toSvg({ items, bounds }: Scene, pixel: number, description: string): Markup {
  const { size, content } = drawing(items, { window: bounds, pixel });
  return markup`<svg class="scene" role="img" aria-label="${description}" ${size}>${content}</svg>`;
}

/** A view as a file of its own. */
export function svgFile(items: readonly Item[], view: View, theme: Theme, title: string): string {
  const { size, content } = drawing([area('ground', [view.window]), ...items], view);
  const style = new Markup(styleSheet(theme));
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="scene" ${size}><title>${title}</title><style>${style}</style>${hatches(theme)}${content}</svg>\n`
    .text;
}
