import { markup } from '../base/markup.ts';
import type { Markup } from '../base/markup.ts';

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
