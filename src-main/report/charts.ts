import { markup } from '../base/markup.ts';
import type { Markup } from '../base/markup.ts';
import { count } from '../base/text.ts';

export interface Series {
  name: string;
  style: 'before' | 'after';
  values: number[];
}

const [WIDTH, TOP, BASE] = [520, 36, 150];

/** A group of bars for each label, each with its value above it. */
export function histogram(labels: readonly string[], series: readonly Series[]): Markup {
  const slot = WIDTH / labels.length;
  const width = (0.8 * slot) / series.length;
  const most = Math.max(1, ...series.flatMap(({ values }) => values));
  const round = (value: number): string => value.toFixed(1);
  const bars = series.flatMap(({ style, values }, s) =>
    values.map((value, i) => {
      const [x, height] = [(i + 0.1) * slot + s * width, ((BASE - TOP) * value) / most];
      return (
        value > 0 &&
        markup`<rect class="${style}" x="${round(x)}" y="${round(BASE - height)}" width="${round(width - 1)}" height="${round(height)}"/><text x="${round(x + width / 2)}" y="${round(BASE - height - 4)}">${value}</text>`
      );
    }),
  );
  const key =
    series.length > 1 &&
    series.map(
      ({ name, style }, s) =>
        markup`<rect class="${style}" x="${4 + 110 * s}" y="3" width="10" height="10"/><text class="key" x="${19 + 110 * s}" y="12">${name}</text>`,
    );
  const axis = labels.map((label, i) => markup`<text x="${round((i + 0.5) * slot)}" y="${BASE + 15}">${label}</text>`);
  return markup`<svg class="chart" width="${WIDTH}" height="${BASE + 20}" viewBox="0 0 ${WIDTH} ${BASE + 20}">${key}${bars}<path d="M0 ${BASE}H${WIDTH}"/>${axis}</svg>`;
}

const PLOT = { width: 400, left: 24, right: 376 };
const MOST_LABELS = 12;

/** From 0 up, over the first values. A point without a second value breaks the line. The `mark` is a dashed upright. */
export function linePlot(points: readonly (readonly [number, number | undefined])[], mark?: number): Markup {
  const [first, last] = [points[0][0], points.at(-1)![0]];
  const most = Math.max(1, ...points.map(([, y = 0]) => y));
  const xOf = (x: number): string =>
    (PLOT.left + ((PLOT.right - PLOT.left) * (x - first)) / (last - first || 1)).toFixed(1);
  const yOf = (y: number, above = 0): string => (BASE - ((BASE - TOP / 2) * y) / most - above).toFixed(1);
  const line = points.map(
    ([x, y], i) => y !== undefined && `${points[i - 1]?.[1] === undefined ? 'M' : 'L'}${xOf(x)} ${yOf(y)}`,
  );
  const dots = points.map(
    ([x, y]) =>
      y !== undefined && markup`<circle cx="${xOf(x)}" cy="${yOf(y)}" r="2.5"><title>${x}: ${y}</title></circle>`,
  );
  const labels = points
    .filter((_, i) => i % Math.ceil(points.length / MOST_LABELS) === 0)
    .map(
      ([x, y]) =>
        markup`<text x="${xOf(x)}" y="${BASE + 15}">${x}</text>${y !== undefined && markup`<text x="${xOf(x)}" y="${yOf(y, 7)}">${count(y)}</text>`}`,
    );
  const marked =
    mark !== undefined &&
    first <= mark &&
    mark <= last &&
    markup`<path stroke-dasharray="3 3" d="M${xOf(mark)} 0V${BASE}"/>`;
  return markup`<svg class="chart" width="${PLOT.width}" height="${BASE + 20}" viewBox="0 0 ${PLOT.width} ${BASE + 20}"><path d="M0 ${BASE}H${PLOT.width}"/>${marked}<path class="line" d="${line}"/>${dots}${labels}</svg>`;
}

/** A square table of small whole numbers, in which 0 is left blank. */
export function matrix(names: readonly string[], valueOf: (row: string, column: string) => number): Markup {
  const [step, margin] = [20, 44];
  const size = margin + step * names.length;
  const middle = (i: number): number => margin + step * (i + 0.5);
  const squares = names.flatMap((row, i) =>
    names.map((column, j) => {
      const value = valueOf(row, column);
      return markup`<rect class="${value > 0 ? 'gap' : 'empty'}" x="${margin + step * j}" y="${margin + step * i}" width="${step - 1}" height="${step - 1}"/>${value > 0 && markup`<text x="${middle(j)}" y="${middle(i) + 3}">${value}</text>`}`;
    }),
  );
  const headings = names.map(
    (name, i) =>
      markup`<text class="key" x="0" y="${middle(i) + 3}">${name}</text><text class="key" transform="translate(${middle(i) + 3} ${margin - 4}) rotate(-90)">${name}</text>`,
  );
  return markup`<svg class="chart" width="${size}" height="${size}" viewBox="0 0 ${size} ${size}">${headings}${squares}</svg>`;
}
